// The parts of a scenario that the water moves: ground and pollutants. docs/sediment.md explains them.

import type { Named, Point, Points, Spread, Time, Timed, Word } from "./scenario-words.ts";

/** Ground that the water can move. docs/sediment.md has the models, and their limits. */
export interface Sediment {
  model?: Word<"coupled" | "exner">;
  /** In metres: sand of 2 mm is 0.002. @title Diameter of the grains @unit m */
  diameter?: number;
  /** Their shares sum to one. */
  fractions?: readonly {
    /** @title Diameter of the grains @unit m */
    diameter: number;
    share: number;
  }[];
  porosity?: number;
  /** Of the grains. @unit kg/m³ */
  density?: number;
  formula?: Word<"wu" | "wu_baosheng" | "meyer_peter_muller" | "engelund_hansen" | "einstein_brown">;
  /** Over a floor that cannot be eroded. @title Thickness of the loose ground @unit m */
  thickness?: Spread;
  /** By default, buildings and roads. @title Land that does not erode */
  hard?: readonly string[];
  /** @unit m */
  active_layer?: number;
  /** At 90, banks do not slump. @title Angle of repose (degrees) */
  repose?: number;
  suspended_adaptation?: number;
  bed_load_adaptation?: number;
  /** @unit m */
  adaptation_length?: number;
  /** @unit m²/s */
  diffusion?: number;
  source?: readonly Supply[];
}

/** What the water of an inflow, an edge or the rain brings with it. */
export interface Supply extends Timed {
  /** As in the ledger: an inflow's name, "rain", or such as "west edge". @title The water that brings it */
  water: string;
  /** @unit kg/m³ */
  concentration: number;
}

/** A dike by one of Cantero 2019's models of one dimension, from west to east. */
export interface Dike {
  model: Word<"exner" | "granular" | "non_hydrostatic">;
  /** With this, a trapezoid is built on the terrain. Without it, the terrain is the dike. @unit m */
  height?: number;
  /** From the west edge to its upstream toe. @unit m */
  distance?: number;
  /** @unit m */
  crest_length?: number;
  /** Horizontal metres for each vertical one. */
  side_slope?: number;
  /** @title Friction on the floor (degrees) */
  bed_friction?: number;
  /** @title Internal friction (degrees) */
  internal_friction?: number;
}

export interface Pollutant {
  /** Letters, digits, `_` and `-`. Its maps are named after it. */
  name: string;
  /** Within `polygon`, if that is given. @title In the first water @unit kg/m³ */
  initial?: Spread;
  polygon?: Points;
  /** @unit m²/s */
  diffusion?: number;
  half_life?: Time;
  /** @title Settling speed @unit m/s */
  settling?: number;
  /** The concentration at which it counts as having arrived. @unit kg/m³ */
  threshold?: number;
  source?: readonly Supply[];
}

interface Release extends Named {
  /** Needed only if there are several. */
  pollutant?: string;
  at: Point;
  /** @unit m */
  radius?: number;
  /** @unit kg */
  mass: number;
  /** @title Time to empty */
  duration?: Time;
}

export interface Spill extends Release {
  /** @title Begins at */
  time?: Time;
}

/** A spill that begins when the water at it passes any of its limits. */
export interface Tank extends Release {
  /** @title Fails at this depth @unit m */
  depth?: number;
  /** @title Fails at this speed @unit m/s */
  speed?: number;
  /** @title Fails at this depth times speed @unit m²/s */
  unit_discharge?: number;
}
