// Several programs' times on one flood, each with its error, so that a fast but inaccurate one is seen as such.

import type { Bench } from "./bench.ts";
import type { Case } from "./cases.ts";
import { haveSameBits, meanDifference, squareMeans } from "./layers.ts";
import type { Result } from "./race.ts";
import { type Finding, figure, print, printTable, timing } from "./report.ts";

/** Errors are taken on squares of this many cells a side, which ANUGA's triangles also fill exactly. */
const SQUARE = 2;
/** m */
const WET = 0.001;

/** Prints the results of one flood. `fine` is the same flood on smaller cells. */
export async function printContest(bench: Bench, results: Result[], fine: Case): Promise<void> {
  const { flood } = results[0];
  const refinement = flood.scenario.terrain.cell_size / fine.scenario.terrain.cell_size;
  const reference = squareMeans((await bench.native(2).run(fine)).depth, SQUARE * refinement);
  const depths = results.map(({ depth }) => squareMeans(depth, SQUARE));
  const all = [reference, ...depths];
  const counts = (square: number) =>
    all.every((means) => !Number.isNaN(means[square])) && all.some((means) => means[square] > WET);
  print(`### ${flood.title}`);
  printTable(
    ["program", "seconds", "steps", "cells", "error (m)"],
    results.map((result, index) => [
      result.program.name,
      timing(result),
      result.steps,
      result.cells,
      figure(meanDifference(depths[index], reference, counts)),
    ]),
  );
  print(
    `The error is the mean difference in final depth from Floodstep on cells ${refinement} times finer, ` +
      `over the wet squares of ${SQUARE} × ${SQUARE} cells.`,
  );
}

export function sameBits(name: string, ours: Result[]): Finding {
  const met = ours.every(({ depth }) => haveSameBits(depth, ours[0].depth));
  return {
    what: `${name}: one thread, two threads and native`,
    target: "same bits",
    measured: met ? "same" : "differ",
    met,
  };
}
