// Maps, as the engine reads them, and the differences between them.

import type { CreateOptions, Layer } from "floodstep";

/** The package may not be built yet when this file is loaded. */
export const loadPackage = () => import("floodstep");

/** A flood's layers before its first step. */
export async function firstLayers(options: CreateOptions, names: string[]): Promise<Layer[]> {
  const { Simulation } = await loadPackage();
  const simulation = await Simulation.create({ ...options, threads: 1 });
  return Promise.all(names.map((name) => simulation.read(name))).finally(() => simulation.dispose());
}

/** Reads a GeoTIFF, by loading it as a terrain. */
export async function readMap(bytes: Uint8Array): Promise<Layer> {
  const scenario = { version: 1, duration: 1, terrain: { file: "map.tif" } };
  return (await firstLayers({ scenario, files: { "map.tif": bytes } }, ["bed"]))[0];
}

export function floats(bytes: Uint8Array): Float32Array<ArrayBuffer> {
  return new Float32Array(new Uint8Array(bytes).buffer);
}

/** The means of squares of `side` cells; NaN for a square that is not wholly on the terrain. */
export function squareMeans({ values, width, height }: Layer, side: number): Float64Array {
  const means = new Float64Array((width / side) * (height / side));
  values.forEach((value, cell) => {
    const [row, column] = [Math.floor(cell / width / side), Math.floor((cell % width) / side)];
    means[row * (width / side) + column] += value / side ** 2;
  });
  return means;
}

/** The mean of |a - b| over the places where `counts` holds. */
export function meanDifference(a: ArrayLike<number>, b: ArrayLike<number>, counts = (_place: number) => true): number {
  const differences = Array.from(a, (value, place) => Math.abs(value - b[place])).filter((_, place) => counts(place));
  return differences.reduce((sum, difference) => sum + difference, 0) / differences.length;
}

export function haveSameBits(a: Layer, b: Layer): boolean {
  return a.values.length === b.values.length && a.values.every((value, cell) => Object.is(value, b.values[cell]));
}
