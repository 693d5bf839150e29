// The parts of a scenario that make a network of storage cells. docs/networks.md explains them.

import type { FromFile, Named, Point, Points, Series, Time, Word } from "./scenario-words.ts";

export interface Network {
  /** About how many the whole terrain is divided into, where no polygon covers it. @title Storage cells */
  cells?: number;
  /** @title Longest step */
  step?: Time;
}

/** A junction, manhole, tank or reservoir `at` a point; or, in the cell model, a part of the ground. */
export interface StorageCell extends FromFile {
  at?: Point;
  polygon?: Points;
  name_field?: string;
  /** A level. By default, the ground's. @unit m */
  bottom?: number;
  /** In plan. @unit m² */
  area?: number;
  /** Rows of level (m) and volume (m³), from a volume of zero. @title Level and volume */
  volumes?: Points;
  /** @unit m */
  initial_level?: number;
  /** @title Held at the level @unit m */
  level?: Series;
  /** @title Inflow @unit m³/s */
  discharge?: Series;
  /** Rows of level and outward discharge. @title Rating curve */
  rating?: Series;
  /** Water that reaches it falls freely out of the model. */
  outfall?: boolean;
  /** The area whose rain it takes. @unit m² */
  catchment?: number;
  /** @title Open to the street */
  manhole?: boolean;
  /** @title Overflows and is lost above @unit m */
  top?: number;
}

/** A cell's name, or a point on the ground. */
export type End = string | Point;

/** What links and culverts both have. */
export interface Passage extends Named {
  /** @unit m */
  diameter?: number;
  /** @unit m */
  width?: number;
  /** @unit m */
  height?: number;
  /** By default, the distance between its ends. @unit m */
  length?: number;
  /** @title Manning's n */
  manning?: number;
  /** The levels (m) of its floor at its two ends. @title Floor levels (m) @minItems 2 @maxItems 2 */
  inverts?: readonly number[];
  barrels?: number;
  /** It stops any flow back. @title Flap gate */
  flap?: boolean;
  /** From 0 to 1. @title Share blocked */
  blockage?: number;
}

export interface CellLink extends Passage {
  from: End;
  to: End;
  /** By default, its keys tell. */
  type?: Word<"river" | "kinematic" | "weir" | "inertial" | "loss" | "conduit" | "orifice">;
  /** Horizontal metres for each vertical one. */
  side_slope?: number;
  /** For a loss: the width at `to`. @unit m */
  end_width?: number;
  /** The level of a weir's crest, or of the floor of an orifice or a loss. @unit m */
  crest?: number;
  coefficient?: number;
  /** @title Velocity heads lost */
  loss?: number;
  /** For a kinematic link: rows of level and discharge. @title Rating curve */
  rating?: Series;
}

export interface Culvert extends Passage {
  from: Point;
  to: Point;
  /** @title Entrance */
  inlet?: Word<
    | "square_edge"
    | "groove"
    | "groove_projecting"
    | "metal_headwall"
    | "metal_mitred"
    | "metal_projecting"
    | "flared_wingwalls"
    | "parallel_wingwalls"
  >;
}

/** A grate in the street, which both swallows and spills. */
export interface Inlet extends Named {
  at: Point;
  /** A cell's name. By default, the nearest. @title Drains to */
  to?: string;
  /** @unit m */
  length?: number;
  /** @unit m */
  width?: number;
  /** From 0 to 1. @title Share blocked */
  blockage?: number;
}

export interface Bridge extends Named {
  /** Along the deck, across the flow. */
  line: Points;
  /** @title Level of its underside @unit m */
  soffit: number;
  /** @title Level of its top @unit m */
  deck?: number;
  /** By piers and debris, from 0 to 1. @title Share blocked */
  blockage?: number;
}

/** A line along which peak levels are plotted. */
export interface Profile extends Named {
  line: Points;
}

/** Factors on the whole scenario. */
export interface Adjust {
  rain?: number;
  /** @title Inflows */
  discharge?: number;
  roughness?: number;
}
