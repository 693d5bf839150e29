// A lesson from its question to the teacher's page, and the other languages.

import assert from "node:assert/strict";
import { test } from "node:test";
import * as app from "../browser/app-page.js";
import { open, root } from "../browser/harness.js";

const { button, finish, openApp, step } = app;

test("a pupil predicts, experiments and hands in, and the teacher reads the file and the link", async (t) => {
  const { page, url, errors } = await open(t, `${root}/dist`, { ...app.LAPTOP, path: "?lesson=shallow" });
  await button(page, "The deep, slow water").click();
  await finish(page);
  await page.getByText("Not yet.").waitFor();
  await page.getByRole("radio", { name: "Steep" }).click();
  await page.getByText("Done. It was not as you predicted.").waitFor({ timeout: 120_000 });
  await page.getByLabel("What did you find").fill("<b>Speed</b> matters");
  await button(page, "Hand in").click();
  await step(page).getByLabel("Your name").fill("Pupil <i>7");
  const file = await app.saved(page, () => button(page, "Download it as a file").click());
  const link = await step(page).getByLabel("Link", { exact: true }).inputValue();

  await page.goto(link);
  await step(page).getByText("Pupil <i>7: 1 of 6 done").waitFor();
  await page.goto(`${url}?teacher`);
  const given = (name, buffer) => ({ name, buffer, mimeType: "application/json" });
  await page.getByLabel("Pupils' files").setInputFiles([given("a.json", file), given("b.json", file.subarray(0, 99))]);
  await step(page).getByText("<b>Speed</b> matters").waitFor();
  assert.match(await step(page).getByRole("alert").innerText(), /b\.json.*cut short/);
  assert.deepEqual(errors, []);
});

test("it speaks the browser's language, says that a model translated it, and can be changed", async (t) => {
  const { page, errors } = await openApp(t, { ...app.PHONE, locale: "es-MX", view: "Profundidad" });
  assert.deepEqual(await app.overflowing(page), []);
  await page.getByText("Charcos").waitFor(); // From a table that is made as the app loads.
  await button(page, "Menú").tap();
  await step(page).getByText("modelo de lenguaje").waitFor();
  await step(page).getByLabel("Language").selectOption("中文");
  await page.getByRole("radio", { name: "水深" }).waitFor();
  assert.equal(await page.locator("html").getAttribute("lang"), "zh");
  assert.deepEqual(errors, []);
});
