// Does with an engine all that the app does before and during its first flood.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as esbuild from "esbuild";
import type { Engine } from "../../pkg/src/engine.ts";
import type { Variant } from "./engine.ts";
import { root } from "./shell.ts";

const LAYERS = ["bed", "land_use", "depth", "speed", "u", "v", "hazard_child", "hazard_car", "max_hazard_child"];
/** Sediment and pollutants would be too much code for a first visit. */
const CLEAR_EXAMPLES = ["village", "dam", "city", "basin"];
/** Past the engine's stack and constants. */
const HEAD_BYTES = 3 * 2 ** 20;

/** The package's own `Engine`, beside the worker that it starts. */
async function engineClass(variant: Variant): Promise<typeof Engine> {
  const outfile = join(root, "pkg/dist", `rehearsal-${variant}.js`);
  await esbuild.build({ entryPoints: [join(root, "pkg/src/engine.ts")], outfile, bundle: true, format: "esm" });
  return (await import(pathToFileURL(outfile).href).finally(() => rmSync(outfile))).Engine;
}

async function play(engine: Engine, helper: Engine, example: string, threads: number): Promise<void> {
  const load = async () => new Map(Object.entries((await engine.call("loadExample", example)).files));
  const { scenario: text } = await engine.call("loadExample", example);
  const allowance = { threads, memoryBytes: 1e9 };
  const { scenario, grid } = await engine.call(
    "create",
    { scenario: { text, isJson: false }, files: await load() },
    allowance,
    1e6,
  );
  const middle = [
    grid.west + (grid.width * grid.cellSize) / 2,
    grid.north - (grid.height * grid.cellSize) / 2,
  ] as const;
  await engine.call("step", Number(scenario.duration) / 50, Infinity);
  for (const layer of LAYERS) await engine.call("read", layer);
  for (const method of ["summary", "overview", "gauges", "sections", "buildings", "objects"] as const)
    await engine.call(method);
  await engine.call("features", []);
  await engine.call("recall", "hazard_child", 0);
  await engine.call("sample", ...middle);
  await engine.call("trace", ...middle, '["child"]');
  if (example !== "village") return;

  // A share link of it, with some edits.
  const polygon = [
    [200, 200],
    [220, 200],
    [220, 220],
  ];
  const edited = JSON.stringify({
    ...scenario,
    rain: {
      intensity: [
        [0, 50],
        [600, 50],
      ],
    },
    levee: [{ name: "A", line: polygon, height: 1, time: 1 }],
    building: [{ name: "B", polygon, height: 6 }],
    section: [{ name: "E", line: polygon }],
    earthwork: [{ name: "C", polygon, raise: 1 }],
    object: [{ name: "D", subject: "child", at: polygon[0], time: 1 }],
  });
  const inputs = { scenario: { text: edited, isJson: true }, files: await load() };
  const link = await engine.call("openLink", await helper.call("packLink", inputs, { text, isJson: false }, example));
  for (const scenario of [{ text: link.scenario, isJson: false }, inputs.scenario]) {
    await engine.call("create", { scenario, files: await load() }, allowance, 1e6);
  }
  await engine.call("step", 10, Infinity);
  for (const method of ["summary", "buildings", "objects"] as const) await engine.call(method);
  await engine.call("features", []);
}

/** Returns the start of the engine's memory, as it is afterwards. */
export async function rehearse(variant: Variant, bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array> {
  const [Started, module] = [await engineClass(variant), await WebAssembly.compile(bytes)];
  // The helper makes what a visitor only opens.
  const [engine, helper] = [new Started(), new Started()];
  const newMemory = () =>
    variant === "threads" ? new WebAssembly.Memory({ initial: 128, maximum: 16_384, shared: true }) : undefined;
  const memory = newMemory();
  try {
    await Promise.all([engine.call("load", { module }, memory), helper.call("load", { module }, newMemory())]);
    if (memory) await engine.startPool(1, { module }, memory);
    await engine.call("examples");
    for (const name of CLEAR_EXAMPLES) await play(engine, helper, name, memory ? 2 : 1);
    return await engine.call("memoryHead", HEAD_BYTES);
  } finally {
    await Promise.all([engine, helper].map((each) => each.close(new Error("The rehearsal is over."))));
  }
}
