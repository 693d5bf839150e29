// What a pollutant and a moving bed cost, beside the same flood in clear water.

import type { Scenario } from "floodstep";
import type { Part } from "../bench.ts";
import { collapse } from "../cases.ts";
import { figure, print, printTable } from "../report.ts";

const LOADS: Record<string, Pick<Scenario, "sediment" | "pollutant">> = {
  "clear water": {},
  "a pollutant that diffuses": { pollutant: [{ name: "dye", initial: 1, diffusion: 0.5 }] },
  "Exner's model": { sediment: { model: "exner", diameter: 0.002 } },
  "the coupled model, one fraction": { sediment: { diameter: 0.002 } },
  "three fractions": {
    sediment: { fractions: [0.0005, 0.002, 0.008].map((diameter) => ({ diameter, share: 1 / 3 })) },
  },
};

export const carried: Part = async (bench) => {
  const [clear, programs] = [collapse({ side: bench.size(512, 128) }), [bench.inBrowser(1), bench.inBrowser(2)]];
  const floods = Object.values(LOADS).map((load) => ({ ...clear, scenario: { ...clear.scenario, ...load } }));
  const results = await bench.race(floods.flatMap((flood) => programs.map((program) => ({ program, flood }))));
  print(`### What the water carries\n\n${clear.title}, in Chromium.`);
  printTable(
    ["with", "time on one thread, over clear water's", "two threads against one"],
    Object.keys(LOADS).map((name, index) => {
      const [one, two] = results.slice(2 * index).map(({ seconds }) => seconds);
      return [name, figure(one / results[0].seconds), figure(one / two)];
    }),
  );
  return [];
};
