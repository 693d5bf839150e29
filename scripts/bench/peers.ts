// PyClaw and ANUGA, installed from PyPI outside the checkout, each on one thread.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { aptInstall, hasApt } from "../lib/apt.ts";
import { ensurePython } from "../lib/python.ts";
import { ask, fail, findOnPath, root } from "../lib/shell.ts";
import type { Case } from "./cases.ts";
import { firstLayers, floats } from "./layers.ts";
import type { Program } from "./race.ts";
import { execute, inScratchFolder } from "./scratch.ts";

const scripts = join(root, "scripts", "bench", "peers");
const requirements = readFileSync(join(scripts, "requirements.txt"), "utf8");

const ONE_THREAD = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
const M_S_PER_MM_H = 1e-3 / 3600;

function ensureCompilers(): void {
  const headers = "import os, sysconfig; os.stat(sysconfig.get_path('include') + '/Python.h')";
  const missing = [
    ...(findOnPath("gfortran") ? [] : ["gfortran"]),
    ...(ask("python3", ["-c", headers]) === undefined ? ["python3-dev"] : []),
  ];
  if (missing.length > 0 && !hasApt()) fail(`PyClaw needs ${missing.join(", ")}. Install them, then try again.`);
  aptInstall(missing, "to compile PyClaw");
}

/** Runs a peer's script on some files. Returns its figures, and the values that it wrote. */
function runScript(script: string, inputs: Record<string, string | NodeJS.ArrayBufferView>) {
  const python = ensurePython("peers", requirements.trim().split("\n"), "to race against", ensureCompilers);
  return inScratchFolder(inputs, async (folder) => {
    await execute(python, ["-B", join(scripts, script)], { cwd: folder, env: { ...process.env, ...ONE_THREAD } });
    const figures: { seconds: number; steps: number; cells: number } = JSON.parse(
      readFileSync(join(folder, "result.json"), "utf8"),
    );
    return { ...figures, values: floats(readFileSync(join(folder, "result.f32"))) };
  });
}

/** The peer starts from the ground and water that Floodstep made of the same files. */
function peer(name: string, script: string): Program {
  return {
    name,
    async run({ scenario, files }) {
      const [bed, depth] = await firstLayers({ scenario, files }, ["bed", "depth"]);
      const { width, height } = bed;
      const given = {
        width,
        height,
        cell_size: scenario.terrain.cell_size,
        duration: scenario.duration,
        manning: scenario.roughness.manning,
        rain: (scenario.rain?.intensity ?? 0) * M_S_PER_MM_H,
      };
      const inputs = { "case.json": JSON.stringify(given), "bed.f32": bed.values, "depth.f32": depth.values };
      const { values, ...figures } = await runScript(script, inputs);
      return { ...figures, depth: { values, width, height } };
    },
  };
}

const version = (name: string) => requirements.match(`${name}==(.+)`)?.[1];

export const pyclaw = () => peer(`PyClaw ${version("clawpack")}`, "run_pyclaw.py");
export const anuga = () => peer(`ANUGA ${version("anuga")}, DE1`, "run_anuga.py");

/** A mesh as the package gives it, with each triangle's ground and first water (m). */
export type MeshStart = Record<"nodes" | "triangles" | "bed" | "depth", number[]>;

export async function anugaOnMesh({ nodes, triangles, bed, depth }: MeshStart, { scenario }: Case) {
  const { values, ...figures } = await runScript("run_anuga_mesh.py", {
    "case.json": JSON.stringify({ duration: scenario.duration, manning: scenario.roughness.manning }),
    "nodes.f64": Float64Array.from(nodes),
    "triangles.u32": Uint32Array.from(triangles),
    "bed.f32": Float32Array.from(bed),
    "depth.f32": Float32Array.from(depth),
  });
  return { ...figures, name: anuga().name, peaks: values };
}
