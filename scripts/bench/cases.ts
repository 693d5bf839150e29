// The floods that are timed.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Scenario } from "floodstep";
import { parse } from "smol-toml";
import { root } from "../lib/shell.ts";
import { dataFolder } from "../validate/bench.ts";
import { parseCsv } from "../validate/table.ts";

export interface Case {
  title: string;
  scenario: Scenario & {
    duration: number;
    terrain: { cell_size: number };
    roughness: { manning: number };
    rain?: { intensity: number };
  };
  files: Record<string, Buffer>;
}

/** Thrown for a case whose terrain is not on this machine. Its part is skipped. */
export class MissingData extends Error {}

function readData(path: string): Buffer {
  const file = join(dataFolder, path);
  if (!existsSync(file)) throw new MissingData(`${path} is not in the folder that FLOODSTEP_DATA names`);
  return readFileSync(file);
}

/** A square ESRI ASCII grid, `side` metres across. */
export function squareGrid(side: number, cellSize: number, valueAt: (x: number, y: number) => number | string): Buffer {
  const count = side / cellSize;
  const centres = Array.from({ length: count }, (_, index) => (index + 0.5) * cellSize);
  const rows = centres.map((down) => centres.map((x) => valueAt(x, side - down)).join(" "));
  const header = `ncols ${count}\nnrows ${count}\nxllcorner 0\nyllcorner 0\ncellsize ${cellSize}`;
  return Buffer.from(`${header}\n${rows.join("\n")}\n`);
}

const RIPPLE_HEIGHT = 0.05;
const RIPPLE_LENGTH = 32;
/** A cell's first depth is the mean of points this far apart (m), so that coarse and fine grids hold the same water. */
const SAMPLE_SPACING = 0.25;

/**
 * A flat, walled basin `side` metres across, 1 m deep, with a column of 2 m in its middle whose radius is 100 m in a
 * basin of 512 m. Ripples set all of the water moving, so that no program can skip any.
 */
export function collapse({ side = 512, cellSize = 1, manning = 0.03, duration = 10 } = {}): Case {
  const offsets = Array.from(
    { length: cellSize / SAMPLE_SPACING },
    (_, index) => (index + 0.5) * SAMPLE_SPACING - cellSize / 2,
  );
  const ripple = (along: number) => Math.cos((2 * Math.PI * along) / RIPPLE_LENGTH);
  const depthAt = (x: number, y: number) => {
    let inColumn = 0;
    for (const east of offsets) {
      for (const north of offsets) {
        inColumn += Number((x + east - side / 2) ** 2 + (y + north - side / 2) ** 2 < ((side * 100) / 512) ** 2);
      }
    }
    return (1 + inColumn / offsets.length ** 2 + RIPPLE_HEIGHT * ripple(x) * ripple(y)).toFixed(5);
  };
  return {
    title: `Column collapse, ${side / cellSize} × ${side / cellSize} cells, n = ${manning}, ${duration} s`,
    scenario: {
      version: 1,
      duration,
      terrain: { file: "bed.asc", cell_size: cellSize },
      roughness: { manning },
      initial: { depth: "depth.asc" },
      edges: { all: "wall" },
    },
    files: { "bed.asc": squareGrid(side, cellSize, () => 0), "depth.asc": squareGrid(side, cellSize, depthAt) },
  };
}

/** The dam break of 1959: mostly dry. */
export function malpasset({ cellSize = 40, duration = 3600 } = {}): Case {
  return {
    title: `Malpasset, ${cellSize} m cells, n = 0.033, ${duration} s`,
    scenario: {
      version: 1,
      duration,
      terrain: { file: "bed.tif", cell_size: cellSize },
      roughness: { manning: 0.033 },
      initial: { depth: "depth.tif" },
      edges: { all: "wall" },
    },
    files: {
      "bed.tif": readData("malpasset/terrain_10m.tif"),
      "depth.tif": readData("malpasset/initial_depth_10m.tif"),
    },
  };
}

/** The same, on the benchmark's own triangles. */
export function malpassetMesh(duration: number): Case {
  const scenario = parse(readFileSync(join(root, "scenarios/field/malpasset-triangles/own/scenario.toml"), "utf8"));
  return {
    title: `Malpasset on its own 26,000 triangles, n = 0.03, ${duration} s`,
    scenario: { ...(scenario as unknown as Case["scenario"]), duration, output: undefined },
    files: { "geo_malpasset-small.slf": readData("malpasset/original/geo_malpasset-small.slf") },
  };
}

/** The observed peak levels (m). */
export function malpassetMarks(): { x: number; y: number; level: number }[] {
  const rows = ["police_points", "model_gauges"].flatMap((name) => parseCsv(String(readData(`malpasset/${name}.csv`))));
  return rows.map((row) => ({ x: row.number("x_m"), y: row.number("y_m"), level: row.number("observed_max_level_m") }));
}

/** One of the bundled floods. */
export async function example(name: string, duration: number): Promise<Case> {
  // The package is built after this file is loaded.
  const { loadExample, Simulation } = await import("floodstep");
  const { scenario, files } = await loadExample(name);
  const sim = await Simulation.create({ scenario, files, threads: 1 });
  await sim.dispose();
  const terrain = { ...sim.scenario.terrain, cell_size: sim.grid.cellSize };
  return {
    title: `The example "${name}", ${terrain.cell_size} m cells, ${duration} s`,
    // Its land use overrides this roughness.
    scenario: { ...sim.scenario, duration, terrain, roughness: { manning: 0.035 }, rain: undefined },
    files: Object.fromEntries(Object.entries(files).map(([file, bytes]) => [file, Buffer.from(bytes)])),
  };
}

/** A cloudburst on city lidar: thin films everywhere. */
export function newcastle({ cellSize = 2, duration = 900 } = {}): Case {
  // ANUGA's triangles need an even number of rows, so the last is left out.
  const lines = String(readData("newcastle-lidar/terrain_2m.asc")).trimEnd().split("\n").slice(0, -1);
  const terrain = lines.join("\n").replace(/^nrows\s+(\d+)/m, (_, rows) => `nrows ${rows - 1}`);
  return {
    title: `Newcastle under 70 mm/h, ${cellSize} m cells, n = 0.03, ${duration} s`,
    scenario: {
      version: 1,
      duration,
      terrain: { file: "bed.asc", cell_size: cellSize },
      roughness: { manning: 0.03 },
      rain: { intensity: 70 },
      edges: { all: "wall" },
    },
    files: { "bed.asc": Buffer.from(terrain) },
  };
}
