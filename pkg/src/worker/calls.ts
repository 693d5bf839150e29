// What a worker does for each call.

import * as single from "../../build/single/engine.js";
import * as small from "../../build/small/engine.js";
import * as threaded from "../../build/threads/engine.js";
import type { Place } from "../import-types.ts";
import type { Bytes, Calls, Description, ScenarioText, StudyInputs } from "../protocol.ts";
import type { Feature, Progress, SolverName } from "../types.ts";
import { readable } from "./blobs.ts";
import { withReplies } from "./fetching.ts";
import { tellProgress } from "./port.ts";

/** A browser ends a worker promptly only between its tasks, so a long `step` is cut into slices of this length. */
const SLICE_MS = 50;

const BINDINGS = { single, threads: threaded, small };

let engine: typeof single | typeof threaded = single;
let threads = 1;
let memoryBytes: number;
/** Kept for good: the pool's workers hold its address. */
let pool: threaded.wbg_rayon_PoolBuilder;
let flood: single.Flood;
let files: Map<string, Bytes>;

/** Unlike a timer, a message is not delayed by the browser. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

function describe(): Description {
  return {
    threads: flood.threads(),
    grid: flood.grid(),
    solver: flood.solver() as SolverName,
    scenario: flood.scenario(),
    layers: flood.layers(),
    criteria: flood.criteria(),
    landClasses: flood.landClasses(),
    warnings: flood.warnings(),
  };
}

function asToml({ text, isJson }: ScenarioText): string {
  return isJson ? engine.scenarioToToml(text, true) : text;
}

function withPlan<T>({ study, scenario }: StudyInputs, work: (plan: single.StudyPlan) => T): T {
  const plan = new engine.StudyPlan(study.text, study.isJson, scenario.text, scenario.isJson);
  try {
    return work(plan);
  } finally {
    plan.free();
  }
}

export const neededFullEngine = (): boolean => engine.neededFullEngine();

export const calls: Calls = {
  load({ build, module, memory, ...given }) {
    [engine, memoryBytes] = [BINDINGS[build], given.memoryBytes];
    engine.initSync({ module, ...(memory && { memory }) });
    engine.reportPanics();
  },
  setTables: (tables) => engine.supplyTables(tables),
  async preparePool(workers) {
    // This worker is one of the threads.
    threads = workers + 1;
    pool = await (engine as typeof threaded).initThreadPool(workers);
    return pool.receiver();
  },
  joinPool: (address) => (engine as typeof threaded).wbg_rayon_start_worker(address),
  startPool: () => pool.build(),

  create(inputs, traceBytes, checkpoint) {
    files = inputs.files;
    flood = new engine.Flood(inputs.scenario.text, inputs.scenario.isJson, files, threads, memoryBytes);
    if (checkpoint) flood.restore(checkpoint, files);
    flood.keepTraces(Math.min(traceBytes, memoryBytes / 8));
    return describe();
  },
  update(inputs) {
    const merged = new Map([...files, ...inputs.files]);
    flood.update(inputs.scenario.text, inputs.scenario.isJson, merged);
    files = merged;
    return describe();
  },
  async step(seconds, wallMs) {
    const until = (flood.progress() as Progress).time + seconds;
    const deadline = performance.now() + wallMs;
    for (;;) {
      const progress: Progress = flood.advance(until, Math.min(SLICE_MS, deadline - performance.now()));
      if (progress.done || progress.time >= until || performance.now() >= deadline) return progress;
      await nextTask();
    }
  },
  read(layer) {
    const { width, height } = flood.grid();
    return { values: flood.read(layer) as Float32Array<ArrayBuffer>, width, height };
  },
  recall(layer, wanted) {
    const [{ width, height }, [values, time]] = [flood.grid(), flood.recall(layer, wanted)];
    return { values, width, height, time };
  },
  mesh() {
    const [nodes, triangles] = flood.mesh();
    return nodes && { nodes, triangles };
  },
  readCells: (layer) => flood.readCells(layer) as Float32Array<ArrayBuffer>,
  overview: () => flood.overview(),
  sample: (x, y) => flood.sample(x, y),
  summary: () => flood.summary(),
  features: (except) => flood.features().filter(({ kind }: Feature) => !except.includes(kind)),
  gauges: () => flood.gauges(),
  sections: () => flood.sections(),
  network: () => flood.network(),
  networkRows: () => flood.networkRows(),
  profiles: () => flood.profiles(),
  buildings: () => flood.buildings(),
  forces: () => flood.forces(),
  objects: () => flood.objects(),
  exposure: () => flood.exposure(),
  route: (x, y, time) => flood.route(x, y, time),
  trace: (x, y, criteria) => flood.trace(x, y, criteria),
  gaugeHazards: (criteria) => flood.gaugeHazards(criteria),
  outputs: (choice) => Object.fromEntries(flood.outputs(choice)),
  save: () => flood.save() as Bytes,
  studyResult: (ticket) => flood.studyResult(JSON.stringify(ticket)) as Bytes,

  inspect: (name, content) => engine.inspect(name, readable(content)),
  sniff: (name, content) => engine.sniff(name, readable(content)),
  importTerrain(given, settings, mostCells, coarsens) {
    const sources = new Map([...given].map(([name, content]) => [name, readable(content)]));
    return engine.importTerrain(sources, settings, mostCells, coarsens, tellProgress);
  },
  placeServices: () => engine.placeServices(),
  findPlace: (name, services) => withReplies((replies) => engine.findPlace(name, services, replies)),
  async fetchPlace(request) {
    const place = await withReplies<Omit<Place, "files"> & { files: Map<string, Bytes> }>((replies) =>
      engine.fetchPlace(request, replies),
    );
    return { ...place, files: Object.fromEntries(place.files) };
  },
  hazard: (...query) => engine.hazard(...query),
  criteria: () => engine.criteria(),
  damageCurves: () => Object.fromEntries(engine.damageCurves()),
  examples: () => engine.examples(),
  loadExample(name) {
    const made = new Map<string, Bytes>();
    const scenario = engine.loadExample(name, made);
    return { scenario, files: Object.fromEntries(made) };
  },
  scenarioToToml: ({ text, isJson }) => engine.scenarioToToml(text, isJson),
  scenarioFromToml: (toml) => engine.readScenario(toml),
  scenarioFiles: (toml) => engine.scenarioFiles(toml),
  renameFiles: (toml, names) => engine.renameFiles(toml, names),
  previewSeries: (series, given, quantity) => engine.previewSeries(series, given, quantity),
  stormProfiles: () => engine.stormProfiles(),
  packProject: ({ scenario, files: given }, checkpoint, results) =>
    engine.packProject(scenario.text, scenario.isJson, given, checkpoint, results) as Bytes,
  openProject(name, bytes) {
    const found = new Map<string, Bytes>();
    const [scenario, checkpoint] = engine.openProject(name, bytes, found);
    return { scenario, files: Object.fromEntries(found), ...(checkpoint && { checkpoint }) };
  },
  packLink: ({ scenario, files: given }, before, example) =>
    engine.packLink(asToml(scenario), before && asToml(before), given, example),
  openLink(link) {
    const found = new Map<string, Bytes>();
    const [scenario, before, example] = engine.openLink(link, found);
    return { scenario, files: Object.fromEntries(found), ...(before && { before }), ...(example && { example }) };
  },
  importSwmm(name, bytes, terrain) {
    const made = new Map<string, Bytes>();
    const [scenario, ...leftOut] = engine.importSwmm(name, bytes, terrain, made);
    return { scenario, files: Object.fromEntries(made), leftOut, parsed: engine.readScenario(scenario) };
  },
  readStudy(inputs) {
    const [study, toml, runs] = withPlan(inputs, (plan) => plan.study());
    return { study, toml, runs };
  },
  studyRuns: (inputs, results) => withPlan(inputs, (plan) => plan.runs(inputs.files, results)),
  studyScenario: (inputs, index) => withPlan(inputs, (plan) => plan.scenario(index)),
  mergeStudy(inputs, results, errors) {
    const [made, maps] = [new Map<string, Bytes>(), new Map<string, [number, number, Float32Array<ArrayBuffer>]>()];
    const report = withPlan(inputs, (plan) => plan.merge(inputs.files, results, errors, made, maps));
    const layers = [...maps].map(([name, [width, height, values]]) => [name, { width, height, values }]);
    return { report, files: Object.fromEntries(made), maps: Object.fromEntries(layers) };
  },
  zip: (given) => engine.zip(given) as Bytes,
};
