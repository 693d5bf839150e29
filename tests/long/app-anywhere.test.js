// Any place, against a tile server on this machine. Every other host is blocked.

import assert from "node:assert/strict";
import { test } from "node:test";
import { BUILDINGS, groundAt, startTileServer, TOWN } from "../api/tile-server.js";
import * as app from "../browser/app-page.js";

const { accept, button, openApp, step, type } = app;

const GET = "Get this place";

/** The app, with its dialog open. `strays` collects what was asked of any host but this machine. */
async function openAnywhere(t, options) {
  const strays = [];
  const before = (page) =>
    page.context().route(
      ({ protocol, hostname }) => protocol.startsWith("http") && hostname !== "127.0.0.1",
      (route) => strays.push(route.request().url()) && route.abort(),
    );
  const site = await openApp(t, { view: null, before, ...options });
  await site.page.getByLabel("Playing speed").selectOption("1×");
  assert.ok(!site.requests.some((address) => address.includes("Anywhere")), "its code is loaded only when asked for");
  await showAnywhere(site.page);
  return { ...site, strays };
}

async function showAnywhere(page) {
  await page.getByTitle("Choose a flood").click();
  await page.getByRole("button", { name: "Any place on Earth" }).click();
  await button(page, "Show the map").waitFor();
}

const degrees = (page) =>
  Promise.all(
    ["West", "South", "East", "North"].map(async (side) =>
      Number(await step(page).getByLabel(side, { exact: true }).inputValue()),
    ),
  );

test("a town is found by name, and flooded with its buildings", async (t) => {
  const server = await startTileServer(t, { finestZoom: 13 });
  const { page, errors, strays } = await openAnywhere(t);
  const example = await app.title(page);
  const problem = (text) => step(page).getByRole("alert").getByText(text).waitFor();

  await t.test("it says who will be asked, and asks nobody yet", async () => {
    assert.match(
      await step(page).innerText(),
      /photon\.komoot\.io.*openfreemap\.org.*mapterhorn\.com.*amazonaws\.com/s,
    );
    await step(page).getByText("Services", { exact: true }).click();
    const { search, vectorTiles, terrain, fallbackTerrain } = server.services;
    await type(page, "Search (Photon)", search);
    await type(page, "Map and buildings (TileJSON)", vectorTiles);
    await type(page, "Terrain (Terrarium tiles)", terrain);
    await type(page, "Terrain where that has none", fallbackTerrain);
    await button(page, "Close").click();
    await showAnywhere(page);
    assert.doesNotMatch(await step(page).innerText(), /komoot|openfreemap|mapterhorn|amazonaws/);
    await step(page).getByLabel("Town or place").fill("Test");
    assert.deepEqual([...server.asked, ...strays], []);
  });

  await t.test("a search that fails or finds nothing says so", async () => {
    server.interfere = () => 503;
    await button(page, "Search").click();
    await problem("503");
    server.interfere = () => undefined;
    await type(page, "Town or place", "<img src=x>");
    await problem("No place called “<img src=x>”");
    assert.equal(await page.locator("main img").count(), 0);
  });

  await t.test("the box lands on the town, and follows keys, a drag and numbers", async () => {
    await type(page, "Town or place", TOWN.name);
    await step(page).getByText("1,000 × 1,000 m").waitFor();
    const [west, south, east, north] = await degrees(page);
    assert.ok(Math.hypot((west + east) / 2 - TOWN.at[0], (south + north) / 2 - TOWN.at[1]) < 1e-4);
    const drawn = (canvas) =>
      canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
    while (!(await page.locator(".world-map canvas").first().evaluate(drawn))) await page.waitForTimeout(100);

    await page.getByRole("button", { name: "North-east corner" }).press("ArrowRight");
    assert.ok((await degrees(page))[2] > east);
    await button(page, "Draw a new box").click();
    await app.drag(page, page.locator(".box-editor"), [0.1, 0.5], [0.5, 0.85]);
    const [, , newEast, newNorth] = await degrees(page);
    assert.ok(Math.hypot(newEast - TOWN.at[0], newNorth - TOWN.at[1]) < 2e-4);
    await step(page).getByText("The box in degrees").click();
    const sides = { East: TOWN.box[2], North: TOWN.box[3], West: TOWN.box[0], South: TOWN.box[1] };
    for (const [side, value] of Object.entries(sides)) await type(page, side, String(value));
    assert.deepEqual(await degrees(page), TOWN.box);
  });

  await t.test("errors, missing tiles and cancelling leave the flood running", async () => {
    const isTerrain = (path) => /^\/(terrain|fallback)/.test(path);
    for (const [status, text] of [
      [500, "500"],
      [404, /no terrain|no tiles|has no/i],
    ]) {
      server.interfere = (path) => (isTerrain(path) ? status : undefined);
      await button(page, GET).click();
      await problem(text);
    }
    await new Promise((resolve) => {
      server.interfere = (path) => (isTerrain(path) ? new Promise(() => resolve()) : undefined);
      void button(page, GET).click();
    });
    await step(page).getByRole("progressbar").waitFor();
    await button(page, "Cancel").click();
    await step(page).getByRole("progressbar").waitFor({ state: "detached" });
    await app.stillRuns(page, example);
  });

  await t.test("slow tiles arrive, with the credits and the warning", async () => {
    server.interfere = () => new Promise((resolve) => setTimeout(resolve, 50));
    await accept(page, GET);
    await app.titleBecomes(page, TOWN.name);
    await page.locator(".message").getByText("only an illustration").waitFor();
    await button(page, "Dismiss").click();
    assert.match(await page.locator(".credits").innerText(), /OpenStreetMap/);

    const [west, south, east, north, height] = BUILDINGS[1];
    const middle = [(west + east) / 2, (south + north) / 2];
    await app.probe(
      page,
      [768, 668],
      [(middle[0] - TOWN.at[0]) * 63_900, (middle[1] - TOWN.at[1]) * 111_300],
      "a solid block",
    );
    const roof = Number(/at ([\d.]+) m/.exec(await page.locator(".probe dl").innerText())[1]);
    assert.ok(Math.abs(roof - groundAt(...middle) - height) < 0.5, `the roof is at ${roof} m`);
    await button(page, "Make it rain").click();
    await app.clockPasses(page, 0);
    await button(page, "Restart").click();
    await page.locator(".credits").waitFor();
  });
  assert.deepEqual([...errors, ...strays], []);
});

test("on a phone with no base map, a place can still be had", async (t) => {
  const server = await startTileServer(t, { finestZoom: 12 });
  server.interfere = (path) => (path === "/planet" ? 502 : undefined);
  const script = `localStorage.setItem("floodstep-services", '${JSON.stringify({ version: 1, services: server.services })}')`;
  const { page, errors, strays } = await openAnywhere(t, { ...app.PHONE, script });
  assert.deepEqual(await app.overflowing(page), []);
  await button(page, "Show the map").tap();
  await step(page).getByText("gave no map").waitFor();
  assert.ok(await button(page, GET).isDisabled(), "the whole world is too large");
  await type(page, "Town or place", TOWN.name);
  await step(page).getByLabel("With buildings").uncheck();
  assert.deepEqual(await app.overflowing(page), []);
  await accept(page, GET);
  await page.locator(".credits").waitFor();
  assert.deepEqual(await app.overflowing(page), []);
  assert.deepEqual([...errors, ...strays], []);
});
