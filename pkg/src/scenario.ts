// A flood's description, in the shape of the TOML file. docs/scenario.md explains each key.
// The JSON Schema is made from these types, and the app's forms from that: `@title` is a key's label, `@unit` its unit,
// and `@file` marks the name of a file.

import type { DamageCurve, Evacuation, Exposure, Force, MovingObject, OwnCriterion } from "./scenario-impact.ts";
import type { Meshing } from "./scenario-mesh.ts";
import type * as network from "./scenario-network.ts";
import type { Dike, Pollutant, Sediment, Spill, Tank } from "./scenario-transport.ts";
import type { FromFile, Named, Point, Points, Series, Spread, Suggested, Time, Timed, Word } from "./scenario-words.ts";

export type * from "./scenario-impact.ts";
export type * from "./scenario-mesh.ts";
export type * from "./scenario-network.ts";
export type * from "./scenario-transport.ts";
export type { Point, Points, Series, Spread, Time, Timed };

/** Everything about a flood but the bytes of its files. */
export interface Scenario {
  /** Of this format: 1. */
  version: number;
  title?: string;
  description?: string;
  /** Of the data, to be shown with the flood. */
  credits?: readonly string[];
  /** The system of its points: the terrain file's own (the default), the grid's metres, or such as "EPSG:4326". */
  coordinates?: Suggested<"terrain" | "grid">;
  /** The time to simulate. */
  duration: Time;
  terrain: Terrain;
  roughness?: {
    /** @title Manning's n */
    manning: Spread;
  };
  land_use?: LandUse;
  /** @title Water at the start */
  initial?: Initial;
  edges?: Edges;
  rain?: Rain;
  /** @title Losses to soil and drains */
  losses?: Losses;
  physics?: Physics;
  solver?: Solver;
  /** @title Triangles */
  mesh?: Meshing;
  /** @title Cell model and drains */
  network?: network.Network;
  /** @title Factors */
  adjust?: network.Adjust;
  /** @title Results */
  output?: Output;
  inflow?: readonly Inflow[];
  boundary?: readonly Boundary[];
  earthwork?: readonly Earthwork[];
  building?: readonly Building[];
  levee?: readonly Levee[];
  dam?: readonly Levee[];
  breach?: readonly Breach[];
  gate?: readonly Gate[];
  pump?: readonly Pump[];
  culvert?: readonly network.Culvert[];
  bridge?: readonly network.Bridge[];
  /** @title Storage cell */
  cell?: readonly network.StorageCell[];
  /** @title Link between cells */
  link?: readonly network.CellLink[];
  /** @title Street inlet */
  inlet?: readonly network.Inlet[];
  gauge?: readonly Gauge[];
  section?: readonly Section[];
  /** @title Long profile */
  profile?: readonly network.Profile[];
  /** @title Own criterion */
  criterion?: readonly OwnCriterion[];
  force?: readonly Force[];
  /** @title Person or vehicle */
  object?: readonly MovingObject[];
  /** @title Something to lose */
  exposure?: readonly Exposure[];
  damage_curve?: readonly DamageCurve[];
  evacuation?: Evacuation;
  sediment?: Sediment;
  /** @title Dike in a flume */
  dike?: Dike;
  pollutant?: readonly Pollutant[];
  spill?: readonly Spill[];
  tank?: readonly Tank[];
}

export interface TerrainSettings {
  /** Such as "EPSG:27700", or the text of a .prj file. Like the units, it overrides what the files say. @title Coordinate system */
  crs?: string;
  /** @title Unit of distances */
  horizontal_unit?: Suggested<"m" | "ft" | "us-ft">;
  /** @title Unit of heights */
  vertical_unit?: Suggested<"m" | "cm" | "mm" | "ft" | "us-ft">;
  /** A further value that means no data. @title Value that means no data */
  nodata?: number;
  /** Resamples the terrain. @unit m */
  cell_size?: number;
  /** West, south, east and north, in the files' own coordinates or those of `crop_crs`. @title Crop: west, south, east, north */
  crop?: readonly number[];
  /** "grid" is the metres of the terrain as it would be with no crop. @title Coordinate system of the crop */
  crop_crs?: Suggested<"grid">;
  /** A vector file of the polygons to model. @title The area to model @file true */
  area?: string;
  /** The most cells in a hole that is filled. @title Largest hole to fill (cells) */
  fill_holes?: number;
}

