// The calls that need no simulation. They share one worker, so that they block neither the page nor a running flood.

import {
  checkNotNegative,
  checkOptions,
  checkText,
  copyBytes,
  copyContent,
  copyFiles,
  copyInputs,
  copyScenario,
  refuse,
  toJson,
} from "./arguments.ts";
import type { Caller } from "./engine.ts";
import type { Scenario } from "./generated.ts";
import type { Answer, Calls, Method } from "./protocol.ts";
import { start } from "./start.ts";
import type * as api from "./types.ts";

/** WebAssembly memory never shrinks, so the worker is ended when idle, to give back what a large file took. */
const IDLE_MS = 3000;

let engine: Caller | undefined;
let idleTimer: ReturnType<typeof setTimeout> | undefined;
let previous: Promise<unknown> = Promise.resolve();

/** One call at a time, so that a file that crashes the worker fails no call but its own. */
export function call<M extends Method>(method: M, ...args: Parameters<Calls[M]>): Answer<M> {
  const answer = previous.then(async () => {
    clearTimeout(idleTimer);
    if (!engine || engine.isClosed) engine = await start(1);
    return engine.call(method, ...args).finally(closeWhenIdle);
  });
  previous = answer.then(
    () => {},
    () => {},
  );
  return answer as Answer<M>;
}

function closeWhenIdle(): void {
  idleTimer = setTimeout(() => engine?.close(new Error("The idle worker was ended.")), IDLE_MS);
  // Node need not wait for it. A browser's timer is a plain number.
  idleTimer.unref?.();
}

/** How a terrain, a series or a vector file is understood, as `floodstep info` says. */
export async function inspect(name: string, content: api.FileContent | Blob): Promise<api.FileInfo> {
  checkText("inspect: the file's name", name);
  return call("inspect", name, await copyContent(`inspect: the file "${name}"`, content));
}

/** What a file or a zip holds, told from names and first bytes. */
export async function sniff(name: string, content: api.FileContent | Blob): Promise<api.FileKind> {
  checkText("sniff: the file's name", name);
  return call("sniff", name, await copyContent(`sniff: the file "${name}"`, content));
}

/** The danger of water of one depth and speed, as `floodstep hazard --json` gives it. */
export async function hazard(options: api.HazardOptions): Promise<api.Assessment> {
  checkOptions("hazard", options, ["criterion", "depth", "speed", "duration", "riseRate", "depthLimit"]);
  const { criterion, depth, speed, duration, riseRate, depthLimit = true } = options;
  if (typeof depthLimit !== "boolean") refuse("hazard: depthLimit", "true or false", depthLimit);
  if (Object(criterion) !== criterion || Array.isArray(criterion)) checkText("hazard: criterion", criterion);
  return call(
    "hazard",
    toJson("hazard", "criterion", criterion),
    checkNotNegative("hazard: depth", depth),
    checkNotNegative("hazard: speed", speed),
    depthLimit,
    duration === undefined ? undefined : checkNotNegative("hazard: duration", duration),
    riseRate === undefined ? undefined : checkNotNegative("hazard: riseRate", riseRate),
  );
}

/** The built-in criteria, with their sources, ranges, limits and classes. */
export function criteria(): Promise<api.CriterionInfo[]> {
  return call("criteria");
}

/** The built-in depth-damage curves. */
export function damageCurves(): Promise<api.DamageCurves> {
  return call("damageCurves");
}

/** The floods that come with the package. */
export function examples(): Promise<api.ExampleInfo[]> {
  return call("examples");
}

/** One of `examples`, ready for `Simulation.create`. */
export async function loadExample(name: string): Promise<api.Example> {
  return call("loadExample", checkText("loadExample: the name", name));
}

/** Checks a scenario, and writes it as TOML for the command line. */
export async function scenarioToToml(scenario: Scenario): Promise<string> {
  return call("scenarioToToml", copyScenario("scenarioToToml", scenario));
}

