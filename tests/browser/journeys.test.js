// The three people whom the app is for, each from arrival to what they came for.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { unzipSync } from "fflate";
import { fromArrayBuffer, writeArrayBuffer } from "geotiff";
import { launchFirefox } from "../../scripts/lib/firefox.ts";
import { serve } from "../../scripts/lib/serve.ts";
import { assertNear } from "../api/support.js";
import * as app from "./app-page.js";
import { root } from "./harness.js";

const { button, downloadZip, drop, finish, fromMenu, openApp, pictureWhere, step } = app;

test("a visitor on a phone sees danger to a child within two taps", async (t) => {
  const { page, errors } = await openApp(t, { ...app.PHONE, view: null });
  await page.getByRole("radio", { name: "Danger", exact: true }).tap();
  await page.getByRole("radio", { name: "Child" }).tap();
  await page.getByRole("list", { name: /^Legend.*child/ }).waitFor();
  await pictureWhere(page, ({ danger }) => danger > 0.002);
  assert.deepEqual(errors, []);
});

test("so does one in Firefox without WebGL2", async (t) => {
  const [site, browser] = [await serve(join(root, "dist")), await launchFirefox(app.PHONE.viewport)];
  t.after(() => Promise.all([browser.close(), site.close()]));
  const [page, errors] = [await browser.newPage(), []];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(site.url);
  // Puppeteer's own waits evaluate text, which the page's policy forbids. The page may also load a second time, to
  // come under its service worker.
  async function until(check) {
    for (let waits = 0; !(await page.evaluate(check).catch(() => false)); waits++) {
      assert.ok(waits < 600, `The page never passed ${check}`);
      await new Promise((go) => setTimeout(go, 200));
    }
  }
  await until(() => document.querySelector(".clock progress").value > 0);
  for (const name of ["Danger", "Child"]) await page.click(`::-p-xpath(//label[normalize-space()="${name}"])`);
  await until(() => !!document.querySelector('[aria-label^="Legend"][aria-label*="child"]'));
  assert.equal(await page.evaluate(() => innerWidth), app.PHONE.viewport.width);
  assert.equal(await page.evaluate(() => document.createElement("canvas").getContext("webgl2")), null);
  await until(() => {
    const canvas = document.querySelector(".grid-layer.water canvas");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const isRed = (red, i) => i % 4 === 0 && data[i + 3] > 128 && red > data[i + 1] + 65;
    return data.filter(isRed).length > 0.001 * canvas.width * canvas.height;
  });
  assert.deepEqual(errors, []);
});

test("at most 1.5 MB, with gzip, is downloaded before the first flood plays", async (t) => {
  // The most that a first visit takes: threads, a host that needs the service worker, and a translation.
  const files = new Set();
  const intercept = ({ url }) => void files.add(url.replace(/^\/some\/where\/|\?.*/g, "") || "index.html");
  await openApp(t, { isolated: false, threads: true, view: null, locale: "zh-CN", intercept });
  const sizes = [...files].map((name) => gzipSync(readFileSync(join(root, "dist", name))).length);
  const total = sizes.reduce((sum, size) => sum + size);
  t.diagnostic(`${total} bytes in ${sizes.length} files`);
  assert.match([...files].filter((name) => /\.(wasm|bin)$/.test(name)).join(), /^assets\/engine-small-[^,]*$/);
  assert.ok(total <= 1_500_000, `${total} bytes: ${[...files]}`);
});

