// What can be drawn. Each tool's first figures are only something to start from, and describe no place.

import type { Feature, Scenario } from "floodstep";
import { radiusFor } from "../controls/inflows.ts";
import type { Entry, List } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import { cellAt } from "../flood/frame.ts";
import { t } from "../language/t.ts";
import { extentOf } from "../map/flood-map.ts";
import { type Point, toCentimetres } from "../map/picking.ts";
import type { IconName } from "../ui/Icon.tsx";
import { nearestOnLevee } from "./shapes.ts";

export interface Tool {
  label: string;
  icon: IconName;
  list: List;
  shape: Feature["shape"];
  /** A line of exactly two points needs no finishing. */
  isPair?: boolean;
  prompt?: string;
  make(points: Point[], flood: Flood): Entry;
  /** Adds what else the scenario needs for it. */
  prepare?(scenario: Scenario, points: Point[], flood: Flood): Scenario;
}

/** How far (m) a new tide rises over the lowest ground of its shore. */
const TIDE_RISE = 2;
const TIDE_ROWS = 24;

/** Along the nearest side of the map, rising and falling once in what is left of the run. */
function tide([[x, y]]: Point[], flood: Flood): Entry {
  const { grid } = flood.sim;
  const [west, south, east, north] = extentOf(grid);
  const sides: [number, Point[]][] = [
    [
      x - west,
      [
        [west, south],
        [west, north],
      ],
    ],
    [
      east - x,
      [
        [east, south],
        [east, north],
      ],
    ],
    [
      y - south,
      [
        [west, south],
        [east, south],
      ],
    ],
    [
      north - y,
      [
        [west, north],
        [east, north],
      ],
    ],
  ];
  const [, line] = sides.reduce((nearest, side) => (side[0] < nearest[0] ? side : nearest));
  const inside = (value: number, low: number, high: number) =>
    Math.min(high - grid.cellSize / 2, Math.max(low + grid.cellSize / 2, value));
  const beds = Array.from({ length: 500 }, (_, index) => {
    const [along, up] = [0, 1].map((axis) => line[0][axis] + ((line[1][axis] - line[0][axis]) * index) / 499);
    return flood.ground.peek().bed[cellAt(grid, [inside(along, west, east), inside(up, south, north)])];
  }).filter(Number.isFinite);
  const lowest = beds.length > 0 ? Math.min(...beds) : 0;
  const [now, end] = [flood.time.peek(), flood.duration.peek()];
  const start = now < end ? now : 0;
  const rows = Array.from({ length: TIDE_ROWS + 1 }, (_, row) =>
    toCentimetres([
      start + ((end - start) * row) / TIDE_ROWS,
      lowest + TIDE_RISE * Math.sin((Math.PI * row) / TIDE_ROWS) ** 2,
    ]),
  );
  return { line, tide: rows };
}

const onLevee = t`Pick a spot on a levee or a dam`;
const standing = t`Pick a spot to stand on`;
const gapWidth = ({ sim }: Flood, cells: number) => Math.ceil(cells * sim.grid.cellSize);

const withPollutant = (scenario: Scenario) => ({
  ...scenario,
  pollutant: scenario.pollutant ?? [{ name: "chemical" }],
});
const onTriangles = (scenario: Scenario) => ({ ...scenario, solver: { ...scenario.solver, mesh: "triangles" } });
const contents = ({ scenario }: Flood, mass: number) => ({ pollutant: scenario.peek().pollutant?.[0].name, mass });

