const RELOADED = "floodstep-reloaded";
/** How long the first flood may be held back for the sake of threads. */
const PATIENCE_MS = 2000;

/** A frame is isolated only if its parent is, and is no app to keep, so it has none. */
export async function registerServiceWorker(): Promise<ServiceWorkerRegistration | undefined> {
  if (import.meta.env.MODE !== "production" || window.top !== window) return undefined;
  await navigator.serviceWorker.register("./service-worker.js");
  return navigator.serviceWorker.ready;
}

/**
 * Installs the service worker that isolates the page, and reloads to come under it. True if a reload is under way.
 * It runs before the app starts, so there is no work to lose. A slow worker is left to serve the next visit.
 */
export async function reloadIsolated(): Promise<boolean> {
  try {
    if (crossOriginIsolated) {
      sessionStorage.removeItem(RELOADED);
      return false;
    }
    if (sessionStorage.getItem(RELOADED)) return false;
    const ready = registerServiceWorker();
    if (!(await Promise.race([ready, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]))) return false;
    sessionStorage.setItem(RELOADED, "1");
    location.reload();
    return true;
  } catch {
    // Storage or service workers are forbidden here. One thread gives the same flood.
    return false;
  }
}
