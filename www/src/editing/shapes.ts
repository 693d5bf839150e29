// Where an entry of a scenario lies on the map.

import type { Feature } from "floodstep";
import { LineString, Polygon } from "ol/geom.js";
import { type Entry, entriesOf, isOver, type List } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import { geometryOf } from "../map/feature-layer.ts";
import { type Point, toCentimetres } from "../map/picking.ts";

export type Shape = Pick<Feature, "shape" | "points">;

export interface Place {
  list: List;
  index: number;
}

/** One that takes its shapes from a file has none of its own. */
export function shapeOf({ at, from, to, line, polygon }: Entry): Shape | undefined {
  if (polygon) return { shape: "polygon", points: polygon };
  if (line ?? to) return { shape: "line", points: line ?? ([from, to] as Point[]) };
  return (at ?? from) && { shape: "point", points: [(at ?? from) as Point] };
}

export function withPoints(entry: Entry, exact: number[][]): Entry {
  const points = exact.map(toCentimetres);
  if (entry.polygon) return { ...entry, polygon: points };
  if (entry.line) return { ...entry, line: points };
  return entry.from ? { ...entry, from: points[0], to: entry.to && points.at(-1) } : { ...entry, at: points[0] };
}

/** The entry within `reach` (m) of a point: points first, then lines, then areas, and the latest of equals. */
export function entryAt(flood: Flood, lists: List[], at: Point, reach: number): Place | undefined {
  let [best, least]: [Place | undefined, number] = [undefined, Infinity];
  for (const list of lists) {
    for (const [index, entry] of entriesOf(flood.scenario.peek(), list).entries()) {
      const shape = !isOver(entry, flood.time.peek()) && shapeOf(entry);
      if (!shape) continue;
      const geometry = geometryOf(shape);
      const [x, y] =
        geometry instanceof Polygon && geometry.intersectsCoordinate(at) ? at : geometry.getClosestPoint(at);
      const away = Math.hypot(x - at[0], y - at[1]);
      const rank = ["point", "line", "polygon"].indexOf(shape.shape) * reach + away;
      if (away <= reach && rank <= least) [best, least] = [{ list, index }, rank];
    }
  }
  return best;
}

/** A finger cannot hit a line, so a point near one is put on it. */
export function nearestOnLevee(flood: Flood, at: Point): Point {
  const lines = flood.features.peek().filter(({ kind }) => kind === "levee" || kind === "dam");
  const away = ([x, y]: number[]) => Math.hypot(x - at[0], y - at[1]);
  const [nearest] = lines
    .map(({ points }) => new LineString(points).getClosestPoint(at))
    .sort((a, b) => away(a) - away(b));
  const { width, height, cellSize } = flood.sim.grid;
  return nearest && away(nearest) < 0.05 * Math.max(width, height) * cellSize ? toCentimetres(nearest) : at;
}
