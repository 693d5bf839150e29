// Whether memory stays level while a kiosk loops through the examples for an hour.

import { readFileSync } from "node:fs";
import { siteFolder } from "../../lib/package.ts";
import { serve } from "../../lib/serve.ts";
import { say } from "../../lib/shell.ts";
import type { Part } from "../bench.ts";
import { loadPackage } from "../layers.ts";
import { atMost, figure, print, printTable } from "../report.ts";

/** Each example is left for this long (s), so that an hour holds far more floods than a real kiosk's would. */
const TURN = 15;

const median = (values: number[]) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export const kiosk: Part = async (bench) => {
  const [minutes, examples] = [bench.size(60, 4), (await (await loadPackage()).examples()).length];
  const [site, tab] = [await serve(siteFolder, { isolated: true }), await bench.browser.newPage()];
  const [inTab, inBrowser] = [await tab.context().newCDPSession(tab), await bench.browser.newBrowserCDPSession()];
  await inTab.send("Performance.enable");

  async function measure(): Promise<Record<string, number>> {
    await inTab.send("HeapProfiler.collectGarbage");
    const { metrics } = await inTab.send("Performance.getMetrics");
    const metric = (name: string) => metrics.find((one) => one.name === name)?.value ?? Number.NaN;
    const { processInfo } = await inBrowser.send("SystemInfo.getProcessInfo");
    const kilobytes = processInfo.map(({ id }) =>
      /^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${id}/smaps_rollup`, "utf8")),
    );
    return {
      "all of Chromium's processes (MB)": kilobytes.reduce((sum, found) => sum + Number(found?.[1]), 0) / 1000,
      "the page's heap (MB)": metric("JSHeapUsedSize") / 1e6,
      "DOM nodes": metric("Nodes"),
      "event listeners": metric("JSEventListeners"),
      workers: tab.workers().length,
    };
  }

  await tab.goto(`${site.url}?kiosk=${TURN}`);
  const title = tab.getByTitle("Choose a flood");
  await tab.getByRole("region", { name: "The story" }).waitFor();
  const [first, end] = [await title.innerText(), performance.now() + minutes * 60_000];
  const loops: Record<string, number>[] = [];
  // Always at the same point of the same example.
  while (performance.now() < end) {
    const timeout = 4000 * TURN * examples;
    await title.getByText(first).waitFor({ state: "detached", timeout });
    await title.getByText(first).waitFor({ timeout });
    await tab.waitForTimeout(500 * TURN);
    loops.push(await measure());
    say(
      `loop ${loops.length}: ${Object.values(loops[loops.length - 1])
        .map(figure)
        .join("; ")}`,
    );
  }
  await tab.close();
  await site.close();

  const quarter = Math.ceil(loops.length / 4);
  const rows = Object.keys(loops[0]).map((what) => {
    const [early, late] = [loops.slice(0, quarter), loops.slice(-quarter)].map((part) =>
      median(part.map((loop) => loop[what])),
    );
    return { what, early, late };
  });
  print(`### A kiosk\n\n${loops.length * examples} floods in ${minutes} minutes. Each figure is a median over loops.`);
  printTable(
    ["what", "first quarter", "last quarter"],
    rows.map(({ what, early, late }) => [what, figure(early), figure(late)]),
  );
  return [atMost("a kiosk's memory, last quarter over first", rows[0].late / rows[0].early, 1.1, "")];
};
