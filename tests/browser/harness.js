// What every browser test needs. Run one file with `node --import tsx --test tests/browser/NAME.test.js`.

import { after, before } from "node:test";
import { launchChromium } from "../../scripts/lib/chromium.ts";
import { serve } from "../../scripts/lib/serve.ts";

export { root } from "../../scripts/lib/shell.ts";

let browser;
before(async () => {
  browser = await launchChromium();
});
after(() => browser?.close());

/**
 * Serves `folder` and opens `path` in it, in a fresh profile. Both are closed when the test `t` ends.
 * `isolated`, `base` and `intercept` go to `serve`, and other options (such as `viewport`) to Playwright's context.
 * `prepare(page)` runs before the page loads. `errors` collects uncaught errors and breaches of the page's
 * security policy, and `requests` every address asked for.
 */
export async function open(t, folder, { path = "", isolated, base, intercept, prepare, ...contextOptions } = {}) {
  const site = await serve(folder, { isolated, base, intercept });
  const context = await browser.newContext(contextOptions);
  t.after(async () => {
    await context.close();
    await site.close();
  });
  const errors = [];
  const requests = [];
  context.on("weberror", (event) => errors.push(event.error().message));
  context.on("console", (message) => /Content.Security.Policy/.test(message.text()) && errors.push(message.text()));
  context.on("request", (request) => requests.push(request.url()));
  const page = await context.newPage();
  await prepare?.(page);
  await page.goto(site.url + path);
  return { page, url: site.url, errors, requests, stopServing: site.close };
}
