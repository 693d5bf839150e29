// Triangles, drains, the cell model and studies.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import * as app from "../browser/app-page.js";

const { button, openApp, step } = app;
const fixture = (name) => readFileSync(join(import.meta.dirname, "../fixtures", name));

test("drains are drawn and edited, run on each solver, and are plotted", async (t) => {
  const { page, errors } = await openApp(t, app.LAPTOP);
  const lines = "[[section]]\nline = [[80, 0], [80, 120]]\n[[profile]]\nline = [[50, 60], [110, 60]]";
  await app.openScenario(page, `[[inflow]]\nat = [60, 60]\ndischarge = 3\n${lines}`, 60);
  await button(page, "Edit").click();
  await button(page, "Show the whole map").click();
  const draw = async (tool, ...points) => {
    await button(page, tool).click();
    await app.pick(page, [120, 120], ...points);
    await button(page, "Back to the tools").click();
  };
  await draw("Outfall", [30, 0]);
  await draw("Pipe", [0, 0], [30, 0]);
  await draw("Culvert", [0, 10], [0, 30]);
  const things = page.getByRole("list", { name: "On the map" });
  await button(things, "Outfall 1").click();
  await page.getByLabel("Bottom (m)").fill("5");
  await page.keyboard.press("Enter");
  await button(page, "Undo: Change Outfall 1").waitFor();
  await page.getByText("More settings").click();
  await page.getByLabel("Name", { exact: true }).fill("Sea");
  await page.keyboard.press("Enter");
  await page.getByRole("heading", { name: "Sea" }).waitFor();
  await button(page, "Back to the tools").click();
  const { link, culvert } = await app.scenarioOf(page);
  assert.deepEqual([link[0].from, link[0].to, culvert[0].diameter], ["Manhole 1", "Sea", 1]);

  for (const [solver, words] of [
    ["Storage cells", /cells and \d+ links/],
    ["Triangles", /triangles, from/],
  ]) {
    await page.getByRole("radio", { name: solver, exact: true }).click();
    await page.getByText(words).waitFor();
    await page.locator(".mesh canvas").waitFor();
  }
  await app.finish(page);
  await button(page, "Details").click();
  await page.getByText("Pipes and streets: section 1").waitFor();
  await page.getByRole("img", { name: "Levels along profile 1" }).waitFor();
  await page.getByText("Highest head in the pipes").waitFor();
  await page
    .getByRole("table", { name: "Pipes" })
    .getByRole("row", { name: /^Pipe 1 0\.\d+/ })
    .waitFor();
  assert.deepEqual(errors, []);
});

test("on a phone, a SWMM model opens with its omissions, and a study is run and downloaded", async (t) => {
  const { page, errors } = await openApp(t, app.PHONE);
  await app.drop(page, { "tree.inp": `${fixture("swmm/tree.inp")}\n[PUMPS]\nLift C1 C2 curve ON` });
  await app.titleBecomes(page, "A tree of pipes");
  await page.getByText('[PUMPS] is left out: "Lift"').waitFor();

  const files = ["scenario.toml", "study.toml", "terrain.asc"].map((name) => [name, fixture(`study-1/${name}`)]);
  await app.drop(page, Object.fromEntries(files));
  await app.titleBecomes(page, "scenario");
  await app.fromMenu(page, "Risk study");
  await step(page).getByText("Options: A drain").waitFor();
  assert.deepEqual(await app.overflowing(step(page)), []);
  await button(page, "Run the study").tap();
  await page.getByRole("list", { name: "The runs" }).getByText("Running").waitFor();
  await page
    .getByRole("table", { name: "The effect of the works" })
    .getByRole("row", { name: /^Baseline.*3,450/ })
    .waitFor();
  await page.getByRole("img", { name: "Zones" }).waitFor();
  assert.deepEqual(await app.overflowing(step(page)), []);
  const zip = unzipSync(await app.saved(page, () => button(step(page), "Download").tap()));
  assert.equal(JSON.parse(strFromU8(zip["results/study.json"])).runs.length, 18);
  assert.ok(zip["results/zones_baseline.tif"] && zip["results/runs/a-drain_500y.zip"] && zip["study.toml"]);
  assert.deepEqual(errors, []);
});
