// `npm test`: every stage but `long`. `npm test -- api browser` runs only the stages named.

import { ensureChromium } from "./lib/chromium.ts";
import { lintEngine } from "./lib/engine.ts";
import { ensureFirefox } from "./lib/firefox.ts";
import { runNodeTests } from "./lib/node-tests.ts";
import { buildPackage, buildSite, runTool } from "./lib/package.ts";
import { buildCommandLine, ensureCargo, ensureLinter, ensureWasmToolchain } from "./lib/rust.ts";
import { fail, finish, launch, launchInBackground, run, say } from "./lib/shell.ts";

let built: Promise<void> | undefined;

function buildPackageOnce(): Promise<void> {
  built ??= buildPackage();
  return built;
}

const STAGES: Record<string, () => void | Promise<void>> = {
  format() {
    ensureLinter("rustfmt");
    run("cargo", ["fmt", "--check"]);
    runTool("biome", ["ci", "--error-on-warnings"]);
  },
  async clippy() {
    ensureLinter("clippy");
    run("cargo", ["clippy", "--locked", "--all-targets", "--", "--deny=warnings"]);
    await lintEngine();
  },
  rust() {
    ensureCargo();
    run("cargo", ["test", "--locked"]);
  },
  async types() {
    await buildPackageOnce();
    runTool("tsc", []);
  },
  async api() {
    await buildPackageOnce();
    buildCommandLine("dev");
    runNodeTests("tests/api");
  },
  async browser() {
    ensureChromium();
    ensureFirefox();
    await buildPackageOnce();
    await buildSite();
    runNodeTests("tests/browser");
  },
  async long() {
    ensureChromium();
    await buildPackageOnce();
    await buildSite();
    runNodeTests("tests/long", 60);
  },
};

const names = Object.keys(STAGES);

async function runInTurn(chosen: string[]): Promise<void> {
  const unknown = chosen.find((name) => !names.includes(name));
  if (unknown) fail(`there is no stage "${unknown}". The stages are ${names.join(", ")}.`);
  for (const name of chosen) {
    const start = performance.now();
    say(`checking: ${name}`);
    await STAGES[name]();
    say(`passed: ${name}, in ${Math.round((performance.now() - start) / 1000)} s`);
  }
}

/** The Rust checks use the time that the others leave idle, as they wait for a download or a page. */
async function runAll(): Promise<void> {
  const [first, background] = [["format"], ["rust", "clippy"]];
  const others = names.filter((name) => ![...first, ...background, "long"].includes(name));
  await runInTurn(first);
  // Two installers must not run at once.
  ensureLinter("clippy");
  ensureWasmToolchain();
  const script = ["scripts/run.js", "test.ts"];
  say(`checking in the background: ${background.join(", ")}`);
  await finish(
    launch(process.execPath, [...script, ...others]),
    launchInBackground(process.execPath, [...script, ...background]),
  );
  say("passed: every stage but long, which `npm test -- long` runs");
}

await (process.argv.length > 2 ? runInTurn(process.argv.slice(2)) : runAll());
