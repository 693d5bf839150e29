// What is compared with the released build.

import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root, say } from "../lib/shell.ts";
import { Bench, dataFolder, Queue } from "../validate/bench.ts";
import type { Case } from "../validate/case.ts";
import { CASES } from "../validate/cases/index.ts";
import { folderOf } from "../validate/page.ts";
import { ensureFolder } from "./build.ts";
import { cache, durationOf, filesIn, hashOf, type Job } from "./job.ts";

export interface Options {
  /** The released command line. */
  released: string;
  /** Stop the long runs early. */
  quick: boolean;
}

/** Each example, with the time at which a quick run stops: after its breach, tank or conduits have begun to act. */
const EXAMPLES = {
  village: "60s",
  dam: "60s",
  city: "30s",
  basin: "4h",
  river: "6h",
  scour: "40s",
  overtop: "40s",
  plant: "100s",
  dike: "1s",
};

/** The share of its duration at which a quick run of a validation case stops. */
const QUICK_SHARE = 0.01;

const FORMATS = "geotiff,ascii,geojson,qgis,netcdf,ledger,gauge_hazards";

const fixtures = join(root, "tests", "fixtures");

/** Jobs go side by side, so each takes one thread. */
const run = (scenario: string, ...more: string[]) => ["run", scenario, "--out=out", "--threads=1", ...more];
const study = () => ["study", "study.toml", "--out=out", "--threads=1"];

async function examples({ released, quick }: Options): Promise<Job[]> {
  const jobs: Job[] = [];
  for (const [name, until] of Object.entries(EXAMPLES)) {
    const inputs = await ensureFolder(join(cache, "examples", name), (draft) => {
      execFileSync(released, ["example", name, "--out", draft]);
    });
    const commands = [run("scenario.toml", "--layers=all", ...(quick ? [`--until=${until}`] : []))];
    jobs.push(
      { name: `examples/${name}/files`, commands: [["example", name, "--out=out"]] },
      { name: `examples/${name}/run`, inputs, commands },
    );
    if (!quick && existsSync(join(inputs, "study.toml")))
      jobs.push({ name: `examples/${name}/study`, inputs, commands: [study()] });
  }
  return jobs;
}

/** Writes the inputs of a case's runs, and leaves the case waiting for their results. */
class InputWriter extends Bench {
  protected override execute(): Promise<void> {
    return new Promise(() => {});
  }
}

/** A folder that holds a folder for each of the case's runs. */
function inputsOf(each: Case): Promise<string> {
  const scenarios = join(root, folderOf(each));
  const key = hashOf(each.name, [scenarios, join(root, "scripts", "validate", "cases")]);
  return ensureFolder(join(cache, "validation", `${each.name}-${key}`), async (work) => {
    const places = { program: "", scenarios, data: join(dataFolder, each.data ?? ""), work };
    await Promise.race([each.run(new InputWriter(places, new Queue(Infinity))), new Promise(setImmediate)]);
  });
}

async function validation({ quick }: Options): Promise<Job[]> {
  const jobs: Job[] = [];
  for (const each of CASES) {
    if (each.data && !existsSync(join(dataFolder, each.data))) {
      say(`skipping ${each.name}: there is no ${join(dataFolder, each.data)}. Set FLOODSTEP_DATA.`);
      continue;
    }
    const folder = await inputsOf(each);
    for (const variant of readdirSync(folder)) {
      const inputs = join(folder, variant);
      const stop = quick ? [`--until=${durationOf(join(inputs, "scenario.toml")) * QUICK_SHARE}`] : [];
      jobs.push({ name: `validation/${each.name}/${variant}`, inputs, commands: [run("scenario.toml", ...stop)] });
    }
  }
  return jobs;
}

/** Each scenario of a folder of fixtures: with its own exports, with all exports, and through checkpoints. */
function scenariosIn(group: string): Job[] {
  const inputs = join(fixtures, group);
  const files = readdirSync(inputs).filter((file) => file.endsWith(".toml") && file !== "study.toml");
  return files.flatMap((file) => {
    const stem = file.replace(".toml", "");
    const text = readFileSync(join(inputs, file), "utf8");
    const formats = [FORMATS, /\bcrs =/.test(text) && "geojson_wgs84", /"triangles"/.test(text) && "ugrid"];
    const variants: Record<string, string[][]> = {
      run: [run(file)],
      exports: [run(file, `--formats=${formats.filter(Boolean)}`, "--layers=all")],
      threads: [["run", file, "--out=out", "--threads=2", "--simd=scalar"]],
      saved: [run(file, "--until=9", "--save=own.run"), run(file, "--resume=own.run", "--layers=all")],
    };
    const stored = [`${stem}.run`, `${stem}.zip`].find((name) => existsSync(join(inputs, name)));
    if (stored) variants.resumed = [run(file, `--resume=${stored}`, "--layers=all")];
    return Object.entries(variants).map(([name, commands]) => ({ name: `${group}/${stem}/${name}`, inputs, commands }));
  });
}

function fixtureJobs(): Job[] {
  return [
    ...scenariosIn("scenario-1"),
    ...scenariosIn("released"),
    { name: "study-1", inputs: join(fixtures, "study-1"), commands: [study()] },
  ];
}

/** The readers of users' files. Some of these files are made to be refused. */
function readers(): Job[] {
  const job = (group: string, ending: RegExp, commands: (file: string) => string[][]): Job => {
    const inputs = join(fixtures, group);
    const files = filesIn(inputs).filter((file) => ending.test(file));
    return { name: `readers/${group}`, inputs, commands: files.flatMap(commands), mayFail: true };
  };
  const describe = (file: string) => [["info", file, "--json"]];
  const convert = (file: string) => [...describe(file), ["import", file, `--out=out/${file}.tif`]];
  return [
    job("geotiff", /\.tif$/, convert),
    job("meshes", /\.(msh|slf|2dm)$/, convert),
    job("scenario-1", /\.(csv|geojson)$/, describe),
    job("swmm", /\.inp$/, (file) => [["swmm", file, `--out=out/${file}`]]),
  ];
}

/** The cheap jobs come first, so that a difference shows early. */
export async function allJobs(options: Options): Promise<Job[]> {
  return [...fixtureJobs(), ...readers(), ...(await examples(options)), ...(await validation(options))];
}
