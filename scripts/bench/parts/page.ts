// Whether the app stays responsive while a million wet cells run, from Chromium's own trace of the page's main thread.

import { siteFolder } from "../../lib/package.ts";
import { serve } from "../../lib/serve.ts";
import type { Part } from "../bench.ts";
import { collapse } from "../cases.ts";
import { loadPackage } from "../layers.ts";
import { atMost, figure, print, printTable } from "../report.ts";

const TITLE = "A wide basin";
const MARK = "floodstep-bench";

/** Times are in microseconds. `tdur` counts only the time for which the thread had a processor. */
interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  dur?: number;
  tdur?: number;
}

/** The tasks of the thread that made the mark. */
function tasksOfPage(trace: Buffer): TraceEvent[] {
  const events: TraceEvent[] = JSON.parse(String(trace)).traceEvents;
  const mark = events.find(({ name }) => name === MARK);
  const tasks = events.filter(({ name, pid, tid }) => name === "RunTask" && pid === mark?.pid && tid === mark.tid);
  if (tasks.length === 0) throw new Error("Chromium's trace has no task of the page's.");
  return tasks;
}

export const page: Part = async (bench) => {
  const [side, seconds] = bench.size([1000, 15], [256, 3]);
  const { scenario, files } = collapse({ side, duration: 36_000 });
  const toml = await (await loadPackage()).scenarioToToml({ ...scenario, title: TITLE });
  const chosen = Object.entries({ ...files, "flood.toml": Buffer.from(toml) });

  const site = await serve(siteFolder, { isolated: true });
  const tab = await bench.browser.newPage({ viewport: { width: 1280, height: 720 } });
  tab.setDefaultTimeout(120_000);
  const clock = () => tab.locator(".clock progress").evaluate((bar: HTMLProgressElement) => bar.value);
  const playing = () =>
    tab.waitForFunction(() => Number(document.querySelector<HTMLProgressElement>(".clock progress")?.value) > 0, null, {
      polling: 200,
    });
  await tab.goto(site.url);
  await playing();
  const input = tab.locator("input[type=file]").first();
  await input.setInputFiles(chosen.map(([name, buffer]) => ({ name, buffer, mimeType: "text/plain" })));
  await tab.getByTitle("Choose a flood").getByText(TITLE).waitFor();
  await playing();

  const before = await clock();
  const categories = ["blink.user_timing", "disabled-by-default-devtools.timeline"];
  await bench.browser.startTracing(tab, { categories });
  await tab.evaluate((name) => void performance.mark(name), MARK);
  await tab.waitForTimeout(seconds * 1000);
  const tasks = tasksOfPage(await bench.browser.stopTracing());
  const simulated = (await clock()) - before;
  await tab.close();
  await site.close();
  if (!(simulated > 0)) throw new Error("The flood did not run while the page was watched.");

  const longestMs = (key: "dur" | "tdur") => tasks.reduce((most, task) => Math.max(most, task[key] ?? 0), 0) / 1000;
  const long = tasks.filter(({ dur = 0 }) => dur > 50_000);
  print(`### The page, while ${side} × ${side} wet cells run\n\nThe app was watched for ${seconds} s as it played.`);
  printTable(
    ["simulated seconds", "main-thread tasks", "over 50 ms", "longest (ms)", "longest on the processor (ms)"],
    [[figure(simulated), tasks.length, long.length, figure(longestMs("dur")), figure(longestMs("tdur"))]],
  );
  print("Without a graphics card, Chromium draws on the same cores as the solver, and a task may wait for it.");
  return [atMost("longest main-thread task while the app runs", longestMs("dur"), 50, " ms")];
};
