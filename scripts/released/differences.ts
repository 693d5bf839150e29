// How two builds' outputs differ. Only wall time is left out.

import { readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { unzipSync } from "fflate";
import { fromArrayBuffer } from "geotiff";
import { NetCDFReader } from "netcdfjs";
import { filesIn } from "./job.ts";

export interface Difference {
  file: string;
  what: string;
  /** A new field in JSON, which breaks no reader. */
  isAddition?: boolean;
}

type Files = Record<string, Uint8Array>;
type Finding = Omit<Difference, "file">;

type Values = ArrayLike<number>;

const NUMBER = /-?\d+(?:\.\d+)?(?:e[-+]?\d+)?/gi;

const text = (bytes: Uint8Array) => Buffer.from(bytes).toString();
const excerpt = (value: unknown) => JSON.stringify(value)?.slice(0, 240) ?? "nothing";

/** How many values differ, and the greatest difference. `place` names a value by its index. */
function inValues(old: Values, now: Values, place: (index: number) => string): Finding[] {
  if (old.length !== now.length) return [{ what: `it had ${old.length} values, and has ${now.length}` }];
  let [count, greatest, at] = [0, -1, 0];
  for (let index = 0; index < old.length; index++) {
    if (Object.is(old[index], now[index])) continue;
    count++;
    const gap = Math.abs(old[index] - now[index]);
    if (Number.isNaN(gap) || gap > greatest) [greatest, at] = [Number.isNaN(gap) ? Infinity : gap, index];
  }
  if (count === 0) return [];
  const worst = `${greatest.toPrecision(3)} at ${place(at)}: ${old[at]} became ${now[at]}`;
  return [{ what: `${count} of ${old.length} values differ, at most by ${worst}` }];
}

async function inGeoTiff(old: Uint8Array, now: Uint8Array): Promise<Finding[]> {
  const images = await Promise.all(
    [old, now].map(async (bytes) => (await fromArrayBuffer(new Uint8Array(bytes).buffer)).getImage()),
  );
  const [before, after] = await Promise.all(images.map((image) => image.readRasters({ interleave: true })));
  const width = images[0].getWidth();
  return inValues(before, after, (cell) => `column ${cell % width}, row ${Math.floor(cell / width)}`);
}

function inNetCdf(old: Uint8Array, now: Uint8Array): Finding[] {
  const files = [old, now].map((bytes) => new NetCDFReader(bytes));
  return files[0].variables.flatMap(({ name }) => {
    if (!files[1].dataVariableExists(name)) return [{ what: `the variable ${name} is gone` }];
    const [before, after] = files.map((file) => file.getDataVariable(name).flat().map(Number));
    return inValues(before, after, (index) => `${name}[${index}]`);
  });
}

/** The greatest difference if only numbers differ, and otherwise the first line that does. */
function inText(old: string, now: string): Finding[] {
  if (old.replace(NUMBER, "0") === now.replace(NUMBER, "0")) {
    const [before, after] = [old, now].map((whole) => [...whole.matchAll(NUMBER)]);
    const line = (index: number) => `line ${old.slice(0, before[index].index).split("\n").length}`;
    return inValues(before.map(Number), after.map(Number), line);
  }
  const [before, after] = [old, now].map((whole) => whole.split("\n"));
  const differing = before.findIndex((line, index) => line !== after[index]);
  const first = differing < 0 ? before.length : differing;
  return [{ what: `line ${first + 1} was ${excerpt(before[first])}, and is ${excerpt(after[first])}` }];
}

const isContainer = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

function inJson(old: unknown, now: unknown): Finding[] {
  const findings: Finding[] = [];
  const numbers: { path: string; before: number; after: number }[] = [];
  function walk(path: string, before: unknown, after: unknown): void {
    if (path === ".wall_s") return;
    if (typeof before === "number" && typeof after === "number") {
      numbers.push({ path, before, after });
    } else if (isContainer(before) && isContainer(after) && Array.isArray(before) === Array.isArray(after)) {
      for (const key of new Set([...Object.keys(before), ...Object.keys(after)])) {
        if (Array.isArray(before)) walk(`${path}[${key}]`, before[key], after[key]);
        else if (key in before) walk(`${path}.${key}`, before[key], after[key]);
        else findings.push({ what: `${path.replace(/\[\d+\]/g, "[]")}.${key}`, isAddition: true });
      }
    } else if (before !== after) {
      findings.push({ what: `${path} was ${excerpt(before)}, and is ${excerpt(after)}` });
    }
  }
  walk("", old, now);
  const [before, after] = [numbers.map(({ before }) => before), numbers.map(({ after }) => after)];
  return [...inValues(before, after, (index) => numbers[index].path), ...findings];
}

async function inFile(file: string, old: Uint8Array, now: Uint8Array): Promise<Difference[]> {
  if (Buffer.compare(old, now) === 0) return [];
  const kind = extname(file);
  if (kind === ".zip") {
    return (await inFiles(unzipSync(old), unzipSync(now))).map((each) => ({ ...each, file: `${file}/${each.file}` }));
  }
  if (kind === ".json") return inJson(JSON.parse(text(old)), JSON.parse(text(now))).map((each) => ({ file, ...each }));
  const findings =
    kind === ".tif" ? await inGeoTiff(old, now) : kind === ".nc" ? inNetCdf(old, now) : inText(text(old), text(now));
  if (findings.length === 0) findings.push({ what: "the values are the same, but the header or the encoding differs" });
  return findings.map((each) => ({ file, ...each }));
}

async function inFiles(old: Files, now: Files): Promise<Difference[]> {
  const differences: Difference[] = [];
  for (const file of new Set([...Object.keys(old), ...Object.keys(now)])) {
    if (!(file in now)) differences.push({ file, what: "it is no longer written" });
    else if (!(file in old)) differences.push({ file, what: "the released build does not write it" });
    else differences.push(...(await inFile(file, old[file], now[file])));
  }
  return differences;
}

export function differencesBetween(oldFolder: string, newFolder: string): Promise<Difference[]> {
  const read = (folder: string) =>
    Object.fromEntries(filesIn(folder).map((name) => [name, readFileSync(join(folder, name))]));
  return inFiles(read(oldFolder), read(newFolder));
}
