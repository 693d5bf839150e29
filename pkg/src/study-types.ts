// A study, in the shape of its TOML file, and what comes of it. docs/studies.md explains both.

import type { CreateOptions, Layer } from "./types.ts";

/** Some of a scenario's keys, in its own shape. An entry of a list is found by its name, or its number from 1. */
export type ScenarioKeys = Record<string, unknown>;

export interface Study {
  /** Of this format: 1. */
  version: number;
  title?: string;
  /** The file of the scenario, for the command line. */
  scenario?: string;
  /** A `factor` is on the scenario's rain and inflows. */
  event: readonly { return_period: number; factor?: number; set?: ScenarioKeys }[];
  /** If the first changes anything, one called "baseline" goes before it. */
  option?: readonly { name: string; set?: ScenarioKeys; add?: ScenarioKeys; remove?: readonly string[] }[];
  /** A `key` is such as "adjust.roughness". */
  uncertain?: readonly { name?: string; key: string; low: number; high: number }[];
  zones?: Zones;
  /** The return period (years) of the greatest flood that does no damage. */
  harmless?: number;
}

export interface Zones {
  /** Return periods (years): by default, 100 and 500. */
  severe?: number;
  outer?: number;
  /** Between those, from the mildest up: the most that the water may reach in each. */
  grade?: readonly { name: string; depth?: number; speed?: number; unit_discharge?: number }[];
  flood_depth?: number;
  /** A criterion, and the value at which it counts as danger. */
  danger?: string;
  danger_limit?: number;
}

export interface ReadStudy {
  study: Study;
  toml: string;
  /** Their names, in order. */
  runs: string[];
}

export interface StudyOptions extends Pick<CreateOptions, "scenario" | "files" | "threads" | "signal"> {
  /** TOML text or an object. */
  study: string | Study;
  /** What `onResult` gave before, by the runs' names. Those that still fit are not run again. */
  finished?: CreateOptions["files"];
  /** Each run's result as it ends: the zip that `floodstep study` keeps in its folder `runs`. */
  onResult?(run: string, result: Uint8Array<ArrayBuffer>): void;
  /** `share` is of the whole study, from 0 to 1. */
  onProgress?(progress: { run: string; index: number; count: number; share: number }): void;
}

/** What one option's floods add up to. */
export interface StudyFigures {
  /** The severe zone, and all the zones. */
  severe_m2?: number;
  outer_m2?: number;
  /** Expected in a year. */
  annual_flooded_m2: number;
  annual_danger_m2: number;
  annual_damage?: number;
}

export interface StudyRun {
  run: string;
  option: string;
  return_period: number;
  /** The uncertain value that it shifts, and to what. */
  uncertain?: string;
  value?: number;
  /** Why it has no result. */
  error?: string;
  flooded_m2?: number;
  danger_m2?: number;
  damage?: number;
  volume_error?: number;
}

/** As `study.json`. */
export interface StudyReport {
  title?: string;
  /** The zones' names from the mildest, whose codes count from 1. */
  zones: string[];
  danger: string;
  runs: StudyRun[];
  /** Those whose runs have all finished. An `effect` is its figures, less the first option's. */
  options: { option: string; short_name: string; zones_m2: number[]; figures: StudyFigures; effect?: StudyFigures }[];
  sensitivity: { option: string; uncertain: string; value: number; figures: StudyFigures; change?: StudyFigures }[];
  notes: string[];
}

export interface StudyResults {
  report: StudyReport;
  /** The files that `floodstep study` writes, but for the runs' own. */
  files: Record<string, Uint8Array<ArrayBuffer>>;
  /** Its GeoTIFFs' values, by names such as "zones_baseline". */
  maps: Record<string, Layer>;
}