export interface Terrain extends TerrainSettings {
  /** A terrain file, or a list of tiles. Cells without data are walls. @file true */
  file: string | readonly string[];
}

/** Records the water in the cell under a point. */
export interface Gauge extends FromFile {
  at?: Point;
  name_field?: string;
}

/** Records the flow through a line, positive to the right of someone who walks along it. */
export interface Section extends Named {
  line: Points;
}

export interface LandArea extends FromFile {
  polygon?: Points;
  /** The name of a class of land use. */
  class?: string;
  class_field?: string;
}

/** A table of time and value. Each setting overrides its header: see docs/series.md. */
export interface SeriesFile {
  /** @file true */
  file: string;
  /** A heading, or a number from 1. */
  column?: string | number;
  /** Such as "cfs". Rain in "mm" is a depth, and in "mm/h" an intensity. */
  unit?: string;
  time_unit?: Suggested<"s" | "min" | "h" | "d">;
  dates?: Word<"day_first" | "month_first">;
  /** Whether depths of rain are the total so far. @title A running total */
  cumulative?: boolean;
}

/** A design storm. */
export interface Storm {
  /** @unit mm */
  depth: number;
  duration: Time;
  profile?: Word<"uniform" | "triangular" | "summer" | "winter" | "scs_type_2">;
  start?: Time;
}

export interface LandUse {
  /** A raster of class codes. @file true */
  file?: string;
  class?: readonly LandUseClass[];
  area?: readonly LandArea[];
}

export interface LandUseClass {
  /** A built-in name brings its roughness. */
  name: string;
  /** Its value in the raster. */
  code?: number;
  /** @title Manning's n */
  manning?: number;
  /** @title Losses to soil and drains */
  losses?: Losses;
}

/** Water that is taken out for good. Choose one of `rate`, `green_ampt` and `curve_number`. */
export interface Losses {
  /** What soaks in at once. @title Initial loss @unit mm */
  initial?: number;
  /** @unit mm/h */
  rate?: number;
  /** The NRCS method. */
  curve_number?: number;
  /** @title Green and Ampt */
  green_ampt?: {
    /** @unit mm/h */
    conductivity: number;
    /** @unit mm */
    suction: number;
    /** The share of the soil's volume that can still take water. */
    deficit: number;
  };
}

export interface Initial {
  /** @unit m */
  depth?: Spread;
  /** @unit m */
  level?: Spread;
  /** @title Velocity east @unit m/s */
  u?: Spread;
  /** @title Velocity north @unit m/s */
  v?: Spread;
  /** @title Lake */
  water?: readonly InitialWater[];
}

/** Fills a polygon, or all that water would reach from a point. */
export interface InitialWater extends Named {
  /** @unit m */
  level: number;
  polygon?: Points;
  at?: Point;
}

/** "open" lets water leave, and never enter. */
export type Edge = Word<"open" | "wall"> | Boundary;

export interface Edges {
  all?: Edge;
  north?: Edge;
  south?: Edge;
  east?: Edge;
  west?: Edge;
  /** @title Where the data ends */
  no_data?: Word<"open" | "wall">;
}

export interface Rain {
  /** For ground in no zone. @unit mm/h */
  intensity?: Series;
  /** A raster that multiplies the intensity. @file true */
  factor?: string;
  /** A raster of zone codes. @file true */
  zones?: string;
  zone?: readonly RainZone[];
}

export interface RainZone extends Named, Timed {
  polygon?: Points;
  code?: number;
  /** @unit mm/h */
  intensity: Series;
}

/** Water that wells up `at` a point, or enters with momentum along a `line`. */
export interface Inflow extends Named, Timed {
  at?: Point;
  /** @unit m */
  radius?: number;
  line?: Points;
  /** A point on the side of the line that the water heads for. */
  towards?: Point;
  /** @unit m³/s */
  discharge: Series;
}

/** One condition, on a side of the map or along a `line` on its outline. */
export interface Boundary extends Named, Timed {
  line?: Points;
  type?: Word<"open" | "wall">;
  /** Held exactly, so waves reflect. @unit m */
  level?: Series;
  /** Inwards. @unit m³/s */
  discharge?: Series;
  /** A file's name, or rows of level (m) and outward discharge (m³/s). @title Rating curve */
  rating?: Series;
  /** Of the water's surface, for outflow at normal depth. */
  slope?: number;
  /** The level of the sea outside. @unit m */
  tide?: Series;
  /** The level of an incoming wave. @unit m */
  wave?: Series;
}