export const TOOLS = {
  rain: {
    label: t`Rain`,
    icon: "storm",
    list: "rain.zone",
    shape: "polygon",
    make: (polygon) => ({ polygon, intensity: 100 }),
  },
  spring: {
    label: t`Inflow`,
    icon: "inflow",
    list: "inflow",
    shape: "point",
    make: ([at], flood) => ({ at, radius: radiusFor(flood, 10), discharge: 10 }),
  },
  river: {
    label: t`River`,
    icon: "river",
    list: "inflow",
    shape: "line",
    isPair: true,
    prompt: t`Pick one bank of the river, then the other`,
    make: (line) => ({ line, discharge: 50 }),
  },
  tide: {
    label: t`Tide`,
    icon: "tide",
    list: "boundary",
    shape: "point",
    prompt: t`Pick the side of the map where the sea is`,
    make: tide,
  },
  levee: { label: t`Levee`, icon: "levee", list: "levee", shape: "line", make: (line) => ({ line, height: 2 }) },
  breach: {
    label: t`Breach`,
    icon: "breach",
    list: "breach",
    shape: "point",
    prompt: onLevee,
    make: ([at], flood) => ({ at: nearestOnLevee(flood, at), time: 0, width: gapWidth(flood, 8), duration: 60 }),
  },
  gate: {
    label: t`Gate`,
    icon: "gate",
    list: "gate",
    shape: "point",
    prompt: onLevee,
    make: ([at], flood) => ({ at: nearestOnLevee(flood, at), width: gapWidth(flood, 3) }),
  },
  pump: {
    label: t`Pump`,
    icon: "pump",
    list: "pump",
    shape: "line",
    isPair: true,
    prompt: t`Pick the pump's intake, then its outlet`,
    make: ([from, to]) => ({ from, to, discharge: 1 }),
  },
  building: {
    label: t`Building`,
    icon: "building",
    list: "building",
    shape: "polygon",
    make: (polygon) => ({ polygon, height: 6 }),
  },
  raise: {
    label: t`Mound`,
    icon: "raise",
    list: "earthwork",
    shape: "polygon",
    make: (polygon) => ({ polygon, raise: 1 }),
  },
  dig: { label: t`Pit`, icon: "dig", list: "earthwork", shape: "polygon", make: (polygon) => ({ polygon, raise: -1 }) },
  rough: {
    label: t`Roughness`,
    icon: "rough",
    list: "earthwork",
    shape: "polygon",
    make: (polygon) => ({ polygon, manning: 0.1 }),
  },
  earthDam: {
    label: t`Earth dam`,
    icon: "dam",
    list: "dam",
    shape: "line",
    make: (line) => ({ line, height: 2, erodible: true }),
  },
  spill: {
    label: t`Spill`,
    icon: "spill",
    list: "spill",
    shape: "point",
    make: ([at], flood) => ({ at, ...contents(flood, 1000), duration: 60 }),
    prepare: withPollutant,
  },
  tank: {
    label: t`Tank`,
    icon: "tank",
    list: "tank",
    shape: "point",
    make: ([at], flood) => ({ at, ...contents(flood, 10_000), depth: 0.3, duration: 300 }),
    prepare: withPollutant,
  },
  fineMesh: {
    label: t`Fine mesh`,
    icon: "mesh",
    list: "mesh.zone",
    shape: "polygon",
    make: (polygon, { sim }) => ({ polygon, size: sim.grid.cellSize }),
    prepare: onTriangles,
  },
  breakline: {
    label: t`Breakline`,
    icon: "breakline",
    list: "mesh.breakline",
    shape: "line",
    make: (line) => ({ line }),
    prepare: onTriangles,
  },
  gauge: { label: t`Gauge`, icon: "gauge", list: "gauge", shape: "point", make: ([at]) => ({ at }) },
  section: {
    label: t`Section`,
    icon: "section",
    list: "section",
    shape: "line",
    isPair: true,
    make: (line) => ({ line }),
  },
  person: {
    label: t`Person`,
    icon: "adult",
    list: "object",
    shape: "point",
    prompt: standing,
    make: ([at]) => ({ at, subject: "adult" }),
  },
  car: {
    label: t`Car`,
    icon: "car",
    list: "object",
    shape: "point",
    prompt: standing,
    make: ([at]) => ({ at, subject: "car" }),
  },
} satisfies Record<string, Tool>;

export type ToolName = keyof typeof TOOLS;
