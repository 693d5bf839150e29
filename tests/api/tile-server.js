// Stands in for the open services, on this machine: Terrarium tiles, TileJSON, vector tiles and a geocoder.

import { createServer } from "node:http";
import { encode } from "fast-png";

const RADIUS = 6378137;
const WORLD = 2 * Math.PI * RADIUS;

/** A town that does not exist. Its ground is a valley that falls to the south. */
export const TOWN = { name: "Testbury", at: [-1.61, 54.975], box: [-1.616, 54.972, -1.604, 54.978] };

export function groundAt(longitude, latitude) {
  const [east, north] = [(longitude - TOWN.at[0]) * 63_900, (latitude - TOWN.at[1]) * 111_300];
  return 60 + 0.02 * north + 12 * (1 - Math.cos(east / 400));
}

/** Squares of about 26 m, as [west, south, east, north, height]. */
export const BUILDINGS = [0, 1, 2].map((index) => {
  const [west, south] = [-1.612 + 0.0012 * index, 54.9745];
  return [west, south, west + 0.0004, south + 0.00024, 8 + 4 * index];
});

const shareAcross = (longitude) => longitude / 360 + 0.5;
const shareDown = (latitude) => 0.5 - (RADIUS * Math.asinh(Math.tan((latitude * Math.PI) / 180))) / WORLD;

function terrariumPng(z, x, y, size) {
  const data = Buffer.alloc(3 * size * size);
  for (let row = 0; row < size; row++) {
    const latitude = (Math.atan(Math.sinh(Math.PI * (1 - (2 * (y + (row + 0.5) / size)) / 2 ** z))) * 180) / Math.PI;
    for (let column = 0; column < size; column++) {
      const height = groundAt(((x + (column + 0.5) / size) / 2 ** z) * 360 - 180, latitude);
      const stored = Math.round((Math.max(-9000, Math.min(9000, height)) + 32768) * 256);
      data.writeUIntBE(stored, 3 * (row * size + column), 3);
    }
  }
  return Buffer.from(encode({ width: size, height: size, channels: 3, data }, { zlib: { level: 1 } }));
}

const varint = (number) => (number < 128 ? [number] : [(number % 128) + 128, ...varint(Math.floor(number / 128))]);
const whole = (field, number) => [field << 3, ...varint(number)];
const nested = (field, bytes) => [(field << 3) + 2, ...varint(bytes.length), ...bytes];
const zigzag = (number) => (number < 0 ? -2 * number - 1 : 2 * number);

function vectorTile(z, x, y) {
  const place = (share, index) => Math.round((share * 2 ** z - index) * 4096);
  const features = BUILDINGS.flatMap(([west, south, east, north], index) => {
    const [left, right] = [west, east].map((longitude) => place(shareAcross(longitude), x));
    const [top, bottom] = [north, south].map((latitude) => place(shareDown(latitude), y));
    if (right < 0 || left > 4096 || bottom < 0 || top > 4096) return [];
    const [width, height] = [right - left, bottom - top];
    const commands = [9, zigzag(left), zigzag(top), 26, ...[width, 0, 0, height, -width, 0].map(zigzag), 15];
    return nested(2, [...nested(2, [0, index]), ...whole(3, 3), ...nested(4, commands.flatMap(varint))]);
  });
  const values = BUILDINGS.flatMap((building) => nested(4, whole(5, building[4])));
  const [name, key] = ["building", "render_height"].map((text) => [...Buffer.from(text)]);
  return Buffer.from(
    nested(3, [...whole(15, 2), ...nested(1, name), ...features, ...nested(3, key), ...values, ...whole(5, 4096)]),
  );
}

/**
 * Starts the server, and ends it with the test `t` if there is one. Set `server.interfere` to a function of a request's
 * path to misbehave: it may give a status, a body, or a promise of either or of nothing. `server.asked` lists the paths.
 */
export async function startTileServer(t, { finestZoom = 15 } = {}) {
  const server = { asked: [], interfere: () => undefined };
  const answer = ({ pathname, searchParams }) => {
    const [, kind, ...place] = pathname.split("/");
    const [z, x, y] = place.map((part) => Number.parseInt(part, 10));
    if (kind === "terrain") return z <= finestZoom ? terrariumPng(z, x, y, 512) : 404;
    if (kind === "fallback") return z <= 15 ? terrariumPng(z, x, y, 256) : 404;
    if (kind === "vector") return vectorTile(z, x, y);
    if (kind === "planet") {
      return JSON.stringify({
        tilejson: "3.0.0",
        tiles: [`${server.origin}/vector/{z}/{x}/{y}.pbf`],
        minzoom: 0,
        maxzoom: 14,
      });
    }
    if (kind !== "search") return 404;
    const [west, south, east, north] = TOWN.box;
    const properties = { name: TOWN.name, country: "Nowhere", extent: [west, north, east, south] };
    const town = { type: "Feature", properties, geometry: { type: "Point", coordinates: TOWN.at } };
    return JSON.stringify({ type: "FeatureCollection", features: /^test/i.test(searchParams.get("q")) ? [town] : [] });
  };
  const http = createServer(async (request, response) => {
    server.asked.push(request.url);
    const reply = (await server.interfere(request.url)) ?? answer(new URL(request.url, server.origin));
    response.writeHead(typeof reply === "number" ? reply : 200, { "Access-Control-Allow-Origin": "*" });
    response.end(typeof reply === "number" ? "" : reply);
  });
  await new Promise((resolve) => http.listen(0, "127.0.0.1", resolve));
  server.origin = `http://127.0.0.1:${http.address().port}`;
  server.services = {
    terrain: `${server.origin}/terrain/{z}/{x}/{y}.png`,
    fallbackTerrain: `${server.origin}/fallback/{z}/{x}/{y}.png`,
    vectorTiles: `${server.origin}/planet`,
    search: `${server.origin}/search`,
  };
  server.close = () => {
    http.closeAllConnections();
    http.close();
  };
  t?.after(server.close);
  return server;
}
