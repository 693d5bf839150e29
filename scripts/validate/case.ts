// What a validation case is, and what it reports.

import type { Bench } from "./bench.ts";
import type { Panel } from "./plot.ts";

/** The kinds of evidence, which are also the folders in `scenarios/`. */
export const KINDS = {
  exact: "Exact solutions",
  laboratory: "Laboratory measurements",
  field: "Real places",
  benchmark: "Comparisons with other models",
};

export interface Case {
  /** Its folder is `scenarios/<kind>/<name>`, whose README gives the page its title and introduction. */
  name: string;
  kind: keyof typeof KINDS;
  /** The folder of `FLOODSTEP_DATA` that it reads. */
  data?: string;
  /** Starts all of its runs before it waits for any: they then run side by side, and `npm run released` finds them. */
  run(bench: Bench): Promise<Report>;
}

export interface Report {
  checks: Check[];
  panels: Panel[];
  /** Other models' published errors, and figures that have no limit. */
  tables?: Table[];
}

export interface Table {
  caption: string;
  head: string[];
  rows: string[][];
}

/** A figure and its limit. A check of several runs has a value for each. */
export interface Check {
  what: string;
  values: number[];
  unit: string;
  bound: "at most" | "at least";
  limit: number;
}

export function atMost(what: string, values: number | number[], limit: number, unit = ""): Check {
  return { what, values: [values].flat(), unit, bound: "at most", limit };
}

export function atLeast(what: string, values: number | number[], limit: number, unit = ""): Check {
  return { ...atMost(what, values, limit, unit), bound: "at least" };
}

/** NaN meets no limit. */
export function meets({ bound, limit }: Check, value: number): boolean {
  return bound === "at most" ? value <= limit : value >= limit;
}

export function isMet(check: Check): boolean {
  return check.values.length > 0 && check.values.every((value) => meets(check, value));
}

export const FLUXES = ["roe", "hllc", "fvs"] as const;
export type Flux = (typeof FLUXES)[number];
