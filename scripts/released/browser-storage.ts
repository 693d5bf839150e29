// What the released app keeps in a browser, in the form of tests/fixtures/browser-1/storage.json.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { launchChromium } from "../lib/chromium.ts";
import { serve } from "../lib/serve.ts";
import { releasedSite } from "./build.ts";

/** Runs in the page. The files of the floods must be text. */
async function readStorage(): Promise<object> {
  const database = indexedDB.open("floodstep");
  await new Promise((resolve) => database.addEventListener("success", resolve));
  const store = database.result.transaction("floods").objectStore("floods");
  const [keys, records] = [store.getAllKeys(), store.getAll()];
  await new Promise((resolve) => records.addEventListener("success", resolve));
  const floods = Object.fromEntries(keys.result.map((key, index) => [key, records.result[index]]));
  const local = Object.fromEntries(Object.entries(localStorage).map(([key, text]) => [key, JSON.parse(text)]));
  const json = JSON.stringify({ local, floods }, (_, value) =>
    value instanceof Uint8Array ? new TextDecoder().decode(value) : value,
  );
  return JSON.parse(json);
}

/** The storage, after these files have been dropped on the app. */
export async function storageAfterOpening(paths: string[]): Promise<object> {
  const [site, browser] = [await serve(await releasedSite(), { isolated: true }), await launchChromium()];
  const page = await browser.newPage();
  page.setDefaultTimeout(300_000);
  await page.goto(site.url);
  await page.locator(".clock progress").waitFor();
  const dataTransfer = await page.evaluateHandle(
    (files) => {
      const transfer = new DataTransfer();
      for (const [name, text] of files) transfer.items.add(new File([text], name));
      return transfer;
    },
    paths.map((path) => [basename(path), readFileSync(path, "utf8")]),
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await page.waitForFunction(() => localStorage.getItem("floodstep-last"));
  const storage = await page.evaluate(readStorage);
  await Promise.all([browser.close(), site.close()]);
  return storage;
}
