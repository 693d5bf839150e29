// Bad input, and browsers and hosts that lack something.

import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import * as app from "../browser/app-page.js";
import { open, root } from "../browser/harness.js";

const { bowl, button, clockPasses, drop, openApp, pictureWhere, scenario } = app;

test("bad input is named, and the running flood is kept", async (t) => {
  const { page, errors } = await openApp(t);
  await page.getByLabel("Playing speed").selectOption("1×");
  const running = await app.title(page);
  const folder = mkdtempSync(join(tmpdir(), "floodstep-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const withBowl = (rest) => drop(page, { "bowl.toml": scenario(rest), "bowl.asc": bowl() });
  const choose3GB = (name) => {
    writeFileSync(join(folder, name), "");
    truncateSync(join(folder, name), 3e9);
    return page.setInputFiles("input[type=file]", join(folder, name));
  };

  const cases = {
    "a missing file": [() => drop(page, { "bowl.toml": scenario("") }), /bowl\.asc/],
    "a truncated terrain": [() => drop(page, { "cut.asc": bowl().slice(0, 9000) }), /cut\.asc/],
    "an empty file": [() => drop(page, { "empty.tif": "" }), /empty\.tif.*empty/],
    "a header that claims too much": [
      () => drop(page, { "vast.asc": bowl().replace("ncols 60", "ncols 2000000000") }),
      /vast\.asc/,
    ],
    "a terrain of 3 GB of zeros": [() => choose3GB("huge.tif"), /huge\.tif: this is neither/],
    "shapes of 3 GB": [() => choose3GB("huge.geojson"), /huge\.geojson: 3,000 MB/],
    "a damaged zip": [() => drop(page, { "run.zip": "PK, and no more" }), /run\.zip.*damaged/],
    "a web page saved as a terrain": [
      () => drop(page, { "dem.tif": "<!doctype html><p>Log in" }),
      /dem\.tif.*web page/,
    ],
    "a shapefile's table alone": [() => drop(page, { "walls.dbf": "\x03" }), /walls\.dbf.*\.shp/],
    "an unknown key": [() => withBowl("[rain]\nintensty = 5"), /line 7.*intensty.*intensity/s],
    "an inflow off the map": [() => withBowl('[[inflow]]\nname = "Far"\nat = [900, 60]\ndischarge = 1'), /Far.*900/s],
    "a click off the map": [
      async () => {
        await button(page, "Show the whole map").click();
        await button(page, "Add inflow").click();
        await page.mouse.click(100, 552);
      },
      /Inflow 1/,
    ],
  };
  for (const [name, [act, message]] of Object.entries(cases)) {
    await t.test(name, async () => {
      await act();
      const alert = page.getByRole("alert");
      const text = await alert.locator("p").innerText();
      await button(alert, "Dismiss").click();
      assert.match(text, message);
      await app.stillRuns(page, running);
    });
  }
  assert.deepEqual(errors, []);
});

test("a grid that is too large for the device is offered on cells that fit", async (t) => {
  const script = () => Object.defineProperty(navigator, "deviceMemory", { value: 0.125 });
  const { page } = await openApp(t, { script });
  const toml = 'version = 1\ntitle = "Fine"\nduration = 1\nterrain = { file = "bowl.asc", cell_size = 0.1 }';
  await drop(page, { "bowl.toml": toml, "bowl.asc": bowl() });
  await page.getByRole("button", { name: /^Open with [\d.]+ m cells/ }).click();
  await app.titleBecomes(page, "Fine");
});

test("a long run is offered as a coarser preview, which can be left", async (t) => {
  const { page } = await openApp(t);
  await drop(page, { "bowl.toml": scenario("cell_size = 0.25\n[initial]\ndepth = 1", '"100h"'), "bowl.asc": bowl() });
  await page.getByRole("button", { name: /^Preview with/ }).click();
  const leave = page.getByRole("button", { name: /^Leave the .* preview/ });
  await leave.waitFor();
  await button(page, "Details").click();
  assert.equal(await page.getByText("480 × 480").count(), 0);
  await leave.dispatchEvent("click");
  await page.getByText("480 × 480").waitFor();
});

test("a run that fails says why, and keeps its picture", async (t) => {
  const { page } = await openApp(t);
  const rest =
    "cell_size = 0.5\n[initial]\nlevel = 11\n[[inflow]]\nat = [60, 60]\ndischarge = [[1, 0], [1, 1e8], [600, 1e8]]";
  await drop(page, { "bowl.toml": scenario(rest), "bowl.asc": bowl() });
  await page.getByRole("alert").getByText("The run stopped early").waitFor();
  await pictureWhere(page, ({ water }) => water > 0.05);
});

/** A script that gives the page's graphics this name. */
const rendererCalled = (name) => `{
  const { getParameter } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.getParameter = function (key) {
    return key === this.getExtension("WEBGL_debug_renderer_info").UNMASKED_RENDERER_WEBGL ? "${name}" : getParameter.call(this, key);
  };
}`;

test("a lost WebGL context is replaced, in the worker that draws without a graphics card", async (t) => {
  const { page, errors } = await openApp(t, { script: rendererCalled("SwiftShader") });
  await pictureWhere(page, ({ water }) => water > 0.002);
  await button(page, "Pause").click();
  const painters = page.workers().filter((worker) => worker.url().includes("remote-worker"));
  assert.equal(painters.length, 2);
  for (const painter of painters) {
    await painter.evaluate(() => {
      WebGL2RenderingContext.prototype.drawArrays = function () {
        this.getExtension("WEBGL_lose_context")?.loseContext();
      };
    });
  }
  const ended = painters.map((painter) => once(painter, "close"));
  await Promise.all([button(page, "Zoom out").click(), ...ended]);
  await pictureWhere(page, ({ water, land }) => water > 0.0005 && land > 0.1);
  assert.deepEqual(errors, []);
});

test("a lost WebGL context is replaced, in the page that draws with a graphics card", async (t) => {
  const { page, errors } = await openApp(t, { script: rendererCalled("A card") });
  await pictureWhere(page, ({ water }) => water > 0.002);
  await button(page, "Pause").click();
  await page.locator(".grid-layer canvas").evaluateAll((canvases) =>
    Promise.all(
      canvases.map((canvas) => {
        canvas.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext();
        return new Promise((resolve) => canvas.addEventListener("webglcontextlost", resolve));
      }),
    ),
  );
  await pictureWhere(page, ({ water, land }) => water > 0.002 && land > 0.3);
  assert.deepEqual(errors, []);
});

test("without WebGL2 the map is drawn on a plain canvas", async (t) => {
  const script = () => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
      return kind === "webgl2" ? null : getContext.call(this, kind, options);
    };
  };
  const { page, errors } = await openApp(t, { script });
  await pictureWhere(page, ({ water, land }) => water > 0.002 && land > 0.3);
  assert.deepEqual(errors, []);
});

