// Errors, warnings and notes have codes and values, so that no program need read their messages.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { FloodstepError, importTerrain, inspect, palettes, previewSeries, Simulation } from "floodstep";
import { definitionsOf } from "../../scripts/lib/schema.ts";
import { asciiGrid, yard } from "./floods.js";
import { create } from "./support.js";

async function refusalOf(call) {
  const error = await call.then(assert.fail, (error) => error);
  assert.ok(error instanceof FloodstepError && error.message.startsWith(`${error.place}: `), error.stack);
  return error;
}

const refusalToCreate = (options) => refusalOf(Simulation.create({ ...options, threads: 1 }));

test("a slip in a scenario has a code, its key and the choices", async () => {
  const start = 'version = 1\nduration = 5\n[terrain]\nfile = "yard.asc"\n';
  const cases = [
    ["[roughness]\nmaning = 1", "unknown_key", { key: "roughness.maning", given: "maning", choices: ["manning"] }],
    ['[solver]\nflux = "x"', "unknown_name", { key: "solver.flux", given: "x", choices: ["roe", "hllc", "fvs"] }],
    ["[rain]\nintensity = { depth = 5 }", "missing_key", { key: "rain.intensity", choices: ["duration"] }],
    ["[[gauge]]\nat = [1, 2, 3]", "invalid_value", { key: "gauge[0].at" }],
    [
      "[roughness]\nmanning = 3",
      "out_of_range",
      { key: "roughness.manning", value: 3, min: 0, max: 2, unit: "s/m^(1/3)" },
    ],
    ["[initial]\ndepth = 1\nlevel = 9", "conflicting_keys", { key: "initial", keys: ["depth", "level"] }],
    ["cell_size = 2 m", "syntax", { line: 5 }],
  ];
  for (const [rest, ...expected] of cases) {
    const { code, values } = await refusalToCreate({ ...yard(), scenario: start + rest });
    assert.deepEqual([code, values], expected);
  }
  const { code, place } = await refusalToCreate({ scenario: "\nversion = 2" });
  assert.deepEqual([code, place], ["unsupported_version", "scenario, line 2, version"]);
});

test("a grid that is too large names a cell size that fits", async () => {
  const terrain = { file: "yard.asc", cell_size: 0.001 };
  const { code, values } = await refusalToCreate(yard({ terrain }));
  assert.deepEqual([code, values.key, values.setting], ["grid_too_large", "terrain", "cell_size"]);
  // The yard's 800 m² have 16 million cells, the most that there may be, at 7.1 mm.
  assert.ok(values.cell_size > 0.0071 && values.cell_size < 0.05, String(values.cell_size));
});

test("a change that needs a new run is told from one that is wrong", async (t) => {
  const simulation = await create(t, yard());
  await simulation.step({ seconds: 60 });
  const codeOf = async (changes) => (await refusalOf(simulation.update(yard(changes)))).code;
  assert.equal(await codeOf({ roughness: { manning: 0.1 } }), "needs_restart");
  assert.equal(await codeOf({ duration: 30 }), "needs_restart");
  assert.notEqual(await codeOf({ rain: { intensity: -1 } }), "needs_restart");
});

test("a warning's details have the same message, and its key", async (t) => {
  const intensity = [700, 800].map((time) => [time, 5]);
  const { warnings, warningDetails } = await create(t, yard({ rain: { intensity } }));
  const [{ message, code, place, values }] = warningDetails;
  assert.equal(code, "outside_run");
  assert.deepEqual([[message], place, values.key], [warnings, "scenario, rain.intensity", "rain.intensity"]);
});

test("a terrain in degrees names the setting that puts it right", async () => {
  const metres = asciiGrid(20, 10, (x, y) => 100 + x + y);
  const degrees = metres.replace(/xll.*\n.*\ncellsize 2/, "xllcorner 10\nyllcorner 50\ncellsize 0.000277778");
  const files = { "hill.asc": degrees };
  const { code, values } = await refusalOf(importTerrain({ files }));
  assert.deepEqual([code, values.setting], ["looks_like_degrees", "crs"]);
  await importTerrain({ files, settings: { [values.setting]: "EPSG:4326" } });
});

test("notes say by their codes what was assumed or interpolated", async () => {
  const codesOf = ({ notes, note_details }) => {
    assert.deepEqual(
      note_details.map(({ message }) => message),
      notes,
    );
    return note_details.map(({ code }) => code);
  };
  const series = async (header) => {
    const files = { "rain.csv": `${header}\n0,5\n600,8\n` };
    return codesOf((await previewSeries({ series: "rain.csv", files, quantity: "rain" })).info);
  };
  assert.deepEqual(await series("time,rain"), ["assumed", "assumed"]);
  assert.deepEqual(await series("time (s),rain (mm/h)"), ["general", "general"]);
  const points = Array.from({ length: 400 }, (_, i) => `${500 + ((i * 61.803) % 100)} ${500 + i / 4} ${i % 7}`);
  assert.ok(codesOf(await inspect("survey.xyz", points.join("\n"))).includes("scattered_points"));
});

test("docs/api.md lists every code", () => {
  const page = readFileSync(new URL("../../docs/api.md", import.meta.url), "utf8");
  const listed = [
    ...page
      .split("### Codes")[1]
      .split("\n#")[0]
      .matchAll(/^\| `(\w+)`/gm),
  ].map(([, code]) => code);
  assert.deepEqual(listed.sort(), definitionsOf("results").Code.enum.sort());
});

test("a feature's status has its quantities as numbers, and says whether a building stands", async (t) => {
  const box = (x) => [
    [x, 2],
    [x + 6, 2],
    [x + 6, 8],
    [x, 8],
  ];
  const levee = [
    {
      line: [
        [30, 0],
        [30, 20],
      ],
      crest: 6.25,
    },
  ];
  const simulation = await create(t, yard({ levee, building: [{ polygon: box(2) }, { polygon: box(12), time: 60 }] }));
  const features = await simulation.features();
  const { status, status_parts } = features.find(({ kind }) => kind === "levee");
  assert.equal(status, "crest at 6.25 m");
  assert.deepEqual(status_parts, [{ text: "crest at " }, { text: "6.25 m", quantity: { value: 6.25, unit: "m" } }]);
  assert.deepEqual(
    features.filter(({ kind }) => kind === "building").map(({ absent }) => absent),
    [undefined, true],
  );
});

test("the package's palettes are those of the exported styles", async (t) => {
  const files = await (await create(t, yard())).outputs({ formats: ["geotiff", "qgis"], layers: ["max_speed"] });
  const colours = new TextDecoder().decode(files["max_speed.qml"]).match(/#\w{6}(?=" alpha="255")/g);
  assert.deepEqual(colours, palettes.speed);
});
