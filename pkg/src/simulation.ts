import {
  checkLists,
  checkNotNegative,
  checkOptions,
  checkPoint,
  checkSignal,
  checkText,
  checkThreads,
  copyBytes,
  copyInputs,
  refuse,
} from "./arguments.ts";
import type { Caller } from "./engine.ts";
import type { Scenario } from "./generated.ts";
import type { Description } from "./protocol.ts";
import { orClose, start } from "./start.ts";
import type * as api from "./types.ts";

/** One flood, running in workers of its own. Calls are answered in the order in which they are made. */
export class Simulation {
  readonly #engine: Caller;
  #description: Description;

  private constructor(engine: Caller, description: Description) {
    if (description === undefined) throw new TypeError("Use `await Simulation.create(...)`, not `new Simulation`.");
    this.#engine = engine;
    this.#description = description;
  }

  static async create(options: api.CreateOptions): Promise<Simulation> {
    const place = "Simulation.create";
    checkOptions(place, options, ["scenario", "files", "threads", "checkpoint", "traceBytes", "signal"]);
    const { threads: wanted, traceBytes = 0, signal } = options;
    checkThreads(place, wanted);
    checkNotNegative(`${place}: traceBytes`, traceBytes);
    checkSignal(place, signal);
    const inputs = copyInputs(place, options.scenario, options.files);
    const checkpoint =
      options.checkpoint === undefined ? undefined : copyBytes(`${place}: checkpoint`, options.checkpoint);
    const engine = await start(wanted, signal);
    const created = engine.call("create", inputs, traceBytes, checkpoint);
    return new Simulation(engine, await orClose(engine, created, signal));
  }

  /** The number in use. Results are the same, bit for bit, for any number. */
  get threads(): number {
    return this.#description.threads;
  }

  get grid(): api.Grid {
    return this.#description.grid;
  }

  /** Every solver is read on the same `grid`. */
  get solver(): api.SolverName {
    return this.#description.solver;
  }

  /** The scenario as the engine understood it, with times in seconds. It follows `update`. */
  get scenario(): Scenario {
    return this.#description.scenario;
  }

  /** The built-in criteria, then the scenario's own. */
  get criteria(): api.CriterionInfo[] {
    return this.#description.criteria;
  }

  /** The layers that `read` takes. It also takes `hazard_<name>` for the `criteria` that are not listed here. */
  get layers(): api.LayerInfo[] {
    return this.#description.layers;
  }

  /** The values of the layer "land_use", if the scenario has one. */
  get landClasses(): api.LandClass[] {
    return this.#description.landClasses;
  }

  /** What is allowed in the scenario, but may not be what was meant. */
  get warnings(): string[] {
    return this.#description.warnings.map(({ message }) => message);
  }

  /** The same warnings, with their codes and values. */
  get warningDetails(): api.Diagnostic[] {
    return this.#description.warnings;
  }

