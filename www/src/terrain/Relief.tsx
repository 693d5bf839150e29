import type { ImportedTerrain } from "floodstep";
import { useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../language/t.ts";
import { clamp } from "../ui/box.ts";
import { rgb } from "../views/scales.ts";

export const MISSING_COLOUR = "#e9a3cf";
const [LOW, HIGH, MISSING] = ["#a9c29a", "#f1e6cf", MISSING_COLOUR].map(rgb);
const LONGEST_SIDE = 2048;

/** Lit from the north-west, and tinted by height. Slopes are scaled by their mean, so that a plain shows as much as a gorge. */
function shade({ info: { width, height, min, max }, values }: ImportedTerrain): ImageData {
  const stride = Math.ceil(Math.max(width, height) / LONGEST_SIDE);
  const image = new ImageData(Math.ceil(width / stride), Math.ceil(height / stride));
  const rise = (cell: number) => (cell % width > 0 && values[cell] - values[cell - width - 1]) || 0;
  let total = 0;
  let sloping = 0;
  for (let cell = 0; cell < values.length; cell += 7) {
    total += Math.abs(rise(cell));
    sloping += Number(rise(cell) !== 0);
  }
  const steep = (3 * total) / sloping || 1;
  const { data, width: columns, height: rows } = image;
  for (let pixel = 0; pixel < columns * rows; pixel++) {
    const cell = (Math.floor(pixel / columns) * width + (pixel % columns)) * stride;
    const share = (values[cell] - min) / (max - min || 1);
    const light = 0.92 + 0.35 * clamp(rise(cell) / steep, -1, 0.4);
    for (let part = 0; part < 3; part++) {
      data[pixel * 4 + part] = Number.isNaN(share)
        ? MISSING[part]
        : (LOW[part] + share * (HIGH[part] - LOW[part])) * light;
    }
    data[pixel * 4 + 3] = 255;
  }
  return image;
}

export function Relief({ terrain }: { terrain: ImportedTerrain }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    if (!canvas.current) return;
    const image = shade(terrain);
    Object.assign(canvas.current, { width: image.width, height: image.height });
    canvas.current.getContext("2d")?.putImageData(image, 0, 0);
  }, [terrain]);
  return <canvas ref={canvas} role="img" aria-label={t`The terrain in shaded relief`} />;
}
