// Drawing on the map, and changing what is there.

import assert from "node:assert/strict";
import { test } from "node:test";
import { unzipSync } from "fflate";
import { openLink } from "floodstep";
import { create } from "../api/support.js";
import * as app from "../browser/app-page.js";

const { button, openApp, openScenario, scenarioOf, step } = app;

const SIDES = [120, 120];
const selected = (page) => page.getByLabel("The selected thing");
const named = (page, name) => selected(page).getByRole("heading", { name, exact: true }).waitFor();

async function startEditing(t, rest, duration = 6000) {
  const site = await openApp(t, app.LAPTOP);
  await site.page.getByLabel("Playing speed").selectOption("1×");
  await openScenario(site.page, rest, duration);
  await button(site.page, "Edit").click();
  await button(site.page, "Levee").waitFor();
  await button(site.page, "Show the whole map").click();
  return site;
}

/** Points are in metres from the middle of the bowl. */
async function draw(page, tool, ...points) {
  await button(page.getByLabel("Edit"), tool).click();
  await app.pick(page, SIDES, ...points);
  if (points.length > 2 || tool === "Levee") await button(page, "Finish").click();
  await named(page, `${tool} 1`);
}

function assertAt(actual, expected) {
  const apart = actual.flat().map((value, index) => Math.abs(value - expected.flat()[index]));
  assert.ok(Math.max(...apart) < 1, `${actual} is not at ${expected}`);
}

test("every tool adds its thing, at the moment on the clock, and the run can be repeated bit for bit", async (t) => {
  const { page, errors } = await startEditing(t, "[initial]\nlevel = 11\n[rain]\nintensity = 50", 200);
  const now = await app.clock(page);
  const patch = (east) => [0, 1, 2].map((corner) => [east + 12 * (corner & 1), -40 + 12 * (corner >> 1)]);
  const across = (north) => [-30, 30].map((east) => [east, north]);
  const tools = {
    Rain: patch(-50),
    Building: patch(-30),
    Mound: patch(-10),
    Pit: patch(10),
    Roughness: patch(30),
    Inflow: [[0, 0]],
    River: across(-10),
    Levee: across(20),
    Breach: [[-15, 22]],
    Gate: [[15, 22]],
    Pump: across(30),
    Tide: [[55, 0]],
    Gauge: [[5, 5]],
    Section: across(10),
    Person: [[-5, 5]],
    Car: [[-10, 5]],
  };
  for (const [tool, points] of Object.entries(tools)) {
    await draw(page, tool, ...points);
    await button(page, "Back to the tools").click();
  }
  const made = await scenarioOf(page);
  assert.ok(now > 0);
  assert.equal(await app.clock(page), now);
  const timed = ["building", "earthwork", "inflow", "levee", "breach", "gate", "pump", "boundary", "object"];
  const times = [...made.rain.zone, ...timed.flatMap((list) => made[list])].map(({ time }) => time);
  assert.deepEqual(times, Array(14).fill(now));
  assertAt([made.breach[0].at, made.gauge[0].at], [45, 80, 65, 65]);
  assertAt(made.section[0].line, [30, 70, 90, 70]);
  await button(page, "Close the tools").click();
  await app.finish(page);
  const own = unzipSync(await app.downloadZip(page));
  const { scenario, files } = await openLink(await app.shareLink(page));
  const again = await create(t, { scenario, files });
  await again.step();
  const outputs = await again.outputs();
  for (const name of ["max_depth.tif", "max_speed.tif", "max_hazard_child.tif", "objects.csv"]) {
    assert.equal(Buffer.compare(outputs[name], own[`maps/${name}`]), 0, name);
  }
  assert.deepEqual(errors, []);
});

