import assert from "node:assert/strict";
import test from "node:test";
import {
  criteria,
  examples,
  hazard,
  inspect,
  loadExample,
  renameFiles,
  scenarioFiles,
  scenarioFromToml,
  scenarioToToml,
} from "floodstep";
import { asciiGrid, yard } from "./floods.js";
import { assertNear, create } from "./support.js";

test("critical speeds are within 6% of those that Xia et al. (2018) print", async () => {
  const printed = [
    ["adult", 0.5, 1.3],
    ["child", 0.5, 0.8],
    ["car", 0.4, 1.3],
    ["suv", 0.4, 3.7],
  ];
  for (const [criterion, depth, speed] of printed) {
    assertNear((await hazard({ criterion, depth, speed: 1, depthLimit: false })).critical_speed_m_s, speed, 0.06);
  }
});

test("still water counts by its depth, unless that is switched off", async () => {
  const still = { criterion: "adult", depth: 0.6, speed: 0 };
  assertNear((await hazard(still)).value, 0.6 / 1.2, 1e-6);
  assert.equal((await hazard({ ...still, depthLimit: false })).value, 0);
});

test("every listed criterion can be assessed, and an unknown one is named", async () => {
  const names = (await criteria()).map(({ name }) => name);
  for (const name of ["adult", "child", "car", "suv"]) assert.ok(names.includes(name), name);
  const water = { depth: 2, speed: 3, duration: 3600, riseRate: 1 };
  for (const criterion of names) assert.ok((await hazard({ criterion, ...water })).value > 0, criterion);
  await assert.rejects(hazard({ criterion: "giraffe", depth: 1, speed: 1 }), /giraffe/);
});

test("inspect describes a terrain and a series, and names a broken file", async () => {
  const terrain = asciiGrid(3, 2, (x, y) => (x + y === 0 ? -9999 : x + y));
  const { kind, width, height, cell_size, north, min, max, missing } = await inspect("t.asc", terrain);
  assert.deepEqual([kind, width, height, cell_size, north, min, max, missing], ["raster", 3, 2, 2, 4, 1, 3, 1]);
  await assert.rejects(inspect("cut.asc", terrain.slice(0, -5)), /cut\.asc/);
  const rain = await inspect("rain.csv", "time (s),rain (mm/h)\n0,20\n1800,20\n");
  assert.deepEqual([rain.kind, rain.quantity, rain.total], ["series", "rain", 10]);
});

test("the examples are listed, and an unknown one is named", async () => {
  const names = (await examples()).map(({ name }) => name);
  for (const name of ["village", "dam", "city"]) assert.ok(names.includes(name), name);
  await assert.rejects(loadExample("atlantis"), /atlantis/);
});

test("a scenario written as TOML reads back the same", async (t) => {
  const { scenario, files } = yard({ title: 'A "wet"\nyard', description: undefined });
  const fromObject = await create(t, { scenario, files });
  const fromText = await create(t, { scenario: await scenarioToToml(scenario), files });
  assert.equal(fromText.scenario.title, scenario.title);
  assert.deepEqual(fromText.scenario, fromObject.scenario);
});

test("a scenario's TOML is read, and its files are renamed, without the files themselves", async () => {
  const toml =
    'version = 1\ntitle = "data/a.asc" # Kept.\nduration = "2h"\nterrain.file = "data/a.asc"\nrain.intensity = "b.csv"';
  const { duration, terrain } = await scenarioFromToml(toml);
  assert.deepEqual([duration, terrain], [7200, { file: "data/a.asc" }]);
  assert.deepEqual(await scenarioFiles(toml), ["b.csv", "data/a.asc"]);
  assert.equal(await renameFiles(toml, { "data/a.asc": "a.asc" }), toml.replace('file = "data/', 'file = "'));
  await assert.rejects(renameFiles(toml, ["a.asc"]), { code: "invalid_value" });
  await assert.rejects(scenarioFromToml({}), TypeError);
});
