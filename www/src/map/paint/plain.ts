// The map without WebGL2: the same colours on a plain canvas, a pixel a cell, and fewer where the grid is large.

import type { Grid, Simulation } from "floodstep";
import type { Frame, Ground } from "../../flood/frame.ts";
import { colourTable, shareOf } from "../../views/scales.ts";
import { filmDepth, scaleOf } from "../../views/views.ts";
import { COVER_COLOURS, coverOf } from "./covers.ts";
import { type Painter, resize } from "./painter.ts";

/** Few enough to colour between two frames. */
const MOST_PIXELS = 200_000;

/** Sets the RGBA at `offset` for one cell. Untouched pixels are clear. */
type Brush = (cell: number, pixels: Uint8ClampedArray, offset: number) => void;

function plainPainter<Content>(
  grid: Grid,
  mostPixels: number,
  brushFor: (content: Content) => Brush,
): Painter<Content> {
  const [canvas, picture] = [document.createElement("canvas"), document.createElement("canvas")];
  const stride = Math.ceil(Math.sqrt((grid.width * grid.height) / mostPixels));
  picture.width = Math.ceil(grid.width / stride);
  picture.height = Math.ceil(grid.height / stride);
  return {
    canvas,
    update(content) {
      const [brush, image] = [brushFor(content), new ImageData(picture.width, picture.height)];
      const { width, height, data } = image;
      for (let row = 0; row < height; row++) {
        for (let column = 0; column < width; column++) {
          brush((row * grid.width + column) * stride, data, (row * width + column) * 4);
        }
      }
      picture.getContext("2d")?.putImageData(image, 0, 0);
    },
    draw(viewport) {
      const { left, top, right } = viewport;
      resize(canvas, viewport);
      const context = canvas.getContext("2d");
      const pixels = canvas.width / (right - left);
      context?.clearRect(0, 0, canvas.width, canvas.height);
      context?.drawImage(picture, -left * pixels, -top * pixels, grid.width * pixels, grid.height * pixels);
    },
    dispose() {},
  };
}

export function plainGround({ grid, landClasses }: Simulation, mostPixels = MOST_PIXELS): Painter<Ground> {
  const covers = new Map(landClasses.map((landClass) => [landClass.code, coverOf(landClass)]));
  return plainPainter(grid, mostPixels, ({ bed, landUse }) => (cell, pixels, offset) => {
    if (Number.isNaN(bed[cell])) return;
    const towardsSun = (bed[cell] - bed[cell - grid.width - 1]) / grid.cellSize || 0;
    const light = 1 + Math.max(-0.3, Math.min(0.06, towardsSun * 0.6));
    const colour = COVER_COLOURS[covers.get(landUse?.[cell] ?? Number.NaN) ?? 0];
    for (let part = 0; part < 3; part++) pixels[offset + part] = colour[part] * light;
    pixels[offset + 3] = 255;
  });
}

export function plainWater({ grid }: Simulation, mostPixels = MOST_PIXELS): Painter<Frame> {
  return plainPainter(grid, mostPixels, (frame) => {
    const { values, depths } = frame;
    const [scale, film] = [scaleOf(frame, grid), filmDepth(grid)];
    const table = colourTable(scale);
    return (cell, pixels, offset) => {
      if (Number.isNaN(values[cell]) || (depths && !(depths[cell] >= film))) return;
      const entry = Math.floor(shareOf(scale, values[cell], depths?.[cell]) * 256) * 4;
      for (let part = 0; part < 3; part++) pixels[offset + part] = table[entry + part];
      pixels[offset + 3] = depths && depths[cell] < 2 * film ? 160 : 235;
    };
  });
}
