// What can be undone, and done again.

import { signal } from "@preact/signals";
import type { Flood } from "../flood/flood.ts";
import type { Snapshot } from "../flood/project.ts";

/** The flood as it was on the other side of a change. */
export interface Memento {
  label: string;
  project: Snapshot;
  /** The change was made to this run at this time (s). Until its clock moves on, it can be taken back with no restart. */
  run?: [WeakRef<Flood>, number];
  /** ms */
  made: number;
}

const MOST_STEPS = 100;
/** Changes of one kind that come this close (ms), as from a slider, are one step. */
const SAME_GESTURE_MS = 1000;

export const undoable = signal<Memento[]>([]);
export const redoable = signal<Memento[]>([]);

export function remember(label: string, project: Snapshot, run?: Memento["run"], mayJoin = false): void {
  const [last, made] = [undoable.peek().at(-1), performance.now()];
  const joins = mayJoin && last?.label === label && made - last.made < SAME_GESTURE_MS;
  const steps = joins
    ? undoable.peek().with(-1, { ...last, made })
    : [...undoable.peek(), { label, project, run, made }];
  [undoable.value, redoable.value] = [steps.slice(-MOST_STEPS), []];
}

export function forgetHistory(): void {
  [undoable.value, redoable.value] = [[], []];
}