test("a pupil draws a levee, compares before and after, and shares a link that gives the same bits", async (t) => {
  const { page, errors } = await openApp(t, app.LAPTOP);
  await page.getByTitle("Choose a flood").click();
  await step(page).getByRole("button", { name: /^4\. / }).click();
  await button(page, "Its flood is the same").click();
  await finish(page);
  await button(page, "Levee").click();
  await button(page, "Show the whole map").click();
  await app.pick(page, [480, 300], [-150, 143], [-110, 20], [110, 20], [150, 143]);
  await button(page, "Finish").click();
  await page.getByText("Done. It was not as you predicted.").waitFor();

  await button(page, "Before and after").click();
  await step(page).getByRole("img", { name: "Change of depth" }).waitFor();
  const change = (name) => step(page).getByRole("row", { name }).getByRole("cell").last().innerText();
  assert.match(await change("North village: greatest depth"), /^−/);
  assert.match(await change("South village: greatest depth"), /^\+/);
  await button(step(page), "Close").click();

  const [own, link] = [unzipSync(await downloadZip(page)), await app.shareLink(page)];
  const { page: friend } = await openApp(t, { path: link.slice(link.indexOf("?")), threads: true });
  await button(friend, "Before and after").waitFor();
  await finish(friend);
  const theirs = unzipSync(await downloadZip(friend));
  for (const name of ["max_depth.tif", "max_speed.tif", "max_hazard_child.tif", "gauges.csv"]) {
    assert.equal(Buffer.compare(theirs[`maps/${name}`], own[`maps/${name}`]), 0, name);
  }
  assert.deepEqual(errors, []);
});

test("a consultant goes from a GeoTIFF and a CSV to a report and a hazard GeoTIFF", async (t) => {
  const { page, errors } = await openApp(t, app.LAPTOP);
  // A flat yard of 80 by 60 m inside a high rim. 4,800 m³ comes, so the water stands 1 m deep.
  const [width, height] = [44, 34];
  const isRim = (cell) => Math.abs((cell % width) - 21.5) > 20 || Math.abs(Math.floor(cell / width) - 16.5) > 15;
  const heights = Float32Array.from({ length: width * height }, (_, cell) => (isRim(cell) ? 30 : 20));
  const place = { ModelPixelScale: [2, 2, 0], ModelTiepoint: [0, 0, 0, 400_000, 300_000, 0] };
  const system = { GTModelTypeGeoKey: 1, ProjectedCSTypeGeoKey: 27_700 };
  const lidar = Buffer.from(writeArrayBuffer(heights, { width, height, ...place, ...system }));
  await drop(page, { "lidar.tif": lidar });
  await button(page, "Make it rain").waitFor();
  const flows = "time (min),flow (m3/s)\n0,0\n10,8\n20,0\n";
  await drop(page, { "brook.csv": flows });
  await button(page, "Place the inflow").click();
  await page.mouse.click(...(await app.middle(page)));
  await button(page, "Remove Inflow 1").waitFor();

  await fromMenu(page, "Check at half the cell size");
  await step(page).getByRole("columnheader", { name: "1 m cells" }).waitFor();
  await button(step(page), "Close").click();

  await fromMenu(page, "Report");
  const report = page.locator("article.report");
  const text = await report.innerText();
  const digest = createHash("sha256").update(flows).digest("hex");
  const parts = ["Water ledger", "Inputs", "Methods", "Limits and sources", "EPSG:27700", "brook.csv", "1 m cells"];
  for (const part of [...parts, digest, "4,800", "Floodstep 0."]) assert.ok(text.includes(part), part);
  assert.ok((await report.getByRole("img").count()) >= 5);
  assert.match(String(await page.pdf()), /^%PDF/);
  const html = String(await app.saved(page, () => button(page, "Save as HTML").click()));
  assert.ok(html.includes(digest) && html.includes("data:image/jpeg") && !html.includes("<script"));
  await button(step(page), "Close").click();

  const files = unzipSync(await downloadZip(page));
  const read = async (name) => (await fromArrayBuffer(files[`maps/${name}`].slice().buffer)).getImage();
  const hazard = await read("max_hazard_child.tif");
  assert.equal(hazard.getGeoKeys().ProjectedCSTypeGeoKey, 27_700);
  assert.deepEqual(hazard.getBoundingBox(), [400_000, 299_932, 400_088, 300_000]);
  const [[degrees], [depths]] = [await hazard.readRasters(), await (await read("max_depth.tif")).readRasters()];
  assertNear(depths[5 * width + 5], 1, 0.02);
  assert.ok(degrees[5 * width + 5] >= 1, "a metre of water is too much for a child");
  assert.deepEqual(errors, []);
});
