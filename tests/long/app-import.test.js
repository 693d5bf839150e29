// The import step, and shapes dropped on a flood.

import assert from "node:assert/strict";
import { test } from "node:test";
import { zipSync } from "fflate";
import * as app from "../browser/app-page.js";

const { accept, bowl, button, choose, drop, fact, openApp, probe, step, type, understood } = app;

function grid({ columns = 40, rows = 30, west = 0, south = 0, cell = 2 }, height) {
  const row = (_, y) => Array.from({ length: columns }, (_, x) => height(x, y)).join(" ");
  const header = `ncols ${columns}\nnrows ${rows}\nxllcorner ${west}\nyllcorner ${south}\ncellsize ${cell}\nNODATA_value -9999`;
  return `${header}\n${Array.from({ length: rows }, row).join("\n")}\n`;
}

function geojson(...features) {
  const feature = ([type, coordinates, properties = {}]) => ({
    type: "Feature",
    geometry: { type, coordinates },
    properties,
  });
  return JSON.stringify({ type: "FeatureCollection", features: features.map(feature) });
}

function square(x, y, side, properties) {
  const corners = [0, 1, 3, 2, 0].map((corner) => [x + side * (corner & 1), y + side * (corner >> 1)]);
  return ["Polygon", [corners], properties];
}

/** Counts the imports that the page asks its workers for. */
function countImports() {
  const { postMessage } = Worker.prototype;
  window.imports = 0;
  Worker.prototype.postMessage = function (message, ...rest) {
    if (message?.method === "importTerrain") window.imports += 1;
    postMessage.call(this, message, ...rest);
  };
}

test("terrain files are understood, corrected and cropped", async (t) => {
  const { page, errors } = await openApp(t, { script: countImports });
  await page.getByLabel("Playing speed").selectOption("1×");
  const example = await app.title(page);
  const imports = () => page.evaluate(() => window.imports);
  // 3 arc-seconds at 60° north are 46 m across and 93 m up.
  const degrees = grid({ west: 10, south: 60, cell: 1 / 1200 }, (x, y) => 100 + x + y);

  await t.test("an ambiguous file stops at the step, and closing that keeps the flood", async () => {
    await drop(page, { "srtm.asc": degrees });
    assert.match(await step(page).getByRole("alert").innerText(), /srtm\.asc.*degrees.*crs/s);
    await app.stillRuns(page, example);
    await type(page, "Coordinate system (crs)", "4326");
    await fact(page, "Projected to", /32N/);
    await fact(page, "Area", /^1\.[89]\d* × 2\.[78]\d* km/);
    await type(page, "Coordinate system (crs)", "nonsense");
    await step(page).getByRole("alert").getByText("nonsense").waitFor();
    await button(page, "Close").click();
    await app.stillRuns(page, example);
  });

  await t.test("tiles in a zip open at once, after one reading", async () => {
    const before = await imports();
    const tile = (west) => Buffer.from(grid({ west }, (x, y) => (x === 5 && y === 5 ? -9999 : 10 + west / 2 + x)));
    await drop(page, { "tiles.zip": zipSync({ "west.asc": tile(0), "east.asc": tile(80) }) });
    await understood(page, /80 × 30 cells of 2 m\sHeights 10 to 89 m.*No data in 2 cells/s);
    await button(page, "Adjust").click();
    await accept(page);
    assert.equal(await imports(), before + 1);
  });

  await t.test("holes are shown and filled, and heights corrected", async () => {
    await button(page, "Adjust").click();
    const pixel = (canvas) => [...canvas.getContext("2d").getImageData(5, 5, 1, 1).data];
    const [red, green] = await step(page).getByRole("img").evaluate(pixel);
    assert.ok(red > green + 50, "a hole is pink");
    await step(page).getByLabel("Fill small holes").check();
    await step(page).getByText("Correct the units").click();
    await step(page).getByLabel("Unit of heights").selectOption("feet");
    await fact(page, "Heights", "3.05 to 27.1 m");
    await accept(page);
    await understood(page, "heights in feet");
    assert.doesNotMatch(await page.locator(".understood:visible").innerText(), /No data/);
  });

  await t.test("a box is dragged, nudged and typed, and the rain stays", async () => {
    await button(page, "Make it rain").click();
    await button(page, "Adjust").first().click();
    await app.drag(page, page.locator(".box-editor"), [0.25, 0.2], [0.75, 0.8]);
    await step(page).getByText("Keeping 80 × 36 m").waitFor();
    await page.getByRole("button", { name: "North-east corner" }).press("ArrowRight");
    await step(page).getByText("Keeping 84 × 36 m").waitFor();
    await step(page).getByText("Crop by numbers").click();
    await type(page, "West", "44");
    await step(page).getByLabel("Cell size").fill("4");
    await step(page).getByText("180 cells").waitFor();
    await accept(page);
    await understood(page, "20 × 9 cells of 4 m");
    assert.equal(await page.getByRole("slider", { name: "Rain" }).inputValue(), "100");
  });

  await t.test("an outline crops it", async () => {
    await drop(page, { "bowl.asc": bowl() });
    await app.titleBecomes(page, "bowl.asc");
    await button(page, "Adjust").click();
    const outline = { name: "site.geojson", mimeType: "text/plain", buffer: Buffer.from(geojson(square(20, 40, 60))) };
    await step(page).getByLabel("Outline").setInputFiles(outline);
    await fact(page, "Area", "60 × 60 m");
    await accept(page);
    await understood(page, "30 × 30 cells");
  });
  assert.deepEqual(errors, []);
});

