// The user's flood is never lost: not to a reload, a crash, a bad link or a browser that lacks something.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import { packLink } from "floodstep";
import { parseHTML } from "linkedom";
import * as app from "./app-page.js";
import { open, root } from "./harness.js";

const { button, openApp, openScenario, scenarioOf, step, titleBecomes } = app;

const RAIN = "[rain]\nintensity = 37";
const alert = (page, text) => page.getByRole("alert").getByText(text).waitFor();
const isSaved = (page) => page.waitForFunction(() => localStorage.getItem("floodstep-last"));

async function assertDownloads(page, name) {
  const files = unzipSync(await app.saved(page, () => button(page, name).click()));
  assert.match(strFromU8(files["scenario.toml"]), /intensity = 37/);
  assert.equal(strFromU8(files["bowl.asc"]), app.bowl());
}

test("a flood comes back after a reload, and in a new tab after this one has gone without warning", async (t) => {
  const { page, url, errors } = await openApp(t);
  await openScenario(page, RAIN, 60_000);
  await button(page, "Add inflow").click();
  await page.mouse.click(...(await app.middle(page)));
  await button(page, "Remove Inflow 1").waitFor();
  const before = await scenarioOf(page);
  await page.reload();
  await page.getByText("Your flood is back").waitFor();
  assert.deepEqual(await scenarioOf(page), before);

  const next = await page.context().newPage();
  await page.close({ runBeforeUnload: false });
  await next.goto(url);
  await titleBecomes(next, "The bowl");
  assert.deepEqual(await scenarioOf(next), before);
  assert.deepEqual(errors, []);
});

/** Opens the app in a browser whose storage holds what this fixture does. */
async function openWithStorage(t, fixture) {
  const stored = JSON.parse(readFileSync(join(root, "tests/fixtures", fixture), "utf8"));
  const { page, url } = await open(t, join(root, "dist"), { ...app.LAPTOP, path: "scenario.schema.json" });
  await page.evaluate(async ({ local, floods }) => {
    for (const [key, value] of Object.entries(local)) localStorage.setItem(key, JSON.stringify(value));
    const request = indexedDB.open("floodstep");
    request.onupgradeneeded = () => {
      const store = request.result.createObjectStore("floods");
      const bytes = (files) => Object.entries(files).map(([name, text]) => [name, new TextEncoder().encode(text)]);
      for (const [key, value] of Object.entries(floods))
        store.put(key.startsWith("files") ? Object.fromEntries(bytes(value)) : value, key);
    };
    await new Promise((resolve) => request.addEventListener("success", resolve));
  }, stored);
  await page.goto(`${url}?lang=en`);
  return { page, url, stored };
}

test("a flood that the released app saved opens whole", async (t) => {
  const { page, stored } = await openWithStorage(t, "released/browser.json");
  await page.getByText("Your flood is back").waitFor();
  assert.deepEqual(await scenarioOf(page), stored.floods[`flood ${stored.local["floodstep-last"].id}`].scenario);
});

test("what version 1 stored in a browser opens whole", async (t) => {
  const { page, url, stored } = await openWithStorage(t, "browser-1/storage.json");
  await titleBecomes(page, "A kept yard");
  assert.deepEqual(await scenarioOf(page), stored.floods["flood 1-2"].scenario);
  await button(page, "Remove Inflow 1").waitFor();
  await page.getByText("in/h").waitFor();
  await page.goto(`${url}?lesson=shallow`);
  await page.getByText("Hecho.", { exact: false }).waitFor();
  assert.equal(await page.locator("textarea").inputValue(), "Fast water pushes harder.");
});

