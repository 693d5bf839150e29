// What a spot has been through, in plain words. The words for depths and speeds are our own.

import type { CriterionInfo, Route, TraceRow } from "floodstep";
import { t } from "../language/t.ts";
import { count, quantity } from "../ui/format.ts";
import { inSentence } from "../views/views.ts";

/** Each with the least value at which it is said. A depth is measured on an adult. */
const DEPTHS: [number, string][] = [
  [0, t`Shallow`],
  [0.08, t`Ankle-deep`],
  [0.2, t`Shin-deep`],
  [0.4, t`Knee-deep`],
  [0.65, t`Thigh-deep`],
  [0.9, t`Waist-deep`],
  [1.2, t`Chest-deep`],
  [1.7, t`Over your head`],
];
const SPEEDS: [number, string][] = [
  [0, t`still`],
  [0.1, t`slow`],
  [0.5, t`flowing`],
  [1, t`fast`],
  [3, t`very fast`],
];

const wordFor = (table: typeof DEPTHS, value: number) => (table.findLast(([from]) => from <= value) ?? table[0])[1];

/** Such as "14 minutes". It rounds down, so that nothing is said to come later than it does. */
export function elapsed(seconds: number): string {
  if (seconds < 120) return count(Math.floor(seconds), t`second`, t`seconds`);
  return seconds < 3 * 3600
    ? count(Math.floor(seconds / 60), t`minute`, t`minutes`)
    : count(Math.floor(seconds / 3600), t`hour`, t`hours`);
}

/** The first row at which `subject` gives way; or else the worst. */
export function worstRow(rows: TraceRow[], { name }: CriterionInfo): TraceRow {
  return rows.reduce((worst, row) => (row.hazards[name] > worst.hazards[name] ? row : worst));
}

function fate({ group, curve = [], formula }: CriterionInfo, hazard: number, depth: number): string {
  const isPerson = group === "people";
  if (hazard < 0.5)
    return isPerson ? t`could stand so far, but must stay out` : t`has held so far, but do not drive in`;
  if (hazard < 1) return isPerson ? t`would struggle to stand` : t`would be losing its grip`;
  if (depth < (curve.at(-1)?.[0] ?? Infinity)) return isPerson ? t`would be knocked over` : t`would be swept away`;
  return isPerson ? t`would be in too deep` : formula === "filled" ? t`would be covered` : t`would float`;
}

/** `values` has the maxima, which know of peaks that fell between the `rows` or before them. */
export function dangerSentence(rows: TraceRow[], values: Record<string, number>, subject: CriterionInfo, film: number) {
  const row = worstRow(rows, subject);
  const who = inSentence(subject);
  const [traced, recorded = 0] = [row.hazards[subject.name], values[`max_hazard_${subject.name}`]];
  if (Math.floor(2 * recorded) > Math.floor(2 * traced)) {
    const depth = values.max_depth;
    return t`${wordFor(DEPTHS, depth)} at its deepest: at the worst moment ${who} ${fate(subject, recorded, depth)}.`;
  }
  if (Math.max(values.max_depth ?? 0, ...rows.map(({ depth_m }) => depth_m)) < film) return t`Not flooded so far.`;
  const when = traced < 0.5 ? "" : row.time_s === 0 ? ` ${t`from the start`}` : ` ${t`at ${elapsed(row.time_s)}`}`;
  const water = t`${wordFor(DEPTHS, row.depth_m)} and ${wordFor(SPEEDS, row.speed_m_s)}`;
  return t`${water}: ${who} ${fate(subject, traced, row.depth_m)}${when}.`;
}

export function routeSentence({ status, refuge, leave_by_s = 0, length_m, duration_s, offset_m }: Route): string {
  if (status === "no_way") return t`There is no way to a refuge from here, even on dry ground.`;
  if (status === "too_late") return t`No refuge can be reached in time, even by leaving at the start.`;
  const way = t`${refuge} is ${quantity(Math.round(length_m), "m")} away, which takes ${elapsed(duration_s)}.`;
  const offset = offset_m > 0 ? t` The first ${quantity(Math.ceil(offset_m), "m")} are not checked.` : "";
  const when =
    status === "open"
      ? t`A way stays open to the end of the run.`
      : t`Leave within ${elapsed(leave_by_s)} of the start.`;
  return `${when} ${way}${offset}`;
}
