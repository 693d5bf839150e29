// `npm run released`: checks that the working tree gives the released build's bits. docs/building.md has the options.

import { existsSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { buildCommandLine, targetFolder } from "../lib/rust.ts";
import { fail, say } from "../lib/shell.ts";
import { Queue } from "../validate/bench.ts";
import { RELEASED, releasedCommandLine } from "./build.ts";
import { type Difference, differencesBetween } from "./differences.ts";
import { execute, type Job, releasedOutputs } from "./job.ts";
import { allJobs } from "./jobs.ts";

const USAGE = "Use: npm run released -- [--quick] [--list] [--cache-only] [--jobs N] [NAME…]";
/** The most differences that are printed for one job. */
const MOST_SHOWN = 12;

function readArguments() {
  const flag = { type: "boolean", default: false } as const;
  const jobs = { type: "string", default: String(availableParallelism()) } as const;
  try {
    return parseArgs({ allowPositionals: true, options: { quick: flag, list: flag, "cache-only": flag, jobs } });
  } catch (error) {
    fail(`${(error as Error).message}\n${USAGE}`);
  }
}

/** The jobs whose names hold one of `names` as a whole part, or as several parts in a row. */
function choose(jobs: Job[], names: string[]): Job[] {
  const matches = (job: Job, name: string) => `/${job.name}/`.includes(`/${name}/`);
  const unknown = names.find((name) => !jobs.some((job) => matches(job, name)));
  if (unknown !== undefined) fail(`no job is called "${unknown}". --list prints their names.`);
  return jobs.filter((job) => names.length === 0 || names.some((name) => matches(job, name)));
}

/** The fields that JSON files have gained. */
const additions = new Set<string>();

function print(job: Job, differences: Difference[], folders: string[]): void {
  // A command's own message, if it failed, explains the rest.
  const isLog = ({ file }: Difference) => Number(file.endsWith(".stderr.txt"));
  const lines = differences.toSorted((a, b) => isLog(b) - isLog(a)).map(({ file, what }) => `${file}: ${what}`);
  const more = lines.length > MOST_SHOWN ? [`and ${lines.length - MOST_SHOWN} more`] : [];
  console.log(
    [`DIFFERS ${job.name}`, ...lines.slice(0, MOST_SHOWN), ...more, `see ${folders.join(" and ")}`].join("\n  "),
  );
}

/** Whether the `program` gives the outputs in `expected`. If it does not, its own are kept. */
async function agrees(job: Job, program: string, expected: string): Promise<boolean> {
  const work = join(targetFolder, "released", job.name);
  rmSync(work, { recursive: true, force: true });
  await execute(job, program, work);
  const all = await differencesBetween(expected, join(work, "out"));
  for (const { file, what, isAddition } of all) {
    if (isAddition) additions.add(`${file.replace(/.*\/|^command-\d+\./, "")}: ${what}`);
  }
  const differences = all.filter(({ isAddition }) => !isAddition);
  if (differences.length === 0) rmSync(work, { recursive: true });
  else print(job, differences, [expected, join(work, "out")]);
  return differences.length === 0;
}

const { values, positionals } = readArguments();
if (!/^[1-9]\d*$/.test(values.jobs)) fail(`--jobs takes a whole number from 1 up. ${USAGE}`);
const released = await releasedCommandLine();
const jobs = choose(await allJobs({ released, quick: values.quick }), positionals);
if (values.list) {
  console.log(jobs.map(({ name }) => name).join("\n"));
  process.exit();
}
const program = values["cache-only"] ? undefined : buildCommandLine();
if (program && !existsSync(program))
  fail(`FLOODSTEP_CLI names ${program}, which does not exist. Unset it to build one.`);

async function check(job: Job): Promise<boolean> {
  try {
    const expected = await releasedOutputs(job, released);
    return !program || (await agrees(job, program, expected));
  } catch (error) {
    console.log(`FAILED ${job.name}: ${(error as Error).message}`);
    return false;
  }
}

say(`${program ? "comparing" : "caching"} ${jobs.length} jobs with the released build, ${RELEASED}`);
const queue = new Queue(Number(values.jobs));
const failed = (await Promise.all(jobs.map((job) => queue.run(() => check(job))))).filter((passed) => !passed).length;
if (additions.size > 0)
  console.log(["New fields in JSON, which are no failure:", ...[...additions].sort()].join("\n  "));
console.log(`${jobs.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
