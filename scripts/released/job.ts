// A job is a few commands that both builds run on the same inputs. What the released build gives is cached.

import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { parse } from "smol-toml";
import { cacheFolder } from "../lib/shell.ts";
import { ensureFolder, RELEASED } from "./build.ts";

export interface Job {
  /** A path, such as `examples/dam/run`. Any part of it chooses the job. */
  name: string;
  /** A folder, in a copy of which the commands run. */
  inputs?: string;
  /** The arguments of each command. They write what is to be compared into `out`. */
  commands: string[][];
  /** The released build is expected to end with an error, whose message is compared. */
  mayFail?: boolean;
}

export const cache = join(cacheFolder, "released", `${RELEASED}-cache`);

/** The files in a folder and below it, by their relative paths. */
export function filesIn(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.filter((name) => statSync(join(folder, name)).isFile()).sort();
}

/** A short hash of a value, and of the names and contents of the files in some folders, except a README. */
export function hashOf(value: unknown, folders: string[]): string {
  const hash = createHash("sha256").update(JSON.stringify(value));
  for (const folder of folders) {
    const names = filesIn(folder).filter((name) => name !== "README.md");
    for (const name of names) hash.update(name).update(readFileSync(join(folder, name)));
  }
  return hash.digest("hex").slice(0, 16);
}

/** Of a scenario (s) that gives it as a number, or as a text in one unit. */
export function durationOf(file: string): number {
  const duration = String(parse(readFileSync(file, "utf8")).duration);
  return Number.parseFloat(duration) * (duration.endsWith("h") ? 3600 : duration.endsWith("min") ? 60 : 1);
}

interface Ending {
  stdout: string;
  stderr: string;
  /** The exit status, or why there is none. */
  code?: number | string | null;
}

/** Runs a job in an empty `folder`. Then its `out` also holds each command's status, and what it printed. */
export async function execute(job: Job, program: string, folder: string): Promise<{ hasFailed: boolean }> {
  if (job.inputs) cpSync(job.inputs, folder, { recursive: true });
  const out = join(folder, "out");
  mkdirSync(out, { recursive: true });
  let hasFailed = false;
  for (const [index, args] of job.commands.entries()) {
    const running = promisify(execFile)(program, args, { cwd: folder, maxBuffer: 1 << 28 });
    const { stdout, stderr, code = 0 }: Ending = await running.catch((error) => error);
    const prefix = join(out, `command-${index + 1}`);
    const withoutWallTime = stdout.replace(/ in [\d.]+ s: /, ": ");
    writeFileSync(`${prefix}.stdout.${code === 0 && args.includes("--json") ? "json" : "txt"}`, withoutWallTime);
    writeFileSync(`${prefix}.stderr.txt`, `${stderr}status ${code}\n`);
    hasFailed ||= code !== 0;
  }
  return { hasFailed };
}

/** The folder of the job's outputs from the released `program`. */
export function releasedOutputs(job: Job, program: string): Promise<string> {
  const key = hashOf(job.commands, job.inputs ? [job.inputs] : []);
  return ensureFolder(join(cache, "outputs", `${job.name.replaceAll("/", "_")}-${key}`), async (draft) => {
    const work = join(draft, "work");
    // Two builds that both refuse a case would agree, and show nothing.
    if ((await execute(job, program, work)).hasFailed && !job.mayFail) {
      const logs = filesIn(work).filter((name) => name.endsWith(".stderr.txt"));
      throw new Error(`the released build fails:\n${logs.map((name) => readFileSync(join(work, name))).join("")}`);
    }
    for (const name of readdirSync(join(work, "out")))
      cpSync(join(work, "out", name), join(draft, name), { recursive: true });
    rmSync(work, { recursive: true });
  });
}
