// Every example, in the app and by the command line.

import assert from "node:assert/strict";
import { test } from "node:test";
import { examples, loadExample } from "floodstep";
import { runNatively } from "../api/native.js";
import { assertSameOutputs, create } from "../api/support.js";
import { openApp, pickExample, requestsAbroad } from "../browser/app-page.js";

test("every example can be picked and shows its water, and no request leaves the host", async (t) => {
  const { page, url, errors, requests } = await openApp(t);
  for (const { title } of (await examples()).slice(1)) await pickExample(page, title);
  assert.deepEqual(requestsAbroad(requests, url), []);
  assert.deepEqual(errors, []);
});

test("every example starts with the command line's bits", async (t) => {
  for (const { name } of await examples()) {
    const flood = await loadExample(name);
    const simulation = await create(t, flood);
    await simulation.step({ seconds: 30 });
    assertSameOutputs(await simulation.outputs(), runNatively(flood, ["--until=30"]));
  }
});
