// Share links, and the past of a run.

import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import test from "node:test";
import { loadExample, openLink, packLink } from "floodstep";
import { valley } from "./floods.js";
import { assertNear, assertSameOutputs, create } from "./support.js";

async function outputsOf(t, { scenario, files }) {
  const simulation = await create(t, { scenario, files });
  await simulation.step();
  return simulation.outputs();
}

test("a link gives the same outputs as the flood that it was made from", async (t) => {
  const link = `https://example.org/?view=depth#${await packLink(valley())}`;
  assertSameOutputs(await outputsOf(t, await openLink(link)), await outputsOf(t, valley()));
});

test("a link names an example's files, and refuses files that are too large for it", async () => {
  const { scenario, files } = await loadExample("dam");
  const fragment = await packLink({ scenario, files, example: "dam" });
  assert.ok(fragment.length < 2000);
  assert.deepEqual((await openLink(fragment)).files, files);
  const noise = Object.fromEntries(Object.keys(files).map((name) => [name, randomBytes(400_000)]));
  await assert.rejects(packLink({ scenario, files: noise, example: "dam" }), /500000 characters/);
  await assert.rejects(openLink(fragment.slice(0, -9)), /cut short/);
});

test("rain in a box is recalled and summed up as it fell", async (t) => {
  const files = { "box.asc": `ncols 4\nnrows 4\nxllcorner 0\nyllcorner 0\ncellsize 5\n${"0 0 0 0\n".repeat(4)}` };
  const scenario = { version: 1, duration: 3600, terrain: { file: "box.asc" }, rain: { intensity: 200 } };
  const simulation = await create(t, { scenario: { ...scenario, edges: { all: "wall" } }, files, traceBytes: 2 ** 20 });
  await simulation.step();
  assertNear((await simulation.read("depth", { time: 1800 })).values[5], 0.1, 0.02);
  const { now, worst } = await simulation.overview();
  assert.equal(now.flooded_m2, 400);
  assertNear(worst.depth_m, 0.2, 1e-3);
});
