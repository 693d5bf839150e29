// The exact cases again, on triangles; and how the least wet depth holds back a front.

import { atMost, type Case, type Report } from "../case.ts";
import { figure, greatest } from "../numbers.ts";
import { computed } from "../plot.ts";
import { gridOver, Raster } from "../raster.ts";
import { behindDam, DAM_BREAKS, depthError, exactCurve, joined, runPart } from "./channels.ts";
import { stayStill } from "./lakes.ts";
import { swingInBowls } from "./thacker.ts";

const G = 9.81;
const LEAST_DEPTHS = [1e-7, 1e-5, 1e-3, 1e-2, 0.05, 0.1];
const PLOTTED = [1e-5, 1e-2, 0.1];
/** The front is where the water is this deep (m). */
const FRONT = 1e-3;

const DAMS = { name: "triangles", limit: 2, parts: DAM_BREAKS, initialDepth: behindDam };

export const triangles: Case = {
  name: "triangles",
  kind: "exact",
  run: (bench) =>
    joined([
      stayStill(bench, "lake", 3000),
      runPart(bench, DAMS, "ritter"),
      runPart(bench, DAMS, "stoker"),
      ...swingInBowls(bench, 3),
    ]),
};

export const leastDepth: Case = {
  name: "least-depth",
  kind: "exact",
  async run(bench): Promise<Report> {
    const [grid, time, celerity] = [gridOver([-200, 0], [400, 6], 1), Number(bench.scenario().duration), Math.sqrt(G)];
    const files = { "bed.asc": Raster.of(grid, () => 0), "depth.asc": Raster.of(grid, (x) => Number(x < 0)) };
    const ritter = (x: number) => Math.min(1, Math.max(0, 2 * celerity - x / time) ** 2 / (9 * G));
    const runs = await Promise.all(
      LEAST_DEPTHS.map((min_depth) =>
        bench.run({ files, variant: `${min_depth} m`, change: { solver: { min_depth } } }),
      ),
    );
    const depths = await Promise.all(runs.map((run) => run.map("final_depth")));
    const speed = (depth: Raster) => greatest(depth.profile().flatMap(([x, value]) => (value > FRONT ? x : []))) / time;
    const ahead = (depth: Raster) => depth.profile().filter(([x]) => x > 50 && x < 270);
    const names = PLOTTED.map((depth) => `${depth} m`);
    const shown = PLOTTED.map((depth) => depths[LEAST_DEPTHS.indexOf(depth)]);
    const exact = Raster.of(grid, ritter);
    const row = (name: string, depth: Raster, volume = "") => [
      name,
      figure(speed(depth)),
      figure(depthError(depth, ritter)),
      volume,
    ];
    const volumes = runs.map(({ summary }) => summary.volume_m3.relative_error);
    return {
      checks: [atMost("volume error, at any least depth", greatest(volumes), 1e-6)],
      panels: [(depth: Raster) => depth.profile(), ahead].map((part, index) => ({
        title: index === 0 ? `depth after ${time} s` : "its front",
        x: "x (m)",
        y: "depth (m)",
        curves: [exactCurve(part(exact)), ...computed(names, shown.map(part))],
      })),
      tables: [
        {
          caption: "The mean speed of the point that is 1 mm deep:",
          head: ["`min_depth` (m)", "speed (m/s)", "L1 of depth (%)", "volume error"],
          rows: [
            row("Ritter", exact),
            ...depths.map((depth, at) => row(String(LEAST_DEPTHS[at]), depth, volumes[at].toExponential(0))),
          ],
        },
      ],
    };
  },
};
