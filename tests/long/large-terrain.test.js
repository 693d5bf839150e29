// A terrain file far larger than the memory that it may take.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import * as app from "../browser/app-page.js";
import { root } from "../browser/harness.js";
import { writeLargeTiff } from "./large-tiff.js";

const { accept, button, fact, openApp, step, type, understood } = app;

/** Put before the engine's worker: with each answer it tells the page its memory, and the most it has read at once. */
const WATCH_WORKER = `{
  const [channel, { Instance }, { postMessage }] = [new BroadcastChannel("watch"), WebAssembly, self];
  const { readAsArrayBuffer } = FileReaderSync.prototype;
  let memory, read = 0;
  WebAssembly.Instance = function (...parts) {
    const instance = new Instance(...parts);
    memory = instance.exports.memory;
    return instance;
  };
  WebAssembly.Instance.prototype = Instance.prototype;
  FileReaderSync.prototype.readAsArrayBuffer = function (blob) {
    read = Math.max(read, blob.size);
    return readAsArrayBuffer.call(this, blob);
  };
  self.postMessage = (...message) => {
    channel.postMessage({ memory: memory?.buffer.byteLength ?? 0, read });
    postMessage(...message);
  };
}`;

function watchWorkers() {
  window.most = { memory: 0, read: 0 };
  new BroadcastChannel("watch").onmessage = ({ data }) => {
    for (const key in data) window.most[key] = Math.max(window.most[key], data[key]);
  };
}

test("a GeoTIFF of 100 million cells is coarsened and cropped in little memory, and can be cancelled", async (t) => {
  const folder = mkdtempSync(join(tmpdir(), "floodstep-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "county.tif");
  writeLargeTiff(path);
  const intercept = ({ url }, response) => {
    const [worker] = /assets\/worker-.*\.js$/.exec(url) ?? [];
    if (worker) response.setHeader("Content-Type", "text/javascript");
    return worker && response.end(WATCH_WORKER + readFileSync(join(root, "dist", worker), "utf8"));
  };
  const { page, errors } = await openApp(t, { intercept, script: watchWorkers });
  await page.getByLabel("Playing speed").selectOption("1×");
  const example = await app.title(page);

  await page.setInputFiles("input[type=file]", path);
  await page.locator('progress[aria-label="Opening county.tif"][value]').waitFor({ state: "attached" });
  await button(page, "Cancel").dispatchEvent("click");
  await app.stillRuns(page, example);
  await button(page, "Pause").click();
  assert.equal(await step(page).or(page.getByRole("alert")).count(), 0);

  await page.setInputFiles("input[type=file]", path);
  await fact(page, "Size", "10,000 × 10,000 cells of 1 m");
  await fact(page, "Coordinates", "27700");
  const cells = Number((await step(page).locator("output strong").innerText()).replaceAll(/\D/g, ""));
  assert.ok(cells > 60_000 && cells <= 250_000, `${cells} cells are suggested for one core`);
  await step(page).getByText("Crop by numbers").click();
  for (const [side, value] of Object.entries({ West: 400_900, East: 401_100, South: 309_300, North: 309_400 })) {
    await type(page, side, String(value));
  }
  await accept(page);
  await understood(page, "200 × 100 cells of 1 m Heights 50 to 50 m");

  const { memory, read } = await page.evaluate(() => window.most);
  t.diagnostic(`an engine took ${memory} bytes, and read ${read} at once`);
  assert.ok(memory > 0 && memory < 100e6, `${memory} bytes of memory, for a file of 400 MB`);
  assert.ok(read > 0 && read < 20e6, `${read} bytes were read at once`);
  assert.deepEqual(errors, []);
});
