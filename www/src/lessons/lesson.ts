// What a lesson is made of. Every place and figure in one is invented.

import type { Scenario, Simulation } from "floodstep";
import type { ToolName } from "../editing/tools.ts";
import type { Choice } from "../views/views.ts";

/** What one run of the experiment gave. A yes is 1, and a no is 0. */
export type Trial = Record<string, number>;

export interface Lesson {
  question: string;
  guesses: string[];
  /** The index of the guess that the experiment bears out. */
  answer: number;
  task: string;
  explanation: string;
  /** For the teacher. */
  discussion: string;

  /** What the pupil may choose between, starting with the first. */
  knob?: { label: string; options: [value: number, label: string][] };
  /** What the pupil may draw with, and a drawing that passes. */
  tools?: ToolName[];
  solution?: Partial<Scenario>;
  /** What the drawing has cost, and the most that it may. */
  budget?: { most: number; costOf(scenario: Scenario): number };

  /** The map's width and height, and its cell size (m). */
  size: [number, number, number];
  /** The ground's level (m), and what covers it. */
  level(x: number, y: number, setting: number): number;
  cover(x: number, y: number, setting: number): (typeof COVERS)[number];
  scenario(setting: number): Omit<Scenario, "version" | "terrain">;
  speed: number;
  choice: Partial<Choice>;

  /** A unit of "?" is a yes or a no. */
  columns: [key: string, label: string, unit: string][];
  /** Reads a run that has ended. */
  read(sim: Simulation, setting: number): Promise<Trial>;
  isMet(trials: Trial[]): boolean;
}

const COVERS = ["grass", "forest", "farmland", "road", "river"] as const;

export function floodOf(lesson: Lesson, setting: number) {
  const own = lesson.scenario(setting);
  const classes = COVERS.map((name, code) => ({
    name,
    code,
    ...own.land_use?.class?.find((given) => given.name === name),
  }));
  const land_use = { file: "land_use.asc", class: classes };
  return {
    scenario: { version: 1, terrain: { file: "terrain.asc" }, ...own, land_use } as Scenario,
    files: {
      "terrain.asc": raster(lesson.size, (x, y) => lesson.level(x, y, setting).toFixed(3)),
      "land_use.asc": raster(lesson.size, (x, y) => COVERS.indexOf(lesson.cover(x, y, setting))),
    },
  };
}

/** An ESRI ASCII grid whose south-west corner is the origin. */
function raster([width, height, cellSize]: number[], value: (x: number, y: number) => string | number): Uint8Array {
  const [columns, rows] = [width / cellSize, height / cellSize];
  const row = (index: number) =>
    Array.from({ length: columns }, (_, column) =>
      value((column + 0.5) * cellSize, height - (index + 0.5) * cellSize),
    ).join(" ");
  const header = `ncols ${columns}\nnrows ${rows}\nxllcorner 0\nyllcorner 0\ncellsize ${cellSize}`;
  return new TextEncoder().encode(
    `${[header, ...Array.from({ length: rows }, (_, index) => row(index))].join("\n")}\n`,
  );
}

/** Between -1 and 1, with bends about `length` (m) apart. */
export function wander(along: number, length: number): number {
  return 0.7 * Math.sin((3 * along) / length) + 0.3 * Math.sin((7 * along) / length + 1);
}

/** From 0 at `from` to 1 at `to`, smoothly. */
export function ramp(from: number, to: number, value: number): number {
  const share = Math.min(1, Math.max(0, (value - from) / (to - from)));
  return share * share * (3 - 2 * share);
}

function box(west: number, south: number, east: number, north: number): number[][] {
  return [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
  ];
}

/** A house at each of these eastings, on each of these northings. */
export function houses(eastings: number[], northings: number[], side: number) {
  return northings.flatMap((y) => eastings.map((x) => ({ polygon: box(x, y, x + side, y + 0.8 * side) })));
}

/** The greatest depth (m) that a gauge has had. */
export async function peakAt(sim: Simulation, name: string): Promise<number> {
  return (await sim.overview()).gauges.find(({ gauge }) => gauge === name)?.depth_m ?? 0;
}
