// Thacker's water swinging in a parabolic bowl. SWASHES gives it after whole periods, which is also how it starts.

import { type Bench, maps } from "../bench.ts";
import { atMost, type Case, FLUXES, type Report } from "../case.ts";
import { computed } from "../plot.ts";
import { Raster } from "../raster.ts";
import { profile, surface } from "../swashes.ts";
import { depthError, exactCurve, joined, strip } from "./channels.ts";

const [SIDE, CELLS] = [4, 200];

type Depth = (x: number, y: number) => number;
type Start = { bed: Raster; depth: Raster; u?: Raster; v?: Raster };

/** `opposite` is the depth after half a period. Checking it catches water that never moved. */
async function swing(
  bench: Bench,
  part: string,
  start: Start,
  periods: number,
  opposite: Depth,
  limit = 2,
): Promise<Report> {
  const files = Object.fromEntries(Object.entries(start).map(([name, raster]) => [`${name}.asc`, raster]));
  const runs = await bench.runFluxes({ part, files });
  const [early, late] = (bench.scenario(part).output as { snapshots: number[] }).snapshots;
  const [half, two, last] = await Promise.all(
    [`depth_${early}s`, `depth_${late}s`, "final_depth"].map((name) => maps(runs, name)),
  );
  const check = (when: number, depths: Raster[], exact: Depth) => {
    const errors = depths.map((depth) => depthError(depth, exact));
    return atMost(`${part}, L1 after ${when} periods`, errors, limit, "%");
  };
  const same: Depth = (x, y) => start.depth.at(x, y);
  const profiles = last.map((depth) => depth.profile());
  const curves = [exactCurve(start.depth.profile()), ...computed(FLUXES, profiles)];
  return {
    checks: [check(1.5, half, opposite), check(2, two, same), check(periods, last, same)],
    panels: [{ title: `${part}, after ${periods} periods`, x: "x (m)", y: "depth (m)", curves }],
  };
}

/** `limit` is that of the L1 error, in per cent. */
export function swingInBowls(bench: Bench, limit: number): Promise<Report>[] {
  const [radial, planar] = [surface([1, 1, 1], SIDE, CELLS), surface([1, 1, 2], SIDE, CELLS)];
  // Thacker's paraboloid at its flattest, for SWASHES's h0 = 0.1 m, a = 1 m and r0 = 0.8 m.
  const flattest: Depth = (x, y) => Math.max(0, 0.08 * (1 - 0.8 * ((x - 2) ** 2 + (y - 2) ** 2)));
  return [
    swing(bench, "radial", radial, 3, flattest, limit),
    swing(bench, "planar", planar, 3, (x, y) => planar.depth.at(SIDE - x, SIDE - y), limit),
  ];
}

export const thacker: Case = {
  name: "thacker",
  kind: "exact",
  run(bench) {
    const canal = profile([4, 1, 1]);
    const inCanal = { bed: Raster.of(strip(SIDE), canal.bed), depth: Raster.of(strip(SIDE), canal.depth) };
    return joined([swing(bench, "canal", inCanal, 5, (x) => canal.depth(SIDE - x)), ...swingInBowls(bench, 2)]);
  },
};
