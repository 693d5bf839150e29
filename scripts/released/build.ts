// The released commit, unpacked and built outside the checkout.

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { ensureCargo } from "../lib/rust.ts";
import { attempt, cacheFolder, exe, fail, run, say } from "../lib/shell.ts";

export const RELEASED = "bb01a3f";

const source = join(cacheFolder, "released", RELEASED);

/** Makes a folder that is either whole or absent, even if the script is stopped or runs twice at once. */
export async function ensureFolder(folder: string, fill: (draft: string) => void | Promise<void>): Promise<string> {
  if (existsSync(folder)) return folder;
  const draft = join(dirname(folder), `draft-${crypto.randomUUID()}`);
  mkdirSync(draft, { recursive: true });
  try {
    await fill(draft);
    if (!existsSync(folder)) renameSync(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}

function unpack(folder: string): void {
  const archive = join(folder, "source.tar");
  if (!attempt("git", ["archive", "--output", archive, RELEASED]))
    fail(`this checkout lacks the released commit ${RELEASED}. Fetch it with: git fetch --unshallow`);
  run("tar", ["-xf", archive, "-C", folder]);
  rmSync(archive);
}

/** The path of `product` in the released tree. If that is missing, `program` is run there to make it. */
async function ensureBuilt(product: string, program: string, args: string[]): Promise<string> {
  const path = join(await ensureFolder(source, unpack), product);
  if (existsSync(path)) return path;
  say(`building the released commit in ${source}; this takes a few minutes, once`);
  ensureCargo();
  const env = { ...process.env, CARGO_TARGET_DIR: join(source, "target") };
  if (spawnSync(program, args, { cwd: source, env, stdio: [0, 2, 2] }).status !== 0)
    fail(`the released commit could not be built. Remove ${source}, then try again.`);
  return path;
}

export function releasedCommandLine(): Promise<string> {
  return ensureBuilt(`target/release/floodstep${exe}`, "cargo", ["build", "--locked", "--release", "--bin=floodstep"]);
}

/** The folder of the released npm package. */
export async function releasedPackage(): Promise<string> {
  // The declarations are the last thing that its build writes.
  return dirname(
    await ensureBuilt("pkg/dist/index.d.ts", process.execPath, ["scripts/run.js", "build.ts", "--package"]),
  );
}

/** The folder of the released app. */
export async function releasedSite(): Promise<string> {
  return dirname(await ensureBuilt("dist/floodstep.html", process.execPath, ["scripts/run.js", "build.ts"]));
}