/** Checks a scenario's TOML, and gives it as an object, with times in seconds. It needs none of the scenario's files. */
export async function scenarioFromToml(toml: string): Promise<Scenario> {
  return call("scenarioFromToml", checkText("scenarioFromToml: the scenario", toml));
}

/** The files that a scenario's TOML names, sorted and each once. Text that is not TOML names none. */
export async function scenarioFiles(toml: string): Promise<string[]> {
  return call("scenarioFiles", checkText("scenarioFiles: the scenario", toml));
}

/** A scenario's TOML with other names for its files. `names` is from old to new. Its comments and lines stay as they are. */
export async function renameFiles(toml: string, names: Readonly<Record<string, string>>): Promise<string> {
  return call("renameFiles", checkText("renameFiles: the scenario", toml), JSON.stringify(names) ?? "null");
}

/** A series as a run would read it, with its total, for a plot. What its user could settle resolves with a `problem`. */
export async function previewSeries(options: api.PreviewOptions): Promise<api.SeriesPreview> {
  checkOptions("previewSeries", options, ["series", "files", "quantity"]);
  const [series, quantity] = [options.series, options.quantity].map((value) => JSON.stringify(value) ?? "null");
  return call("previewSeries", series, copyFiles("previewSeries", options.files), quantity);
}

/** The shapes that a design storm may have. */
export function stormProfiles(): Promise<api.StormProfile[]> {
  return call("stormProfiles");
}

/** A project file: a zip of the scenario and the files that it names, which the app and the command line open. */
export async function packProject(options: api.PackOptions): Promise<Uint8Array<ArrayBuffer>> {
  const place = "packProject";
  checkOptions(place, options, ["scenario", "files", "checkpoint", "results"]);
  const { scenario, files, checkpoint, results } = options;
  const saved = checkpoint === undefined ? undefined : copyBytes(`${place}: checkpoint`, checkpoint);
  return call(place, copyInputs(place, scenario, files), saved, copyFiles(`${place}: results`, results));
}

/** A project file, or a plain zip of a scenario and its files. `name` is for messages. */
export async function openProject(name: string, bytes: api.FileContent): Promise<api.Project> {
  const place = "openProject";
  return call(place, checkText(`${place}: the file's name`, name), copyBytes(`${place}: the file "${name}"`, bytes));
}

/** The fragment of a share link, to follow the app's address and a `#`. It rejects if the flood is too large for one. */
export async function packLink(options: api.LinkOptions): Promise<string> {
  const place = "packLink";
  checkOptions(place, options, ["scenario", "files", "before", "example"]);
  const { scenario, files, before, example } = options;
  const earlier = before === undefined ? undefined : copyScenario(place, before);
  if (example !== undefined) checkText(`${place}: example`, example);
  return call(place, copyInputs(place, scenario, files), earlier, example);
}

/** The flood in a share link, or in its fragment alone. */
export async function openLink(link: string): Promise<api.Link> {
  return call("openLink", checkText("openLink: the link", link));
}

/**
 * An EPA SWMM model as a scenario, with a list of what that leaves out. With the name of a `terrain` in the model's
 * coordinates, its junctions are manholes in that. Without one it runs alone, and what overflows is lost.
 */
export async function importSwmm(
  name: string,
  content: api.FileContent,
  options: { terrain?: string } = {},
): Promise<api.ImportedSwmm> {
  const place = "importSwmm";
  checkOptions(place, options, ["terrain"]);
  if (options.terrain !== undefined) checkText(`${place}: terrain`, options.terrain);
  checkText(`${place}: the file's name`, name);
  return call(place, name, copyBytes(`${place}: the file "${name}"`, content), options.terrain);
}

/** A plain zip of these files, such as a study's. */
export async function zip(files: NonNullable<api.CreateOptions["files"]>): Promise<Uint8Array<ArrayBuffer>> {
  return call("zip", copyFiles("zip", files));
}
