// Rain on real terrain with steps, pits and walls. Nothing was measured, so these test stability and not accuracy.

import type { Bench, Setup } from "../bench.ts";
import { atLeast, atMost, type Case, type Report } from "../case.ts";
import { figure, GRAVITY, greatest, type Point, range, sum } from "../numbers.ts";
import { Raster } from "../raster.ts";
import { seriesCsv } from "../table.ts";

async function weather(bench: Bench, terrain: string, setup: Setup, deepest: number): Promise<Report> {
  const run = await bench.run({ ...setup, data: [terrain, ...(setup.data ?? [])] });
  const { steps, time_step, volume_m3 } = run.summary;
  const [depth, speed] = await Promise.all([run.map("max_depth"), run.map("max_speed")]);
  const heights = Raster.fromAscii(bench.text(terrain)).values;
  const relief = greatest(heights) + greatest(heights.map((height) => -height));
  const freeFall = Math.round(Math.sqrt(2 * GRAVITY * relief));
  const shortest = time_step.tightest?.step_s ?? Number.NaN;
  const figures = [time_step.step_s.mean, shortest, greatest(depth.values)].map(figure);
  return {
    checks: [
      atMost("volume error", Math.abs(volume_m3.relative_error), 1e-5),
      atLeast("shortest step that the flow asked for, over the mean step", shortest / time_step.step_s.mean, 0.25),
      atMost("greatest speed, against a free fall from the highest ground", greatest(speed.values), freeFall, "m/s"),
    ],
    panels: [{ title: `greatest depth; darkest at ${deepest} m`, depth, deepest }],
    tables: [
      {
        caption: "The run:",
        head: ["steps", "mean step (s)", "shortest step (s)", "greatest depth (m)"],
        rows: [[String(steps), ...figures]],
      },
    ],
  };
}

export const boscastle: Case = {
  name: "boscastle",
  kind: "field",
  data: "boscastle",
  async run(bench) {
    const interval = 300;
    const count = Number(bench.scenario().duration) / interval;
    const rain = bench.table("rain.csv").map((row) => row.number("mean_mm_per_h"));
    const totals = range(rain.length - count + 1).map((first) => sum(rain.slice(first, first + count)));
    const wettest = rain.slice(totals.indexOf(greatest(totals))).slice(0, count);
    // The data give a value for each interval. A series is linear between rows, so each value needs two.
    const rows = wettest.flatMap((value, index) =>
      [0, interval - 1].map((time): Point => [index * interval + time, value]),
    );
    return weather(bench, "terrain_10m.asc", { files: { "storm.csv": seriesCsv("rain_mm_per_h", rows) } }, 2);
  },
};

export const newcastle: Case = {
  name: "newcastle",
  kind: "field",
  data: "newcastle-lidar",
  run: (bench) => weather(bench, "terrain_2m.asc", { data: ["example_rain.csv"] }, 2),
};
