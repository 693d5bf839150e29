// Drives the built app as a user would, under a sub-path of a static host.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { openLink } from "floodstep";
import { parse } from "smol-toml";
import { open, root } from "./harness.js";

export const LAPTOP = { viewport: { width: 1200, height: 700 } };
export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

/**
 * Opens the app, waits until its first flood is playing, and chooses a `view`. `script` runs in the page
 * first, and `before(page)` before it loads.
 * The device claims one core unless `threads` is set, because threads that wait for each other crawl on a busy machine.
 */
export async function openApp(t, { view = "Depth", threads = false, script, before, ...options } = {}) {
  const defaults = { isolated: true, base: "/some/where/", viewport: { width: 900, height: 560 } };
  async function prepare(page) {
    page.setDefaultTimeout(Number(process.env.FLOODSTEP_WAIT_MS ?? 120_000));
    await page.addInitScript(
      (value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }),
      threads ? 2 : 1,
    );
    if (script) await page.addInitScript(script);
    await before?.(page);
  }
  const site = await open(t, join(root, "dist"), { ...defaults, prepare, ...options });
  await clockPasses(site.page, 0);
  if (view) await choose(site.page, view);
  return site;
}

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const choose = (page, name) => page.getByRole("radio", { name, exact: true }).check();
export const title = (page) => page.getByTitle("Choose a flood").innerText();
export const titleBecomes = (page, text) => page.getByTitle("Choose a flood").getByText(text).waitFor();

export const step = (page) => page.getByRole("dialog");

/** Wait for a line of the import step, and for what the app says of the open terrain. */
export const fact = (page, name, text) => step(page).locator(`dt:text-is("${name}") + dd`).getByText(text).waitFor();
export const understood = (page, text) => page.locator(".understood:visible").getByText(text).waitFor();

export async function fromMenu(page, name) {
  await button(page, "Menu").click();
  await button(step(page), name).click();
}

export async function accept(page, action = "Open this terrain") {
  await button(page, action).click();
  await step(page).waitFor({ state: "detached" });
}

export async function type(page, label, text) {
  await step(page).getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

/** Simulated seconds. */
export const clock = (page) => page.locator(".clock progress").evaluate((bar) => bar.value);

export function clockPasses(page, time) {
  return page.waitForFunction((time) => document.querySelector(".clock progress")?.value > time, time, {
    polling: 100,
  });
}

/** Fails unless the flood called `name` is on the map, and its clock is running. */
export async function stillRuns(page, name) {
  assert.equal(await title(page), name);
  await clockPasses(page, await clock(page));
}

/** Drops files, given as name → text or bytes, on the page. */
export async function drop(page, files) {
  const encoded = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString("base64")]);
  const dataTransfer = await page.evaluateHandle((encoded) => {
    const transfer = new DataTransfer();
    for (const [name, text] of encoded) {
      transfer.items.add(new File([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))], name));
    }
    return transfer;
  }, encoded);
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

/** The bytes of the file that `act` saves. */
export async function saved(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return readFileSync(await download.path());
}

/** The bytes of the download, with these boxes ticked as well as the usual ones. */
export async function downloadZip(page, boxes = []) {
  await fromMenu(page, "Download");
  for (const name of boxes) await page.getByRole("checkbox", { name }).check();
  return saved(page, () => button(page, "Save the zip").click());
}

export async function finish(page) {
  await page.getByLabel("Playing speed").selectOption("Fastest");
  await page.getByText("Finished", { exact: true }).waitFor();
}

export async function shareLink(page) {
  await button(page, "Share").click();
  const link = await step(page).getByLabel("Link", { exact: true }).inputValue();
  await button(step(page), "Close").click();
  return link;
}

/** The scenario on the map, as a share link carries it. */
export async function scenarioOf(page) {
  return JSON.parse(JSON.stringify(parse((await openLink(await shareLink(page))).scenario)));
}

/** An ESRI ASCII bowl, 120 m across on 2 m cells, with its lowest point at (60, 60). */
export function bowl() {
  const height = (row, column) => (10 + ((row - 29.5) ** 2 + (column - 29.5) ** 2) / 300).toFixed(3);
  const rows = Array.from({ length: 60 }, (_, row) => Array.from({ length: 60 }, (_, column) => height(row, column)));
  return `ncols 60\nnrows 60\nxllcorner 0\nyllcorner 0\ncellsize 2\n${rows.map((row) => row.join(" ")).join("\n")}\n`;
}

export async function openBowl(page) {
  await drop(page, { "bowl.asc": bowl() });
  await button(page, "Make it rain").waitFor();
}

