// US customary units. Scenarios and results are always metric, and only what is shown or typed is converted.

import { preferences } from "../persistence/preferences.ts";

const FOOT = 0.3048;
const POUND = 0.45359237;
const KIP = POUND * 9.80665;

/** For each metric unit: the other, and its size in the metric one. */
const US: Record<string, [string, number]> = {
  mm: ["in", 25.4],
  cm: ["in", 2.54],
  m: ["ft", FOOT],
  km: ["mi", 5.28 * FOOT],
  ha: ["acres", 4.356 * FOOT ** 2],
  "km²": ["mi²", (5.28 * FOOT) ** 2],
  "m³": ["ft³", FOOT ** 3],
  "mm/h": ["in/h", 25.4],
  "m/h": ["ft/h", FOOT],
  "m/s": ["ft/s", FOOT],
  "m²/s": ["ft²/s", FOOT ** 2],
  "m³/s": ["ft³/s", FOOT ** 3],
  kg: ["lb", POUND],
  kN: ["kip", KIP],
  "kN m": ["kip ft", KIP * FOOT],
};

/** The unit that the user reads in place of a metric one, and its size in that. */
export function shownUnit(unit: string): [name: string, size: number] {
  return (preferences.value.units === "us" && US[unit]) || [unit.replace("s/m^(1/3)", "s/∛m"), 1];
}

/** Such as "Depth (ft)". */
export function withUnit(label: string, unit?: string): string {
  return unit ? `${label} (${shownUnit(unit)[0]})` : label;
}
