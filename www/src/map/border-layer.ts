import Shape from "ol/Feature.js";
import MultiLineString from "ol/geom/MultiLineString.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { Stroke, Style } from "ol/style.js";
import type { Flood } from "../flood/flood.ts";

/** The borders of the cell model's storage cells, each straight run as one line. */
export async function borderLayer({ sim }: Flood): Promise<VectorLayer> {
  const [{ values }, { width, height, cellSize, west, north }] = [await sim.read("storage_cell"), sim.grid];
  const lines: number[][][] = [];
  const trace = (count: number, length: number, cell: (line: number, step: number) => number, turned: boolean) => {
    const corner = (line: number, step: number) =>
      turned ? [west + line * cellSize, north - step * cellSize] : [west + step * cellSize, north - line * cellSize];
    for (let line = 1; line < count; line++) {
      let start = -1;
      for (let step = 0; step <= length; step++) {
        const parts = step < length && Math.abs(values[cell(line, step)] - values[cell(line - 1, step)]) > 0;
        if (!parts && start >= 0) lines.push([corner(line, start), corner(line, step)]);
        start = parts ? (start < 0 ? step : start) : -1;
      }
    }
  };
  trace(height, width, (row, column) => row * width + column, false);
  trace(width, height, (column, row) => row * width + column, true);
  return new VectorLayer({
    className: "mesh",
    source: new VectorSource({ features: [new Shape(new MultiLineString(lines))] }),
    style: new Style({ stroke: new Stroke({ color: "#1d273033", width: 0.75 }) }),
  });
}
