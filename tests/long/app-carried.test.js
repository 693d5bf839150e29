// Sediment, pollutants and the dike's side view.

import assert from "node:assert/strict";
import { test } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import * as app from "../browser/app-page.js";

const { button, openApp, step } = app;

test("a spill, an earth dam and loose ground are added, mapped and accounted for", async (t) => {
  const { page, errors } = await openApp(t, app.LAPTOP);
  await page.getByLabel("Playing speed").selectOption("1×");
  await app.openScenario(page, "[[inflow]]\nat = [15, 60]\ndischarge = 20", 120);
  await button(page, "Edit").click();
  await button(page, "Spill").click();
  await button(page, "Show the whole map").click();
  await app.pick(page, [120, 120], [-40, 0]);
  await button(page, "Back to the tools").click();
  assert.equal(await page.getByLabel("Layer").inputValue(), "final_chemical");
  await button(page, "Earth dam").click();
  await app.pick(page, [120, 120], [-25, -10], [-25, 10]);
  await button(page, "Finish").click();
  await button(page, "Back to the tools").click();
  await page.getByRole("radio", { name: "Loose", exact: true }).click();
  await page.getByRole("list", { name: "Legend. Change of the ground" }).waitFor();
  await app.finish(page);
  await button(page, "Details").click();
  await page.getByRole("table", { name: "chemical" }).getByRole("row", { name: "Brought or spilt 1,000" }).waitFor();

  const files = unzipSync(await app.downloadZip(page));
  const { carried } = JSON.parse(strFromU8(files["maps/summary.json"]));
  assert.ok(carried[1].eroded_kg > 0 && carried.every((balance) => balance.relative_error < 1e-5));
  assert.ok(files["maps/bed_change.tif"] && files["maps/max_chemical.tif"]);
  assert.match(strFromU8(files["maps/sections.csv"]), /Earth dam 1/);
  assert.deepEqual(errors, []);
});

test("the side view shows the three models of a dike, and runs them again when it is changed", async (t) => {
  const { page, errors } = await openApp(t, { ...app.PHONE, path: "?example=dike", view: null });
  await button(page, "Side view").tap();
  const lines = (name) => step(page).getByRole("img", { name }).locator("path[stroke]:not(:first-child)");
  const timer = step(page).getByRole("timer");
  // The timeline holds a moment still, which the playing clock could pass unseen.
  async function heldShapes() {
    await step(page).getByRole("slider", { name: "Timeline" }).fill("15");
    await timer.getByText("1.5 s", { exact: true }).waitFor();
    return lines("Water surface").evaluateAll((paths) => paths.map((path) => path.getAttribute("d")));
  }
  const shapes = await heldShapes();
  assert.equal(new Set(shapes).size, 6, "a surface and a bed of its own for each model");
  assert.deepEqual([await lines("Sediment").count(), await lines("Pressure").count()], [3, 3]);
  assert.deepEqual(await app.overflowing(step(page)), []);
  const times = await timer.evaluateHandle((clock) => {
    const shown = [];
    new MutationObserver(() => shown.push(clock.textContent)).observe(clock, { characterData: true, subtree: true });
    return shown;
  });
  await app.type(page, "Height (m)", "0.3");
  await page.waitForFunction((shown) => shown.some((time) => /^0(\.[12])? s/.test(time)), times);
  assert.equal(new Set([...shapes, ...(await heldShapes())]).size, 12);
  await button(step(page), "Close").tap();
  const { dike, initial } = await app.scenarioOf(page);
  assert.deepEqual([dike.height, initial.water[0].level], [0.3, 0.3]);
  assert.deepEqual(errors, []);
});
