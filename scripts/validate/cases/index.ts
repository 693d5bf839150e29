// Every case, in the page's order.

import type { Case } from "../case.ts";
import { bumps, damBreaks, macdonald } from "./channels.ts";
import { convergence } from "./convergence.ts";
import { hump, plain } from "./environment-agency.ts";
import { isolatedBuilding } from "./isolated-building.ts";
import { lakeAtRest, rainOnLake } from "./lakes.ts";
import { malpasset, malpassetOnTriangles } from "./malpasset.ts";
import { merewether, merewetherOnTriangles } from "./merewether.ts";
import { solitaryWave } from "./run-up.ts";
import { rainOnSlope } from "./slope.ts";
import { boscastle, newcastle } from "./storms.ts";
import { thacker } from "./thacker.ts";
import { leastDepth, triangles } from "./triangles.ts";
import { turned } from "./turned.ts";

export const CASES: Case[] = [
  lakeAtRest,
  damBreaks,
  bumps,
  macdonald,
  thacker,
  convergence,
  turned,
  rainOnLake,
  rainOnSlope,
  solitaryWave,
  triangles,
  leastDepth,
  isolatedBuilding,
  malpasset,
  malpassetOnTriangles,
  merewether,
  merewetherOnTriangles,
  boscastle,
  newcastle,
  hump,
  plain,
];
