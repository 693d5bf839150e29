// The package in Chromium, loaded by a plain script from a static host under a sub-path.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import test from "node:test";
import { Simulation } from "floodstep";
import { packageFolder } from "../../scripts/lib/package.ts";
import { serve } from "../../scripts/lib/serve.ts";
import { lake, valley } from "../api/floods.js";
import { assertNear } from "../api/support.js";
import { open, root } from "./harness.js";

const openPlain = (t, options) =>
  open(t, root, { base: "/school/year-9/", path: "tests/browser/pages/plain.html", ...options });

/** Runs the valley to its end, and returns the threads used and a hash of the depths. */
function flood(page, threads) {
  const run = async (options) => {
    const simulation = await window.floodstep.Simulation.create(options);
    await simulation.step();
    const hash = await crypto.subtle.digest("SHA-256", (await simulation.read("depth")).values);
    await simulation.dispose();
    return { threads: simulation.threads, hash: [...new Uint8Array(hash)] };
  };
  return page.evaluate(run, { ...valley(), threads });
}

/** Runs a flood to its end, and returns its summary, or the message that refused it. */
function summaryOf(page, options) {
  const run = async (options) => {
    const simulation = await window.floodstep.Simulation.create(options);
    await simulation.step();
    return simulation.summary().finally(() => simulation.dispose());
  };
  return page.evaluate(run, options).catch((error) => error.message);
}

const pretend = (properties) => (page) =>
  page.addInitScript((properties) => {
    for (const [name, value] of properties) Object.defineProperty(navigator, name, { value });
  }, Object.entries(properties));

// The tests in tests/api tie Node's result to the native command line's.
const inNode = await Simulation.create({ ...valley(), threads: 1 });
await inNode.step();
const depths = (await inNode.read("depth")).values;
const hash = [...createHash("sha256").update(depths).digest()];
await inNode.dispose();

/** Lets the engine's own worker load, and gives the first of the pool's to `fail`. */
function breakPool(fail) {
  let loads = 0;
  return (request, response) => {
    response.setHeader("Cache-Control", "no-store");
    if (!request.url.endsWith("/worker.js") || ++loads !== 2) return false;
    fail(response);
    return true;
  };
}

test("an isolated page runs two threads, with the same bits as Node", async (t) => {
  const { page, errors } = await openPlain(t, { isolated: true });
  const workers = [];
  page.on("worker", (worker) => workers.push(worker));
  assert.deepEqual(await flood(page, 2), { threads: 2, hash });
  assert.equal(workers.length, 2);
  assert.deepEqual(errors, []);
});

test("a page that is not isolated runs one, with the same bits", async (t) => {
  const { page, errors, requests, url } = await openPlain(t, { isolated: false });
  assert.deepEqual(await flood(page, 2), { threads: 1, hash });
  assert.deepEqual(
    requests.filter((address) => !address.startsWith(url) || address.includes("threads")),
    [],
  );
  assert.deepEqual(errors, []);
});

test("threads default to the hardware's", async (t) => {
  const { page } = await openPlain(t, { isolated: true, prepare: pretend({ hardwareConcurrency: 3 }) });
  assert.deepEqual(await flood(page), { threads: 3, hash });
});

test("a pool whose worker is missing falls back to one thread", async (t) => {
  const { page } = await openPlain(t, {
    isolated: true,
    intercept: breakPool((response) => response.writeHead(404).end()),
  });
  assert.deepEqual(await flood(page, 2), { threads: 1, hash });
});

test("a pool whose worker never answers falls back to one thread", async (t) => {
  const silent = (response) => response.writeHead(200, { "Content-Type": "text/javascript" }).end();
  const { page } = await openPlain(t, { isolated: true, intercept: breakPool(silent) });
  assert.deepEqual(await flood(page, 2), { threads: 1, hash });
});

test("a missing engine is reported, and a later try can succeed", async (t) => {
  let missing = true;
  const intercept = (request, response) => missing && request.url.endsWith(".wasm") && !!response.writeHead(404).end();
  const { page } = await openPlain(t, { intercept });
  await assert.rejects(flood(page), /engine did not load.*engine-single\.wasm answered 404/);
  missing = false;
  assert.deepEqual(await flood(page), { threads: 1, hash });
});

