// Bringing a series or making a storm, and taking the results away.

import assert from "node:assert/strict";
import { test } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import * as app from "../browser/app-page.js";

const { button, choose, downloadZip, drop, finish, openApp, openBowl } = app;

const figures = (page) => page.getByLabel("The series in figures");

function assertBrought(files, volume) {
  const { inflow } = JSON.parse(strFromU8(files["maps/summary.json"])).volume_m3;
  assert.ok(Math.abs(inflow / volume - 1) < 1e-4, `${inflow} m³ came`);
}

test("a design storm is plotted, falls in full, and is downloaded in the formats chosen", async (t) => {
  const { page, errors } = await openApp(t);
  await app.openScenario(page, "", 300);
  await button(page, "Design storm or series").click();
  await page.getByLabel("Depth (mm)").fill("20");
  await page.getByLabel("Duration (hours)").fill("0.25");
  await page.getByLabel("Profile").selectOption("Triangular");
  await figures(page).getByText("160 mm/h").waitFor();
  await button(page, "Restart with this rain").click();
  await button(page, "Remove Storm of 20 mm").waitFor();
  await finish(page);

  const files = unzipSync(await downloadZip(page, ["ESRI ASCII", "The whole history as NetCDF"]));
  assertBrought(files, 120 * 120 * 0.02);
  assert.match(strFromU8(files["scenario.toml"]), /profile = "triangular"/);
  for (const name of ["max_depth.tif", "max_depth.asc", "max_depth.qml", "danger_child.geojson"]) {
    assert.ok(files[`maps/${name}`], name);
  }
  // 900 s, with a row every 5 s, gives a frame every 10 s.
  assert.equal(Buffer.from(files["maps/history.nc"]).readUint32BE(4), 91);

  await app.fromMenu(page, "Download");
  await page.getByLabel("GeoJSON for a web map").check();
  await button(page, "Save the zip").click();
  await page.getByRole("dialog").getByText("place on the Earth is unknown").waitFor();
  assert.deepEqual(errors, []);
});

test("a dropped hydrograph is asked about, placed as an inflow, and kept in the project", async (t) => {
  const { page, errors } = await openApp(t);
  await app.openScenario(page, "", 600);
  const rows = "01/02/2024 23:55;0;0\n02/02/2024 00:00;1;2000\n02/02/2024 00:05;0;0\n";
  await drop(page, { "brook.csv": `Date;Low (l/s);<img src=x> (l/s)\n${rows}` });
  await page.getByText("several columns of values").waitFor();
  assert.ok(await button(page, "Place the inflow").isDisabled());
  await page.getByLabel("Column").selectOption("<img src=x> (l/s)");
  await choose(page, "Day first: 31/01");
  await figures(page).getByText("600 m³", { exact: true }).waitFor();
  assert.equal(await page.locator("dialog img").count(), 0);
  await button(page, "Place the inflow").click();
  await page.mouse.click(...(await app.middle(page)));
  await button(page, "Remove Inflow 1").waitFor();
  await finish(page);
  const files = unzipSync(await downloadZip(page));
  assertBrought(files, 600);
  assert.ok(strFromU8(files["brook.csv"]).endsWith(rows));
  assert.deepEqual(errors, []);
});

test("on a phone, pasted cells are plotted with their total, and a slip is named by its line", async (t) => {
  const { page, errors } = await openApp(t, app.PHONE);
  await openBowl(page);
  await button(page, "Design storm or series").click();
  await choose(page, "File or cells");
  const cells = page.getByLabel("Or paste cells");
  await cells.fill("0\t0\n10\t0,5\n5\t0,25\n");
  await page.getByText("line 3: the time goes back").waitFor();
  await cells.fill("0\t0\n10\t0,5\n20\t0,25\n");
  await page.getByLabel("Unit of values").selectOption("inches, a depth");
  await page.getByLabel("Unit of time").selectOption("minutes");
  await figures(page).getByText("76.2 mm/h").waitFor();
  assert.match(await figures(page).innerText(), /Total\s+19(\.1)? mm/);
  assert.deepEqual(await app.overflowing(page.getByRole("dialog")), []);
  await button(page, "Restart with this rain").click();
  await button(page, "Remove pasted.tsv").click();
  await button(page, "Make it rain").waitFor();
  assert.deepEqual(errors, []);
});
