import assert from "node:assert/strict";
import test from "node:test";
import { everything, valley } from "./floods.js";
import { runNatively } from "./native.js";
import { assertSameOutputs, create } from "./support.js";

for (const name of ["carried.toml", "dike.toml"]) {
  test(`${name} gives the command line's sediment, bit for bit`, async (t) => {
    const { files } = everything();
    const simulation = await create(t, { scenario: files[name], files });
    await simulation.step();
    assert.ok((await simulation.read("bed_change")).values.some((change) => change < 0));
    assertSameOutputs(await simulation.outputs(), runNatively({ scenario: files[name], files }));
  });
}

const native = runNatively(valley());

for (const threads of [1, 2, 3]) {
  test(`with threads: ${threads}, the outputs are the command line's, bit for bit`, async (t) => {
    const simulation = await create(t, { ...valley(), threads });
    assert.equal(simulation.threads, threads);
    await simulation.step();
    assert.ok((await simulation.read("depth")).values.some((depth) => depth > 0.3));
    assertSameOutputs(await simulation.outputs(), native);
  });
}

test("slicing the run, and reading between slices, changes no bit", async (t) => {
  const simulation = await create(t, valley());
  const slices = [{ seconds: 0.37 }, { wallMs: 1 }, { seconds: 3.1, wallMs: 16 }];
  for (let call = 0; !(await simulation.step(slices[call % 3])).done; call++) await simulation.read("hazard_child");
  assertSameOutputs(await simulation.outputs(), native);
});

test("saving, and resuming on other threads, changes no bit", async (t) => {
  const first = await create(t, valley());
  const { time } = await first.step({ seconds: 25 });
  const checkpoint = await first.save();
  const resumed = await create(t, { ...valley(), checkpoint, threads: 2 });
  assert.equal((await resumed.summary()).time_s, time);
  assert.ok(checkpoint.length > 0, "the checkpoint is still the caller's");
  await resumed.step();
  assertSameOutputs(await resumed.outputs(), native);
});

test("a scenario as an object runs as its TOML does", async (t) => {
  const { scenario } = await create(t, valley());
  const simulation = await create(t, { ...valley(), scenario });
  await simulation.step();
  assertSameOutputs(await simulation.outputs(), native);
});

test("edges, losses and structures give the command line's bits, through a save at any moment", async (t) => {
  const expected = runNatively(everything());
  let checkpoint;
  for (let done = false, threads = 1; !done; threads = 3 - threads) {
    const simulation = await create(t, { ...everything(), checkpoint, threads });
    ({ done } = await simulation.step({ seconds: 27 }));
    checkpoint = await simulation.save();
    if (done) assertSameOutputs(await simulation.outputs(), expected);
  }
});

test("a run passes between the command line and the package, either way", async (t) => {
  const flood = everything();
  const expected = runNatively(flood);
  const { checkpoint } = runNatively(flood, ["--until=35", "--save=out/checkpoint"]);
  const simulation = await create(t, { ...flood, checkpoint });
  await simulation.step({ seconds: 35 });
  const files = { ...flood.files, checkpoint: await simulation.save() };
  assertSameOutputs(runNatively({ ...flood, files }, ["--resume=checkpoint"]), expected);
});

test("a design storm's exports are the command line's, which writes its history as it goes", async (t) => {
  const { files } = everything();
  const flood = { scenario: files["series-and-exports.toml"], files };
  const simulation = await create(t, flood);
  await simulation.step();
  assertSameOutputs(await simulation.outputs(), runNatively(flood));
});