export const FILLING = '[[inflow]]\nat = [60, 60]\ndischarge = 10\n[[gauge]]\nname = "Pond"\nat = [60, 60]';

/** Opens the bowl with these further tables. */
export async function openScenario(page, rest, duration) {
  await drop(page, { "bowl.toml": scenario(rest, duration), "bowl.asc": bowl() });
  await titleBecomes(page, "The bowl");
}

export function scenario(rest, duration = 600) {
  return `version = 1\ntitle = "The bowl"\nduration = ${duration}\n[terrain]\nfile = "bowl.asc"\n${rest}\n`;
}

/** The pixel at the middle of the terrain. */
export async function middle(page) {
  const { x, y, width, height } = await page.locator(".clearing").boundingBox();
  return [x + width / 2, y + height / 2];
}

/** The pixel of a point (m from the terrain's middle) of a terrain with these sides. */
export async function pixelAt(page, [across, down], [east, north]) {
  const { width, height } = await page.locator(".clearing").boundingBox();
  const [[x, y], scale] = [await middle(page), Math.min(width / across, height / down)];
  return [x + east * scale, y - north * scale];
}

/** Clicks these points in turn, as `pixelAt` finds them. */
export async function pick(page, sides, ...points) {
  for (const point of points) await page.mouse.click(...(await pixelAt(page, sides, point)));
}

/** Waits until the probe at such a point holds `text`. */
export async function probe(page, sides, point, text) {
  await page.mouse.move(...(await pixelAt(page, sides, point)), { steps: 2 });
  await page.getByLabel("Values at this point").getByText(text).first().waitFor();
}

/** The things within `scope` that run off a phone's screen, or that are cut off at their side. */
export function overflowing(scope) {
  return scope.locator(".card, button, select, input, .legend li").evaluateAll(
    (elements, { width, height }) =>
      elements
        .filter((element) => {
          const { left, right, top, bottom } = element.getBoundingClientRect();
          const clipped = element.matches(".card") && element.scrollWidth > element.clientWidth;
          const below = bottom > height && !element.closest(".step-body");
          return clipped || below || left < 0 || top < 0 || right > width;
        })
        .map((element) => element.outerHTML.slice(0, 80)),
    PHONE.viewport,
  );
}

/** Drags between two places on `target`, each given in shares of it from the top left. */
export async function drag(page, target, from, to) {
  const { x, y, width, height } = await target.boundingBox();
  await page.mouse.move(x + from[0] * width, y + from[1] * height);
  await page.mouse.down();
  await page.mouse.move(x + to[0] * width, y + to[1] * height, { steps: 2 });
  await page.mouse.up();
}

/** The shares of the map's pixels that are blue (water), yellow to dark red (danger), and green or beige (land). */
export async function picture(page) {
  const clip = await page.locator(".clearing").boundingBox();
  // The page's policy allows no <style>, which is how Playwright would hide these.
  await page.evaluate(() => {
    document.adoptedStyleSheets = [new CSSStyleSheet()];
    document.adoptedStyleSheets[0].replaceSync(
      ".card:not(dialog), .probe, .changes, .ol-layer, .streaks { opacity: 0 }",
    );
  });
  const png = await page.screenshot({ clip, caret: "initial" });
  await page.evaluate(() => document.adoptedStyleSheets.pop());
  return page.evaluate(async (text) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]));
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, image.width, image.height);
    const shares = { water: 0, danger: 0, land: 0 };
    for (let i = 0; i < data.length; i += 4) {
      const [red, green, blue] = data.subarray(i, i + 3);
      if (blue > red + 40) shares.water += 4 / data.length;
      else if (red > Math.min(green, blue) + 65) shares.danger += 4 / data.length;
      else if (green > blue + 7) shares.land += 4 / data.length;
    }
    return shares;
  }, png.toString("base64"));
}

/** The picture, once it passes `check`. The map is drawn a moment after the controls change. */
export async function pictureWhere(page, check) {
  let shares;
  for (let attempt = 0; attempt < 100; attempt++) {
    shares = await picture(page);
    if (check(shares)) return shares;
    await page.waitForTimeout(300);
  }
  throw new Error(`The picture never passed ${check}. It ended as ${JSON.stringify(shares)}.`);
}

export const requestsAbroad = (requests, url) =>
  requests.filter((request) => !request.replace(/^blob:/, "").startsWith(new URL(url).origin));

/** Opens it from the gallery, and waits for its water. */
export async function pickExample(page, title) {
  await page.getByTitle("Choose a flood").click();
  await step(page).getByText(title).click();
  await titleBecomes(page, title);
  await pictureWhere(page, ({ water }) => water > 0.002);
}
