// Peak memory over a whole run: reading the files, stepping, and making every output.

import type { Simulation } from "floodstep";
import type { Bench, Part } from "../bench.ts";
import { type Order, openTab } from "../browser.ts";
import { type Case, collapse } from "../cases.ts";
import { withFiles } from "../native.ts";
import { atMost, figure, print, printTable } from "../report.ts";
import { execute } from "../scratch.ts";

declare const create: (order: Order) => Promise<Simulation>;

/** Runs a command, and prints its peak resident memory in bytes. Node cannot ask this of a child. */
const PEAK_OF_COMMAND = `
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024))`;

export function peakOfCommandLine(bench: Bench, flood: Case): Promise<number> {
  return withFiles(flood, 2, async (cwd, args) => {
    return Number((await execute("python3", ["-c", PEAK_OF_COMMAND, bench.commandLine(), ...args], { cwd })).stdout);
  });
}

/** WebAssembly memory never shrinks, so its last size is its peak. The page can see it only when it is shared. */
async function peakInTab(bench: Bench, flood: Case): Promise<{ engine: number; outputs: number }> {
  const tab = await openTab(bench.browser);
  await tab.page.evaluate(`
    WebAssembly.Memory = new Proxy(WebAssembly.Memory, { construct: (Real, args) => (window.memory = new Real(...args)) })`);
  const peak = await tab.page.evaluate(
    async (order) => {
      const simulation = await create(order);
      await simulation.step();
      const files = Object.values(await simulation.outputs());
      const { memory } = window as unknown as { memory: WebAssembly.Memory };
      return { engine: memory.buffer.byteLength, outputs: files.reduce((sum, file) => sum + file.length, 0) };
    },
    tab.order(flood, 2),
  );
  await tab.close();
  return peak;
}

export const memory: Part = async (bench) => {
  const side = bench.size(2000, 512);
  const flood = collapse({ side, duration: 1 });
  const [tab, native] = [await peakInTab(bench, flood), await peakOfCommandLine(bench, flood)];
  const perCell = (bytes: number) => bytes / side ** 2;
  const inputs = Object.values(flood.files).reduce((sum, file) => sum + file.length, 0);
  const peaks = { "the engine's memory in a tab": tab.engine, "the command line's process": native };
  print(`### Peak memory\n\n${flood.title}, on two threads, from reading the files to making every output.`);
  printTable(
    ["what", "MB", "bytes a cell"],
    Object.entries(peaks).map(([what, bytes]) => [what, figure(bytes / 1e6), figure(perCell(bytes))]),
  );
  print(
    `Beside the engine's memory, a tab holds a copy of the input files (here ${figure(perCell(inputs))} bytes a cell) ` +
      `and any output files that it asks for (${figure(perCell(tab.outputs))} for all of them).`,
  );
  return Object.entries(peaks).map(([what, bytes]) =>
    atMost(`${what}, with ${figure(side ** 2 / 1e6)} million cells`, perCell(bytes), 120, " bytes a cell"),
  );
};
