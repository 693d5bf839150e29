// Two floods that are run to their ends, to be set side by side.

import { dequal } from "dequal/lite";
import { type Grid, type Overview, type Scenario, Simulation } from "floodstep";
import { BUILT } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import { cellAt } from "../flood/frame.ts";
import { runUntil } from "../flood/replay.ts";
import type { Control } from "../ui/task.ts";

/** The flood with and without the user's changes; or on its own cells and on cells of half the size. */
export type Purpose = "changes" | "cells";

const WORKS = [...BUILT, "land_use", "roughness", "losses", "sediment", "dike"] as const;
const TRACE_BYTES = 16 * 2 ** 20;

/** The half-cell checks that have been made, for the report. */
export const checks = new WeakMap<Scenario, [Overview, Overview]>();

/** Whether the user has changed the ground or what stands on it. If so, "before" has the same water as "after". */
export function hasNewWorks({ project: { scenario, original } }: Flood): boolean {
  return WORKS.some((key) => !dequal(scenario[key], original[key]));
}

function scenariosFor(flood: Flood, purpose: Purpose): [Scenario, Scenario] {
  const { original } = flood.project;
  const scenario = {
    ...flood.project.scenario,
    output: { ...flood.project.scenario.output, maxima: undefined, formats: undefined },
  };
  if (purpose === "cells")
    return [scenario, { ...scenario, terrain: { ...scenario.terrain, cell_size: flood.sim.grid.cellSize / 2 } }];
  const { duration, gauge, section, output, criterion } = scenario;
  // These act on no water, and may name a class of land that the earlier flood lacks.
  const unjudged = { object: undefined, exposure: undefined, evacuation: undefined };
  const before = hasNewWorks(flood)
    ? { ...scenario, ...Object.fromEntries(WORKS.map((key) => [key, original[key]])) }
    : { ...original, duration, gauge, section, output, criterion };
  return [{ ...before, ...unjudged }, scenario];
}

/** The caller disposes of any that is not the flood's own, which serves as it is if it has run to its end. */
export async function runPair(flood: Flood, purpose: Purpose, control: Control): Promise<[Simulation, Simulation]> {
  const [sims, { files, scenario: own }] = [[] as Simulation[], flood.project];
  const isDone = flood.time.peek() >= flood.duration.peek() && own.output?.maxima !== false;
  // Cells of half the size are four times as many, and take twice the steps.
  const work = purpose === "cells" ? [isDone ? 0 : 1, 8] : [1, isDone ? 0 : 1];
  try {
    for (const [index, scenario] of scenariosFor(flood, purpose).entries()) {
      const options = { scenario, files, traceBytes: TRACE_BYTES, signal: control.signal };
      sims.push(work[index] ? await Simulation.create(options) : flood.sim);
    }
    for (const [index, sim] of sims.entries()) {
      const onProgress = (share: number) =>
        control.onProgress((index * work[0] + share * work[index]) / (work[0] + work[1]));
      if (work[index]) await runUntil(sim, Number(own.duration), { ...control, onProgress });
    }
    if (purpose === "cells") checks.set(own, [await sims[0].overview(), await sims[1].overview()]);
    control.signal.throwIfAborted();
    return [sims[0], sims[1]];
  } catch (error) {
    for (const sim of sims) if (sim !== flood.sim) void sim.dispose();
    throw error;
  }
}

/** `after` less `before`, on the grid of `before`. A finer `after` is averaged over each of its cells. */
export function difference(before: Float32Array, grid: Grid, after: Float32Array, other: Grid): Float32Array {
  const { west, north, width, cellSize } = grid;
  const quarters = [
    [0.25, 0.25],
    [0.75, 0.25],
    [0.25, 0.75],
    [0.75, 0.75],
  ];
  if (dequal(grid, other)) return after.map((value, cell) => value - before[cell]);
  return before.map((value, cell) => {
    const [column, row] = [cell % width, Math.floor(cell / width)];
    const at = ([across, down]: number[]) =>
      after[cellAt(other, [west + (column + across) * cellSize, north - (row + down) * cellSize])];
    return quarters.reduce((sum, quarter) => sum + at(quarter), 0) / 4 - value;
  });
}
