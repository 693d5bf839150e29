// After startSmall(), each engine starts without its tables of coordinate systems and code pages.

import assert from "node:assert/strict";
import test from "node:test";
import { preload, startSmall } from "floodstep";
import { everything } from "./floods.js";
import { assertSameOutputs, create } from "./support.js";

const terrain = `ncols 4\nnrows 4\nxllcorner 0\nyllcorner 0\ncellsize 5\n${"0 0 0 0\n".repeat(4)}`;
const scenario = { version: 1, duration: 10, terrain: { file: "box.asc" }, rain: { intensity: 200 } };

/** One point at (5, 5), whose field `name` has these bytes (ESRI Shapefile Technical Description, 1998). */
function shapefile(name, codePage) {
  const shp = Buffer.alloc(128);
  for (const [at, value] of Object.entries({ 0: 9994, 24: 64, 100: 1, 104: 10 })) shp.writeInt32BE(value, Number(at));
  for (const [at, value] of Object.entries({ 28: 1000, 32: 1, 108: 1 })) shp.writeInt32LE(value, Number(at));
  for (const at of [112, 120]) shp.writeDoubleLE(5, at);
  const header = Buffer.alloc(66);
  header.set([3, 0, 0, 0, 1, 0, 0, 0, 65, 0, name.length + 1]);
  header.write("name\0\0\0\0\0\0\0C", 32);
  header.set([name.length], 48);
  header.write("\r ", 64);
  return { "gauge.shp": shp, "gauge.dbf": Buffer.concat([header, Buffer.from(name)]), "gauge.cpg": codePage };
}

test.beforeEach(() => startSmall());

for (const threads of [1, 2]) {
  test(`a flood in a coordinate system has the same bits, on ${threads} threads`, async (t) => {
    const outputs = async (options) => {
      const simulation = await create(t, { ...options, threads });
      await simulation.step();
      return simulation.outputs();
    };
    const placed = { ...scenario, terrain: { file: "box.asc", crs: "EPSG:27700" } };
    const floods = [everything(), { scenario: placed, files: { "box.asc": terrain } }];
    const small = await Promise.all(floods.map(outputs));
    await preload();
    for (const [index, flood] of floods.entries()) assertSameOutputs(small[index], await outputs(flood));
  });
}

test("names are read in their code page, at the start and in an update", async (t) => {
  const gauged = { ...scenario, gauge: [{ file: "gauge.shp", name_field: "name" }] };
  const names = async (simulation) => (await simulation.overview()).gauges.map(({ gauge }) => gauge);
  const tokyo = shapefile([0x93, 0x8c, 0x8b, 0x9e], "Shift_JIS");
  assert.deepEqual(await names(await create(t, { scenario: gauged, files: { "box.asc": terrain, ...tokyo } })), [
    "東京",
  ]);

  const simulation = await create(t, { scenario, files: { "box.asc": terrain } });
  await simulation.update({ scenario: gauged, files: shapefile([0xc4, 0xee, 0xed], "1251") });
  assert.deepEqual(await names(simulation), ["Дон"]);
});
