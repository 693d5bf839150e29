import type { Scenario } from "floodstep";
import type { Imported } from "../terrain/terrain-import.ts";

export type Files = Record<string, Uint8Array>;

/** All that is needed to start a flood, or to start it again. */
export interface Project {
  /** What to call it in a message, and if its scenario has no title. */
  name: string;
  scenario: string | Scenario;
  files: Files;
  /** The scenario before the user's changes. By default it is the same. */
  original?: Scenario;
  /** The times (s) on the clock at which the user changed the running flood. */
  moments?: number[];
  /** Under which it is saved, once it is the user's own. */
  id?: string;
  /** Whether it can be had again as it is, and so need not be saved: an example, a link or a lesson. */
  borrowed?: boolean;
  /** The bundled example or the lesson that it came from. */
  example?: string;
  lesson?: string;
  /** The files and choices that its terrain was made from, if it can be made again. */
  imported?: Imported;
  /** What the user should know before trusting it, beside the engine's own warnings. */
  warnings?: string[];
  /** A bare terrain has no water until the user adds some. */
  bare?: boolean;
  /** Simulated seconds per second. */
  speed?: number;
  /** It waits for the user to play it. */
  paused?: boolean;
  checkpoint?: Uint8Array;
  /** While it runs on coarser cells: the `cell_size` to go back to. */
  preview?: { cellSize?: number };
}

/** A project that the engine has read. Its times are seconds, and its points are in the grid's metres. */
export type Snapshot = Omit<Project, "scenario"> & { scenario: Scenario; original: Scenario; moments: number[] };

/** `name`, or one like it that takes the place of none of the `files`. */
export function unusedName(name: string, files: Files): string {
  let unused = name;
  for (let number = 2; Object.hasOwn(files, unused); number++) unused = name.replace(/(\.[^.]*)?$/, `-${number}$1`);
  return unused;
}
