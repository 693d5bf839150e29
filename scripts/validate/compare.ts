// Compares one of our gauges with a measured series, or another model's.

import { interpolate, type Point, rms } from "./numbers.ts";
import { computed, type Panel } from "./plot.ts";

export interface Comparison {
  error: number;
  panel: Panel;
}

/** The RMSE of our series at the times of another's. */
export function compare(title: string, y: string, ours: Point[], name: string, theirs: Point[]): Comparison {
  const error = rms(theirs.map(([time, value]) => interpolate(ours, time) - value));
  const curves = [{ name, style: "reference", points: theirs } as const, ...computed(["Floodstep"], [ours])];
  return { error, panel: { title, x: "time (s)", y, curves } };
}
