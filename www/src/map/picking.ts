import { signal } from "@preact/signals";
import type { BroughtSeries } from "../series/draft.ts";

export type Point = [number, number];

/** What the next click on the map is for. */
export interface Pick {
  prompt: string;
  take(at: Point): void;
  /** Present once a line or a polygon has enough points to be ended. */
  finish?(): void;
  /** Present if it is for an inflow, which suits whichever flood is on the map by then. */
  inflow?: { hydrograph?: BroughtSeries };
}

export const picking = signal<Pick | undefined>(undefined);

/** While the map is being edited: selects what is at a point, and says whether it used the click. */
export const selector = signal<((at: Point) => boolean) | undefined>(undefined);

export function pick(prompt: string, take: Pick["take"]): void {
  picking.value = { prompt, take };
}

export function stopPicking(): void {
  picking.value = undefined;
}

export function toCentimetres(point: number[]): Point {
  return point.map((metres) => Math.round(metres * 100) / 100) as Point;
}

/** Hands a point to whatever is waiting for one, and returns whether anything was. */
export function givePick(point: Point): boolean {
  const waiting = picking.value;
  stopPicking();
  waiting?.take(toCentimetres(point));
  return waiting !== undefined;
}
