// The app away from its own address: offline, and as one file.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import * as app from "./app-page.js";
import { open, root } from "./harness.js";

const { button, clockPasses, openApp, step } = app;
const dist = join(root, "dist");
/** A coordinate system needs the engine's tables. */
const PLACED_RAIN = 'crs = "EPSG:27700"\n[rain]\nintensity = 50';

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
  await app.openScenario(page, PLACED_RAIN, 60);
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
  await app.openScenario(page, PLACED_RAIN, 60);
  await app.finish(page);
  assert.deepEqual(
    requests.filter((address) => !/^(blob|data):|floodstep\.html$/.test(address)),
    [],
  );
  assert.deepEqual(errors, []);
});
