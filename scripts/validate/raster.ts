// Grids of values: made for a case's inputs, and read from its results.

import { readFile } from "node:fs/promises";
import { fromArrayBuffer } from "geotiff";
import { type Point, range } from "./numbers.ts";

const NODATA = -9999;

export interface Grid {
  west: number;
  south: number;
  width: number;
  height: number;
  cellSize: number;
}

export interface Cell {
  x: number;
  y: number;
  value: number;
}

/** The grid of square cells that covers a rectangle. */
export function gridOver([west, south]: Point, [east, north]: Point, cellSize: number): Grid {
  const count = (length: number) => Math.ceil(length / cellSize - 1e-9);
  return { west, south, width: count(east - west), height: count(north - south), cellSize };
}

function centre({ west, south, width, height, cellSize }: Grid, cell: number): Point {
  return [west + ((cell % width) + 0.5) * cellSize, south + (height - Math.floor(cell / width) - 0.5) * cellSize];
}

export class Raster {
  /** `values` has the north row first, and NaN for no data. */
  constructor(
    readonly grid: Grid,
    readonly values: number[],
  ) {}

  /** A function's values at the cells' centres. */
  static of(grid: Grid, value: (x: number, y: number) => number): Raster {
    const values = range(grid.width * grid.height).map((cell) => value(...centre(grid, cell)));
    return new Raster(grid, values);
  }

  static async fromGeoTiff(path: string): Promise<Raster> {
    const image = await (await fromArrayBuffer(new Uint8Array(await readFile(path)).buffer)).getImage();
    const [west, south] = image.getBoundingBox();
    const grid = {
      west,
      south,
      width: image.getWidth(),
      height: image.getHeight(),
      cellSize: image.getResolution()[0],
    };
    const stored = await image.readRasters({ interleave: true });
    const values = Array.from(stored, (value) => (value === NODATA ? Number.NaN : value));
    return new Raster(grid, values);
  }

  /** Reads the cases' own ESRI ASCII grids, all of which have the six usual lines of header. */
  static fromAscii(text: string): Raster {
    const words = text.trim().split(/\s+/).map(Number);
    const [width, height, west, south, cellSize, nodata] = range(6).map((line) => words[2 * line + 1]);
    const values = words.slice(12).map((value) => (value === nodata ? Number.NaN : value));
    if (values.length !== width * height)
      throw new Error(`a grid of ${width} × ${height} has ${values.length} values.`);
    return new Raster({ west, south, width, height, cellSize }, values);
  }

  toAscii(): string {
    const { west, south, width, height, cellSize } = this.grid;
    const header = { ncols: width, nrows: height, xllcorner: west, yllcorner: south, cellsize: cellSize };
    const word = (value: number) => (Number.isNaN(value) ? NODATA : Number(value.toPrecision(9)));
    const row = (index: number) => this.values.slice(index * width, (index + 1) * width).map(word);
    const lines = [...Object.entries(header), ["NODATA_value", NODATA], ...range(height).map(row)];
    return `${lines.map((line) => line.join(" ")).join("\n")}\n`;
  }

  /** The value in the cell that holds a point. */
  at(x: number, y: number): number {
    const { west, south, width, height, cellSize } = this.grid;
    const [column, row] = [Math.floor((x - west) / cellSize), Math.floor(height - (y - south) / cellSize)];
    return column >= 0 && column < width && row >= 0 && row < height ? this.values[row * width + column] : Number.NaN;
  }

  /** The cells that have data. */
  cells(): Cell[] {
    return this.values.flatMap((value, cell) => {
      const [x, y] = centre(this.grid, cell);
      return Number.isNaN(value) ? [] : [{ x, y, value }];
    });
  }

  /** x and value along the middle row. */
  profile(): Point[] {
    const first = Math.floor(this.grid.height / 2) * this.grid.width;
    return range(this.grid.width).map((column) => [centre(this.grid, column)[0], this.values[first + column]]);
  }
}
