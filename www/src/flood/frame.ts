// What is read from a simulation to draw it.

import type { Grid, Simulation } from "floodstep";
import type { View } from "../views/views.ts";

export interface Frame {
  view: View;
  time: number;
  values: Float32Array;
  /** The depths that say where the view is drawn. Absent if it covers dry ground too. */
  depths?: Float32Array;
}

export interface Ground {
  bed: Float32Array;
  landUse?: Float32Array;
}

/** Whether the engine remembers how this view looked earlier. */
export function hasPast({ topic, depths }: View): boolean {
  return topic !== "more" && depths === "depth";
}

/** Of the `present` (s), or of a `recalled` moment if the view has one. */
export async function readFrame(sim: Simulation, view: View, present: number, recalled?: number): Promise<Frame> {
  const options = { time: hasPast(view) ? recalled : undefined };
  const own = sim.read(view.layer, options);
  const [{ values, time = present }, depths] = await Promise.all([
    own,
    view.depths === view.layer ? own : view.depths ? sim.read(view.depths, options) : undefined,
  ]);
  const { least } = view;
  return {
    view,
    time,
    values,
    depths: least ? values.map((value) => Number(Math.abs(value) >= least)) : depths?.values,
  };
}

export async function readGround(sim: Simulation): Promise<Ground> {
  const bed = (await sim.read(sim.solver === "triangles" ? "terrain" : "bed")).values;
  return { bed, landUse: sim.landClasses.length > 0 ? (await sim.read("land_use")).values : undefined };
}

/** The index of the cell under a point; -1 off the grid. */
export function cellAt({ west, north, width, height, cellSize }: Grid, [x, y]: readonly number[]): number {
  const [column, row] = [Math.floor((x - west) / cellSize), Math.floor((north - y) / cellSize)];
  return column >= 0 && column < width && row >= 0 && row < height ? row * width + column : -1;
}
