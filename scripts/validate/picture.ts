// A map of depth as a small PNG, to embed in a figure.

import { encode } from "fast-png";
import { range } from "./numbers.ts";
import type { Raster } from "./raster.ts";

const BLUES = 8;
/** Outside the terrain, dry, then from shallow to deep. */
const PALETTE = [
  [255, 255, 255],
  [236, 232, 224],
  ...range(BLUES).map((step) => [190 - 26 * step, 220 - 24 * step, 240 - 18 * step]),
];

/** A data URL. Shades go with the root of depth, and less than a hundredth of `deepest` (m) shows as dry. */
export function depthPicture({ grid, values }: Raster, deepest: number): string {
  const shade = (depth: number) => {
    if (Number.isNaN(depth)) return 0;
    return depth < deepest / 100 ? 1 : 2 + Math.min(BLUES - 1, Math.floor(BLUES * Math.sqrt(depth / deepest)));
  };
  const image = { width: grid.width, height: grid.height, data: Uint8Array.from(values, shade), channels: 1 };
  const png = encode({ ...image, palette: PALETTE }, { zlib: { level: 9 } });
  return `data:image/png;base64,${Buffer.from(png).toString("base64")}`;
}
