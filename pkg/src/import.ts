// Getting a terrain, from files or from open services. Each call has a worker of its own, so it can be cancelled at
// once, and gives its memory back.

import { checkOptions, checkSignal, checkText, copyContent, namedFiles, refuse, toJson } from "./arguments.ts";
import type { Engine } from "./engine.ts";
import { call } from "./functions.ts";
import type { FoundPlace, Services } from "./generated.ts";
import type * as api from "./import-types.ts";
import type { Content } from "./protocol.ts";
import { orClose, startFull } from "./start.ts";

/** The engine's own limit. */
const MOST_CELLS = 16_000_000;

async function alone<T>(place: string, options: api.LongCall, work: (engine: Engine) => Promise<T>): Promise<T> {
  const { onProgress, signal } = options;
  checkSignal(place, signal);
  if (onProgress !== undefined && typeof onProgress !== "function")
    refuse(`${place}: onProgress`, "a function", onProgress);
  signal?.throwIfAborted();
  const engine = await startFull(1, signal);
  let told = 0;
  engine.onProgress = (share) => {
    if (share <= told) return;
    told = share;
    onProgress?.(share);
  };
  const result = await orClose(engine, work(engine), signal);
  engine.onProgress(1);
  await engine.close(new Error("The work is done."));
  return result;
}

/** Joins, crops, reprojects and resamples a terrain, as `floodstep import` does. */
export async function importTerrain(options: api.ImportOptions): Promise<api.ImportedTerrain> {
  const place = "importTerrain";
  checkOptions(place, options, ["files", "settings", "mostCells", "onProgress", "signal"]);
  const { mostCells = MOST_CELLS } = options;
  if (!(typeof mostCells === "number" && mostCells >= 100))
    refuse(`${place}: mostCells`, "a number, 100 or more", mostCells);
  const settings = toJson(place, "settings", options.settings ?? {});
  const copy = async ([name, content]: [string, unknown]): Promise<[string, Content]> => [
    name,
    await copyContent(`${place}: the file "${name}"`, content),
  ];
  const files = new Map(await Promise.all(namedFiles(place, options.files).map(copy)));
  const coarsens = options.mostCells !== undefined;
  return alone(place, options, (engine) => engine.call("importTerrain", files, settings, mostCells, coarsens));
}

/** The services that are asked unless others are given. */
export function placeServices(): Promise<Services> {
  return call("placeServices");
}

/** Sends a name to the search service, and gives the places that it may mean, the likeliest first. */
export async function findPlace(options: api.FindOptions): Promise<FoundPlace[]> {
  const place = "findPlace";
  checkOptions(place, options, ["name", "services", "signal"]);
  const [name, services] = [
    checkText(`${place}: name`, options.name),
    toJson(place, "services", options.services ?? {}),
  ];
  return alone(place, options, (engine) => engine.call("findPlace", name, services));
}

/** Fetches the terrain and buildings of a box, ready for `Simulation.create`. */
export async function fetchPlace(options: api.PlaceOptions): Promise<api.Place> {
  const place = "fetchPlace";
  checkOptions(place, options, ["box", "title", "cellSize", "buildings", "services", "onProgress", "signal"]);
  const { onProgress, signal, ...request } = options;
  const json = toJson(place, "options", request);
  return alone(place, { onProgress, signal }, (engine) => engine.call("fetchPlace", json));
}
