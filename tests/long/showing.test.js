// A story and a kiosk, which both wait for an example to play.

import assert from "node:assert/strict";
import { test } from "node:test";
import * as app from "../browser/app-page.js";

const { button, openApp, step } = app;

test("a story turns the map to each of its moments", async (t) => {
  const { page, errors } = await openApp(t, { ...app.PHONE, path: "?example=village&story", view: null });
  for (let scene = 0; scene < 2; scene++) await button(page, "Next").tap();
  await page.getByLabel("The story").getByText("sweep a child away").waitFor();
  await page.getByRole("timer").getByText("10:00").waitFor();
  assert.ok(await page.getByRole("radio", { name: "Child" }).isChecked());
  assert.deepEqual(await app.overflowing(page), []);
  assert.deepEqual(errors, []);
});

test("a kiosk forgets its visitor, and goes on to the next example with its story", async (t) => {
  const { page, errors } = await openApp(t, { path: "?kiosk=3", view: "Speed" });
  const first = await app.title(page);
  await page.getByRole("slider", { name: "Rain" }).fill("200");
  await button(page, "Menu").click();
  await app.choose(page, "US units");
  await step(page).waitFor({ state: "detached" });
  await page.getByLabel("The story").getByText("An earth dam").waitFor();
  assert.notEqual(await app.title(page), first);
  assert.equal(await page.getByRole("slider", { name: "Rain" }).getAttribute("aria-valuetext"), "0 mm/h");
  assert.deepEqual(await page.evaluate(() => indexedDB.databases()), []);
  await page.reload();
  await page.getByText("0 mm/h").waitFor();
  assert.deepEqual(errors, []);
});
