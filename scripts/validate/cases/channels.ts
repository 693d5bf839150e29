// SWASHES's solutions along a straight channel: bumps, MacDonald's channels and dam breaks.

import { type Bench, maps } from "../bench.ts";
import { atMost, type Case, FLUXES, type Report } from "../case.ts";
import { l1Percent, type Point } from "../numbers.ts";
import { type Curve, computed } from "../plot.ts";
import { type Grid, gridOver, Raster } from "../raster.ts";
import { type Profile, profile, type Solution } from "../swashes.ts";

const CELLS = 200;

/** A channel whose width is a fiftieth of its length, as the scenarios' discharges assume. */
export function strip(length: number, cells = CELLS): Grid {
  return gridOver([0, 0], [length, length / 50], length / cells);
}

export function depthError(depth: Raster, exact: (x: number, y: number) => number): number {
  return l1Percent(depth.cells().map(({ x, y, value }) => [value, exact(x, y)]));
}

export function exactCurve(points: Point[]): Curve {
  return { name: "exact", style: "reference", points };
}

/** The water before a dam at the middle of the channel is removed. */
export function behindDam(exact: Profile): (x: number) => number {
  return (x) => exact.depth(x < exact.length / 2 ? 0 : exact.length);
}

interface Family {
  name: string;
  /** The limit of the L1 error, in per cent. */
  limit: number;
  /** By folder. */
  parts: Record<string, Solution>;
  /** Whether plots show the level over the bed, and not the depth. */
  showsBed?: boolean;
  initialDepth?(exact: Profile): (x: number) => number;
}

export async function runPart(bench: Bench, family: Family, part: string): Promise<Report> {
  const exact = profile(family.parts[part]);
  const grid = strip(exact.length);
  const bed = Raster.of(grid, exact.bed);
  const initial = family.initialDepth && { "depth.asc": Raster.of(grid, family.initialDepth(exact)) };
  const depths = await maps(await bench.runFluxes({ part, files: { "bed.asc": bed, ...initial } }), "final_depth");
  const shown = (depth: Raster) =>
    depth.profile().map(([x, value]): Point => [x, value + (family.showsBed ? exact.bed(x) : 0)]);
  const curves = [exactCurve(shown(Raster.of(grid, exact.depth))), ...computed(FLUXES, depths.map(shown))];
  if (family.showsBed) curves.push({ name: "bed", style: "ground", points: bed.profile() });
  const errors = depths.map((depth) => depthError(depth, exact.depth));
  return {
    checks: [atMost(`${part}, L1`, errors, family.limit, "%")],
    panels: [{ title: part, x: "x (m)", y: family.showsBed ? "level (m)" : "depth (m)", curves }],
  };
}

/** The reports of a case's parts as one. */
export async function joined(parts: Promise<Report>[]): Promise<Report> {
  const reports = await Promise.all(parts);
  return {
    checks: reports.flatMap(({ checks }) => checks),
    panels: reports.flatMap(({ panels }) => panels),
    tables: reports.flatMap(({ tables }) => tables ?? []),
  };
}

function channels(family: Family): Case {
  const run = (bench: Bench) => joined(Object.keys(family.parts).map((part) => runPart(bench, family, part)));
  return { name: family.name, kind: "exact", run };
}

export const BUMPS = {
  subcritical: [1, 1, 1],
  transcritical: [1, 1, 2],
  jump: [1, 1, 3],
  "still-immersed": [1, 1, 4],
  "still-emerged": [1, 1, 5],
} satisfies Family["parts"];

export const MACDONALD = {
  "long-subcritical": [2, 1, 2],
  "long-supercritical": [2, 1, 4],
  "long-transcritical": [2, 1, 6],
  "long-jump": [2, 1, 8],
  "short-jump": [2, 2, 2],
  "short-supercritical": [2, 2, 4],
  "short-transcritical": [2, 2, 6],
  undulating: [2, 3, 2],
  "rain-subcritical": [2, 4, 2],
  "rain-supercritical": [2, 4, 4],
} satisfies Family["parts"];

export const DAM_BREAKS = { stoker: [3, 1, 1], ritter: [3, 1, 2], step: [7, 1, 1] } satisfies Family["parts"];

export const bumps = channels({ name: "bumps", limit: 2, parts: BUMPS, showsBed: true });
export const macdonald = channels({ name: "macdonald", limit: 2, parts: MACDONALD });
export const damBreaks = channels({ name: "dam-breaks", limit: 1, parts: DAM_BREAKS, initialDepth: behindDam });
