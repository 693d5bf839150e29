// Takes axe-core through each screen of the app.

import assert from "node:assert/strict";
import axe from "axe-core";
import * as app from "../browser/app-page.js";

const { button, FILLING, fromMenu, openApp, openScenario, step } = app;
const close = (page) => page.keyboard.press("Escape");

/** `options` are the device's. */
export async function checkEveryScreen(t, options) {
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
}