test("a damaged or oversized link says so, and the user's own flood is kept", async (t) => {
  const { page, url, errors } = await openApp(t);
  await openScenario(page, RAIN, 60_000);
  await isSaved(page);
  const link = await app.shareLink(page);
  const links = [
    [link.slice(0, -40), /cut short|damaged/],
    [link.replace("#flood=1.", "#flood=9."), /version 9.*Upgrade/],
    [`${url}#flood=1.${"A".repeat(600_000)}`, /more than a link may/],
  ];
  for (const [index, [address, message]] of links.entries()) {
    // The first is opened as the page loads, and the others in a page that is running.
    if (index === 0) await page.goto(address);
    else await page.evaluate((hash) => location.assign(hash), new URL(address).hash);
    await alert(page, message);
    await titleBecomes(page, "The bowl");
  }
  assert.deepEqual(errors, []);
});

for (const [name, script, message] of [
  [
    "full",
    () => {
      IDBObjectStore.prototype.put = () => {
        throw new DOMException("full", "QuotaExceededError");
      };
    },
    /storage is full/,
  ],
  [
    "forbidden",
    () => {
      const get = () => {
        throw new DOMException("denied", "SecurityError");
      };
      for (const name of ["indexedDB", "localStorage", "sessionStorage"]) Object.defineProperty(window, name, { get });
    },
    /allows no storage/,
  ],
]) {
  test(`where storage is ${name}, the flood plays and can be downloaded`, async (t) => {
    const { page, errors } = await openApp(t, { script });
    await openScenario(page, RAIN, 60_000);
    await page.getByText(message).waitFor();
    await assertDownloads(page, "Download it");
    await app.stillRuns(page, "The bowl");
    assert.deepEqual(errors, []);
  });
}

test("when the engine's worker crashes, the same flood starts again", async (t) => {
  const { page } = await openApp(t);
  await openScenario(page, RAIN, 600_000);
  const before = await scenarioOf(page);
  const crash = () =>
    void setTimeout(() => {
      throw new Error("a crash");
    });
  const engines = page.workers().filter((worker) => !worker.url().includes("remote-worker"));
  await Promise.allSettled(engines.map((worker) => worker.evaluate(crash)));
  await alert(page, "Your scenario is kept");
  await button(page, "Start again").click();
  await button(page, "Pause").waitFor();
  await app.stillRuns(page, "The bowl");
  assert.deepEqual(await scenarioOf(page), before);
});

test("a browser without SIMD says what is needed, and gives up the floods that it keeps", async (t) => {
  const { page, errors } = await openApp(t);
  await openScenario(page, RAIN);
  await isSaved(page);
  await page.addInitScript(() => {
    WebAssembly.validate = () => false;
  });
  await page.reload();
  await alert(page, /needs WebAssembly with SIMD/);
  await assertDownloads(page, "Download The bowl");
  assert.deepEqual(errors, []);
});

test("text from a link stays text: on the map, in the tools, in the report and in the embed code", async (t) => {
  const text = '</p></pre>"><img src=x id=injected>';
  const named = { name: text, at: [60, 60] };
  const scenario = {
    ...{ version: 1, title: text, description: text, credits: [text], duration: 20, terrain: { file: "<b>.asc" } },
    ...{ gauge: [named], inflow: [{ ...named, discharge: 1 }], object: [{ ...named, subject: "car" }] },
  };
  const fragment = await packLink({ scenario, files: { "<b>.asc": app.bowl() } });
  const { page, errors } = await openApp(t, { ...app.LAPTOP, path: `#${fragment}` });
  const assertText = async (scope) => {
    await scope.getByText(text).first().waitFor();
    assert.equal(await page.locator("#injected").count(), 0);
  };
  assert.equal(await app.title(page), text);
  await button(page, "Edit").click();
  await assertText(page.getByLabel("On the map"));
  await app.fromMenu(page, "Report");
  await assertText(step(page));
  const html = String(await app.saved(page, () => button(page, "Save as HTML").click()));
  await button(step(page), "Close").click();
  await button(page, "Share").click();
  const embed = await step(page).getByLabel("HTML", { exact: true }).inputValue();
  for (const markup of [html, embed]) assert.equal(parseHTML(markup).document.getElementById("injected"), null);
  assert.deepEqual(errors, []);

  const policy = await page.locator("meta[http-equiv=Content-Security-Policy]").getAttribute("content");
  assert.match(policy, /default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self';/);
});
