// Floodstep in Chromium, through the package's public API.

import type { Simulation } from "floodstep";
import type { Browser, Page } from "playwright-core";
import { packageFolder } from "../lib/package.ts";
import { serve } from "../lib/serve.ts";
import type { Case } from "./cases.ts";
import { floats } from "./layers.ts";
import { onThreads, type Program } from "./race.ts";

const PAGE = `<!doctype html><link rel="icon" href="data:,"><script type="module">
import { Simulation } from "./index.js";
window.create = async ({ scenario, names, threads }) => {
  const files = {};
  for (const name of names) files[name] = await (await fetch("case/" + name, { cache: "no-store" })).arrayBuffer();
  const simulation = await Simulation.create({ scenario, files, threads });
  if (simulation.threads !== threads) throw new Error("The threads did not start.");
  return simulation;
};
</script>`;

/** What the page's `create` takes. */
export interface Order {
  scenario: Case["scenario"];
  names: string[];
  threads: number;
}

declare const create: (order: Order) => Promise<Simulation>;

/** An isolated page that has loaded the package. */
export interface Tab {
  page: Page;
  /** Serves this flood's files from now on. */
  order(flood: Case, threads: number): Order;
  close(): Promise<void>;
}

/** `folder` holds the package, by default the working tree's. */
export async function openTab(browser: Browser, folder = packageFolder): Promise<Tab> {
  let files: Case["files"] = {};
  const site = await serve(folder, {
    isolated: true,
    intercept({ url = "" }, response) {
      if (url === "/") response.setHeader("Content-Type", "text/html").end(PAGE);
      else if (url.startsWith("/case/")) response.end(files[url.slice("/case/".length)]);
      return response.writableEnded;
    },
  });
  const page = await browser.newPage();
  await page.goto(site.url);
  return {
    page,
    order(flood, threads) {
      files = flood.files;
      return { scenario: flood.scenario, names: Object.keys(files), threads };
    },
    close: () => page.close().then(site.close),
  };
}

/** On one thread this is the build without atomics, which is what a page that is not isolated runs. */
export function inBrowser(tab: Tab, threads: number): Program {
  return {
    name: `Floodstep, Chromium, ${onThreads(threads)}`,
    warmsUp: true,
    async run(flood) {
      const { base64, width, height, ...run } = await tab.page.evaluate(
        async (order) => {
          const simulation = await create(order);
          const start = performance.now();
          const { steps } = await simulation.step();
          const seconds = (performance.now() - start) / 1000;
          const { values, width, height } = await simulation.read("depth");
          await simulation.dispose();
          const reader = new FileReader();
          reader.readAsDataURL(new Blob([values]));
          await new Promise((resolve) => reader.addEventListener("load", resolve));
          return { seconds, steps, width, height, base64: String(reader.result).split(",")[1] };
        },
        tab.order(flood, threads),
      );
      const values = floats(Buffer.from(base64, "base64"));
      return { ...run, cells: values.length, depth: { values, width, height } };
    },
  };
}