  /** Advances the flood. How a run is divided into calls changes no result. */
  async step(options: api.StepOptions = {}): Promise<api.Progress> {
    checkOptions("step", options, ["seconds", "wallMs"]);
    const { seconds = Infinity, wallMs = Infinity } = options;
    return this.#engine.call(
      "step",
      checkNotNegative("step: seconds", seconds),
      checkNotNegative("step: wallMs", wallMs),
    );
  }

  /** One of `layers`, such as "depth". The values are the caller's to keep. */
  async read(layer: string, options: api.ReadOptions = {}): Promise<api.Layer> {
    checkText("read: the layer's name", layer);
    // It has always passed over a second argument, such as the index that `map` gives.
    const time = options?.time;
    if (time === undefined) return this.#engine.call("read", layer);
    return this.#engine.call("recall", layer, checkNotNegative("read: time", time));
  }

  /** The triangles, if the water is on any. */
  mesh(): Promise<api.Mesh | undefined> {
    return this.#engine.call("mesh");
  }

  /** A layer's value in each triangle of `mesh`; or without one, in each cell of the grid. */
  async readCells(layer: string): Promise<Float32Array<ArrayBuffer>> {
    return this.#engine.call("readCells", checkText("readCells: the layer's name", layer));
  }

  /** The flood in a few figures: the ground that is flooded and in danger, now and at worst, and the gauges' peaks. */
  overview(): Promise<api.Overview> {
    return this.#engine.call("overview");
  }

  /** Every layer's value at a point [east, north], or undefined off the terrain. */
  async sample(at: readonly [number, number]): Promise<Record<string, number> | undefined> {
    return this.#engine.call("sample", ...checkPoint("sample: the point", at));
  }

  summary(): Promise<api.Summary> {
    return this.#engine.call("summary");
  }

  /** What the scenario puts on the map. `except` leaves out kinds that are many and never change, such as buildings. */
  async features(options: { except?: readonly api.Feature["kind"][] } = {}): Promise<api.Feature[]> {
    checkOptions("features", options, ["except"]);
    const { except = [] } = options;
    if (!Array.isArray(except)) refuse("features: except", 'a list of kinds, such as ["building"]', except);
    return this.#engine.call(
      "features",
      except.map((kind) => checkText("features: a kind", kind)),
    );
  }

  /** The rows of `gauges.csv` so far. */
  gauges(): Promise<api.GaugeRow[]> {
    return this.#engine.call("gauges");
  }

  /** The rows of `sections.csv` so far. */
  sections(): Promise<api.SectionRow[]> {
    return this.#engine.call("sections");
  }

  /** Each storage cell and link, now and at its peak: the rows of `cells.csv` and `links.csv`. */
  network(): Promise<api.NetworkState> {
    return this.#engine.call("network");
  }

  /** The rows of `network.csv` so far: the scenario's own cells and links through time. */
  networkRows(): Promise<api.NetworkRow[]> {
    return this.#engine.call("networkRows");
  }

  /** The rows of `profiles.csv`: the ground, the water and its peak so far, along each profile. */
  profiles(): Promise<api.ProfileRow[]> {
    return this.#engine.call("profiles");
  }

  /** The danger at each row of `gauges`. */
  async gaugeHazards(options: api.CriteriaOptions = {}): Promise<api.GaugeHazardRow[]> {
    checkLists("gaugeHazards", options, ["criteria"]);
    return this.#engine.call("gaugeHazards", JSON.stringify(options.criteria ?? null));
  }

  /** The water and its danger at any point: now, and as far as `traceBytes` has remembered. Empty off the terrain. */
  async trace(at: readonly [number, number], options: api.CriteriaOptions = {}): Promise<api.TraceRow[]> {
    checkLists("trace", options, ["criteria"]);
    return this.#engine.call("trace", ...checkPoint("trace: the point", at), JSON.stringify(options.criteria ?? null));
  }

  /** The worst that each building has met so far, in the order of `features`. */
  buildings(): Promise<api.BuildingRow[]> {
    return this.#engine.call("buildings");
  }

  /** The rows of `forces.csv` so far. */
  forces(): Promise<api.ForceRow[]> {
    return this.#engine.call("forces");
  }

  /** Where each person and vehicle is now. */
  objects(): Promise<api.ObjectRow[]> {
    return this.#engine.call("objects");
  }

  /** The rows of `exposure.csv` so far: loss rates, money and people. */
  exposure(): Promise<api.ExposureRow[]> {
    return this.#engine.call("exposure");
  }

  /** The quickest way to a refuge that keeps ahead of the danger so far. For planning, and not for an emergency. */
  async route(from: readonly [number, number], options: api.RouteOptions = {}): Promise<api.Route> {
    checkOptions("route", options, ["time"]);
    const { time } = options;
    if (time !== undefined && !(Number.isFinite(time) && time >= 0))
      refuse("route: time", "seconds, zero or more", time);
    return this.#engine.call("route", ...checkPoint("route: the point", from), time);
  }

  /** The files that `floodstep run` writes, by name, for the flood so far. */
  async outputs(options: api.OutputOptions = {}): Promise<Record<string, Uint8Array<ArrayBuffer>>> {
    checkLists("outputs", options, ["formats", "layers"]);
    return this.#engine.call("outputs", JSON.stringify(options));
  }

  /**
   * Gives the running flood a new title, duration, rain, inflows, gauges, sections or objects; and any structure whose
   * `time` or `until` has not passed. `files` are added to those given before. Any other change, or bad input, rejects and changes nothing.
   */
  async update(options: api.UpdateOptions): Promise<void> {
    checkOptions("update", options, ["scenario", "files"]);
    this.#description = await this.#engine.call("update", copyInputs("update", options.scenario, options.files));
  }

  /** A checkpoint, from which `create` resumes. */
  save(): Promise<Uint8Array<ArrayBuffer>> {
    return this.#engine.call("save");
  }

  /** Ends the workers and frees their memory. Calls that are still waiting reject. */
  dispose(): Promise<void> {
    return this.#engine.close(new Error("This simulation was disposed. Create a new one."));
  }
}
