// The types that exist in JavaScript alone, such as the options of calls. The engine's own are generated from the Rust.

import type {
  Boundary,
  Culvert,
  Format,
  OwnCriterion,
  Quantity,
  RasterFields,
  Scenario,
  SeriesFields,
  SeriesFile,
  Storm,
  Terrain,
  VectorFields,
} from "./generated.ts";

export type * from "./generated.ts";

/** The keys of `[terrain]`, without its file. */
export interface TerrainSettings extends Omit<Terrain, "file"> {}

/** Something that may stand for only a part of the run. */
export interface Timed extends Pick<Boundary, "time" | "until"> {}

/** What links and culverts both have. */
export interface Passage extends Omit<Culvert, "from" | "to" | "inlet"> {}

export interface RasterInfo extends RasterFields {
  kind: "raster";
}

export interface SeriesInfo extends SeriesFields {
  kind: "series";
}

export interface VectorInfo extends VectorFields {
  kind: "vector";
}

export type FileInfo = RasterInfo | SeriesInfo | VectorInfo;

/** A file's content. A string is taken as UTF-8 text. */
export type FileContent = Uint8Array | ArrayBuffer | string;

/** The files that a scenario names, by name. They are copied, so the caller's buffers stay usable. */
export type Files = Readonly<Record<string, FileContent>> | ReadonlyMap<string, FileContent>;

export interface UpdateOptions {
  /** TOML text, or an object of the same shape. */
  scenario: string | Scenario;
  files?: Files;
}

export interface CreateOptions extends UpdateOptions {
  /** The most threads to use. By default the hardware's, up to 8. A page that is not isolated gets 1. */
  threads?: number;
  /** What `save` returned for the same scenario and files. */
  checkpoint?: Uint8Array;
  /** The most memory in which to remember the flood for `trace`. By default none. It changes no result. */
  traceBytes?: number;
  /** Cancels the creation. It has no effect afterwards. */
  signal?: AbortSignal;
}

/** Whichever limit comes first ends the call. With neither, the flood runs to its end. */
export interface StepOptions {
  /** Simulated seconds. A step is never cut, so the time may pass the target by part of one. */
  seconds?: number;
  /** Milliseconds on the wall clock. */
  wallMs?: number;
}

/** Each overrides the scenario's `output`. "netcdf" needs a scenario that asks for it, since it is kept as the run goes. */
export interface OutputOptions {
  formats?: readonly Format[];
  /** The layers to write as rasters; or ["all"]. */
  layers?: readonly string[];
}

/** The simulated grid, in metres of the terrain's own coordinate system. */
export interface Grid {
  width: number;
  height: number;
  cellSize: number;
  west: number;
  north: number;
  epsg?: number;
  /** For a system that is not in metres: the metres in its unit. The figures here are always metres. */
  unit?: number;
}

export interface ReadOptions {
  /** An earlier moment (s), as far as `traceBytes` has remembered it: for depth, speed, unit_discharge and most hazards. */
  time?: number;
}

export interface Layer {
  /** If a time was asked for: that of the last frame at or before it. */
  time?: number;
  /** North row first. Cells outside the terrain are NaN. */
  values: Float32Array<ArrayBuffer>;
  width: number;
  height: number;
}

/** The kind of cells that the water is worked out on. */
export type SolverName = "raster" | "triangles" | "cells";

/** The triangles that the water is on. */
export interface Mesh {
  /** East and north of each node in turn, in the grid's metres. */
  nodes: Float64Array<ArrayBuffer>;
  /** The three nodes of each triangle in turn, anticlockwise, counted from 0. */
  triangles: Uint32Array<ArrayBuffer>;
}

export interface PreviewOptions {
  /** As in a scenario: a file's name, a file with settings, or a design storm. */
  series: string | SeriesFile | Storm;
  files?: Files;
  /** By default, what the unit or the header says. */
  quantity?: Quantity;
}

export interface PackOptions extends UpdateOptions {
  /** What `save` returned. */
  checkpoint?: Uint8Array;
  /** Such as those of `outputs`. They go into the folder `maps`, and are not read back. */
  results?: Files;
}

/** Ready for `Simulation.create`. */
export interface Project extends Example {
  checkpoint?: Uint8Array<ArrayBuffer>;
}

export interface LinkOptions extends UpdateOptions {
  /** The scenario that it was changed from, to compare it with. */
  before?: string | Scenario;
  /** One of `examples`. Files that are the same as its own are named, and not carried. */
  example?: string;
}

/** Its `scenario` and `files` are ready for `Simulation.create`. */
export interface Link extends Example {
  before?: string;
  example?: string;
}

export interface Example {
  /** TOML text. */
  scenario: string;
  files: Record<string, Uint8Array<ArrayBuffer>>;
}

export interface HazardOptions {
  /** One of the names from `criteria`; or a person, a vehicle or a table of your own. */
  criterion: string | OwnCriterion;
  /** m */
  depth: number;
  /** m/s */
  speed: number;
  /** For a crop: the seconds under water. */
  duration?: number;
  /** For mortality: m/h. */
  riseRate?: number;
  /** Whether deep still water counts as dangerous (the default). `false` reproduces the papers. */
  depthLimit?: boolean;
}

export interface CriteriaOptions {
  /** By default, those that the run records. */
  criteria?: readonly string[];
}

export interface RouteOptions {
  /** When to leave (s). By default the last moment, or now if a way is open: that way holds for any earlier time. */
  time?: number;
}

/** By name: depths (m), and the shares of a value that they destroy. */
export type DamageCurves = Record<string, [number, number][]>;

export interface ImportedSwmm {
  /** As TOML, and as an object. */
  scenario: string;
  parsed: Scenario;
  /** Those that it names, but for a terrain that was given. */
  files: Record<string, Uint8Array<ArrayBuffer>>;
  /** A sentence for each thing that is left out or changed. */
  leftOut: string[];
}
