// The journeys through the app.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import { criteria, examples, Simulation } from "floodstep";
import * as app from "../browser/app-page.js";
import { root } from "../browser/harness.js";

const { button, choose, clock, clockPasses, downloadZip, drop, middle, openApp, openBowl, pictureWhere } = app;

const finished = (page) => page.getByText("Finished", { exact: true }).waitFor();
const fastest = (page) => page.getByLabel("Playing speed").selectOption("Fastest");

test("an example plays on arrival, another can be picked, and no request leaves the host", async (t) => {
  const { page, url, errors, requests } = await openApp(t, { view: null });
  const [first, { title }] = await examples();
  assert.equal(await app.title(page), first.title);
  await page.getByRole("heading", { name: "Danger to a child" }).waitFor();
  await pictureWhere(page, ({ danger, land }) => danger > 0.002 && land > 0.3);
  await choose(page, "Depth");
  await app.pickExample(page, title);
  assert.deepEqual(app.requestsAbroad(requests, url), []);
  assert.deepEqual(errors, []);
});

test("a dropped terrain floods under rain, in its hollow alone", async (t) => {
  const { page, errors } = await openApp(t);
  await openBowl(page);
  await pictureWhere(page, ({ water, land }) => water === 0 && land > 0.3);
  await button(page, "Make it rain").click();
  await button(page, "Restart without my changes").waitFor();
  await page.getByRole("slider", { name: "Rain" }).fill("150");
  await button(page, "Restart").click();
  await fastest(page);
  await finished(page);
  const { water, land } = await pictureWhere(page, ({ water }) => water > 0.05);
  assert.ok(land > water, "thin films are not drawn");

  // The bowl is z = r² / 1200, so a pond of depth h holds 600 π h². An hour of this rain on 120 m × 120 m gives 1.07 m.
  await page.mouse.move(...(await middle(page)));
  const probe = await page.getByLabel("Values at this point").getByRole("definition").first().innerText();
  assert.ok(Math.abs(Number.parseFloat(probe) - 1.07) < 0.05, probe);
  assert.deepEqual(errors, []);
});

const newcastle = join(resolve(root, process.env.FLOODSTEP_DATA ?? "../shared/data"), "newcastle-lidar/terrain_2m.asc");
const skip = !existsSync(newcastle) && process.env.FLOODSTEP_REQUIRE_DATA !== "1" && `${newcastle} is absent`;

test("rain on Newcastle fills the streets, and endangers a child and a car", { skip }, async (t) => {
  const { page } = await openApp(t);
  await drop(page, { "terrain_2m.asc": readFileSync(newcastle) });
  await button(page, "Make it rain").waitFor();
  await pictureWhere(page, ({ water, danger }) => water === 0 && danger === 0);
  await page.getByRole("slider", { name: "Rain" }).fill("200");
  await clockPasses(page, 480);
  await button(page, "Pause").click();
  await pictureWhere(page, ({ water }) => water > 0.03 && water < 0.4);
  await choose(page, "Danger");
  await pictureWhere(page, ({ danger }) => danger > 0.002);
  await choose(page, "Car");
  await pictureWhere(page, ({ danger }) => danger > 0.001);
});

test("a click adds an inflow, which survives a restart and can be removed", async (t) => {
  const { page } = await openApp(t);
  await openBowl(page);
  await page.getByLabel("Playing speed").selectOption("30×");
  await button(page, "Add inflow").click();
  await choose(page, "1");
  await page.mouse.click(...(await middle(page)));
  await pictureWhere(page, ({ water }) => water > 0.02);
  await page.mouse.move(...(await middle(page)).map((pixel) => pixel + 2));
  await page.getByLabel("Values at this point").getByText("Inflow 1").waitFor();

  await button(page, "Pause").click();
  await button(page, "Restart").click();
  await button(page, "Pause").waitFor();
  await clockPasses(page, 30);
  await button(page, "Remove Inflow 1").click();
  await button(page, "Remove Inflow 1").waitFor({ state: "detached" });
  const removedBy = await clock(page);
  await fastest(page);
  await finished(page);
  const { volume_m3 } = JSON.parse(strFromU8(unzipSync(await downloadZip(page))["maps/summary.json"]));
  assert.ok(volume_m3.inflow > 30 && volume_m3.inflow < removedBy + 0.01, `1 m³/s gave ${volume_m3.inflow} m³`);

  await button(page, "Restart without my changes").click();
  await pictureWhere(page, ({ water }) => water === 0);
});

