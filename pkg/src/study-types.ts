// The options and results of running a study. docs/studies.md explains them.

import type { CreateOptions, Layer, Study, StudyReport } from "./types.ts";

/** Some of a scenario's keys, in its own shape. An entry of a list is found by its name, or its number from 1. */
export type ScenarioKeys = Record<string, unknown>;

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

export interface StudyResults {
  report: StudyReport;
  /** The files that `floodstep study` writes, but for the runs' own. */
  files: Record<string, Uint8Array<ArrayBuffer>>;
  /** Its GeoTIFFs' values, by names such as "zones_baseline". */
  maps: Record<string, Layer>;
}
