// The app on show: as a story, as a kiosk, and inside another site's page.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { packLink, packProject } from "floodstep";
import { serve } from "../../scripts/lib/serve.ts";
import * as app from "../browser/app-page.js";
import { open, root } from "../browser/harness.js";

const { button, openApp, step, titleBecomes } = app;
const dist = join(root, "dist");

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

test("<flood-step> shows an example, a link, a project or a script's flood in another site's page", async (t) => {
  const host = await serve(dist, { base: "/app/" });
  t.after(host.close);
  const flood = (title) => ({
    scenario: app.scenario("[rain]\nintensity = 50").replace("The bowl", title),
    files: { "bowl.asc": app.bowl() },
  });
  const served = {
    "/": `<!doctype html><script src="${host.url}flood-step.js"></script><flood-step example="dam" view="speed"></flood-step>`,
    "/bowl.zip": await packProject(flood("Packed")),
  };
  const intercept = ({ url }, response) => url in served && response.end(served[url]);
  const { page, errors } = await open(t, dist, { intercept });
  const [element, inside] = [page.locator("flood-step"), page.frameLocator("flood-step iframe")];
  const set = (name, value) => element.evaluate((own, pair) => own.setAttribute(...pair), [name, value]);
  await titleBecomes(inside, /dam/);
  assert.ok(await inside.getByRole("radio", { name: "Speed" }).isChecked());
  assert.ok((await element.boundingBox()).height > 400);
  await set("link", `${host.url}#${await packLink(flood("Linked"))}`);
  await titleBecomes(inside, "Linked");
  await set("src", "gone.zip");
  await inside.getByRole("alert").getByText("gone.zip: it answered 404").waitFor();
  await set("src", "bowl.zip");
  await titleBecomes(inside, "Packed");
  await element.evaluate((own, given) => own.open(given), flood("Handed"));
  await titleBecomes(inside, "Handed");
  await inside.getByText("Finished", { exact: true }).waitFor();
  const [whole] = await Promise.all([page.context().waitForEvent("page"), button(inside, "Open in Floodstep").click()]);
  await titleBecomes(whole, "Handed");
  assert.deepEqual(errors, []);
});
