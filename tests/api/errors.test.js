import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import test from "node:test";
import { hazard, Simulation } from "floodstep";
import { valley, yard } from "./floods.js";
import { create } from "./support.js";

/** The workers that start from now until the test `t` ends. */
function watchWorkers(t) {
  const workers = [];
  const add = (worker) => workers.push(worker);
  process.on("worker", add);
  t.after(() => process.off("worker", add));
  return workers;
}

const hasEnded = (worker) => worker.threadId === -1;

test("create names what is wrong with its arguments", async () => {
  const cases = [
    [undefined, /must be an object/],
    [{}, /scenario must be TOML text or an object, not undefined/],
    [{ ...yard(), thread: 2 }, /no option "thread".*threads/],
    ...[0, -1, 1.5, NaN, "2"].map((threads) => [{ ...yard(), threads }, /threads must be a whole number/]),
    [{ ...yard(), signal: true }, /signal must be an AbortSignal/],
    [{ ...yard(), files: [] }, /files must be an object or a Map/],
    [{ ...yard(), files: { "yard.asc": new Float32Array(4) } }, /"yard.asc" must be a Uint8Array/],
    [{ ...yard(), files: { "yard.asc": new Uint8Array(2 ** 30 + 1) } }, /"yard.asc" is too large/],
    [yard({ inflow: [{ at: [1, NaN], discharge: 1 }] }), /scenario\.inflow\[0\]\.at\[1\] must be a finite number/],
  ];
  for (const [options, message] of cases) await assert.rejects(Simulation.create(options), message);
});

test("create passes on the engine's refusals as Errors", async () => {
  const cases = [
    [{ ...yard(), files: {} }, /yard\.asc/],
    [{ ...yard(), files: { "yard.asc": yard().files["yard.asc"].slice(0, 200) } }, /yard\.asc/],
    [yard({ rian: { intensity: 1 } }), /rian.*rain/s],
    [{ scenario: 'version = 1\nduration = 5\n[terrain]\nfiel = "a.asc"\n' }, /line 4.*file/s],
    [{ ...yard(), checkpoint: new Uint8Array(9) }, /checkpoint/],
  ];
  for (const [options, message] of cases) {
    await assert.rejects(Simulation.create({ ...options, threads: 1 }), { name: "Error", message });
  }
});

test("a bad call is refused, and the flood goes on", async (t) => {
  const simulation = await create(t, yard());
  for (const bad of [NaN, -1, "60", null]) {
    await assert.rejects(simulation.step({ seconds: bad }), /seconds must be a number, zero or more/);
    await assert.rejects(simulation.step({ wallMs: bad }), /wallMs must be a number, zero or more/);
    await assert.rejects(hazard({ criterion: "car", depth: bad, speed: 1 }), /depth must be a number/);
  }
  await assert.rejects(simulation.step(60), /must be an object \{ seconds, wallMs \}, not 60/);
  await assert.rejects(simulation.step({ second: 60 }), /no option "second"/);
  await assert.rejects(simulation.read("dpeth"), /dpeth/);
  await assert.rejects(simulation.sample([1]), /two finite numbers/);
  assert.equal((await simulation.step()).time, 600);
});

test("dispose interrupts a step, ends the pool, and refuses later calls", async (t) => {
  const workers = watchWorkers(t);
  const simulation = await create(t, { ...valley(1e6), threads: 3 });
  const stepping = assert.rejects(simulation.step(), /disposed/);
  await simulation.dispose();
  await stepping;
  assert.deepEqual(workers.map(hasEnded), [true, true, true]);
  await assert.rejects(simulation.read("depth"), /disposed/);
});

for (const [role, index] of Object.entries({ "the engine's worker": 0, "a worker of the pool": 1 })) {
  test(`calls reject if ${role} dies`, async (t) => {
    const workers = watchWorkers(t);
    const simulation = await create(t, { ...valley(1e6), threads: 2 });
    const stepping = assert.rejects(simulation.step(), /worker failed/);
    await workers[index].terminate();
    await stepping;
    await assert.rejects(simulation.summary(), { code: "crashed", message: /worker failed/ });
  });
}

test("a signal cancels create, and leaves no worker", async (t) => {
  await assert.rejects(Simulation.create({ ...yard(), signal: AbortSignal.abort() }), { name: "AbortError" });
  const workers = watchWorkers(t);
  const controller = new AbortController();
  process.once("worker", () => controller.abort());
  await assert.rejects(Simulation.create({ ...yard(), threads: 2, signal: controller.signal }), { name: "AbortError" });
  assert.deepEqual(workers.map(hasEnded), [true]);
});

test("a run that goes wrong says where and when, and keeps its results", async (t) => {
  const torrent = {
    at: [20, 10],
    discharge: [
      [0, 0],
      [100, 0],
      [101, 1e8],
      [600, 1e8],
    ],
  };
  const simulation = await create(t, yard({ inflow: [torrent] }));
  const message = /the run at 10\d\.\d+ s, near \(.*inflow/s;
  await assert.rejects(simulation.step(), message);
  await assert.rejects(simulation.step(), message);
  assert.ok((await simulation.summary()).time_s >= 100);
  assert.ok((await simulation.read("max_depth")).values.every((depth) => depth > 0.00099));
});

test("Node waits for answers, and then exits by itself", () => {
  const start = `const flood = await Simulation.create({ ...${JSON.stringify(yard())}, threads: 2 });`;
  const programs = {
    "after dispose": `${start} await flood.step(); await flood.dispose();`,
    "without dispose": `${start} await flood.step();`,
    "after a failed create": `await Simulation.create({ scenario: "?", threads: 2 }).catch(() => {});`,
    "after a free function": "await criteria();",
  };
  for (const [when, program] of Object.entries(programs)) {
    const source = `import { criteria, Simulation } from "floodstep"; ${program} console.log("done");`;
    const options = { cwd: import.meta.dirname, encoding: "utf8", timeout: 60_000 };
    const { status, stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", source], options);
    assert.deepEqual({ status, stdout, stderr }, { status: 0, stdout: "done\n", stderr: "" }, when);
  }
});
