// `npm run validate`: runs the validation cases and writes docs/validation, which explains the options.

import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, relative } from "node:path";
import { parseArgs } from "node:util";
import { runNodeTests } from "../lib/node-tests.ts";
import { buildPackage, buildSite } from "../lib/package.ts";
import { buildCommandLine, targetFolder } from "../lib/rust.ts";
import { fail, root, say } from "../lib/shell.ts";
import { Bench, dataFolder, Queue } from "./bench.ts";
import { type Case, isMet, KINDS, type Report } from "./case.ts";
import { CASES } from "./cases/index.ts";
import { describe, folderOf, PAGE, record, tables } from "./page.ts";

/** The name for tests/long: checks that write nothing to the page, and take too long for `npm test`. */
const LONG = "long";

function readArguments(): { chosen: Case[]; jobs: number; hasLong: boolean } {
  const names = [...Object.keys(KINDS), ...CASES.map(({ name }) => name), LONG];
  const usage = `Use: npm run validate -- [--jobs N] [NAME…]. The names are ${names.join(", ")}.`;
  const { values, positionals } = parseArgs({ options: { jobs: { type: "string" } }, strict: false });
  const [option] = Object.keys(values).filter((name) => name !== "jobs");
  if (option) fail(option === "help" ? usage : `there is no option "${option}". ${usage}`);
  const unknown = positionals.find((name) => !names.includes(name));
  if (unknown !== undefined) fail(`there is no case "${unknown}". ${usage}`);
  const jobs = String(values.jobs ?? availableParallelism());
  if (!/^[1-9]\d*$/.test(jobs)) fail(`--jobs takes a whole number from 1 up. ${usage}`);
  const isChosen = ({ name, kind }: Case) => positionals.includes(name) || positionals.includes(kind);
  const isAll = positionals.length === 0;
  return {
    chosen: isAll ? CASES : CASES.filter(isChosen),
    jobs: Number(jobs),
    hasLong: isAll || positionals.includes(LONG),
  };
}

const { chosen, jobs, hasLong } = readArguments();
const program = buildCommandLine();
if (!existsSync(program)) fail(`FLOODSTEP_CLI names ${program}, which does not exist. Unset it to build one.`);
const queue = new Queue(jobs);

async function attempt(each: Case, bench: Bench): Promise<Report | Error> {
  try {
    return await each.run(bench);
  } catch (error) {
    // The message goes on the page, where this machine's paths do not belong.
    return new Error((error as Error).message.replaceAll(dataFolder, "FLOODSTEP_DATA").replaceAll(root, ""));
  }
}

async function validate(each: Case): Promise<"met" | "missed" | "skipped"> {
  const data = join(dataFolder, each.data ?? "");
  if (each.data && !existsSync(data)) {
    say(`skipping ${each.name}: there is no ${data}. Set FLOODSTEP_DATA; ${folderOf(each)}/README.md has the source.`);
    return "skipped";
  }
  const work = join(targetFolder, "validation", each.name);
  const bench = new Bench({ program, data, work, scenarios: join(root, folderOf(each)) }, queue);
  const outcome = await attempt(each, bench);
  record(CASES, each, bench, outcome);
  const lines = outcome instanceof Error ? [`FAILED ${outcome.message}`] : describe(outcome.checks);
  console.log([each.name, ...lines].join("\n  "));
  if (chosen.length === 1 && !(outcome instanceof Error))
    for (const table of tables(outcome)) console.log(`\n${table}`);
  return outcome instanceof Error || !outcome.checks.every(isMet) ? "missed" : "met";
}

const verdicts = await Promise.all(chosen.map(validate));
const named = (verdict: string) => chosen.filter((_, index) => verdicts[index] === verdict).map(({ name }) => name);
const [met, missed, skipped] = ["met", "missed", "skipped"].map(named);
if (hasLong) {
  await buildPackage();
  await buildSite();
  runNodeTests("tests/long", 60);
}
if (missed.length > 0) say(`missed: ${missed.join(", ")}`);
say(`the results are in ${relative(root, PAGE)}`);
console.log(`${met.length} passed, ${missed.length} failed, ${skipped.length} skipped`);
const lacksData = skipped.length > 0 && process.env.FLOODSTEP_REQUIRE_DATA === "1";
process.exitCode = missed.length > 0 || lacksData ? 1 : 0;