test("each view has its legend, and none calls floodwater safe", async (t) => {
  const { page, errors } = await openApp(t);
  await drop(page, { "bowl.toml": app.scenario("[initial]\nlevel = 11.5", 10), "bowl.asc": app.bowl() });
  await finished(page);
  const legend = page.getByRole("list", { name: "Legend" });
  assert.match(await legend.innerText(), /Knee-deep\s+0\.5 m/);
  await pictureWhere(page, ({ water, danger }) => water > 0.1 && danger === 0);
  await choose(page, "Speed");
  assert.match(await legend.innerText(), /Walking pace/);

  await choose(page, "Danger");
  const child = (await criteria()).find(({ name }) => name === "child");
  assert.deepEqual(
    await legend.getByRole("listitem").allInnerTexts(),
    child.classes.map(({ label }) => label),
  );
  const forChild = await pictureWhere(page, ({ danger }) => danger > 0.1);
  await choose(page, "Adult");
  await choose(page, "Worst so far");
  await pictureWhere(page, ({ danger }) => danger > 0.02 && danger < forChild.danger - 0.02);

  await button(page, "Limits and sources").click();
  assert.ok((await page.getByRole("dialog").innerText()).includes(child.source));
  assert.doesNotMatch(await page.locator("main").innerText(), /\bsafe\b/i);
  await page.keyboard.press("Escape");
  assert.deepEqual(errors, []);
});

test("the download repeats an edited run, and resumes it when dropped", async (t) => {
  const { page } = await openApp(t);
  const rest = '[rain]\nintensity = [[0, 0], [3000, 90]]\n[[gauge]]\nname = "Pond"\nat = [60, 60]';
  await drop(page, {
    "bowl.toml": app.scenario(rest, 3000).replace("bowl.asc", "data/bowl.asc"),
    "bowl.asc": app.bowl(),
  });
  await app.titleBecomes(page, "The bowl");
  await clockPasses(page, 100);
  await page.getByRole("slider", { name: "Rain" }).fill("200");
  await button(page, "Restart without my changes").waitFor();
  await clockPasses(page, (await clock(page)) + 100);
  await button(page, "Pause").click();
  const zip = await downloadZip(page);
  const pausedAt = await clock(page);
  const files = unzipSync(zip);
  assert.ok(files["maps/max_depth.tif"] && files["maps/max_hazard_child.tif"] && files["maps/gauges.csv"]);

  const again = await Simulation.create({ scenario: strFromU8(files["scenario.toml"]), files });
  t.after(() => again.dispose());
  await again.step();

  await openBowl(page);
  await drop(page, { "run.zip": zip });
  await app.titleBecomes(page, "The bowl");
  assert.equal(await clock(page), pausedAt);
  await fastest(page);
  await button(page, "Play").click();
  await finished(page);
  const resumed = JSON.parse(strFromU8(unzipSync(await downloadZip(page))["maps/summary.json"]));
  assert.ok(Math.abs(resumed.volume_m3.final / (await again.summary()).volume_m3.final - 1) < 1e-4);
});

test("rain on a finished flood carries it on", async (t) => {
  const { page } = await openApp(t);
  await drop(page, { "bowl.toml": app.scenario("", 300), "bowl.asc": app.bowl() });
  await finished(page);
  await fastest(page);
  await page.getByRole("slider", { name: "Rain" }).fill("200");
  await clockPasses(page, 599);
  await pictureWhere(page, ({ water }) => water > 0.02);
});

