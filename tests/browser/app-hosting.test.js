// The app away from its own address: offline, as one file, and inside another page.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { packLink, packProject } from "floodstep";
import { serve } from "../../scripts/lib/serve.ts";
import * as app from "./app-page.js";
import { open, root } from "./harness.js";

const { button, clockPasses, openApp, step, titleBecomes } = app;
const dist = join(root, "dist");

test("after one visit it can be installed, and works with its host gone", async (t) => {
  const { page, url, errors, stopServing } = await openApp(t, { isolated: false });
  const devtools = await page.context().newCDPSession(page);
  const { installabilityErrors } = await devtools.send("Page.getInstallabilityErrors");
  assert.deepEqual(
    installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito"),
    [],
  );
  await button(page, "Pause").click();
  await button(page, "Menu").click();
  await page.getByText("Ready to work offline.").waitFor();
  await stopServing();
  await devtools.send("Network.clearBrowserCache");
  await page.goto(`${url}?example=dam&lang=es`);
  await clockPasses(page, 0);
  await page.goto(url);
  await clockPasses(page, 0);
  await app.openScenario(page, "[rain]\nintensity = 50", 60);
  await app.fromMenu(page, "Report");
  await step(page).getByText("Methods").waitFor();
  assert.deepEqual(errors, []);
});

test("one HTML file runs from a disk, and asks for nothing else", async (t) => {
  const { page, errors, requests } = await open(t, dist, { path: "scenario.schema.json" });
  requests.length = 0;
  await page.goto(pathToFileURL(join(dist, "floodstep.html")).href);
  await clockPasses(page, 0);
  await app.pictureWhere(page, ({ danger, land }) => danger > 0.002 && land > 0.3);
  await app.openScenario(page, "[rain]\nintensity = 50", 60);
  await app.finish(page);
  assert.deepEqual(
    requests.filter((address) => !/^(blob|data):|floodstep\.html$/.test(address)),
    [],
  );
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
