// The working tree beside the released build, on each solver, natively and in Chromium.

import { RELEASED, releasedCommandLine, releasedPackage } from "../../released/build.ts";
import type { Part } from "../bench.ts";
import { inBrowser, openTab } from "../browser.ts";
import { type Case, collapse, example } from "../cases.ts";
import { haveSameBits } from "../layers.ts";
import { native } from "../native.ts";
import type { Program } from "../race.ts";
import { atMost, type Finding, figure, print, printTable, timing } from "../report.ts";

/** Our allowance for the noise between two timings of one program. */
const MOST_RATIO = 1.05;

function onTriangles(flood: Case, count: number): Case {
  const scenario = { ...flood.scenario, solver: { mesh: "triangles" as const }, mesh: { cells: count } };
  return { ...flood, scenario, title: `${flood.title}, on up to ${count} triangles` };
}

export const released: Part = async (bench) => {
  const [program, tab] = [await releasedCommandLine(), await openTab(bench.browser, await releasedPackage())];
  const pairs: [Program, Program][] = [
    [native(program, 1), bench.native(1)],
    [inBrowser(tab, 1), bench.inBrowser(1)],
    [inBrowser(tab, 2), bench.inBrowser(2)],
  ];
  const floods = [
    collapse({ side: bench.size(512, 64) }),
    await example("dam", bench.size(180, 4)),
    await example("plant", bench.size(60, 4)),
    onTriangles(await example("dam", bench.size(200, 4)), bench.size(20_000, 2000)),
    await example("river", bench.size(21_600, 1200)),
  ];
  const findings: Finding[] = [];
  for (const flood of floods) {
    const results = await bench.race(pairs.flat().map((program) => ({ program, flood })));
    const rows = pairs.map((_, index) => {
      const [before, now] = results.slice(2 * index);
      const ratio = now.seconds / before.seconds;
      findings.push(
        atMost(`${flood.title}; ${now.program.name}: time over the released build's`, ratio, MOST_RATIO, ""),
      );
      return [
        now.program.name,
        timing(before),
        timing(now),
        figure(ratio),
        haveSameBits(before.depth, now.depth) ? "same" : "**differ**",
      ];
    });
    print(`### ${flood.title}`);
    printTable(["program", `seconds, released (${RELEASED})`, "seconds, now", "ratio", "final depths"], rows);
  }
  await tab.close();
  return findings;
};
