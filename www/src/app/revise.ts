// The ways in which the user changes the flood on the map. Each can be undone.

import type { Signal } from "@preact/signals";
import type { Scenario } from "floodstep";
import { fromTheStart, lengthened } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import type { Files, Snapshot } from "../flood/project.ts";
import { t } from "../language/t.ts";
import { dismiss, refusalIn, tell } from "../messages/messages.ts";
import { type Memento, redoable, remember, undoable } from "./history.ts";
import { current, open, opening, projectOf, start, whileOpening } from "./session.ts";

/** Starts `flood` again as `change` has it. If it rejects, nothing has changed. */
export async function restartWith(
  flood: Flood,
  label: string,
  change: Partial<Snapshot>,
  signal: AbortSignal,
): Promise<void> {
  const before = projectOf(flood);
  await start({ ...before, borrowed: false, ...change }, signal, "revised");
  remember(label, before);
}

/** The scenario as a restart would run it. */
export function restarted({ project }: Flood): Scenario {
  return fromTheStart(project.scenario, project.moments);
}

/** Restarts `flood` with other tables, and other files if given, and offers a way back. If it rejects, nothing has changed. */
export async function revise(
  flood: Flood,
  title: string,
  tables: Partial<Scenario>,
  signal: AbortSignal,
  files = flood.project.files,
): Promise<void> {
  const scenario = fromTheStart({ ...flood.scenario.peek(), ...tables }, flood.project.moments);
  await restartWith(flood, title, { scenario, files }, signal);
  tell({ topic: "added", title, text: t`The flood starts again with it.`, action: { label: t`Undo`, run: undo } });
}

/** The same outside a dialog, with any refusal as a message. */
export function reviseNow(flood: Flood, title: string, tables: Partial<Scenario>): Promise<boolean> {
  return whileOpening(t`the flood with this change`, ({ signal }) => revise(flood, title, tables, signal));
}

/** Starts `flood` again, with the user's changes there from the first second, and with any further `change`. */
export async function restart(flood: Flood, change?: Partial<Snapshot>): Promise<void> {
  await flood.betweenSteps(async () => {}); // Edits still on their way count too.
  const before = projectOf(flood);
  const isSame = !change && before.moments.length === 0;
  const next = { ...before, scenario: restarted(flood), moments: [], ...change };
  if ((await open(flood.title, async () => next, "restarted")) && !isSame) remember(t`Restart`, before);
}

/** Runs `flood` again just as it went. */
export function replay(flood: Flood): Promise<boolean> {
  return open(flood.title, async () => projectOf(flood), "restarted");
}

export function playOrPause(flood: Flood): void {
  if (flood.state.peek() === "playing") flood.pause();
  else if (flood.isSpent) void replay(flood);
  else flood.play();
}

export interface Edit {
  label: string;
  /** The scenario with the change, which begins at `now` (s). */
  change(scenario: Scenario, now: number): Scenario;
  files?: Files;
  /** Whether the run starts again with it, though its clock has moved. */
  fromStart?: boolean;
  /** New water carries a finished flood on, for as long again. Anything else restarts it. */
  isWater?: boolean;
  /** It is one of many that a drag makes. */
  isGesture?: boolean;
}

/** Changes the flood from the present moment on, or else restarts it. If it rejects, nothing has changed. */
export function edit(flood: Flood, { label, change, files, fromStart, isWater, isGesture }: Edit): Promise<void> {
  return flood.betweenSteps(async () => {
    const [before, now, state] = [projectOf(flood), flood.time.peek(), flood.state.peek()];
    const isOver = now >= flood.duration.peek();
    const next = { ...before, borrowed: false, files: files ?? before.files };
    if (now === 0 || !(fromStart || state === "failed" || (isOver && !isWater))) {
      const moments = now === 0 || before.moments.includes(now) ? before.moments : [...before.moments, now];
      const duration = now + Number(before.original.duration);
      const scenario = change(isOver ? lengthened(before.scenario, duration, moments) : before.scenario, now);
      try {
        await flood.update({ ...next, scenario, moments });
        dismiss("problem");
        return remember(label, before, [new WeakRef(flood), now], isGesture);
      } catch (error) {
        if (refusalIn(error)?.code !== "needs_restart") throw error;
      }
    }
    const paused = now === 0 && state === "paused";
    const again = { ...next, paused, scenario: change(before.scenario, 0) };
    if (await opening.run(label, ({ signal }) => restartWith(flood, label, again, signal))) return;
    throw new Error(opening.problem.peek() || t`It was cancelled.`);
  });
}

async function travel(from: Signal<Memento[]>, to: Signal<Memento[]>): Promise<void> {
  const flood = current.peek();
  await flood?.betweenSteps(async () => {
    const step = from.peek().at(-1);
    if (!step || flood !== current.peek()) return;
    const [left, project] = [projectOf(flood), { ...step.project, id: flood.project.id, borrowed: false }];
    const isLive = step.run?.[0].deref() === flood && step.run[1] === flood.time.peek();
    const isUpdated =
      isLive &&
      (await flood.update(project).then(
        () => true,
        () => false,
      ));
    const paused = flood.time.peek() === 0 && flood.state.peek() === "paused";
    if (!isUpdated && !(await open(flood.title, async () => ({ ...project, paused }), "restarted"))) return;
    [from.value, to.value] = [from.peek().slice(0, -1), [...to.peek(), { ...step, project: left, made: 0 }]];
  });
}

export const undo = () => travel(undoable, redoable);
export const redo = () => travel(redoable, undoable);

/** The scenario's `output`, with one more criterion whose worst is kept. */
export function recording({ scenario, sim }: Flood, criterion: string): Scenario["output"] {
  const recorded = sim.layers.flatMap(({ name }) => /^max_hazard_(.*)/.exec(name)?.[1] ?? []);
  const { output } = scenario.peek();
  return { ...output, maxima: undefined, hazards: [...new Set([...(output?.hazards ?? recorded), criterion])] };
}
