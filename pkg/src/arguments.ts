// Checks on what callers pass, and copies of it that a worker can be given.

import { canReadBlobs } from "./host.ts";
import type { Bytes, Content, Inputs, ScenarioText } from "./protocol.ts";

/** The engine's own limit, applied here before any copy is made. */
const MOST_FILE_BYTES = 2 ** 30;

/** The built-in kind of a value. Unlike `instanceof`, it also knows values from another frame. */
function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function refuse(place: string, wanted: string, value: unknown): never {
  const text = typeof value === "string" ? JSON.stringify(value.slice(0, 40)) : undefined;
  const found = text ?? (Object(value) === value ? `this ${kindOf(value)}` : String(value));
  throw new TypeError(`${place} must be ${wanted}, not ${found}.`);
}

export function checkOptions(place: string, options: unknown, keys: string[]): void {
  if (kindOf(options) !== "Object") refuse(`${place}: the argument`, `an object { ${keys.join(", ")} }`, options);
  const unknown = Object.keys(options as object).find((key) => !keys.includes(key));
  if (unknown !== undefined) {
    throw new TypeError(`${place}: there is no option "${unknown}". The options are ${keys.join(", ")}.`);
  }
}

export function checkText(place: string, value: unknown): string {
  return typeof value === "string" ? value : refuse(place, "a string", value);
}

export function checkNotNegative(place: string, value: unknown): number {
  return typeof value === "number" && value >= 0 ? value : refuse(place, "a number, zero or more", value);
}

export function checkThreads(place: string, threads: number | undefined): void {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
    refuse(`${place}: threads`, "a whole number, 1 or more", threads);
  }
}

export function checkPoint(place: string, at: unknown): [number, number] {
  const isPoint = Array.isArray(at) && at.length === 2 && at.every(Number.isFinite);
  return isPoint ? [at[0], at[1]] : refuse(place, "two finite numbers, [east, north]", at);
}

/** Options whose every value is a list of names. */
export function checkLists(place: string, options: object, keys: string[]): void {
  checkOptions(place, options, keys);
  for (const [key, names] of Object.entries(options)) {
    const isList = Array.isArray(names) && names.every((name) => typeof name === "string");
    if (names !== undefined && !isList) refuse(`${place}: ${key}`, "a list of names", names);
  }
}

function tooLarge(place: string): Error {
  return new RangeError(`${place} is too large: the limit is 1 GiB. Crop it, or save it as a compressed GeoTIFF.`);
}

export function copyBytes(place: string, content: unknown): Bytes {
  if (typeof content === "string") return new TextEncoder().encode(content);
  const bytes = kindOf(content) === "ArrayBuffer" ? new Uint8Array(content as ArrayBuffer) : (content as Uint8Array);
  if (kindOf(bytes) !== "Uint8Array") refuse(place, "a Uint8Array, an ArrayBuffer or a string", content);
  if (bytes.length > MOST_FILE_BYTES) throw tooLarge(place);
  return new Uint8Array(bytes);
}

/** A browser's Blob is passed on as it is, so that a large file is read only a piece at a time. */
export async function copyContent(place: string, content: unknown): Promise<Content> {
  if (!/^(Blob|File)$/.test(kindOf(content))) return copyBytes(place, content);
  const blob = content as Blob;
  if (blob.size > MOST_FILE_BYTES && !canReadBlobs()) throw tooLarge(place);
  return canReadBlobs() ? blob : new Uint8Array(await blob.arrayBuffer());
}

export function checkSignal(place: string, signal: AbortSignal | undefined): void {
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function") {
    refuse(`${place}: signal`, "an AbortSignal", signal);
  }
}

/** A study is written in the same two ways, and has its own `name`. */
export function copyScenario(place: string, scenario: unknown, name = "scenario"): ScenarioText {
  if (typeof scenario === "string") return { text: scenario, isJson: false };
  if (kindOf(scenario) !== "Object") refuse(`${place}: ${name}`, "TOML text or an object", scenario);
  return { text: toJson(place, name, scenario), isJson: true };
}

/** `root` is the value's name, for messages. */
export function toJson(place: string, root: string, whole: unknown): string {
  const paths = new Map<unknown, string>();
  return JSON.stringify(whole, function (this: unknown, key, value: unknown) {
    const parent = paths.get(this);
    const path = parent === undefined ? root : Array.isArray(this) ? `${parent}[${key}]` : `${parent}.${key}`;
    // JSON would turn these into null or {} in silence.
    if (typeof value === "number" && !Number.isFinite(value)) refuse(`${place}: ${path}`, "a finite number", value);
    if (!/^(Object|Array|String|Number|Boolean|Null|Undefined)$/.test(kindOf(value))) {
      refuse(`${place}: ${path}`, "a plain object, an array, a string, a number or a boolean", value);
    }
    if (typeof value === "object") paths.set(value, path);
    return value;
  });
}

export function namedFiles(place: string, files: unknown): [string, unknown][] {
  const kind = kindOf(files);
  if (kind !== "Map" && kind !== "Object") refuse(`${place}: files`, "an object or a Map, from name to content", files);
  const entries = kind === "Map" ? [...(files as Map<unknown, unknown>)] : Object.entries(files as object);
  return entries.map(([name, content]) => [checkText(`${place}: a file's name`, name), content]);
}

export function copyFiles(place: string, files: unknown = {}): Inputs["files"] {
  const entries = namedFiles(place, files);
  return new Map(entries.map(([name, content]) => [name, copyBytes(`${place}: the file "${name}"`, content)]));
}

export function copyInputs(place: string, scenario: unknown, files: unknown): Inputs {
  return { scenario: copyScenario(place, scenario), files: copyFiles(place, files) };
}
