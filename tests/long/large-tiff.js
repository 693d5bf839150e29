// A GeoTIFF of 10,000 × 10,000 cells and 400 MB that takes no time to make: most of it is a hole in the file, and reads as 0.

import { closeSync, ftruncateSync, openSync, writeSync } from "node:fs";

const [SIDE, TILE] = [10_000, 400];
const TILES = (SIDE / TILE) ** 2;
const TILE_BYTES = 4 * TILE * TILE;
const FIRST_TILE = 8192;
const TYPES = new Map([
  [Uint16Array, 3],
  [Uint32Array, 4],
  [Float64Array, 12],
]);

/** Its cells are 1 m, from (400000, 310000) on the British grid. The tile from (400800, 309600) is a table, 50 m high. */
export function writeLargeTiff(path) {
  const tags = {
    256: Uint32Array.of(SIDE),
    257: Uint32Array.of(SIDE),
    258: Uint16Array.of(32),
    259: Uint16Array.of(1),
    262: Uint16Array.of(1),
    277: Uint16Array.of(1),
    322: Uint16Array.of(TILE),
    323: Uint16Array.of(TILE),
    324: Uint32Array.from({ length: TILES }, (_, tile) => FIRST_TILE + tile * TILE_BYTES),
    325: new Uint32Array(TILES).fill(TILE_BYTES),
    339: Uint16Array.of(3),
    33550: Float64Array.of(1, 1, 0),
    33922: Float64Array.of(0, 0, 0, 400_000, 310_000, 0),
    34735: Uint16Array.of(1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, 27_700),
  };
  const header = Buffer.alloc(FIRST_TILE);
  header.set([0x49, 0x49, 42, 0, 8, 0, 0, 0, Object.keys(tags).length]);
  let free = 256;
  for (const [index, [tag, values]] of Object.entries(tags).entries()) {
    const entry = 10 + 12 * index;
    const inline = values.byteLength <= 4;
    header.writeUInt16LE(Number(tag), entry);
    header.writeUInt16LE(TYPES.get(values.constructor), entry + 2);
    header.writeUInt32LE(values.length, entry + 4);
    header.set(new Uint8Array(values.buffer), inline ? entry + 8 : free);
    if (inline) continue;
    header.writeUInt32LE(free, entry + 8);
    free += values.byteLength;
  }
  const file = openSync(path, "w");
  ftruncateSync(file, FIRST_TILE + TILES * TILE_BYTES);
  writeSync(file, header);
  writeSync(file, new Float32Array(TILE * TILE).fill(50), 0, TILE_BYTES, FIRST_TILE + (SIDE / TILE + 2) * TILE_BYTES);
  closeSync(file);
}
