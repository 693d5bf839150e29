// Studies: through GNU parallel, and through the package.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { setTimeout } from "node:timers/promises";
import { readStudy, runStudy } from "floodstep";
import { aptInstall, hasApt } from "../../scripts/lib/apt.ts";
import { fail, findOnPath } from "../../scripts/lib/shell.ts";
import { commandLine, openDesk } from "./oracle.js";
import { assertNear } from "./support.js";

const desk = openDesk();
cpSync(join(import.meta.dirname, "../fixtures/study-1"), desk.folder, { recursive: true });
const [study, scenario] = ["study.toml", "scenario.toml"].map((name) => String(desk.read(name)));
const files = { "terrain.asc": desk.read("terrain.asc") };

function tree(folder) {
  const entries = readdirSync(join(desk.folder, folder), { recursive: true }).filter((name) => name !== "runs");
  return Object.fromEntries(entries.map((name) => [name, readFileSync(join(desk.folder, folder, name))]));
}

test("killed half way through GNU parallel and resumed, a study gives the files of one run in sequence", async () => {
  if (!findOnPath("parallel")) {
    if (!hasApt()) fail("GNU parallel is needed to check studies. Install it, then try again.");
    aptInstall(["parallel"], "to check studies");
  }
  // Runs long enough to be killed in, under names that a shell would trip on.
  desk.write("it's slow.toml", scenario.replace("step = 60", "step = 0.02"));
  desk.write("a $study.toml", study.replace("scenario.toml", "it's slow.toml"));
  const run = (out, ...flags) => desk.floodstep("study", "a $study.toml", "--out", out, ...flags);
  assert.equal(run("sequence").status, 0);

  const [runs, environment] = [join(desk.folder, "par allel/runs"), { ...process.env, PARALLEL_HOME: desk.folder }];
  const finished = () => (existsSync(runs) ? readdirSync(runs).filter((name) => name.endsWith(".zip")) : []);
  const jobs = spawn("parallel", ["--jobs", "2"], { env: environment, stdio: ["pipe", "ignore", "ignore"] });
  const ended = once(jobs, "exit");
  jobs.stdin.end(run("par allel", "--list").stdout);
  while (finished().length < 8 && jobs.exitCode === null) await setTimeout(2);
  // It passes this on to the runs that are under way.
  jobs.kill("SIGTERM");
  await ended;
  const times = () => Object.fromEntries(finished().map((name) => [name, statSync(join(runs, name)).mtimeMs]));
  const [before, left] = [times(), run("par allel", "--list").stdout];
  assert.ok(finished().length >= 8 && finished().length < 18, `${finished().length} of 18 had finished`);
  assert.ok(left.startsWith(`'${commandLine}' study`));
  assert.ok(Object.keys(before).every((name) => !left.includes(`--run ${name.slice(0, -4)}\n`)));

  assert.equal(spawnSync("parallel", ["--jobs", "2"], { env: environment, input: left }).status, 0);
  assert.equal(run("par allel", "--merge").status, 0);
  assert.deepEqual({ ...times(), ...before }, times());
  assert.deepEqual(tree("par allel"), tree("sequence"));
});

test("the package's study is the command line's, and resumes after it is aborted", async () => {
  const [finished, stop, shares] = [{}, new AbortController(), []];
  const onResult = (run, result) => {
    finished[run] = result;
    if (Object.keys(finished).length === 5) stop.abort();
  };
  const options = { study, scenario, files, threads: 1, onResult };
  await assert.rejects(runStudy({ ...options, signal: stop.signal }), { name: "AbortError" });
  const onProgress = ({ share }) => shares.push(share);
  const results = await runStudy({ ...options, finished: { ...finished }, onProgress });
  assert.deepEqual([shares[0], shares.at(-1)], [5 / 18, 1]);
  assertNear(results.report.options[0].figures.annual_damage, 3450, 1e-5);
  assert.deepEqual([...results.maps.zones_baseline.values], [4, 2, 4, 2]);

  assert.equal(desk.floodstep("study", "study.toml", "--out", "out").status, 0);
  const runs = Object.entries(finished).map(([run, result]) => [join("runs", `${run}.zip`), result]);
  const own = [...Object.entries(results.files), ...runs].map(([name, bytes]) => [name, Buffer.from(bytes)]);
  assert.deepEqual(Object.fromEntries(own), tree("out"));
});

test("a run that fails is reported, and the others stand", async () => {
  const given = {
    version: 1,
    event: [{ return_period: 100 }],
    option: [{ name: "Far", add: { gauge: [{ name: "Lost", at: [900, 5] }] } }],
  };
  assert.deepEqual((await readStudy({ study: given, scenario })).runs, ["baseline_100y", "far_100y"]);
  const { report, maps } = await runStudy({ study: given, scenario, files, threads: 1 });
  assert.match(report.runs[1].error, /"Lost" at \(900, 5\) is off the map/);
  assert.deepEqual([report.options.length, report.zones, maps.flood_chance_baseline.width], [1, [], 2]);
  await assert.rejects(runStudy({ study: { ...given, evnt: [] }, scenario, files }), /Did you mean `event`/);
});
