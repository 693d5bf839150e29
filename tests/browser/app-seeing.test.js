// The ways to look at a flood, for those who see the map and those who do not.

import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import * as app from "./app-page.js";

const { button, fromMenu, openApp, openScenario, pictureWhere, step } = app;

const FILLING = '[[inflow]]\nat = [60, 60]\ndischarge = 10\n[[gauge]]\nname = "Pond"\nat = [60, 60]';
const timeline = (page) => page.getByRole("slider", { name: "Timeline" });
const close = (page) => page.keyboard.press("Escape");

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

  const isSolid = (address) => address.includes("/Solid-");
  assert.ok(
    !requests
      .slice(
        0,
        requests.findIndex((address) => address.endsWith(".wasm")),
      )
      .some(isSolid),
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

test("a screen reader is told the flood in words", async (t) => {
  const { page } = await openApp(t);
  await openScenario(page, `[initial]\nlevel = 12\n[[gauge]]\nname = "Pond"\nat = [60, 60]`, 10);
  // A level 2 m over the bottom covers π × 1200 × 2 m².
  const words =
    /At 0:10, water covers (7,[2-5]\d\d m²|0\.7[2-5]\d* ha)\. It is up to 2 m deep.*Pond: flooded from 0:00/;
  await page.getByLabel("The flood in words").getByText(words).waitFor();
});

for (const [device, options] of Object.entries({ laptop: app.LAPTOP, phone: app.PHONE })) {
  test(`axe-core finds nothing serious on any screen of a ${device}`, async (t) => {
    const { page, url, errors } = await openApp(t, { ...options, view: null, reducedMotion: "reduce" });
    const found = [];
    async function check(screen, ready) {
      await ready.first().waitFor();
      if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => axe.run({ preload: false, resultTypes: ["violations"] }));
      const serious = violations.filter(({ impact }) => /serious|critical/.test(impact));
      found.push(...serious.map(({ id, nodes }) => `${screen}: ${id}: ${nodes[0].html.slice(0, 120)}`));
    }
    async function checkDialog(screen, opening, text) {
      await opening;
      await check(screen, step(page).getByText(text));
      await close(page);
      await step(page).waitFor({ state: "detached" });
    }
    await page.getByText("Paused", { exact: true }).waitFor();
    await button(page, "Tell me the story").click();
    await check("story", page.getByLabel("The story"));
    await checkDialog("gallery", page.getByTitle("Choose a flood").click(), "Lessons for a class");
    await checkDialog("menu", button(page, "Menu").click(), "US units");
    await checkDialog("limits", button(page, "Limits and sources").click(), /shallow.water/);
    await openScenario(page, FILLING, 60);
    await app.finish(page);
    await page.mouse.click(...(await app.middle(page)));
    await check("explorer", page.locator(".explorer"));
    await close(page);
    for (const panel of ["Details", "Impact"]) {
      await fromMenu(page, panel);
      await check(panel, page.locator("aside h3"));
    }
    await button(page, "Edit").click();
    await check("tools", button(page, "Levee"));
    await page.getByRole("button", { name: "Inflow 1" }).click();
    await page.getByLabel("Through time").selectOption("Drawn");
    await check("inspector", page.locator(".drawn"));
    await button(page, "Close the tools").click();
    await checkDialog("share", button(page, "Share").click(), "Copy the link");
    await checkDialog("storm", button(page, "Design storm or series").click(), "Total");
    const dialogs = {
      "Check at half the cell size": "Change of depth",
      "3D view": "Finished",
      Download: "Save the zip",
      Report: "Methods",
      Video: "Length",
      "All settings": "Solver",
    };
    for (const [name, text] of Object.entries(dialogs)) {
      await checkDialog(name, fromMenu(page, name), text);
    }
    await page.goto(`${url}?lesson=levee`);
    await check("prediction", button(page, "Its flood is deeper"));
    await button(page, "Its flood is deeper").click();
    await check("experiment", button(page, "Hand in"));
    await page.goto(`${url}?teacher`);
    await check("teacher", page.getByText("The class's results"));
    assert.deepEqual(found, []);
    assert.deepEqual(errors, []);
  });
}
