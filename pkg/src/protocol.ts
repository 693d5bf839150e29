// What passes between the caller's thread and a worker. A worker answers each request once, in order.

import type { Build } from "./assets.ts";
import type { Scenario } from "./generated.ts";
import type * as imports from "./import-types.ts";
import type * as study from "./study-types.ts";
import type * as api from "./types.ts";

export type Bytes = Uint8Array<ArrayBuffer>;

export type Content = Bytes | Blob;

export interface ScenarioText {
  text: string;
  isJson: boolean;
}

export interface Inputs {
  scenario: ScenarioText;
  files: Map<string, Bytes>;
}

export interface Loading {
  build: Build;
  module: WebAssembly.Module;
  /** Shared with the pool. Without it, the worker makes its own. */
  memory?: WebAssembly.Memory;
  /** How much of that a flood may take. */
  memoryBytes: number;
}

/** What a Simulation shows without asking its worker. */
export interface Description {
  threads: number;
  grid: api.Grid;
  solver: api.SolverName;
  scenario: Scenario;
  layers: api.LayerInfo[];
  criteria: api.CriterionInfo[];
  landClasses: api.LandClass[];
  warnings: api.Diagnostic[];
}

export interface StudyInputs extends Inputs {
  study: ScenarioText;
}

/** Says which run of a study a result is of. */
export interface Ticket {
  run: string;
}

export interface Calls {
  /** The first call to every worker. */
  load(loading: Loading): void;
  /** The coordinate systems. False if the bytes are not those of this build. */
  setTables(tables: Bytes): boolean;
  /** Returns the address at which the pool's workers will receive their work. */
  preparePool(workers: number): Promise<number>;
  /** Makes this worker one of the pool. It answers only by crashing. */
  joinPool(address: number): void;
  startPool(): void;

  create(inputs: Inputs, traceBytes: number, checkpoint?: Bytes): Description;
  update(inputs: Inputs): Description;
  step(seconds: number, wallMs: number): Promise<api.Progress>;
  read(layer: string): api.Layer;
  recall(layer: string, time: number): api.Layer;
  mesh(): api.Mesh | undefined;
  readCells(layer: string): Float32Array<ArrayBuffer>;
  overview(): api.Overview;
  sample(x: number, y: number): Record<string, number> | undefined;
  summary(): api.Summary;
  features(except: string[]): api.Feature[];
  gauges(): api.GaugeRow[];
  sections(): api.SectionRow[];
  network(): api.NetworkState;
  networkRows(): api.NetworkRow[];
  profiles(): api.ProfileRow[];
  buildings(): api.BuildingRow[];
  forces(): api.ForceRow[];
  objects(): api.ObjectRow[];
  exposure(): api.ExposureRow[];
  route(x: number, y: number, time?: number): api.Route;
  /** `criteria` is JSON, as are the `choice`, `criterion`, `series` and `quantity` below. */
  trace(x: number, y: number, criteria: string): api.TraceRow[];
  gaugeHazards(criteria: string): api.GaugeHazardRow[];
  outputs(choice: string): Record<string, Bytes>;
  save(): Bytes;
  studyResult(ticket: Ticket): Bytes;

  inspect(name: string, content: Content): api.FileInfo;
  sniff(name: string, content: Content): api.FileKind;
  /** Settings, services and requests are JSON. */
  importTerrain(
    files: Map<string, Content>,
    settings: string,
    mostCells: number,
    coarsens: boolean,
  ): imports.ImportedTerrain;
  placeServices(): api.Services;
  findPlace(name: string, services: string): Promise<api.FoundPlace[]>;
  fetchPlace(request: string): Promise<imports.Place>;
  hazard(
    criterion: string,
    depth: number,
    speed: number,
    depthLimit: boolean,
    duration?: number,
    riseRate?: number,
  ): api.Assessment;
  criteria(): api.CriterionInfo[];
  damageCurves(): api.DamageCurves;
  examples(): api.ExampleInfo[];
  loadExample(name: string): api.Example;
  scenarioToToml(scenario: ScenarioText): string;
  scenarioFromToml(toml: string): Scenario;
  scenarioFiles(toml: string): string[];
  /** `names` is JSON. */
  renameFiles(toml: string, names: string): string;
  previewSeries(series: string, files: Inputs["files"], quantity: string): api.SeriesPreview;
  stormProfiles(): api.StormProfile[];
  packProject(inputs: Inputs, checkpoint: Bytes | undefined, results: Inputs["files"]): Bytes;
  openProject(name: string, bytes: Bytes): api.Project;
  packLink(inputs: Inputs, before?: ScenarioText, example?: string): string;
  openLink(link: string): api.Link;
  importSwmm(name: string, bytes: Bytes, terrain?: string): api.ImportedSwmm;
  readStudy(inputs: StudyInputs): study.ReadStudy;
  /** `results` are by the runs' names, as are `errors`. */
  studyRuns(inputs: StudyInputs, results: Inputs["files"]): { ticket: Ticket; isDone: boolean }[];
  studyScenario(inputs: StudyInputs, index: number): string;
  mergeStudy(inputs: StudyInputs, results: Inputs["files"], errors: Map<string, string>): study.StudyResults;
  zip(files: Inputs["files"]): Bytes;
}

export type Method = keyof Calls;
export type Answer<M extends Method> = Promise<Awaited<ReturnType<Calls[M]>>>;

export interface Request {
  method: Method;
  args: unknown[];
}

/** After a refusal the engine goes on. After a crash it cannot. Progress may come before an answer. */
export type Reply =
  | { value: unknown }
  | { needsFullEngine: true }
  | { refusal: api.Diagnostic }
  | { crash: string; code?: "out_of_memory" }
  | { progress: number };

/** The buffers in a message, so that they move instead of being copied. Only the sender's own copies may be in it. */
export function buffersIn(value: unknown): ArrayBuffer[] {
  if (typeof value !== "object" || value === null) return [];
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  return (value instanceof Map ? [...value.values()] : Object.values(value)).flatMap(buffersIn);
}
