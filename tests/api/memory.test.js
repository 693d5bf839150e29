import assert from "node:assert/strict";
import test from "node:test";
import { Simulation } from "floodstep";
import { lake, yard } from "./floods.js";
import { assertNear, create } from "./support.js";

const MIB = 2 ** 20;
const PAGES_PER_MIB = 16;

/** Stands in for a device that grants shared memory through `grant(options)`. Returns the memories granted. */
function limitMemory(t, grant) {
  const { Memory } = WebAssembly;
  const granted = [];
  const construct = (_, [options]) => granted[granted.push(new Memory(grant(options))) - 1];
  WebAssembly.Memory = new Proxy(Memory, { construct });
  t.after(() => {
    WebAssembly.Memory = Memory;
  });
  return granted;
}

const refuseAbove = (mostMiB) => (options) =>
  options.maximum <= mostMiB * PAGES_PER_MIB ? options : assert.fail("too large");
const runOutAt = (mostMiB) => (options) => ({ ...options, maximum: mostMiB * PAGES_PER_MIB });

for (const [grantedMiB, threads] of [
  [1024, 2],
  [0, 1],
]) {
  test(`a device that grants ${grantedMiB} MiB of shared memory runs with threads: ${threads}`, async (t) => {
    t.mock.method(console, "warn", () => {});
    limitMemory(t, refuseAbove(grantedMiB));
    const simulation = await create(t, { ...yard(), threads: 2 });
    assert.equal(simulation.threads, threads);
    assert.equal((await simulation.step()).done, true);
  });
}

test("a grid too large for the device is refused before memory is taken, with a cell size that fits", async (t) => {
  const memories = limitMemory(t, refuseAbove(512));
  const refusal = await Simulation.create({ ...lake(3000), threads: 2 }).catch((error) => error.message);
  assert.match(refusal, /yard\.asc: .*too many cells/);
  assert.ok(memories[0].buffer.byteLength < 16 * MIB);

  const cell_size = Number(refusal.match(/cell_size = ([\d.]+) or more/)[1]);
  const simulation = await create(t, { ...lake(3000, { terrain: { file: "yard.asc", cell_size } }), threads: 2 });
  assert.deepEqual([simulation.grid.width, simulation.grid.height], [2000, 2000]);
  assert.equal((await simulation.step()).done, true);
  assert.equal((await simulation.read("max_hazard_child")).values[0], 1);
});

test("no device is given more cells than the engine's limit", async () => {
  await assert.rejects(Simulation.create({ ...lake(100_000), threads: 1 }), /too many cells.*cell_size = \d+/);
});

test("running out of memory unforeseen is said plainly", async (t) => {
  limitMemory(t, runOutAt(32));
  await assert.rejects(Simulation.create({ ...lake(1000), threads: 2 }), /ran out of memory.*cell_size/);
});

test("running out of memory in the middle of a run rejects that call and all later ones", async (t) => {
  limitMemory(t, runOutAt(48));
  const snapshots = Array.from({ length: 50 }, (_, index) => (index + 1) / 200);
  const simulation = await create(t, { ...lake(500, { output: { snapshots } }), threads: 2 });
  await assert.rejects(simulation.step(), /ran out of memory/);
  await assert.rejects(simulation.summary(), { code: "out_of_memory", message: /ran out of memory/ });
});

test("a checkpoint that will not fit is refused, and the flood goes on", async (t) => {
  limitMemory(t, runOutAt(40));
  const simulation = await create(t, { ...lake(500), threads: 2 });
  await assert.rejects(simulation.save(), /checkpoint: \d+ MB will not fit/);
  await simulation.step();
  assertNear((await simulation.summary()).volume_m3.final, 500 ** 2 * (1.05 + 0.3e-5), 1e-6);
});