test("on a host without headers, the service worker gives threads", async (t) => {
  const { page } = await openApp(t, { isolated: false, threads: true, view: null });
  // A busy machine may install the worker too late for the first visit.
  await page.evaluate(() => navigator.serviceWorker.ready);
  if (!(await page.evaluate(() => crossOriginIsolated))) await page.reload();
  await button(page, "Details").click();
  const threads = await page.locator("dt:text('Threads') + dd").innerText();
  assert.equal(threads, "2");
  assert.ok(await page.evaluate(() => crossOriginIsolated));
});

test("a service worker that cannot isolate the page causes no second reload", async (t) => {
  let loads = 0;
  const intercept = ({ url }, response) => {
    if (url.endsWith("/")) loads += 1;
    return url.endsWith("service-worker.js") && response.writeHead(200, { "Content-Type": "text/javascript" }).end("");
  };
  const { page } = await openApp(t, { isolated: false, intercept });
  assert.ok(loads <= 2);
  assert.equal(await page.evaluate(() => crossOriginIsolated), false);
});

test("in a frame the flood plays with no service worker", async (t) => {
  const intercept = ({ url }, response) =>
    url.endsWith("school.html") && response.end('<!doctype html><iframe src="./" width="900" height="600"></iframe>');
  const { page } = await open(t, join(root, "dist"), { path: "school.html", intercept });
  await clockPasses(page.frames()[1], 0);
  assert.equal(await page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length), 0);
});
