// After startSmall(), work starts on the small engine, and moves to the full one when it must.

import assert from "node:assert/strict";
import test from "node:test";
import { loadExample, preload, Simulation, startSmall } from "floodstep";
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

const village = await loadExample("village");

test("a running flood moves to the full engine with its edits, its frames and its bits", async (t) => {
  const run = async () => {
    const simulation = await create(t, { ...village, threads: 2, traceBytes: 1e8 });
    const { scenario } = simulation;
    await simulation.step({ seconds: 7.3 });
    await simulation.update({ scenario: { ...scenario, rain: { intensity: 100 } } });
    await assert.rejects(simulation.update({ scenario: { ...scenario, roughness: { manning: 1 } } }), /cannot change/);
    await simulation.step({ seconds: 6 });
    await simulation.step({ seconds: 6 });
    const before = await simulation.read("depth");
    // The small engine writes no files, and the calls after that must wait their turn.
    const [outputs, after, progress] = await Promise.all([
      simulation.outputs(),
      simulation.read("depth"),
      simulation.step({ seconds: 2 }),
    ]);
    assert.deepEqual(after, before);
    return { outputs, rest: [before, progress, await simulation.read("depth", { time: 8 }), simulation.threads] };
  };
  const small = await run();
  await preload();
  const full = await run();
  assertSameOutputs(small.outputs, full.outputs);
  assert.deepEqual(small.rest, full.rest);
});

test("a flood can be disposed while it moves", async () => {
  const simulation = await Simulation.create({ ...village, threads: 1 });
  await simulation.step({ seconds: 5 });
  const saving = assert.rejects(simulation.save(), /disposed/);
  await new Promise((resolve) => setTimeout(resolve, 20));
  await Promise.all([simulation.dispose(), saving]);
});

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
