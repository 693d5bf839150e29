// Runs a case's scenarios with the command line. Each run gets a folder with all its inputs, so it can be repeated.

import { execFile } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { promisify } from "node:util";
import { parse, stringify } from "smol-toml";
import { root } from "../lib/shell.ts";
import { FLUXES, type Flux } from "./case.ts";
import type { Point } from "./numbers.ts";
import { Raster } from "./raster.ts";
import { parseCsv, type Row, series } from "./table.ts";

/** The real terrains and measurements, which are not in the repository. */
export const dataFolder = resolve(root, process.env.FLOODSTEP_DATA || "../shared/data");

export type Settings = Record<string, unknown>;

/** The parts of `summary.json` that cases read. */
interface Summary {
  steps: number;
  mesh?: { triangles: number };
  time_s: number;
  volume_m3: { relative_error: number };
  time_step: { step_s: { mean: number }; tightest?: { step_s: number } };
}

export interface Setup {
  /** The subfolder with the `scenario.toml`, in a case that has several. */
  part?: string;
  /** Tells apart the runs of one scenario. */
  variant?: string;
  /** Inputs that the case makes, by name. */
  files?: Record<string, Raster | string>;
  /** Inputs that are copied from the case's data. */
  data?: string[];
  flux?: Flux;
  /** Keys that replace the scenario's own. The page lists them. */
  change?: Settings;
}

export interface Places {
  program: string;
  scenarios: string;
  data: string;
  work: string;
}

/** Lets a number of tasks run at once, in the order in which they came. */
export class Queue {
  private readonly waiting: (() => void)[] = [];

  constructor(private free: number) {}

  async run<T>(task: () => Promise<T>): Promise<T> {
    if (this.free-- <= 0) await new Promise<void>((start) => this.waiting.push(start));
    try {
      return await task();
    } finally {
      this.free++;
      this.waiting.shift()?.();
    }
  }
}

export class Run {
  readonly summary: Summary;
  private rows?: Row[];

  constructor(private readonly folder: string) {
    this.summary = JSON.parse(readFileSync(join(folder, "summary.json"), "utf8"));
  }

  map(name: string): Promise<Raster> {
    return Raster.fromGeoTiff(join(this.folder, `${name}.tif`));
  }

  gauge(name: string, column: "depth_m" | "level_m" | "u_m_s"): Point[] {
    this.rows ??= parseCsv(readFileSync(join(this.folder, "gauges.csv"), "utf8"));
    const own = this.rows.filter((row) => row.text("gauge") === name);
    if (own.length === 0) throw new Error(`the scenario has no gauge called ${name}.`);
    return series(own, column);
  }
}

export function isTable(value: unknown): value is Settings {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function merged(settings: Settings, change: Settings): Settings {
  const changed = Object.entries(change).map(([key, value]) => {
    const old = settings[key];
    return [key, isTable(old) && isTable(value) ? merged(old, value) : value];
  });
  return { ...settings, ...Object.fromEntries(changed) };
}

export class Bench {
  /** What was run, for the page: by part, its scenario and the changes made to it. */
  readonly used = new Map<string, { scenario: Settings; changes: Map<string, Settings> }>();

  constructor(
    private readonly places: Places,
    private readonly queue: Queue,
  ) {}

  text(name: string): string {
    return readFileSync(join(this.places.data, name), "utf8");
  }

  table(name: string): Row[] {
    return parseCsv(this.text(name));
  }

  scenario(part = ""): Settings {
    return parse(readFileSync(join(this.places.scenarios, part, "scenario.toml"), "utf8"));
  }

  run({ part = "", variant = "", files = {}, data = [], flux, change }: Setup): Promise<Run> {
    const used = this.used.get(part) ?? { scenario: this.scenario(part), changes: new Map() };
    this.used.set(part, used);
    if (change) used.changes.set(variant, change);
    const scenario = merged(merged(used.scenario, change ?? {}), flux ? { solver: { flux } } : {});
    const folder = join(this.places.work, [part, variant, flux].filter(Boolean).join("-") || "run");
    return this.queue.run(async () => {
      rmSync(folder, { recursive: true, force: true });
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, "scenario.toml"), stringify(scenario));
      for (const name of data) copyFileSync(join(this.places.data, name), join(folder, basename(name)));
      for (const [name, content] of Object.entries(files)) {
        writeFileSync(join(folder, name), content instanceof Raster ? content.toAscii() : content);
      }
      await this.execute(folder);
      return new Run(join(folder, "results"));
    });
  }

  /** A run for each of `FLUXES`. */
  runFluxes(setup: Setup): Promise<Run[]> {
    return Promise.all(FLUXES.map((flux) => this.run({ ...setup, flux })));
  }

  protected async execute(cwd: string): Promise<void> {
    // Runs go side by side, which uses the cores better than threads do on small grids.
    const args = ["run", "scenario.toml", "--out", "results", "--threads", "1"];
    try {
      await promisify(execFile)(this.places.program, args, { cwd });
    } catch (error) {
      const { stderr, message } = error as Error & { stderr?: string };
      console.error(`floodstep: the run in ${cwd} failed`);
      throw new Error(stderr?.trim() || message);
    }
  }
}

/** One map from each run. */
export function maps(runs: Run[], name: string): Promise<Raster[]> {
  return Promise.all(runs.map((run) => run.map(name)));
}
