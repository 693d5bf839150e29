// Two risks of single precision: still water that starts to move on rough ground, and light rain that is lost.

import { type Bench, maps } from "../bench.ts";
import { atMost, type Case, FLUXES, type Report } from "../case.ts";
import { figure, greatest, mean, type Point } from "../numbers.ts";
import { computed } from "../plot.ts";
import { gridOver, Raster } from "../raster.ts";
import { exactCurve, joined } from "./channels.ts";

/** Hills from −3 to 1 m, with up to half a metre of noise either way in each cell. */
function roughGround(datum: number): Raster {
  let state = 1;
  // Park and Miller's generator.
  const noise = () => {
    state = (state * 16_807) % 2_147_483_647;
    return state / 2_147_483_647 - 0.5;
  };
  const hills = (x: number, y: number) => 2 * Math.sin(x / 11) * Math.cos((y - 100) / 17) - 1;
  return Raster.of(gridOver([0, 0], [200, 200], 2), (x, y) => datum + hills(x, y) + noise());
}

export async function stayStill(bench: Bench, part: string, datum: number): Promise<Report> {
  const bed = roughGround(datum);
  const runs = await bench.runFluxes({ part, files: { "bed.asc": bed } });
  const fastest = (await maps(runs, "max_speed")).map((speed) => 1000 * greatest(speed.values));
  const ground = bed.profile();
  const levels = (await maps(runs, "final_depth")).map((depth) =>
    depth.profile().map(([x, value], index): Point => [x, value > 0 ? ground[index][1] + value : Number.NaN]),
  );
  const curves = [{ name: "bed", style: "ground", points: ground } as const, ...computed(FLUXES, levels)];
  return {
    checks: [atMost(`${part}, greatest speed`, fastest, 1, "mm/s")],
    panels: [{ title: `${part}, at the end`, x: "x (m)", y: "level (m)", curves }],
  };
}

export const lakeAtRest: Case = {
  name: "lake-at-rest",
  kind: "exact",
  run: (bench) => joined([stayStill(bench, "sea-level", 0), stayStill(bench, "mountain", 3000)]),
};

export const rainOnLake: Case = {
  name: "rain-on-lake",
  kind: "exact",
  async run(bench) {
    const [depth, rise, hours] = [20, 10, 2];
    const run = await bench.run({ files: { "bed.asc": Raster.of(gridOver([0, 0], [200, 200], 5), () => 1980) } });
    const millimetres = (final: number) => 1000 * (final - depth);
    const rises = (await run.map("final_depth")).values.map(millimetres);
    const gauge = run.gauge("middle", "depth_m").map(([time, value]): Point => [time / 3600, millimetres(value)]);
    const exact = exactCurve([0, 1].map((share) => [share * hours, share * rise]));
    const error = greatest(rises.map((each) => 100 * Math.abs(each / rise - 1)));
    return {
      checks: [atMost(`error in the rise (${figure(mean(rises))} mm), in the worst cell`, error, 1, "%")],
      panels: [{ title: "rise", x: "time (h)", y: "rise (mm)", curves: [exact, ...computed(["Floodstep"], [gauge])] }],
    };
  },
};