test("shapes are added to the open flood", async (t) => {
  const { page, errors } = await openApp(t);
  await drop(page, { "flat.asc": grid({ columns: 60, rows: 60 }, () => 10) });
  await app.titleBecomes(page, "flat.asc");
  const at = (point, text) => probe(page, [120, 120], point, text);
  const add = async () => {
    await accept(page, "Add and restart");
    await page.getByText("The flood starts again with it").waitFor();
  };

  await t.test("buildings take their heights from a field, and names stay text", async () => {
    const name = "<img src=x>";
    await drop(page, {
      "<b>houses.geojson": geojson(
        square(20, 10, 20, { name, [name]: 1, height: 7 }),
        square(80, 10, 20, { name: "Barn", height: 3 }),
      ),
    });
    await step(page).getByText("2 polygons").waitFor();
    assert.equal(await page.locator("main img, main b").count(), 0);
    await add();
    await at([-30, -40], name);
    await at([-30, -40], "at 17.00 m");
    assert.equal(await page.locator("main img, main b").count(), 0);
  });

  await t.test("a levee needs its crest, and can be undone", async () => {
    await drop(page, {
      "wall.geojson": geojson([
        "LineString",
        [
          [60, 4],
          [60, 50],
        ],
      ]),
    });
    await choose(page, "Level of the crest");
    await step(page).getByLabel("Crest (m)").fill("11.5");
    await add();
    await at([0, -30], "crest at 11.5 m");
    await button(page, "Undo").click();
    await page.getByLabel("Values at this point").getByText("crest at").waitFor({ state: "detached" });
    await at([30, -40], "Barn");
  });

  await t.test("land use asks the roughness of classes that it does not know", async () => {
    await drop(page, {
      "land.geojson": geojson(square(0, 32, 20, { class: "orchard" }), square(100, 32, 20, { class: "road" })),
    });
    await step(page).getByLabel("orchard").fill("0.08");
    await add();
    await at([-50, -18], "Orchard");
    await at([50, -18], "Road");
  });

  await t.test("gauges that are refused leave the flood as it was", async () => {
    await drop(page, { "far.geojson": geojson(["Point", [9000, 9000], { name: "Far" }]) });
    await button(page, "Add and restart").click();
    await step(page).getByRole("alert").getByText("far.geojson").waitFor();
    await drop(page, { "gauges.geojson": geojson(["Point", [60, 20], { name: "=1+1" }]) });
    await step(page).getByText("gauges.geojson").waitFor();
    await add();
    await at([0, -40], "=1+1");
  });

  await t.test("an area crops the flood", async () => {
    await drop(page, { "site.geojson": geojson(square(0, 0, 110)) });
    await accept(page, "Crop and restart");
    await button(page, "Details").click();
    await page.getByRole("complementary").getByText("55 × 55 cells").first().waitFor();
  });
  assert.deepEqual(errors, []);
});

test("on a phone the steps fit, and a finger moves the box", async (t) => {
  const { page } = await openApp(t, { ...app.PHONE, view: null });
  await drop(page, { "a-very-long-name-for-a-file-of-terrain-from-a-portal.asc": bowl() });
  await button(page, "Adjust").tap();
  const corner = await page.getByRole("button", { name: "South-east corner" }).boundingBox();
  const picture = await page.locator(".box-editor").boundingBox();
  const touch = await page.context().newCDPSession(page);
  for (const [type, { x, y, width, height }] of [
    ["touchStart", corner],
    ["touchMove", picture],
  ]) {
    await touch.send("Input.dispatchTouchEvent", { type, touchPoints: [{ x: x + width / 2, y: y + height / 2 }] });
  }
  await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await step(page).getByText("Keeping 60 × 60 m").waitFor();
  assert.deepEqual(await app.overflowing(page), []);
  await drop(page, { "houses.geojson": geojson(square(20, 10, 20, { height: 7 })) });
  await button(page, "Add and restart").waitFor();
  assert.deepEqual(await app.overflowing(page), []);
});
