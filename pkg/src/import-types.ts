// The options and results of getting a terrain, from files or from open services.

import type { Diagnostic, FileContent, RasterInfo, Scenario, Services, TerrainSettings } from "./types.ts";

export interface LongCall {
  /** Is told the share of the work that is done, from 0 to 1. It never goes back. */
  onProgress?: (share: number) => void;
  signal?: AbortSignal;
}

export interface ImportOptions extends LongCall {
  /** Rasters, points, archives and their companions, by name. A browser reads a Blob in pieces, and never holds it. */
  files: Record<string, FileContent | Blob> | Map<string, FileContent | Blob>;
  settings?: TerrainSettings;
  /** Coarsens the cells until there are no more than this, as for a preview. Without it, too many are refused. */
  mostCells?: number;
}

export interface ImportedTerrain {
  info: RasterInfo;
  /** Metres, north row first; NaN where there is no data. */
  values: Float32Array<ArrayBuffer>;
  /** The same, as the `file` of a scenario's terrain. */
  geotiff: Uint8Array<ArrayBuffer>;
}

/** West, south, east and north, in degrees. */
export type Box = [west: number, south: number, east: number, north: number];

export interface FindOptions {
  name: string;
  services?: Partial<Services>;
  signal?: AbortSignal;
}

export interface PlaceOptions extends LongCall {
  box: readonly number[];
  title?: string;
  /** m. By default as fine as the terrain, up to 250,000 cells. */
  cellSize?: number;
  /** By default they are fetched, for cells of 10 m or less. */
  buildings?: boolean;
  services?: Partial<Services>;
}

export interface Place {
  /** Dry, for an hour. Its description says what such terrain cannot show. */
  scenario: Scenario;
  files: Record<string, Uint8Array<ArrayBuffer>>;
  /** To be shown wherever the flood is. */
  credits: string[];
  warnings: string[];
  /** The same warnings, with their codes. */
  warningDetails?: Diagnostic[];
}
