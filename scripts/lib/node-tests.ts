import { readdirSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./shell.ts";

/** One file at a time, because the tests themselves use threads. */
export function runNodeTests(folder: string, minutesEach = 10): void {
  const names = readdirSync(join(root, folder)).filter((name) => /\.test\.[jt]s$/.test(name));
  const timeout = `--test-timeout=${60_000 * minutesEach}`;
  const options = ["--import=tsx", "--test", "--test-concurrency=1", "--test-reporter=spec", timeout];
  run(process.execPath, [...options, ...names.map((name) => join(folder, name))]);
}
