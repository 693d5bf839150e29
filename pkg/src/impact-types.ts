// Who and what is in danger. docs/danger.md and docs/impact.md explain each figure.

import type { OwnCriterion } from "./generated.ts";

export interface HazardOptions {
  /** One of the names from `criteria`; or a person, a vehicle or a table of your own. */
  criterion: string | OwnCriterion;
  /** m */
  depth: number;
  /** m/s */
  speed: number;
  /** For a crop: the seconds under water. */
  duration?: number;
  /** For mortality: m/h. */
  riseRate?: number;
  /** Whether deep still water counts as dangerous (the default). `false` reproduces the papers. */
  depthLimit?: boolean;
}

export interface CriteriaOptions {
  /** By default, those that the run records. */
  criteria?: readonly string[];
}

export interface TraceRow {
  time_s: number;
  depth_m: number;
  speed_m_s: number;
  hazards: Record<string, number>;
}

export interface GaugeHazardRow {
  gauge: string;
  time_s: number;
  criterion: string;
  value: number;
}

/** The worst that a building has met at its walls so far. */
export interface BuildingRow {
  building: string;
  at: [number, number];
  depth_m: number;
  speed_m_s: number;
  /** By the criterion `building`. */
  hazard: number;
  /** Absent while it is dry, as is the next. */
  class?: "some" | "severe" | "irreparable";
  collapse?: "wetting" | "partial" | "collapse";
  beyond_range: boolean;
  force_n: number;
  moment_n_m: number;
  /** Money, if it has a value. */
  damage?: number;
}

export interface ForceRow {
  structure: string;
  time_s: number;
  depth_m: number;
  hydrostatic_n: number;
  drag_n: number;
  total_n: number;
  moment_n_m: number;
  load_n_per_m: number;
}

export type ObjectState = "standing" | "carried" | "grounded" | "stopped" | "gone";

export interface ObjectRow {
  object: string;
  subject: string;
  state: ObjectState;
  from: [number, number];
  at: [number, number];
  speed_m_s: number;
  distance_m: number;
  /** When it first gave way. */
  swept_s?: number;
}

export interface ExposureRow {
  exposure: string;
  /** A class, or "all". */
  land_use: string;
  time_s: number;
  quantity: "loss_rate" | "damage" | "exposed" | "deaths";
  value: number;
}

export interface RouteOptions {
  /** When to leave (s). By default the last moment, or now if a way is open: that way holds for any earlier time. */
  time?: number;
}

export interface Route {
  /** "no_way" means none even on dry ground. */
  status: "open" | "closes" | "too_late" | "no_way";
  leave_by_s?: number;
  refuge?: string;
  /** East, north and time (s). */
  points?: [number, number, number][];
  length_m: number;
  duration_s: number;
  /** How far the start was moved to reach a way. That is neither timed nor checked. */
  offset_m: number;
  /** Danger that comes after this time is not known. */
  known_until_s: number;
  /** Show it with the route. */
  notice: string;
}

/** What a scenario has none of is left out. */
export interface ImpactSummary {
  criteria: { name: string; range: string; beyond_range_m2: number; caveat?: string }[];
  buildings?: {
    count: number;
    classes: Partial<Record<NonNullable<BuildingRow["class"]>, number>>;
    collapse: Partial<Record<NonNullable<BuildingRow["collapse"]>, number>>;
    beyond_range: number;
    damage?: number;
  };
  /** Each structure, at the instant of its greatest total force. */
  forces?: ForceRow[];
  objects?: Record<ObjectState | "count", number>;
  exposure?: ExposureRow[];
  evacuation?: {
    notice: string;
    subject: string;
    speed_m_s: number;
    must_leave_m2: number;
    cut_off_m2: number;
    too_late_m2: number;
    flooded_refuges: string[];
    /** From each of the scenario's starts, without their points. */
    routes: Record<string, Route>;
  };
}

/** By name: depths (m), and the shares of a value that they destroy. */
export type DamageCurves = Record<string, [number, number][]>;
