// The part of a scenario that shapes its triangles. docs/triangles.md explains it.

import type { FromFile, Named, Points } from "./scenario-words.ts";

export interface Meshing {
  /** A Selafin, Gmsh or 2dm file, whose triangles are laid on the terrain. @title File of triangles @file true */
  file?: string;
  /** Overrides the file's coordinate system. @title Coordinate system */
  crs?: string;
  /** @title Most triangles */
  cells?: number;
  /** @title Longest side @unit m */
  size?: number;
  /** By default, the terrain's cell size. @title Shortest side @unit m */
  min_size?: number;
  /** @title Least angle (degrees) */
  min_angle?: number;
  /** @title Leave buildings out, as holes */
  holes?: boolean;
  /** @title Small triangles take shorter steps */
  local_steps?: boolean;
  zone?: readonly MeshZone[];
  breakline?: readonly Breakline[];
}

/** An area with small triangles. */
export interface MeshZone extends Named {
  polygon: Points;
  /** @title Longest side @unit m */
  size?: number;
}

/** A line that the sides of triangles follow, such as a river's bank. */
export interface Breakline extends FromFile {
  line?: Points;
}