test("the ledger adds up, and names stay text", async (t) => {
  const { page, errors } = await openApp(t);
  const name = "<img src=x> wall";
  const rest = `[[inflow]]\nat = [30, 60]\ndischarge = 2\n[[levee]]\nname = "${name}"\nline = [[60, 20], [60, 100]]\ncrest = 10.5
[[gauge]]\nname = "<b>pond</b>"\nat = [50, 60]\n[[section]]\nname = "Across"\nline = [[40, 10], [40, 110]]`;
  await drop(page, { "bowl.toml": app.scenario(rest, 100), "bowl.asc": app.bowl() });
  await finished(page);
  await page.mouse.move(...(await middle(page)));
  await page.getByLabel("Values at this point").getByText(name).waitFor();

  await button(page, "Details").click();
  const details = page.getByRole("complementary", { name: "Details" });
  await details.getByText("<b>pond</b>", { exact: true }).waitFor();
  await details.getByText("Across", { exact: true }).waitFor();
  assert.match(await details.getByRole("row", { name: "On the map now" }).innerText(), /200/);
  assert.equal(await page.locator("main img, main b").count(), 0);
  assert.deepEqual(errors, []);
});

test("a scenario with one of everything shows each thing, layer and record", async (t) => {
  const { page, errors } = await openApp(t);
  const folder = join(root, "tests/fixtures/scenario-1");
  const names = readdirSync(folder).filter((name) => name === "every-key.toml" || /\.(asc|csv)$/.test(name));
  await page.setInputFiles(
    "input[type=file]",
    names.map((name) => join(folder, name)),
  );
  await finished(page);

  // The terrain is 60 m × 40 m, and is fitted to the clearing.
  const { width, height } = await page.locator(".clearing").boundingBox();
  const [[x, y], scale] = [await middle(page), Math.min(width / 60, height / 40)];
  const places = {
    "west wall": [0.2, 32],
    "east edge": [59.8, 35],
    River: [0.2, 20],
    "inflow 2": [28, 33],
    "Sea wall": [48, 20],
    "dam 1": [14, 32],
    Failure: [14, 20],
    Sluice: [48, 11],
    Station: [45, 31],
    House: [36, 22],
    Ditch: [23, 4],
    Pond: [7, 4],
    "rain zone 2": [52, 7],
    Yard: [31, 21],
    "Below the dam": [18, 30],
  };
  for (const [name, [east, north]] of Object.entries(places)) {
    await page.mouse.move(x + (east - 30) * scale, y - (north - 20) * scale);
    await page.getByLabel("Values at this point").getByText(name, { exact: true }).waitFor();
  }

  await choose(page, "More");
  const layers = await page.getByLabel("Layer").locator("option").allInnerTexts();
  for (const layer of [
    "Land use",
    "Rain",
    "Arrival time",
    "Time of peak",
    "Time under water",
    "Fastest rise",
    "Depth at 30 s",
  ]) {
    assert.ok(layers.includes(layer), layer);
  }
  for (const layer of layers) {
    await page.getByLabel("Layer").selectOption({ label: layer });
    await page.getByRole("list", { name: `Legend. ${layer}`, exact: true }).waitFor();
  }
  await choose(page, "Danger");
  await page.getByText("leaves out the danger of deep, still water").waitFor();
  await button(page, "Details").click();
  for (const text of ["Depth at the gauges", "Flow through the sections", "Water ledger", "Waves and currents"]) {
    await page.getByRole("complementary").getByText(text).waitFor();
  }
  assert.deepEqual(errors, []);
});

test("the keyboard alone adds an inflow, reads the map and pauses", async (t) => {
  const { page } = await openApp(t);
  await openBowl(page);
  await page.getByLabel("Playing speed").selectOption("10×");
  await button(page, "Add inflow").press("Enter");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await button(page, "Remove Inflow 1").waitFor();
  await button(page, "Pause").waitFor();
  await page.keyboard.press("ArrowLeft");
  await page.getByLabel("Values at this point").waitFor();
  await page.keyboard.press("Space");
  await button(page, "Play").waitFor();
});

test("on a phone nothing overflows, and a tap reads the map", async (t) => {
  const { page } = await openApp(t, app.PHONE);
  for (const view of ["Speed", "More", "Danger"]) {
    await page.getByRole("radio", { name: view }).tap();
    assert.deepEqual(await app.overflowing(page), []);
  }
  await pictureWhere(page, ({ danger }) => danger > 0.002);
  await page.touchscreen.tap(...(await middle(page)));
  await page.getByLabel("Values at this point").waitFor();
  await button(page, "Add inflow").tap();
  await app.fromMenu(page, "Details");
  await page.getByText("Water ledger").waitFor();
  assert.deepEqual(await app.overflowing(page), []);
});