test("a levee is selected, moved, changed and deleted, and each is undone", async (t) => {
  const levee = '[[levee]]\nname = "Wall"\nline = [[30, 80], [90, 80]]\nheight = 1';
  const { page, errors } = await startEditing(t, levee);
  const [pausedAt, first] = [await app.clock(page), await scenarioOf(page)];
  const standing = async () => (await scenarioOf(page)).levee.filter(({ until }) => !until);
  const dragOnMap = async (from, to) => {
    await page.mouse.move(...(await app.pixelAt(page, SIDES, from)));
    await page.mouse.down();
    await page.mouse.move(...(await app.pixelAt(page, SIDES, to)), { steps: 3 });
    await page.mouse.up();
  };
  await app.pick(page, SIDES, [0, 20]);
  await named(page, "Wall");
  await dragOnMap([0, 20], [0, -10]);
  await button(page, "Undo: Change Wall").waitFor();
  assertAt((await standing())[0].line, [30, 50, 90, 50]);
  assert.equal((await scenarioOf(page)).levee[0].until, pausedAt, "it stood where it was until now");
  await dragOnMap([30, -10], [40, -30]);
  await selected(page).getByLabel("Height (m)").fill("3");
  await page.keyboard.press("Enter");
  const [changed] = await standing();
  assertAt(changed.line, [30, 50, 100, 30]);
  assert.equal(changed.height, 3);

  await button(page, "Delete").click();
  await button(page, "Undo: Remove Wall").waitFor();
  assert.deepEqual(await standing(), []);
  for (let steps = 0; steps < 4; steps++) await page.keyboard.press("Control+z");
  await button(page, "Undo").waitFor();
  assert.deepEqual(await scenarioOf(page), first);
  await button(page, "Redo: Change Wall").click();
  assertAt((await standing())[0].line, [30, 50, 90, 50]);
  assert.equal(await app.clock(page), pausedAt);
  assert.deepEqual(errors, []);
});

test("a hydrograph is drawn by hand, and US units are turned into metric ones", async (t) => {
  const { page, errors } = await startEditing(t, '[[inflow]]\nname = "Brook"\nat = [60, 60]\ndischarge = 2');
  await app.choose(page, "From the start");
  await button(page, "Menu").click();
  await app.choose(page, "US units");
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Brook" }).click();
  await selected(page)
    .getByLabel(/ft³\/s/)
    .fill("100");
  await page.keyboard.press("Enter");
  await button(page, "Undo: Change Brook").waitFor();
  // A foot is 0.3048 m exactly.
  assert.ok(Math.abs((await scenarioOf(page)).inflow[0].discharge - 2.8317) < 1e-4);

  await selected(page).getByLabel("Through time").selectOption("Drawn");
  const pad = page.getByRole("slider", { name: /drawn by hand/ });
  const top = Number(await pad.getAttribute("aria-valuemax"));
  await app.drag(page, pad, [0.01, 0.99], [0.99, 0.5]);
  await button(page, "Undo: Change Brook").click({ trial: true });
  await page.waitForFunction(() => !document.querySelector(".opening"));
  const rows = (await scenarioOf(page)).inflow[0].discharge;
  assert.ok(rows.length > 10 && rows.every(([time, flow]) => Math.abs(flow / top - (0.5 * time) / 6000) < 0.03), rows);
  assert.deepEqual(errors, []);
});

test("the keyboard alone draws, moves and deletes", async (t) => {
  const { page, errors } = await startEditing(t, "");
  await button(page, "Levee").press("Enter");
  for (const key of ["Enter", "ArrowRight"]) await page.keyboard.press(key);
  await page.waitForTimeout(500); // The map glides.
  for (const key of ["Enter", "Enter"]) await page.keyboard.press(key);
  await named(page, "Levee 1");
  const [{ line }] = (await scenarioOf(page)).levee;
  assert.ok(line[1][0] > line[0][0] + 5 && line[1][1] === line[0][1], line);
  await button(page, "Move north").press("Enter");
  await button(page, "Undo: Change Levee 1").waitFor();
  assert.ok((await scenarioOf(page)).levee[0].line[0][1] > line[0][1]);
  await button(page, "Move north").press("Delete");
  await button(page, "Undo: Remove Levee 1").waitFor();
  assert.deepEqual((await scenarioOf(page)).levee ?? [], []);
  assert.deepEqual(errors, []);
});

test("any setting can be changed, and a wrong one is named and left in the form", async (t) => {
  const { page, errors } = await startEditing(t, "");
  await button(page, "All settings").click();
  await step(page).getByText("Solver", { exact: true }).click();
  await step(page)
    .getByLabel(/^Courant/)
    .fill("7");
  await button(page, "Apply and restart").click();
  assert.match(await step(page).getByRole("alert").innerText(), /courant/);
  await step(page)
    .getByLabel(/^Courant/)
    .fill("0.5");
  await app.accept(page, "Apply and restart");
  assert.equal((await scenarioOf(page)).solver.courant, 0.5);
  assert.deepEqual(errors, []);
});
