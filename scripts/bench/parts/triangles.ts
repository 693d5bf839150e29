// The solver on triangles: beside ANUGA on Malpasset's own mesh, and at ten times the cells.

import type { Simulation } from "floodstep";
import type { Bench, Part } from "../bench.ts";
import { type Order, openTab } from "../browser.ts";
import { type Case, collapse, malpassetMarks, malpassetMesh } from "../cases.ts";
import { anugaOnMesh, type MeshStart } from "../peers.ts";
import { atLeast, atMost, type Finding, figure, print, printTable } from "../report.ts";
import { peakOfCommandLine } from "./memory.ts";

declare const create: (order: Order) => Promise<Simulation>;

interface Timed extends MeshStart {
  seconds: number;
  steps: number;
  /** Of each triangle (m). */
  peaks: number[];
}

/** The quickest of some runs on one browser thread, after an untimed one. */
async function inBrowser(bench: Bench, flood: Case): Promise<Timed> {
  const [tab, runs] = [await openTab(bench.browser), [] as Timed[]];
  for (let round = 0; round <= Math.min(3, bench.settings.repeats); round++) {
    const run = await tab.page.evaluate(
      async (order) => {
        const simulation = await create(order);
        const [mesh, bed, depth] = await Promise.all([
          simulation.mesh(),
          simulation.readCells("bed"),
          simulation.readCells("depth"),
        ]);
        const start = performance.now();
        await simulation.step();
        const seconds = (performance.now() - start) / 1000;
        const [summary, peaks] = [await simulation.summary(), await simulation.readCells("max_level")];
        await simulation.dispose();
        return {
          seconds,
          steps: summary.mesh?.triangle_steps ?? 0,
          nodes: [...(mesh?.nodes ?? [])],
          triangles: [...(mesh?.triangles ?? [])],
          bed: [...bed],
          depth: [...depth],
          peaks: [...peaks].map((level, index) => (Number.isNaN(level) ? bed[index] : level)),
        };
      },
      tab.order(flood, 1),
    );
    runs.push(run);
  }
  await tab.close();
  return runs.slice(1).reduce((best, run) => (run.seconds < best.seconds ? run : best));
}

function triangleAt({ nodes, triangles }: MeshStart, x: number, y: number): number {
  const isLeft = (a: number, b: number) =>
    (nodes[2 * b] - nodes[2 * a]) * (y - nodes[2 * a + 1]) >=
    (nodes[2 * b + 1] - nodes[2 * a + 1]) * (x - nodes[2 * a]);
  const holds = (first: number) =>
    [0, 1, 2].every((side) => isLeft(triangles[first + side], triangles[first + ((side + 1) % 3)]));
  return triangles.findIndex((_, index) => index % 3 === 0 && holds(index)) / 3;
}

async function besideAnuga(bench: Bench): Promise<Finding[]> {
  const flood = malpassetMesh(bench.size(1500, 10));
  const ours = await inBrowser(bench, flood);
  const theirs = await anugaOnMesh(ours, flood);
  const marks = malpassetMarks().map(({ x, y, level }) => ({ triangle: triangleAt(ours, x, y), level }));
  const errors = (peaks: ArrayLike<number>) => marks.map(({ triangle, level }) => peaks[triangle] - level);
  const rmse = (peaks: ArrayLike<number>) => Math.hypot(...errors(peaks)) / Math.sqrt(marks.length);
  const row = (name: string, { seconds, peaks }: { seconds: number; peaks: ArrayLike<number> }, steps: number) => [
    name,
    ...[seconds, steps / 1e6, rmse(peaks), errors(peaks)[0]].map(figure),
  ];
  print(`### ${flood.title}`);
  printTable(
    ["program", "seconds", "million steps of a triangle", "RMSE of 26 peak levels (m)", "error at P1 (m)"],
    [
      row("Floodstep, Chromium, one thread", ours, ours.steps),
      row(theirs.name, theirs, theirs.steps * ours.bed.length),
    ],
  );
  return [
    atLeast("Malpasset's mesh: one browser thread against ANUGA DE1", theirs.seconds / ours.seconds, 15, " times"),
    atMost("Malpasset's mesh: our error over ANUGA's", rmse(ours.peaks) / rmse(theirs.peaks), 1, " times"),
  ];
}

async function tenTimes(bench: Bench): Promise<Finding[]> {
  const rows: { count: number; time: number; bytes: number }[] = [];
  for (const side of bench.size([160, 506], [32, 101])) {
    const plain = collapse({ side, duration: 5 });
    const flood = { ...plain, scenario: { ...plain.scenario, mesh: { cells: 2 * side ** 2 } } };
    const { seconds, steps, bed } = await inBrowser(bench, flood);
    rows.push({
      count: bed.length,
      time: (1e9 * seconds) / steps,
      bytes: (await peakOfCommandLine(bench, flood)) / bed.length,
    });
  }
  print(
    "### Ten times the triangles\n\nThe column collapse. Memory is the command line's peak, with meshing and the terrain's grid.",
  );
  printTable(
    ["triangles", "ns a step of a triangle, in Chromium", "bytes a triangle"],
    rows.map(({ count, time, bytes }) => [count, figure(time), figure(bytes)]),
  );
  return (["time", "bytes"] as const).map((cost) =>
    atMost(`${cost} for a triangle, at ten times as many`, rows[1][cost] / rows[0][cost], 1.5, " times"),
  );
}

export const triangles: Part = async (bench) => [...(await tenTimes(bench)), ...(await besideAnuga(bench))];