export interface Earthwork extends Named, Timed {
  polygon: Points;
  /** Negative to dig. @title Raise by @unit m */
  raise?: number;
  /** Flattens the ground to this. @unit m */
  level?: number;
  /** @title Manning's n */
  manning?: number;
}

export interface Building extends FromFile, Timed {
  polygon?: Points;
  name_field?: string;
  height_field?: string;
  /** Of a solid block; 6 by default. @unit m */
  height?: number;
  /** In place of a height: rough ground that water passes through. @title Manning's n */
  manning?: number;
  /** Money, which is lost by a depth-damage `curve`. */
  value?: number;
  value_field?: string;
  /** @title Depth-damage curve */
  curve?: string;
}

/** A levee, a wall or a dam. */
export interface Levee extends FromFile, Timed {
  line?: Points;
  name_field?: string;
  crest_field?: string;
  height_field?: string;
  /** @title Level of the crest @unit m */
  crest?: number;
  /** Above the ground. @unit m */
  height?: number;
  /** From toe to toe of an embankment that is part of the terrain, which a breach then cuts. @unit m */
  thickness?: number;
  /** C in q = C H^1.5, in m^½/s. */
  weir_coefficient?: number;
  /** It is of loose earth, which the water that overtops it cuts. */
  erodible?: boolean;
}

export interface Breach extends Named {
  at: Point;
  /** @title Begins at */
  time?: Time;
  /** @title Or when the water reaches @unit m */
  level?: number;
  /** At half its height; Froehlich's by default. @unit m */
  width?: number;
  /** @title Level of its floor @unit m */
  bottom?: number;
  /** Horizontal metres for each vertical one. */
  side_slope?: number;
  /** Froehlich's by default. @title Time to form */
  duration?: Time;
}

/** A sluice gate in a levee or a dam. */
export interface Gate extends Named, Timed {
  at: Point;
  /** @unit m */
  width: number;
  /** @title Level of its sill @unit m */
  sill?: number;
  /** The height of the gap. @unit m */
  opening?: Series;
  /** @unit m */
  open_level?: number;
  /** @unit m */
  close_level?: number;
  /** Where those levels are read. */
  sensor?: Point;
}

export interface Pump extends Named, Timed {
  /** @title Intake */
  from: Point;
  /** Without it, the water leaves the model. @title Outlet */
  to?: Point;
  /** @unit m³/s */
  discharge: Series;
  /** @unit m */
  start_level?: number;
  /** @unit m */
  stop_level?: number;
  sensor?: Point;
}

export interface Physics {
  /** @unit m²/s */
  eddy_viscosity?: number;
  /** Times depth and shear velocity. */
  eddy_coefficient?: number;
  /** Degrees north, for the Coriolis force. */
  latitude?: number;
}

export interface Solver {
  /** @title Cells */
  mesh?: Word<"raster" | "triangles" | "cells">;
  flux?: Word<"roe" | "hllc" | "fvs">;
  limiter?: Word<"minmod" | "van_leer" | "mc">;
  /** 1 or 2. */
  order?: number;
  /** @title Courant number */
  courant?: number;
  /** Shallower water has no velocity. @title Least depth that moves @unit m */
  min_depth?: number;
}

export interface Output {
  /** Between the rows of gauges and sections. */
  interval?: Time;
  /** @title Keep maxima */
  maxima?: boolean;
  /** The criteria whose maximum is kept. */
  hazards?: readonly string[];
  /** `false` reproduces the papers. @title Count deep, still water as a danger */
  depth_limit?: boolean;
  /** @title Depth that counts as flooded @unit m */
  flood_depth?: number;
  /** The time over which the rate of rise is taken. */
  rise_window?: Time;
  /** Times at which to keep maps of depth and speed. */
  snapshots?: readonly Time[];
  formats?: readonly Format[];
  /** The layers to write as rasters; or ["all"]. */
  layers?: readonly string[];
  history_interval?: Time;
  history_layers?: readonly string[];
}

/** A kind of file that a run can write: see docs/exports.md. */
export type Format = Word<
  "geotiff" | "ascii" | "geojson" | "geojson_wgs84" | "qgis" | "netcdf" | "ugrid" | "ledger" | "gauge_hazards"
>;
