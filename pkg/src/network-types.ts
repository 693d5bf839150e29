// What a network of storage cells reports.

import type { Scenario } from "./generated.ts";

export interface CellRow {
  cell: string;
  kind: "point" | "ground";
  at: [number, number];
  bottom_m: number;
  /** Of its highest pipe. */
  crown_m?: number;
  level_m: number;
  volume_m3: number;
  peak_level_m: number;
  peak_time_s: number;
  /** Out through its mouth, its inlets or its top, less what they have swallowed. Now, and in all. */
  spill_m3_s: number;
  spilled_m3: number;
  /** Of each pollutant (kg/m³), in a cell at a point. */
  concentrations: Record<string, number>;
  /** The grains that a cell at a point has gained. */
  deposited_m3: number;
}

export interface LinkRow {
  link: string;
  /** A link's type, or "culvert", "inlet", "manhole", "ground", "wall", "pump", "rating" or "overflow". */
  kind: string;
  /** The cells' names; empty for the outside. */
  from: string;
  to: string;
  points: [[number, number], [number, number]];
  discharge_m3_s: number;
  /** The furthest from zero. */
  peak_discharge_m3_s: number;
  peak_time_s: number;
  volume_m3: number;
  /** For a pipe: the depth at its deeper end over its height. Above 1, it is surcharged. */
  fullness?: number;
  peak_fullness?: number;
  surcharged_s: number;
  bed_load_m3: number;
}

export interface NetworkState {
  cells: CellRow[];
  links: LinkRow[];
}

/** A cell's level or a link's discharge, at one time. */
export interface NetworkRow {
  name: string;
  time_s: number;
  level_m?: number;
  discharge_m3_s?: number;
}

/** A point on the ground, or a `cell` that lies on the line. Levels are missing where there is no water. */
export interface ProfileRow {
  profile: string;
  distance_m: number;
  cell?: string;
  /** The ground, or the cell's bottom. */
  bottom_m: number;
  crown_m?: number;
  level_m?: number;
  peak_level_m?: number;
}

export interface ImportedSwmm {
  /** As TOML, and as an object. */
  scenario: string;
  parsed: Scenario;
  /** Those that it names, but for a terrain that was given. */
  files: Record<string, Uint8Array<ArrayBuffer>>;
  /** A sentence for each thing that is left out or changed. */
  leftOut: string[];
}
