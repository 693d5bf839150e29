// Any place, from a server that the test starts.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import test from "node:test";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { fetchPlace, findPlace } from "floodstep";
import { commandLine, openDesk } from "./oracle.js";
import { assertNear, create } from "./support.js";
import { BUILDINGS, groundAt, startTileServer, TOWN } from "./tile-server.js";

const desk = openDesk();
const PROBES = [TOWN.at, [-1.6155, 54.9725], [-1.6045, 54.9775], [-1.6045, 54.9725], [-1.6155, 54.9775]];

/** The ground at points of longitude and latitude. */
async function groundOf(t, { scenario, files }, points) {
  const gauge = points.map((at) => ({ at }));
  const simulation = await create(t, { scenario: { ...scenario, coordinates: "EPSG:4326", gauge }, files });
  return { simulation, beds: (await simulation.gauges()).map((row) => row.level_m) };
}

async function assertGround(t, place) {
  const { simulation, beds } = await groundOf(t, place, PROBES);
  // The ground rises up to 3 cm a metre, and a point may be half a cell from its cell's centre.
  for (const [index, point] of PROBES.entries())
    assert.ok(Math.abs(beds[index] - groundAt(...point)) < 0.03 * simulation.grid.cellSize);
  assert.ok((await simulation.read("bed")).values.every(Number.isFinite));
  return simulation;
}

test("a name finds a box, and the box its ground, buildings, credits and a warning", async (t) => {
  const { services, asked } = await startTileServer(t);
  const [town] = await findPlace({ name: "Test & é/?", services });
  assert.deepEqual(town, { name: "Testbury, Nowhere", at: TOWN.at, box: TOWN.box });
  assert.deepEqual(asked, [`/search?q=${encodeURIComponent("Test & é/?")}&limit=6`]);
  assert.deepEqual(await findPlace({ name: "Atlantis", services }), []);

  const shares = [];
  const place = await fetchPlace({ box: town.box, services, onProgress: (share) => shares.push(share) });
  const { grid } = await assertGround(t, place);
  assert.equal(grid.epsg, 32630);
  // A degree of latitude is 111.3 km here, and the grid is turned 1.1° against the box.
  assertNear(grid.height * grid.cellSize, 0.006 * 111_300 + 0.02 * 768, 0.01);
  const middles = BUILDINGS.map(([west, south, east, north]) => [(west + east) / 2, (south + north) / 2]);
  for (const [index, bed] of (await groundOf(t, place, middles)).beds.entries()) {
    assertNear(bed - groundAt(...middles[index]), BUILDINGS[index][4], 0.01);
  }
  assert.match(place.scenario.credits.join(), /Mapterhorn.*OpenMapTiles.*OpenStreetMap/);
  assert.match(place.warnings[0], /only an illustration/);
  assert.ok(shares.length > 5 && shares.at(-1) === 1);
  assert.equal(new Set(asked).size, asked.length, "nothing is asked for twice");
});

test("a missing tile is cut from a coarser one, and slow replies are waited for", async (t) => {
  const server = await startTileServer(t);
  server.interfere = (path) => setTimeout(100, path.startsWith("/terrain/15/16236/") ? 404 : undefined);
  const place = await fetchPlace({ box: TOWN.box, services: server.services, buildings: false });
  await assertGround(t, place);
  assert.match(place.warnings.join(), /only in less detail/);
  assert.ok(!server.asked.includes("/planet"));
});

test("a failing service is tried again, then replaced, and that is said", async (t) => {
  const server = await startTileServer(t, { finestZoom: 13 });
  const options = { box: TOWN.box, services: server.services };
  let failures = 1;
  server.interfere = (path) => (path.startsWith("/terrain/13") && failures-- > 0 ? 503 : undefined);
  assert.match((await fetchPlace(options)).credits[0], /Mapterhorn/);

  for (const trouble of [500, "<html>Please log in</html>"]) {
    server.interfere = (path) => (path.startsWith("/fallback") || path === "/planet" ? undefined : trouble);
    const place = await fetchPlace(options);
    await assertGround(t, place);
    assert.deepEqual(Object.keys(place.files), ["terrain.tif"]);
    assert.match(place.warnings.join(), /fallback service.*Buildings are left out/);
    assert.deepEqual(
      place.warningDetails.map(({ code }) => code).filter((code) => code !== "general"),
      ["service_failed", "left_out"],
    );
    assert.match(place.credits.join(), /^Terrain Tiles/);
  }
  server.interfere = () => 500;
  await assert.rejects(fetchPlace(options), /neither service gave it.*error 500/);
  await assert.rejects(findPlace({ name: "Testbury", services: server.services }), /error 500/);
});

test("cancelling stops the requests, and a bad box makes none", async (t) => {
  const server = await startTileServer(t);
  const { services } = server;
  await assert.rejects(fetchPlace({ box: [-1.6, 55, -1.7, 55.1], services }), /^Error: box/);
  await assert.rejects(fetchPlace({ box: [-10, 40, 10, 55], services }), /500 km/);
  await assert.rejects(fetchPlace({ box: TOWN.box, cellSize: 0.01, services }), /cell size/);
  assert.deepEqual(server.asked, []);

  const controller = new AbortController();
  server.interfere = () => new Promise(() => controller.abort());
  await assert.rejects(fetchPlace({ box: TOWN.box, services, signal: controller.signal }), { name: "AbortError" });
  assert.equal(server.asked.length, 1);
});

test("the command line fetches the same files", async (t) => {
  const { services } = await startTileServer(t, { finestZoom: 14 });
  const env = { ...process.env, no_proxy: "127.0.0.1" };
  const floodstep = (...args) => promisify(execFile)(commandLine, args, { cwd: desk.folder, env });
  const [box] = (await floodstep("find", "Testbury", `--search-url=${services.search}`)).stdout.split(" ");
  const addresses = [
    `--terrain-url=${services.terrain}`,
    `--fallback-terrain-url=${services.fallbackTerrain}`,
    `--vector-tiles-url=${services.vectorTiles}`,
  ];
  const { stdout, stderr } = await floodstep("place", box, "--out=town", ...addresses);
  assert.match(stdout + stderr, /Mapterhorn.*only an illustration/s);
  for (const [name, bytes] of Object.entries((await fetchPlace({ box: TOWN.box, services })).files)) {
    assert.ok(desk.read(`town/${name}`).equals(bytes), `${name} differs`);
  }
  await floodstep("run", "town/scenario.toml", "--out=town/results");
  await assert.rejects(floodstep("place", box, "--out=town", ...addresses), /would be replaced/);
});
