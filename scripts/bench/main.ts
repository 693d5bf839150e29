// `npm run bench`: prints, as Markdown, the figures that docs/performance.md quotes. docs/building.md lists the options.

import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { buildPackage, buildSite } from "../lib/package.ts";
import { fail, say } from "../lib/shell.ts";
import { Bench, type Part } from "./bench.ts";
import { MissingData } from "./cases.ts";
import { basin } from "./parts/basin.ts";
import { collapse, malpasset, newcastle } from "./parts/beside-peers.ts";
import { carried } from "./parts/carried.ts";
import { cells } from "./parts/cells.ts";
import { kiosk } from "./parts/kiosk.ts";
import { memory } from "./parts/memory.ts";
import { page } from "./parts/page.ts";
import { quick } from "./parts/quick.ts";
import { rates } from "./parts/rates.ts";
import { recorders } from "./parts/recorders.ts";
import { released } from "./parts/released.ts";
import { scaling, small } from "./parts/sizes.ts";
import { triangles } from "./parts/triangles.ts";
import { type Finding, print, printTable } from "./report.ts";

const WHOLE = {
  rates,
  collapse,
  malpasset,
  newcastle,
  basin,
  small,
  scaling,
  recorders,
  carried,
  triangles,
  cells,
  released,
  memory,
  page,
};
const PARTS: Record<string, Part> = { quick, kiosk, ...WHOLE };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    repeats: { type: "string", default: "5" },
    reduced: { type: "boolean", default: false },
    "one-thread": { type: "boolean", default: false },
    "no-build": { type: "boolean", default: false },
  },
});
const settings = {
  repeats: Number(values.repeats),
  reduced: values.reduced,
  oneThread: values["one-thread"],
};
const names = Object.keys(PARTS);
const chosen = positionals.length > 0 ? positionals : Object.keys(WHOLE);
const unknown = chosen.find((name) => !names.includes(name));
if (unknown) fail(`there is no part "${unknown}". The parts are ${names.join(", ")}.`);
if (!(Number.isInteger(settings.repeats) && settings.repeats >= 1))
  fail("--repeats must be a whole number, 1 or more.");
if (settings.oneThread && chosen.some((name) => name !== "quick")) fail("--one-thread goes only with the part quick.");

if (!values["no-build"]) await buildPackage(settings.oneThread ? ["single"] : undefined);
if (chosen.includes("page") || chosen.includes("kiosk")) await buildSite();
const bench = await Bench.open(settings);
print(`${cpus()[0].model}, ${availableParallelism()} cores; Chromium ${bench.browser.version()}.`);
print(
  "Seconds are the wall time of stepping, without reading or writing files: the median of runs that take turns, after " +
    "a short untimed one in the browser. Floodstep's include its recorders and four hazards. The peers use one thread.",
);
if (settings.reduced) print("**Reduced sizes: these figures show only that the benchmark runs.**");

const findings: Finding[] = [];
for (const name of chosen) {
  const start = performance.now();
  try {
    findings.push(...(await PARTS[name](bench)));
    say(`measured: ${name}, in ${Math.round((performance.now() - start) / 1000)} s`);
  } catch (error) {
    if (!(error instanceof MissingData)) throw error;
    print(`**The rest of "${name}" is skipped: ${error.message}.**`);
  }
}
await bench.close();

if (findings.length > 0) {
  print("### Targets");
  printTable(
    ["what", "target", "measured", "met"],
    findings.map(({ what, target, measured, met }) => [what, target, measured, met ? "yes" : "**no**"]),
  );
}
