// The things on a scenario's map, and changes to them that are written as timed events.

import type { Scenario } from "floodstep";
import type { Point } from "../map/picking.ts";
import { held, type Row, rowsBefore } from "./rows.ts";

/**
 * How the entries of each list can change during a run. One with a "window" is ended, and another begun. An "event" has
 * only a time. A "recorder" touches no water. The "fixed" need a restart.
 */
export const LISTS = {
  "rain.zone": "window",
  inflow: "window",
  boundary: "window",
  levee: "window",
  dam: "window",
  breach: "event",
  gate: "window",
  pump: "window",
  building: "window",
  earthwork: "window",
  "land_use.area": "fixed",
  "initial.water": "fixed",
  "mesh.zone": "fixed",
  "mesh.breakline": "fixed",
  culvert: "fixed",
  bridge: "fixed",
  cell: "fixed",
  link: "fixed",
  inlet: "fixed",
  gauge: "recorder",
  section: "recorder",
  profile: "recorder",
  object: "event",
  spill: "event",
  tank: "fixed",
  force: "fixed",
  "evacuation.refuge": "fixed",
  "evacuation.road": "fixed",
  "evacuation.start": "fixed",
} as const;

export type List = keyof typeof LISTS;
export const ALL_LISTS = Object.keys(LISTS) as List[];

/** The lists of what can be built. */
export const BUILT = [
  "levee",
  "dam",
  "breach",
  "gate",
  "pump",
  "building",
  "earthwork",
  "culvert",
  "bridge",
  "cell",
  "link",
  "inlet",
] as const;

export interface Entry {
  name?: string;
  time?: number;
  until?: number;
  at?: Point;
  /** A link may name a cell in place of a point. */
  from?: Point | string;
  to?: Point | string;
  line?: Point[];
  polygon?: Point[];
  [key: string]: unknown;
}

type Tables = Record<string, Record<string, unknown> | undefined>;

export function entriesOf(scenario: Scenario, list: List): Entry[] {
  const [table, inner] = list.split(".");
  const found = (scenario as unknown as Tables)[table];
  return ((inner ? found?.[inner] : found) ?? []) as Entry[];
}

/** A list or a table that is left empty is left out. */
export function withEntries(scenario: Scenario, list: List, entries: Entry[]): Scenario {
  const [table, inner] = list.split(".");
  const kept = entries.length > 0 ? entries : undefined;
  if (!inner) return { ...scenario, [table]: kept };
  const changed = { ...(scenario as unknown as Tables)[table], [inner]: kept };
  return { ...scenario, [table]: Object.values(changed).some((value) => value !== undefined) ? changed : undefined };
}

export function isOver({ until = Infinity }: Entry, now: number): boolean {
  return until <= now;
}

/** With `entry` at the end of its list, from `now` (s) on. */
export function withAdded(scenario: Scenario, list: List, entry: Entry, now: number): Scenario {
  const isTimed = now > 0 && (LISTS[list] === "window" || LISTS[list] === "event");
  return withEntries(scenario, list, [...entriesOf(scenario, list), isTimed ? { ...entry, time: now } : entry]);
}

/**
 * With an entry changed from `now` (s) on, or taken away. One that has stood is ended, and its successor ends the list.
 * But if the change is to its own times, it is meant for the whole run.
 */
export function withChanged(
  scenario: Scenario,
  list: List,
  index: number,
  entry: Entry | undefined,
  now: number,
): Scenario {
  const entries = entriesOf(scenario, list);
  const old = entries[index];
  const hasStood = (old.time ?? 0) < now && !isOver(old, now) && (!entry || entry.time === old.time);
  if (LISTS[list] === "window" && hasStood && (entry?.until ?? old.until) === old.until) {
    const ended = withEntries(scenario, list, entries.with(index, { ...old, until: now }));
    return entry ? withAdded(ended, list, entry, now) : ended;
  }
  const next = entry && list === "object" && hasStood ? { ...entry, time: now } : entry;
  const changed = withEntries(scenario, list, next ? entries.with(index, next) : entries.toSpliced(index, 1));
  return list === "cell" && old.name ? following(changed, old.name, entry?.name) : changed;
}

/** What leads to a cell follows its new name, or goes with it. */
function following(scenario: Scenario, old: string, name: string | undefined): Scenario {
  const renamed = (end: Entry["to"]) => (end === old ? name : end);
  return (["link", "inlet"] as const).reduce((changed, list) => {
    const kept = entriesOf(changed, list).filter(({ from, to }) => name !== undefined || (from !== old && to !== old));
    return withEntries(
      changed,
      list,
      kept.map((entry) => ({ ...entry, from: renamed(entry.from), to: renamed(entry.to) })),
    );
  }, scenario);
}

/** With this rain (mm/h) from `now` on, in place of the `rows` that it had. */
export function withRain(scenario: Scenario, rows: Row[], now: number, value: number): Scenario {
  const intensity = now > 0 ? [...rowsBefore(rows, now), ...held(value, now, Number(scenario.duration))] : value;
  return { ...scenario, rain: { ...scenario.rain, intensity } };
}

/** The rows of a rain whose last part was set by hand, at one of the `moments`. */
function rainSetByHand({ rain }: Scenario, moments: number[]): Row[] | undefined {
  const rows = rain?.intensity;
  return Array.isArray(rows) && moments.includes(rows.at(-2)?.[0]) ? rows : undefined;
}

/** Rain that was set by hand holds on. */
export function lengthened(scenario: Scenario, duration: number, moments: number[]): Scenario {
  const rows = rainSetByHand(scenario, moments);
  const intensity = rows?.with(-1, [duration, rows[rows.length - 1][1]]);
  return { ...scenario, duration, rain: intensity ? { ...scenario.rain, intensity } : scenario.rain };
}

/** For a restart: what the user did at the `moments` holds from the first second, so nothing on the screen jumps. */
export function fromTheStart(scenario: Scenario, moments: number[]): Scenario {
  const rows = rainSetByHand(scenario, moments);
  const wasThen = (time?: number) => time !== undefined && moments.includes(time);
  // A breach with no water behind it would be no breach, so it keeps its time.
  return ALL_LISTS.filter((list) => list !== "breach").reduce(
    (changed, list) => {
      const kept = entriesOf(changed, list).filter(({ until }) => !wasThen(until));
      return withEntries(
        changed,
        list,
        kept.map((entry) => (wasThen(entry.time) ? { ...entry, time: undefined } : entry)),
      );
    },
    rows ? withRain(scenario, [], 0, rows[rows.length - 1][1]) : scenario,
  );
}

export function hasWater({ rain, inflow, boundary, initial, edges, cell }: Scenario): boolean {
  return Boolean(
    rain || inflow || boundary || initial || edges || cell?.some(({ discharge, level }) => discharge ?? level),
  );
}

/** Such as "Refuge 2". */
export function nextName(stem: string, others: readonly { name?: string }[] = []): string {
  const taken = new Set(others.map(({ name }) => name));
  let number = 1;
  while (taken.has(`${stem} ${number}`)) number += 1;
  return `${stem} ${number}`;
}
