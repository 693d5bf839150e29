// The tools for culverts, drains and storage cells. Their first figures are only something to start from.

import type { Scenario, StorageCell } from "floodstep";
import { nextName } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import { cellAt } from "../flood/frame.ts";
import { t } from "../language/t.ts";
import { type Point, toCentimetres } from "../map/picking.ts";
import { cellNear } from "./shapes.ts";
import type { Tool } from "./tools.ts";

/** m, below the ground. */
const [MANHOLE_DEPTH, OUTFALL_DEPTH] = [1.5, 2];
/** A new bridge's soffit (m), above its lower end. */
const CLEARANCE = 1;

function groundAt({ ground, sim }: Flood, at: Point, rise: number): number | undefined {
  const [level] = toCentimetres([ground.peek().bed[cellAt(sim.grid, at)] + rise, 0]);
  return Number.isFinite(level) ? level : undefined;
}

const manhole = (at: Point, flood: Flood) => ({ at, bottom: groundAt(flood, at, -MANHOLE_DEPTH), manhole: true });

/** The cells at a pipe's ends. Where there is none, a manhole is made. */
function ends(points: Point[], flood: Flood): { names: string[]; made: StorageCell[] } {
  const made: StorageCell[] = [];
  const names = points.map((at) => {
    const name = cellNear(at) ?? nextName(t`Manhole`, [...(flood.scenario.peek().cell ?? []), ...made]);
    if (!cellNear(at)) made.push({ name, ...manhole(at, flood) });
    return name;
  });
  return { names, made };
}

export const NETWORK_TOOLS = {
  culvert: {
    label: t`Culvert`,
    icon: "culvert",
    list: "culvert",
    shape: "line",
    isPair: true,
    prompt: t`Pick the culvert's inlet, then its outlet`,
    make: ([from, to]) => ({ from, to, diameter: 1 }),
  },
  bridge: {
    label: t`Bridge`,
    icon: "bridge",
    list: "bridge",
    shape: "line",
    isPair: true,
    prompt: t`Pick one bank of the river, then the other`,
    make: (line, flood) => ({ line, soffit: Math.min(...line.map((at) => groundAt(flood, at, CLEARANCE) ?? 1e4)) }),
  },
  pipe: {
    label: t`Pipe`,
    icon: "pipe",
    list: "link",
    shape: "line",
    isPair: true,
    prompt: t`Pick both ends of the pipe. An end that is on no manhole gets one`,
    make(points, flood) {
      const [from, to] = ends(points, flood).names;
      return { from, to, diameter: 0.6 };
    },
    prepare: (scenario, points, flood) => ({
      ...scenario,
      cell: [...(scenario.cell ?? []), ...ends(points, flood).made],
    }),
  },
  manhole: {
    label: t`Manhole`,
    icon: "manhole",
    list: "cell",
    shape: "point",
    make: ([at], flood) => manhole(at, flood),
  },
  inlet: {
    label: t`Street inlet`,
    icon: "grate",
    list: "inlet",
    shape: "point",
    make: ([at]) => ({ at, length: 0.6, width: 0.6 }),
  },
  outfall: {
    label: t`Outfall`,
    icon: "outfall",
    list: "cell",
    shape: "point",
    make: ([at], flood) => ({ at, bottom: groundAt(flood, at, -OUTFALL_DEPTH), outfall: true }),
  },
  storage: {
    label: t`Storage cell`,
    icon: "cells",
    list: "cell",
    shape: "polygon",
    make: (polygon) => ({ polygon }),
    prepare: (scenario: Scenario) => ({ ...scenario, solver: { ...scenario.solver, mesh: "cells" } }),
  },
  profile: { label: t`Long profile`, icon: "chart", list: "profile", shape: "line", make: (line) => ({ line }) },
} satisfies Record<string, Tool>;
