/**
 * The app's Content-Security-Policy. No script or style is allowed but `scripts` and `styles`. Any host may be fetched
 * from, because the user chooses the services of "any place".
 */
export function securityPolicy(scripts = "'self'", styles = "'self'", workers = "'self'"): string {
  return [
    "default-src 'none'",
    `script-src ${scripts} 'wasm-unsafe-eval'`,
    `style-src ${styles}`,
    `worker-src ${workers}`,
    "img-src 'self' data:",
    "connect-src 'self' https: http:",
    "manifest-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}
