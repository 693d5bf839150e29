// The shapes that cross the API. Keys in snake_case are the same as in the command line's files.

import type {
  Boundary,
  Culvert,
  Format,
  Quantity,
  RasterFields,
  Scenario,
  SeriesFields,
  SeriesFile,
  Storm,
  Terrain,
  VectorFields,
} from "./generated.ts";
import type { ImpactSummary } from "./impact-types.ts";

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

export interface Progress {
  /** Simulated seconds since the start. */
  time: number;
  /** Time steps since the start. */
  steps: number;
  done: boolean;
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

export interface LayerInfo {
  name: string;
  label: string;
  unit: string;
  /** What its values stand for, if they are fixed codes. */
  classes?: LandClass[];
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

export interface LandClass {
  code: number;
  name: string;
}

/** As `summary.json`. */
/** The kind of cells that the water is worked out on. */
export type SolverName = "raster" | "triangles" | "cells";

/** The triangles that the water is on. */
export interface Mesh {
  /** East and north of each node in turn, in the grid's metres. */
  nodes: Float64Array<ArrayBuffer>;
  /** The three nodes of each triangle in turn, anticlockwise, counted from 0. */
  triangles: Uint32Array<ArrayBuffer>;
}

export interface MeshSummary {
  triangles: number;
  nodes: number;
  least_angle_deg: number;
  /** The sides of equilateral triangles as large as the smallest and the largest. */
  least_size_m: number;
  greatest_size_m: number;
  /** The steps that were taken by triangles, summed over them. */
  triangle_steps: number;
}

export interface Summary {
  /** In the grid; or the triangles of a mesh. */
  cells: number;
  mesh?: MeshSummary;
  /** `iterations` are of Newton's method, in all, and `halvings` the times that a step was halved. */
  network?: { cells: number; links: number; iterations: number; halvings: number };
  steps: number;
  wall_s: number;
  time_s: number;
  volume_m3: { initial: number; inflow: number; outflow: number; final: number; relative_error: number };
  ledger: { name: string; in_m3: number; out_m3: number }[];
  /** For each pollutant, and each fraction of the sediment. Absent in clear water. */
  carried?: Balance[];
  time_step: StepReport;
  impact: ImpactSummary;
}

/** The first three masses sum to the other four. */
export interface Balance {
  name: string;
  initial_kg: number;
  /** With spills. */
  inflow_kg: number;
  eroded_kg: number;
  outflow_kg: number;
  decayed_kg: number;
  deposited_kg: number;
  in_water_kg: number;
  relative_error: number;
}

export interface Overview {
  time_s: number;
  cell_size_m: number;
  now: Extent;
  /** Absent if the run keeps no maxima. */
  worst?: Extent;
  /** The greatest depth and level at each, and when the water came. The last two are absent while it has stayed dry. */
  gauges: { gauge: string; depth_m: number; level_m?: number; arrival_s?: number }[];
}

export interface Extent {
  /** Deeper than the scenario's `flood_depth`. */
  flooded_m2: number;
  /** The greatest on that ground. */
  depth_m: number;
  speed_m_s: number;
  /** For each recorded criterion, the ground in its gravest class. */
  danger_m2: Record<string, number>;
}

export interface Statistics {
  mean: number;
  standard_deviation: number;
  min: number;
  max: number;
}

/** What limited the time step. */
export interface StepReport {
  step_s: Statistics;
  courant: Statistics;
  /** The number of steps that each thing limited. */
  limited_by: { courant: number; source: number; boundary: number; schedule: number };
  /** The number of steps in which a cell ran dry. */
  rationed: number;
  /** The shortest step that the flow has asked for. */
  tightest?: { step_s: number; time_s: number; at: [number, number] };
}

/** Something that the scenario puts on the map, and its present state. */
export interface Feature {
  kind:
    | "inflow"
    | "boundary"
    | "levee"
    | "dam"
    | "breach"
    | "gate"
    | "pump"
    | "culvert"
    | "bridge"
    | "cell"
    | "link"
    | "inlet"
    | "profile"
    | "spill"
    | "tank"
    | "building"
    | "earthwork"
    | "mesh_zone"
    | "breakline"
    | "land_use"
    | "rain_zone"
    | "initial_water"
    | "gauge"
    | "section"
    | "force"
    | "road"
    | "refuge"
    | "start";
  name: string;
  shape: "point" | "line" | "polygon";
  points: [number, number][];
  /** Such as "open, 3.2 m³/s". May be empty. */
  status: string;
  active: boolean;
  /** Whether the water stands above its crown or its soffit, or an inlet spills. */
  surcharged?: boolean;
  /** m³/s along a link or a culvert, from its first point to its last. */
  discharge?: number;
}

export interface GaugeRow {
  gauge: string;
  time_s: number;
  depth_m: number;
  level_m: number;
  u_m_s: number;
  v_m_s: number;
}

export interface SectionRow {
  section: string;
  time_s: number;
  discharge_m3_s: number;
  volume_m3: number;
  /** What passes under the line in pipes, if there is a network. The discharge does not count it. */
  pipes_m3_s?: number;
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
