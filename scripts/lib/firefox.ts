// The second browser that the tests drive. Playwright drives only its own build of it, so Puppeteer does.

import { existsSync } from "node:fs";
import { type Browser, launch, type Viewport } from "puppeteer-core";
import { aptInstall, hasApt } from "./apt.ts";
import { fail, findOnPath } from "./shell.ts";

const MAC_FIREFOX = "/Applications/Firefox.app/Contents/MacOS/firefox";

function findFirefox(): string | undefined {
  const places = [process.env.FLOODSTEP_FIREFOX, findOnPath("firefox-esr"), findOnPath("firefox"), MAC_FIREFOX];
  return places.find((place) => place && existsSync(place));
}

/** The path of a Firefox, installed first if there is none. */
export function ensureFirefox(): string {
  if (!findFirefox() && hasApt()) aptInstall(["firefox-esr"], "to test in a second browser");
  return findFirefox() ?? fail("no Firefox was found. Install one, and give its path in FLOODSTEP_FIREFOX.");
}

/** Without WebGL, as on many school machines. It can look up no name, so it has no traffic but the page's own. */
export function launchFirefox(defaultViewport: Viewport): Promise<Browser> {
  const extraPrefsFirefox = { "webgl.disabled": true, "network.dns.disabled": true };
  // The size is given here, because `page.setViewport` sends a command that older releases of Firefox refuse.
  return launch({ browser: "firefox", executablePath: ensureFirefox(), defaultViewport, extraPrefsFirefox });
}
