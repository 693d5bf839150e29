// Which flood is on the map, and the ways in which another takes its place.

import { batch, effect, signal } from "@preact/signals";
import * as engine from "floodstep";
import { closeExplorer } from "../explorer/spot.ts";
import { hasWater } from "../flood/entries.ts";
import { Flood } from "../flood/flood.ts";
import { withCellSize } from "../flood/preview.ts";
import type { Project, Snapshot } from "../flood/project.ts";
import { t } from "../language/t.ts";
import { picking, stopPicking } from "../map/picking.ts";
import { dismiss, type Message, refusalIn, tell, tellProblem } from "../messages/messages.ts";
import { type Control, Task } from "../ui/task.ts";
import { type Choice, choice, choose, viewOf } from "../views/views.ts";
import { forgetHistory } from "./history.ts";
import { address, isShowcase } from "./mode.ts";

export const current = signal<Flood | undefined>(undefined);
export const examples = signal<engine.ExampleInfo[]>([]);
/** The flood on the map runs on until this has succeeded. */
export const opening = new Task();
/** The user's own floods that another has replaced in this visit, newest first. They need no storage. */
export const setAside = signal<Snapshot[]>([]);
/** Each holds its files in memory. */
const MOST_SET_ASIDE = 3;

/** For the examples that are about what the water carries. */
const FIRST_VIEWS = new Map<string | undefined, Partial<Choice>>([
  ["overtop", { topic: "more", layer: "sediment" }],
  ["scour", { topic: "more", layer: "bed_change" }],
  ["dike", { topic: "depth" }],
  ["plant", { topic: "more", layer: "final_solvent" }],
]);

/** How a flood stands to the one that it replaces. Only a new one sets that aside, and a restart repeats no warning. */
type Succession = "new" | "revised" | "restarted";

export function openExample({ name, title, speed }: engine.ExampleInfo, paused = false): Promise<boolean> {
  const about = { name: title, example: name, speed, borrowed: true, paused };
  return open(t(title), async () => ({ ...about, ...(await engine.loadExample(name)) }));
}

export function openProject(project: Project, succession?: Succession): Promise<boolean> {
  return open(project.name, async () => project, succession);
}

/** What would run `flood` again. */
export function projectOf(flood: Flood): Snapshot {
  return { ...flood.snapshot.peek(), speed: flood.speed.peek(), paused: undefined };
}

/** Whether it would be lost if it were not saved. */
export function isOwn({ borrowed, lesson }: Project): boolean {
  return !borrowed && !lesson && !isShowcase;
}

/** Runs `work` as what is being opened, and tells the user if it fails. Resolves to whether it came to its end. */
export function whileOpening(
  name: string,
  work: (control: Control) => Promise<unknown>,
  remedy?: (error: unknown) => Message["action"],
): Promise<boolean> {
  return opening.run(t`Opening ${name}`, (control) =>
    work(control).catch((error) => {
      if (!control.signal.aborted) tellProblem(t`Could not open ${name}`, error, remedy?.(error));
      throw error;
    }),
  );
}

export function open(name: string, load: () => Promise<Project>, succession?: Succession): Promise<boolean> {
  let project: Project | undefined;
  const work = async ({ signal }: Control) => {
    project = await load();
    await start(project, signal, succession);
  };
  return whileOpening(name, work, (error) => project && coarserOffer(project, error));
}

/** Puts `project` on the map. If that rejects, nothing has changed. */
export async function start(project: Project, signal: AbortSignal, succession: Succession = "new"): Promise<void> {
  const flood = await Flood.open({ ...project, id: project.id ?? newId() }, signal);
  replaceCurrent(flood, succession);
  const waitsForWater = project.bare && !hasWater(flood.scenario.peek());
  if (!waitsForWater && !project.checkpoint && !project.paused) flood.play();
}

export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}

function coarserOffer(project: Project, error: unknown) {
  const refusal = refusalIn(error);
  if (refusal?.code !== "grid_too_large") return undefined;
  const cellSize = Number(refusal.values.cell_size);
  return {
    label: t`Open with ${cellSize} m cells`,
    run: () => open(project.name, () => withCellSize(project, cellSize)),
  };
}

function replaceCurrent(flood: Flood, succession: Succession): void {
  const old = current.peek();
  const kept = setAside.peek().filter(({ id }) => id !== flood.project.id);
  if (old && isOwn(old.project) && succession === "new") kept.unshift(projectOf(old));
  if (old && succession !== "new") flood.setSpeed(old.speed.peek());
  old?.close();
  dismiss("problem", "failure", "warnings", "slow", "saved", "added", "unused");
  batch(() => {
    if (succession === "new") {
      closeExplorer();
      forgetHistory();
      const { topic, layer } = choice.peek();
      if (topic === "more" && !flood.sim.layers.some(({ name }) => name === layer)) choose({ topic: "depth" });
      if (flood.project.borrowed && !address.view) choose(FIRST_VIEWS.get(flood.project.example) ?? {});
    }
    if (!picking.peek()?.inflow) stopPicking();
    setAside.value = kept.slice(0, MOST_SET_ASIDE);
    current.value = flood;
  });
  const text = [...(succession === "new" ? (flood.project.warnings ?? []) : []), ...flood.sim.warnings].join("\n");
  if (text && succession !== "restarted") tell({ topic: "warnings", title: t`Worth knowing`, text });
}

effect(() => {
  const flood = current.value;
  flood?.show(viewOf(choice.value, flood.sim));
});
