// Numbers and times as people read them.

import { language } from "../language/t.ts";
import { shownUnit } from "./units.ts";

/** About three significant figures, with no exponent and no more than three decimals. */
export function figure(value: number): string {
  const size = Math.abs(value);
  const maximumFractionDigits = size >= 100 ? 0 : size >= 10 ? 1 : size >= 0.1 ? 2 : 3;
  return (size < 0.0005 ? 0 : value).toLocaleString(language, { maximumFractionDigits });
}

/** Such as "1 line" or "2,400 lines". */
export function count(number: number, one: string, many: string): string {
  return `${figure(number)} ${number === 1 ? one : many}`;
}

/** A rectangle's sides (m), such as "684 × 390 m" or "12 × 8.5 km". */
export function sides(width: number, height: number): string {
  const [unit, metres] = Math.max(width, height) < 2000 ? ["m", 1] : ["km", 1000];
  return `${figure(width / metres / shownUnit(unit)[1])} × ${quantity(height / metres, unit)}`;
}

export function area(squareMetres: number): string {
  return squareMetres < 1e6 ? quantity(squareMetres / 1e4, "ha") : quantity(squareMetres / 1e6, "km²");
}

/** A `value` in a metric `unit`, in the user's units. */
export function quantity(value: number, unit: string): string {
  const [name, size] = shownUnit(unit);
  return unit === "s" ? clock(value) : `${figure(value / size)} ${name}`.trim();
}

/** A level (m), whose last figures matter however high it is. */
export function level(metres: number): string {
  const [name, size] = shownUnit("m");
  return `${(metres / size).toLocaleString(language, { minimumFractionDigits: 2, maximumFractionDigits: 2, useGrouping: false })} ${name}`;
}

/** Steps (s) that read well on a clock. */
export const CLOCK_STEPS = [
  1, 5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 43_200, 86_400, 172_800, 604_800,
];

/** Such as 4:05, 1:04:05 or 32 h 05. */
export function clock(seconds: number): string {
  const whole = Math.floor(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const pad = (part: number) => String(part).padStart(2, "0");
  if (hours >= 10) return minutes > 0 ? `${hours} h ${pad(minutes)}` : `${hours} h`;
  return hours > 0 ? `${hours}:${pad(minutes)}:${pad(whole % 60)}` : `${minutes}:${pad(whole % 60)}`;
}

/** A span of time, no more exact than an estimate deserves. */
export function roughly(seconds: number): string {
  if (seconds < 55) return `${Math.max(5, Math.round(seconds / 5) * 5)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return `${Math.round(seconds / 3600).toLocaleString(language)} h`;
}

/** "land_use" as "Land use". */
export function words(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
}

/** The smallest of 1, 2 or 5 times a power of ten that is not below `value`. */
export function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((step) => step * power >= value) ?? 10);
}
