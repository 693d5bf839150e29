// A flood's files, as the command line writes them.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { commandLine } from "./oracle.js";

export function runNatively({ scenario, files }, options = []) {
  const folder = mkdtempSync(join(tmpdir(), "floodstep-"));
  try {
    for (const [name, content] of Object.entries({ ...files, "flood.toml": scenario })) {
      writeFileSync(join(folder, name), content);
    }
    const out = join(folder, "out");
    execFileSync(commandLine, ["run", "flood.toml", "--out", out, "--threads=1", ...options], {
      cwd: folder,
      stdio: "pipe",
    });
    return Object.fromEntries(readdirSync(out).map((name) => [name, readFileSync(join(out, name))]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
