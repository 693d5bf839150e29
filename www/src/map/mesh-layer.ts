// The triangles that the water is on.

import type { Mesh } from "floodstep";
import type { Extent } from "ol/extent.js";
import ImageLayer from "ol/layer/Image.js";
import ImageCanvas from "ol/source/ImageCanvas.js";

/** Triangles with shorter sides (px) would hide the map, so they fade. */
const CLEAR_SIDE = 12;
/** A canvas is slow with one very long path. */
const BATCH = 500;
const SHADES = 4;

function paint({ nodes, triangles }: Mesh, view: Extent, resolution: number, ratio: number, [width, height]: number[]) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  // On the processor: a graphics driver is slow with many small shapes.
  const context = canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
  const scale = ratio / resolution;
  const pixels = nodes.map((value, index) => (index % 2 ? view[3] - value : value - view[0]) * scale);
  const shades = Array.from({ length: SHADES }, (): number[] => []);
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b] = [2 * triangles[first], 2 * triangles[first + 1]];
    const side = Math.hypot(pixels[a] - pixels[b], pixels[a + 1] - pixels[b + 1]);
    const isInView =
      Math.abs(pixels[a] - width / 2) < width / 2 + 4 * side &&
      Math.abs(pixels[a + 1] - height / 2) < height / 2 + 4 * side;
    if (isInView && side > ratio)
      shades[Math.min(SHADES - 1, Math.floor((SHADES * side) / (CLEAR_SIDE * ratio)))].push(first);
  }
  Object.assign(context, { strokeStyle: "#1d2730", lineWidth: 0.6 * ratio });
  for (const [shade, firsts] of shades.entries()) {
    context.globalAlpha = (0.3 * (shade + 1)) / SHADES;
    for (let start = 0; start < firsts.length; start += BATCH) {
      context.beginPath();
      for (const first of firsts.slice(start, start + BATCH)) {
        const [a, b, c] = triangles.subarray(first, first + 3);
        context.moveTo(pixels[2 * c], pixels[2 * c + 1]);
        for (const node of [a, b, c]) context.lineTo(pixels[2 * node], pixels[2 * node + 1]);
      }
      context.stroke();
    }
  }
  return canvas;
}

/** It is painted again only when the map has come to rest. */
export class MeshLayer extends ImageLayer<ImageCanvas> {
  constructor(mesh: Mesh) {
    super({ className: "mesh" });
    const canvasFunction = (...view: [Extent, number, number, number[], unknown]) =>
      paint(mesh, view[0], view[1], view[2], view[3]);
    this.setSource(new ImageCanvas({ ratio: 1, canvasFunction }));
  }
}
