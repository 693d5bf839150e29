// The cell model at ten times the cells: on the ground, and as a bare grid of sewers.

import type { Part } from "../bench.ts";
import { type Case, squareGrid } from "../cases.ts";
import { atMost, figure, print, printTable } from "../report.ts";

const SPACING = 100;
const CELL_SIZE = 20;

/** Rain on a plain that rolls and tilts, with about this `count` of storage cells, all wet. */
function plain(count: number): Case {
  const side = Math.round(Math.sqrt(count)) * SPACING;
  const bed = (x: number, y: number) => (0.001 * x + 0.2 * Math.sin(x / 170) * Math.cos(y / 130)).toFixed(3);
  return {
    title: "Rain on a plain",
    scenario: {
      version: 1,
      duration: 7200,
      terrain: { file: "bed.asc", cell_size: CELL_SIZE },
      roughness: { manning: 0.05 },
      rain: { intensity: 80 },
      solver: { mesh: "cells" },
      network: { cells: count, step: 30 },
    },
    files: { "bed.asc": squareGrid(side, CELL_SIZE, bed) },
  };
}

/** Each junction is joined to two more, so every block is a loop: the hardest pattern for the elimination. */
function sewers(count: number): Case {
  const [side, { scenario, files }] = [Math.round(Math.sqrt(count)), plain(1)];
  const places = Array.from({ length: side * side }, (_, index) => [index % side, Math.floor(index / side)]);
  const cell = places.map(([x, y]) => ({
    name: `${x} ${y}`,
    at: [x * SPACING, y * SPACING],
    bottom: 0.2 * x,
    ...(x === 0 ? { outfall: true } : { discharge: 0.01 + 0.005 * Math.sin(y) }),
  }));
  const pipe = (x: number, y: number, to: string) => ({ from: `${x} ${y}`, to, diameter: 0.8 });
  const link = places.flatMap(([x, y]) =>
    x === 0 ? [] : [pipe(x, y, `${x - 1} ${y}`), ...(y ? [pipe(x, y, `${x} ${y - 1}`)] : [])],
  );
  return { title: "A grid of sewers", scenario: { ...scenario, cell, link }, files };
}

export const cells: Part = async (bench) => {
  const [counts, program] = [bench.size([200, 2000], [20, 200]), bench.inBrowser(1)];
  const floods = [plain, sewers].flatMap((make) => counts.map(make));
  const seconds = (await bench.race(floods.map((flood) => ({ program, flood })))).map((result) => result.seconds);
  const rows = [0, 2].map((first) => ({ title: floods[first].title, few: seconds[first], many: seconds[first + 1] }));
  print("### The cell model\n\nTwo hours in steps of 30 s, in Chromium on one thread.");
  printTable(
    ["flood", ...counts.map((count) => `seconds for ${count} cells`)],
    rows.map(({ title, few, many }) => [title, figure(few), figure(many)]),
  );
  return rows.map(({ title, few, many }) => atMost(`${title}: time at ten times the cells`, many / few, 15, " times"));
};
