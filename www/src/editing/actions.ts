// Drawing, changing and deleting the things on the map.

import { computed, signal } from "@preact/signals";
import { edit } from "../app/revise.ts";
import { current } from "../app/session.ts";
import { type Entry, entriesOf, LISTS, nextName, withAdded, withChanged } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import type { Files } from "../flood/project.ts";
import { t } from "../language/t.ts";
import { floodMap } from "../map/MapView.tsx";
import { type Point, picking, stopPicking } from "../map/picking.ts";
import { tellProblem } from "../messages/messages.ts";
import { showCarried } from "../views/carried.ts";
import type { Place, Shape } from "./shapes.ts";
import type { Tool } from "./tools.ts";

export const selection = signal<Place | undefined>(undefined);
/** Whether an edit restarts the flood, in place of happening at the present moment. */
export const fromStart = signal(false);

const drawn = signal<{ tool: Tool; points: Point[]; take: unknown } | undefined>(undefined);
/** What is being drawn. It ends with the pick that it waits for. */
export const sketch = computed(() =>
  drawn.value && drawn.value.take === picking.value?.take ? drawn.value : undefined,
);

export function selectedEntry(flood: Flood): Entry | undefined {
  return selection.value && entriesOf(flood.scenario.value, selection.value.list)[selection.value.index];
}

function needsRestart(flood: Flood, list: Place["list"], ...entries: (Entry | undefined)[]): boolean {
  const isFixed = LISTS[list] === "fixed" || entries.some((entry) => entry?.erodible);
  return fromStart.peek() || flood.project.lesson !== undefined || isFixed;
}

function countNow(list: Place["list"]): number {
  const flood = current.peek();
  return flood ? entriesOf(flood.scenario.peek(), list).length : 0;
}

async function add(tool: Tool, points: Point[]): Promise<void> {
  const flood = current.peek();
  if (!flood) return;
  const { list } = tool;
  const name = nextName(tool.label, entriesOf(flood.scenario.peek(), list));
  const entry = { name, ...tool.make(points, flood) };
  try {
    await edit(flood, {
      label: t`Add ${name}`,
      fromStart: needsRestart(flood, list, entry),
      change: (scenario, now) => withAdded(tool.prepare?.(scenario, points, flood) ?? scenario, list, entry, now),
    });
    if (list === "spill" || list === "tank") showCarried(current.peek() ?? flood, "pollutant");
    selection.value = { list, index: countNow(list) - 1 };
  } catch (error) {
    tellProblem(t`Could not add ${name}`, error);
  }
}

function promptFor({ shape, prompt }: Tool, count: number): string {
  if (prompt) return prompt;
  if (shape === "point") return t`Pick a spot on the map`;
  if (shape === "line") return count === 0 ? t`Pick where the line starts` : t`Pick the next point`;
  return t`Pick the corners of the area`;
}

/** A line or a polygon ends with the button, or with a second pick of its last point or its first. */
export function draw(tool: Tool, points: Point[] = []): void {
  const least = { point: 1, line: 2, polygon: 3 }[tool.shape];
  const finish = () => {
    stopPicking();
    void add(tool, points);
  };
  if (points.length === least && (tool.shape === "point" || tool.isPair)) {
    finish();
    return;
  }
  const take = (at: Point) => {
    const isAt = (point?: Point) =>
      point && Math.hypot(point[0] - at[0], point[1] - at[1]) < (floodMap.peek()?.reach ?? 0) / 2;
    if (!isAt(points.at(-1)) && !(tool.shape === "polygon" && isAt(points[0]))) draw(tool, [...points, at]);
    else if (points.length >= least) finish();
    else draw(tool, points);
  };
  selection.value = undefined;
  drawn.value = { tool, points, take };
  picking.value = { prompt: promptFor(tool, points.length), take, finish: points.length >= least ? finish : undefined };
}

export function sketchShape(): Shape | undefined {
  const { tool, points = [] } = sketch.value ?? {};
  if (!tool || points.length === 0) return undefined;
  return { shape: points.length === 1 ? "point" : points.length === 2 ? "line" : tool.shape, points };
}

/** Changes the selected entry, or deletes it. It rejects if the engine refuses. */
export async function changeSelected(flood: Flood, entry: Entry | undefined, files?: Files): Promise<void> {
  const [place, old] = [selection.peek(), selectedEntry(flood)];
  if (!place || !old) return;
  const { list, index } = place;
  const [name, before] = [old.name ?? list, countNow(list)];
  await edit(flood, {
    label: entry ? t`Change ${name}` : t`Remove ${name}`,
    files,
    fromStart: needsRestart(flood, list, old, entry),
    change: (scenario, now) => withChanged(scenario, list, index, entry, now),
  });
  if (selection.peek() !== place) return;
  if (!entry) selection.value = undefined;
  else if (countNow(list) > before) selection.value = { list, index: before };
}

export function tryChange(flood: Flood, entry: Entry | undefined): Promise<void> {
  return changeSelected(flood, entry).catch((error) => tellProblem(t`Could not make this change`, error));
}
