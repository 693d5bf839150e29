// Has the released build make what tests/fixtures/released lacks: `node scripts/run.js released/fixtures.ts`.
// It replaces no file. tests/usage/released.rs opens them.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { zipSync } from "fflate";
import { root, say } from "../lib/shell.ts";
import { storageAfterOpening } from "./browser-storage.ts";
import { releasedCommandLine } from "./build.ts";
import { durationOf, filesIn } from "./job.ts";

/** The share of its duration at which a run is saved. The scenarios' breaches are then still opening. */
const SAVED_AT = 0.65;

const fixtures = join(root, "tests", "fixtures");
const program = await releasedCommandLine();
const floodstep = (...args: string[]) => execFileSync(program, args, { cwd: fixtures, encoding: "utf8" });

/** `content` is given an empty folder to work in. */
function make(name: string, content: (scratch: string) => Uint8Array | string): void {
  const path = join(fixtures, "released", name);
  if (existsSync(path)) return;
  const scratch = mkdtempSync(join(tmpdir(), "floodstep-"));
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content(scratch));
  rmSync(scratch, { recursive: true });
  say(`made ${path}`);
}

/** A zip of all that a command writes. */
function makeResults(name: string, args: string[]): void {
  make(`results/${name}.zip`, (out) => {
    floodstep(...args, "--out", out);
    return zipSync(Object.fromEntries(filesIn(out).map((file) => [file, readFileSync(join(out, file))])), { level: 9 });
  });
}

/** ASCII grids hold each value exactly, and do not depend on a compressor's version. */
const resume = (scenario: string, checkpoint: string) => [
  "run",
  scenario,
  "--resume",
  checkpoint,
  "--formats=ascii,ledger",
  "--layers=all",
];

const stems = (folder: string, ending: string) =>
  readdirSync(join(fixtures, folder)).flatMap((file) => (file.endsWith(ending) ? [file.slice(0, -ending.length)] : []));

for (const name of stems("released", ".toml")) {
  const [scenario, project] = [`released/${name}.toml`, `released/${name}.zip`];
  make(`${name}.zip`, (out) => {
    const [checkpoint, packed] = [join(out, "saved.run"), join(out, "project.zip")];
    floodstep(
      "run",
      scenario,
      "--out",
      out,
      "--save",
      checkpoint,
      `--until=${SAVED_AT * durationOf(join(fixtures, scenario))}`,
    );
    floodstep("pack", scenario, "--checkpoint", checkpoint, "--out", packed);
    return readFileSync(packed);
  });
  makeResults(name, resume(project, project));
}
for (const name of stems("scenario-1", ".run")) {
  makeResults(`scenario-1/${name}`, resume(`scenario-1/${name}.toml`, `scenario-1/${name}.run`));
}
makeResults("study-1", ["study", "study-1/study.toml"]);

const link = (scenario: string) => floodstep("link", scenario, "--app=https://example.org/");
make("links/raster.txt", () => link("released/raster.toml"));
// scenario-1 has the links of the other examples.
for (const name of ["overtop", "plant", "scour"]) {
  make(`links/${name}.txt`, (out) => {
    floodstep("example", name, "--out", out);
    return link(join(out, "scenario.toml"));
  });
}

if (!existsSync(join(fixtures, "released", "browser.json"))) {
  const storage = await storageAfterOpening(
    ["joined.toml", "terrain.asc"].map((name) => join(fixtures, "released", name)),
  );
  make("browser.json", () => JSON.stringify(storage));
}
