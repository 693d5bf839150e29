// The ways to look at a flood on a laptop.

import assert from "node:assert/strict";
import { test } from "node:test";
import * as app from "../browser/app-page.js";
import { checkEveryScreen } from "./every-screen.js";

const { button, FILLING, fromMenu, openApp, openScenario, pictureWhere, step } = app;
const timeline = (page) => page.getByRole("slider", { name: "Timeline" });

test("the timeline and the plots go back in time, and a picture, a video and a 3D view are made", async (t) => {
  const { page, errors, requests } = await openApp(t, app.LAPTOP);
  await openScenario(page, FILLING, 480);
  await app.finish(page);
  const full = await pictureWhere(page, ({ water }) => water > 0.1);
  // The bowl's height is r² / 1200, so the area under water grows as the root of the volume.
  await timeline(page).fill("60");
  await page.getByText("Looking back").waitFor();
  await pictureWhere(page, ({ water }) => Math.abs(water / full.water - 0.5) < 0.06);
  await button(page, "Details").click();
  const plot = page.locator(".u-over").first();
  await plot.click();
  assert.match(await page.getByRole("timer").innerText(), /^(3:5\d|4:0\d)$/);
  await button(page, "Details").click();

  const png = await app.saved(page, () => fromMenu(page, "Picture"));
  assert.equal(String(png.subarray(1, 4)), "PNG");
  assert.ok(png.readUint32BE(16) >= 1500);
  await fromMenu(page, "Video");
  await step(page).getByLabel("Length").selectOption("3 s");
  const video = await app.saved(page, () => button(page, "Record").click());
  assert.ok(video.length > 10_000 && /ftyp|webm/.test(video.toString("latin1", 0, 64)));

  const isView3D = (address) => address.includes("/View3D-");
  assert.ok(
    !requests
      .slice(
        0,
        requests.findIndex((address) => address.endsWith(".wasm")),
      )
      .some(isView3D),
  );
  await fromMenu(page, "3D view");
  await page.locator(".stage canvas").waitFor();
  await pictureWhere(page, ({ water, land }) => water > 0.01 && land > 0.05);
  assert.deepEqual(errors, []);
});

test("streaks move with the current, unless motion is to be reduced: then nothing moves unasked", async (t) => {
  const streaks = (page) =>
    page.locator(".streaks canvas").evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width || 1, canvas.height || 1);
      return data.filter((value, index) => index % 4 === 3 && value > 0).length;
    });
  const { page } = await openApp(t);
  await app.clockPasses(page, 60);
  assert.ok((await streaks(page)) > 0);
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.reload();
  await app.clockPasses(page, 0);
  await page.getByText("Paused", { exact: true }).waitFor();
  await pictureWhere(page, ({ danger }) => danger > 0.001);
  await button(page, "Play").click();
  await app.clockPasses(page, (await app.clock(page)) + 30);
  assert.equal(await streaks(page), 0);
  assert.deepEqual(await page.evaluate(() => document.getAnimations()), []);
});

test("axe-core finds nothing serious on any screen of a laptop", (t) => checkEveryScreen(t, app.LAPTOP));
