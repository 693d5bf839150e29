// Where an entry of a scenario lies on the map.

import type { Feature } from "floodstep";
import { getCenter } from "ol/extent.js";
import { LineString, Polygon } from "ol/geom.js";
import { current } from "../app/session.ts";
import { type Entry, entriesOf, isOver, type List } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import { geometryOf } from "../map/feature-layer.ts";
import { floodMap } from "../map/MapView.tsx";
import { type Point, toCentimetres } from "../map/picking.ts";

export type Shape = Pick<Feature, "shape" | "points">;

export interface Place {
  list: List;
  index: number;
}

function cells(): Feature[] {
  return (
    current
      .peek()
      ?.features.peek()
      .filter(({ kind }) => kind === "cell") ?? []
  );
}

/** The name of the cell at a point, within a finger's reach. */
export function cellNear([x, y]: number[]): string | undefined {
  const away = ({ points: [at] }: Feature) => Math.hypot(at[0] - x, at[1] - y);
  const near = cells().filter((cell) => cell.shape === "point" && away(cell) <= (floodMap.peek()?.reach ?? 0));
  return near.sort((a, b) => away(a) - away(b))[0]?.name;
}

function placeOf(end: Entry["to"]): Point | undefined {
  if (typeof end !== "string") return end;
  const cell = cells().find(({ name }) => name === end);
  return cell && (getCenter(geometryOf(cell).getExtent()) as Point);
}

/** One that takes its shapes from a file has none of its own. */
export function shapeOf({ at, from, to, line, polygon }: Entry): Shape | undefined {
  if (polygon) return { shape: "polygon", points: polygon };
  const points = line ?? (at ? [at] : [from, to].map(placeOf).filter((point) => point !== undefined));
  return points.length > 0 ? { shape: points.length > 1 ? "line" : "point", points } : undefined;
}

/** A link's end that has been moved joins the cell that it is on, or else the ground. */
export function withPoints(entry: Entry, exact: number[][]): Entry {
  const points = exact.map(toCentimetres);
  if (entry.polygon) return { ...entry, polygon: points };
  if (entry.line) return { ...entry, line: points };
  const isLink = typeof entry.from === "string" || typeof entry.to === "string";
  const moved = (end: Entry["to"], point: Point) =>
    String(toCentimetres(placeOf(end) ?? [])) === String(point) ? end : (isLink && cellNear(point)) || point;
  if (!entry.from) return { ...entry, at: points[0] };
  return { ...entry, from: moved(entry.from, points[0]), to: entry.to && moved(entry.to, points[points.length - 1]) };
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