test("the small engine needs no isolation, and keeps its flood while the full engine cannot be fetched", async (t) => {
  let answer = (response) => response.writeHead(404).end();
  const intercept = (request, response) => request.url.endsWith("tables.bin") && !!answer?.(response);
  const { page, requests } = await openPlain(t, { intercept });
  await page.evaluate(async () => {
    window.floodstep.startSmall();
    window.flood = await window.floodstep.Simulation.create(await window.floodstep.loadExample("village"));
    await window.flood.step({ seconds: 5 });
  });
  const engines = requests.filter((address) => /\.(wasm|bin)$/.test(address));
  assert.match(engines.join(), /^[^,]*engine-small\.wasm$/);
  const save = () => page.evaluate(() => window.flood.save().then(({ length }) => length, String));
  assert.match(await save(), /did not load.*tables\.bin answered 404/);
  answer = (response) => response.end("<html>Log in to this network</html>");
  assert.match(await save(), /tables\.bin is damaged/);
  answer = undefined;
  assert.ok((await save()) > 0);
  assert.ok((await page.evaluate(() => window.flood.step({ seconds: 1 }))).time >= 6);
});

test("dispose interrupts a step, and ends every worker", async (t) => {
  const { page } = await openPlain(t, { isolated: true });
  const closed = [];
  page.on("worker", (worker) => closed.push(new Promise((resolve) => worker.on("close", resolve))));
  const interrupt = async (options) => {
    const simulation = await window.floodstep.Simulation.create(options);
    const stepping = simulation.step().catch((error) => error.message);
    await new Promise((resolve) => setTimeout(resolve, 200));
    await simulation.dispose();
    return stepping;
  };
  assert.match(await page.evaluate(interrupt, { ...valley(1e6), threads: 2 }), /disposed/);
  assert.equal((await Promise.all(closed)).length, 2);
});

test("the package loads from another origin, as from a CDN", async (t) => {
  const allowAll = (_, response) => void response.setHeader("Access-Control-Allow-Origin", "*");
  const other = await serve(packageFolder, { intercept: allowAll });
  t.after(() => other.close());
  const { page } = await openPlain(t, { isolated: true });
  await page.evaluate(`import("${other.url}index.js").then((module) => { window.floodstep = module; })`);
  assert.deepEqual(await flood(page, 2), { threads: 2, hash });
});

for (const isolated of [true, false]) {
  test(`4 million wet cells run in a tab that is ${isolated ? "" : "not "}isolated`, async (t) => {
    const { page } = await openPlain(t, { isolated, prepare: pretend({ deviceMemory: 2 }) });
    const { cells, time_s, volume_m3 } = await summaryOf(page, { ...lake(2000), threads: 2 });
    assert.deepEqual([cells, time_s], [4e6, 0.3]);
    assertNear(volume_m3.final, 4e6 * (1.05 + 0.3e-5), 1e-6);
  });
}

for (const [device, properties, fitting] of [
  ["a phone with 512 MB", { deviceMemory: 0.5 }, 3],
  ["a touch screen that does not tell its memory", { deviceMemory: undefined, maxTouchPoints: 5 }, 1.5],
]) {
  test(`${device} is refused 12 million cells, and told what fits`, async (t) => {
    const { page } = await openPlain(t, { prepare: pretend(properties) });
    assert.match(await summaryOf(page, lake(3500)), new RegExp(`too many cells.*cell_size = ${fitting} or more`));
    assert.deepEqual(await flood(page), { threads: 1, hash });
  });
}

test("running out of memory rejects, and the page can start another flood", async (t) => {
  const prepare = (page) => page.addInitScript(limitMemoryTo32MiB);
  const { page } = await openPlain(t, { isolated: true, prepare });
  assert.match(await summaryOf(page, { ...lake(1000), threads: 2 }), /ran out of memory.*cell_size/);
  assert.deepEqual(await flood(page, 2), { threads: 2, hash });
});

function limitMemoryTo32MiB() {
  const construct = (Memory, [options]) => new Memory({ ...options, maximum: 512 });
  WebAssembly.Memory = new Proxy(WebAssembly.Memory, { construct });
}

test("an error in the engine's worker rejects the step that is waiting, and every later call", async (t) => {
  const { page } = await openPlain(t);
  const started = page.waitForEvent("worker");
  await page.evaluate(async (options) => {
    window.simulation = await window.floodstep.Simulation.create(options);
    window.stepping = window.simulation.step().catch((error) => error.message);
  }, valley(1e6));
  await (await started).evaluate(`setTimeout(() => { throw new Error("broken") })`);
  assert.match(await page.evaluate("stepping"), /worker failed.*broken/);
  await assert.rejects(page.evaluate("simulation.summary()"), /worker failed/);
});
