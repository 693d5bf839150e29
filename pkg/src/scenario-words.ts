// The plain values of a scenario.

import type { SeriesFile, Storm } from "./scenario.ts";

/** East and north, in the terrain's own coordinate system. @minItems 2 @maxItems 2 */
export type Point = readonly number[];
/** A line, or a polygon, which closes itself. */
export type Points = readonly Point[];
/** Seconds, or text such as "90min". */
export type Time = number | string;
/** One number for the whole run, a file's name, rows of time and value, a file with settings, or a design storm. */
export type Series = number | string | readonly (readonly Time[])[] | SeriesFile | Storm;
/** One number for the whole terrain, or a raster's name. */
export type Spread = number | string;
/** Editors suggest the known words, and the engine refuses any other. Plain strings pass, as from JSON or a form. */
export type Word<Known extends string> = Known | (string & {});
/** As `Word`, where the engine takes other words too. */
export type Suggested<Known extends string> = Known | (string & {});

export interface Named {
  /** For messages, the map and the results. */
  name?: string;
}

/** Something that may stand for only a part of the run. */
export interface Timed {
  /** When it appears. By default it is there from the start. @title There from */
  time?: Time;
  /** When it is gone. @title There until */
  until?: Time;
}

/** An entry that may take its shapes from GeoJSON or a shapefile, in place of one of its own. */
export interface FromFile extends Named {
  /** @title File of shapes @file true */
  file?: string;
  /** Overrides the file's coordinate system. @title Coordinate system */
  crs?: string;
}
