// The parts of a scenario that judge what stands in the water. docs/danger.md and docs/impact.md explain them.

import type { FromFile, Named, Point, Points, Spread, Time, Word } from "./scenario-words.ts";

/** A person or a vehicle that is `like` a built-in one, with other figures; or a table of `classes`. */
export interface OwnCriterion extends Named {
  label?: string;
  /** @title By the formula for */
  like?: string;
  /** @unit m */
  height?: number;
  /** @unit kg */
  mass?: number;
  build?: Word<"chinese" | "european">;
  /** The deepest still water that a person can stand in. @title Greatest depth @unit m */
  max_depth?: number;
  /** @unit m */
  length?: number;
  /** @unit m */
  width?: number;
  /** @unit m */
  floating_depth?: number;
  alpha?: number;
  beta?: number;
  /** The most that each allows, from the least danger up. The last has no limits. */
  classes?: readonly OwnClass[];
}

export interface OwnClass {
  name: string;
  /** @unit m */
  depth?: number;
  /** @unit m/s */
  speed?: number;
  /** @title Depth × speed @unit m²/s */
  product?: number;
}

/** A wall, a building or a tank whose load is recorded. */
export interface Force extends Named {
  line?: Points;
  polygon?: Points;
  at?: Point;
  /** @unit m */
  radius?: number;
  /** @unit m */
  height?: number;
  drag_coefficient?: number;
}

/** A person or a vehicle `at` a point, or a scatter of `count`. */
export interface MovingObject extends Named {
  /** The name of a criterion. */
  subject: string;
  at?: Point;
  count?: number;
  polygon?: Points;
  land_use?: readonly string[];
  /** If absent it is drawn once, and `Simulation.scenario` has it. */
  seed?: number;
  /** When it is put down. @title There from */
  time?: Time;
}

/** Something to lose: a `subject`, a `value` or a `population`. */
export interface Exposure extends Named {
  land_use?: readonly string[];
  subject?: string;
  /** Money. @title Value of a square metre */
  value?: Spread;
  /** @title Depth-damage curve */
  curve?: string;
  /** @title People a square kilometre */
  population?: Spread;
}

export interface DamageCurve {
  name: string;
  /** Each is a depth (m), and the share of a value that it destroys. @title Depth in metres, and share lost */
  points: Points;
}

export interface Evacuation {
  /** @title Who leaves */
  subject?: string;
  /** @unit m/s */
  speed?: number;
  /** @title Hazard at which ground closes */
  limit?: number;
  /** Rise over run. @title Steepest slope */
  max_slope?: number;
  /** The classes of land that count as roads. */
  land_use?: readonly string[];
  road?: readonly Road[];
  refuge?: readonly Refuge[];
  start?: readonly Start[];
}

export interface Road extends FromFile {
  line?: Points;
}

export interface Refuge extends Named {
  at?: Point;
  /** @unit m */
  radius?: number;
  polygon?: Points;
}

/** A route to write. */
export interface Start extends Named {
  at: Point;
  /** By default, the last moment. @title Leaves at */
  time?: Time;
}
