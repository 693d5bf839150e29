// Finding and running other programs.

import { type ChildProcess, type SpawnOptions, type StdioOptions, spawn, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { constants, homedir, setPriority } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The top folder of the checkout. */
export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Where tools are installed, outside the checkout. */
export const cacheFolder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "floodstep");

/** The suffix of a program's file name. */
export const exe = process.platform === "win32" ? ".exe" : "";

/** Variables to add to the environment. `undefined` removes one. */
export type Environment = Record<string, string | undefined>;

export function say(message: string): void {
  console.error(`floodstep: ${message}`);
}

/** Stops the script with a message for its user, and no stack trace. */
export function fail(message: string): never {
  say(message);
  process.exit(1);
}

export function findOnPath(program: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, program + exe)).find(existsSync);
}

function spawnOptions(env: Environment, stdio: StdioOptions = "inherit"): SpawnOptions {
  return { cwd: root, env: { ...process.env, ...env }, stdio };
}

const failureOf = (program: string, args: string[]) => `this command failed: ${[program, ...args].join(" ")}`;

/** Runs a program in the checkout, showing its output, and says whether it succeeded. */
export function attempt(program: string, args: string[], env: Environment = {}): boolean {
  return spawnSync(program, args, spawnOptions(env)).status === 0;
}

/** As `attempt`, but a failure stops the script. */
export function run(program: string, args: string[], env: Environment = {}): void {
  if (!attempt(program, args, env)) fail(failureOf(program, args));
}

/** As `run`, for an installer. Its output goes to standard error, and so stays out of a report that is being saved. */
export function runInstaller(program: string, args: string[], env: Environment = {}): void {
  if (spawnSync(program, args, spawnOptions(env, [0, 2, 2])).status !== 0) fail(failureOf(program, args));
}

function outcomeOf(child: ChildProcess): Promise<void> {
  return new Promise((resolve, reject) => {
    const failed = () => reject(new Error(failureOf(child.spawnfile, child.spawnargs.slice(1))));
    child.on("error", failed).on("close", (status) => (status === 0 ? resolve() : failed()));
  });
}

/** As `run`, for programs that may work side by side. A failure rejects, so that the caller can wait for the others. */
export function launch(program: string, args: string[], env: Environment = {}): Promise<void> {
  return outcomeOf(spawn(program, args, spawnOptions(env)));
}

/** As `launch`, and gives the program's standard output. */
export async function launchAndRead(program: string, args: string[], env: Environment = {}): Promise<string> {
  const [child, output] = [spawn(program, args, spawnOptions(env, ["ignore", "pipe", "inherit"])), [] as Buffer[]];
  child.stdout?.on("data", (chunk) => output.push(chunk));
  await outcomeOf(child);
  return Buffer.concat(output).toString();
}

/** As `launch`, at the lowest priority. Its output is shown in one piece, when it ends. */
export function launchInBackground(program: string, args: string[]): Promise<void> {
  const [child, output] = [spawn(program, args, spawnOptions({}, ["ignore", "pipe", "pipe"])), [] as Buffer[]];
  if (child.pid) setPriority(child.pid, constants.priority.PRIORITY_LOW);
  for (const stream of [child.stdout, child.stderr]) stream?.on("data", (chunk) => output.push(chunk));
  return outcomeOf(child).finally(() => new Promise((written) => process.stdout.write(Buffer.concat(output), written)));
}

/** Waits for all of the jobs, then stops the script if one has failed. */
export async function finish(...jobs: Promise<unknown>[]): Promise<void> {
  const failure = (await Promise.allSettled(jobs)).find((outcome) => outcome.status === "rejected");
  if (failure) fail(failure.reason.message);
}

/** What a program prints, or undefined if it is missing or fails. */
export function ask(program: string, args: string[]): string | undefined {
  const result = spawnSync(program, args, { cwd: root, encoding: "utf8" });
  return result.status === 0 ? result.stdout.trim() : undefined;
}
