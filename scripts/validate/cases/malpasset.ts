// The Malpasset dam break, scored against the police's survey, the scale model and the transformers.

import type { Bench, Run, Setup } from "../bench.ts";
import { atMost, type Case, type Check, type Report, type Table } from "../case.ts";
import { figure, type Point, rms, signed } from "../numbers.ts";
import { computed, type Panel } from "../plot.ts";
import type { Raster } from "../raster.ts";
import type { Row } from "../table.ts";

/** Their observed levels are below the bed of the benchmark's own mesh. */
const BELOW_GROUND = ["P12", "P13", "P14", "P16", "P17"];

interface Mark {
  name: string;
  x: number;
  y: number;
  observed: number;
}

interface Scored extends Mark {
  error: number;
  isDry: boolean;
}

function marks(rows: Row[], column: string): Mark[] {
  return rows.map((row) => ({
    name: row.text("id"),
    x: row.number("x_m"),
    y: row.number("y_m"),
    observed: row.number(column),
  }));
}

/** The value in each mark's own cell, or `otherwise` where the flood never came. */
function score(all: Mark[], map: Raster, otherwise: (mark: Mark) => number): Scored[] {
  return all.map((mark) => {
    const value = map.at(mark.x, mark.y);
    const isDry = Number.isNaN(value);
    return { ...mark, isDry, error: (isDry ? otherwise(mark) : value) - mark.observed };
  });
}

function nearestWet(levels: Raster): (mark: Mark) => number {
  const wet = levels.cells();
  return (mark) => {
    const distance = ({ x, y }: { x: number; y: number }) => Math.hypot(x - mark.x, y - mark.y);
    return wet.reduce((nearest, cell) => (distance(cell) < distance(nearest) ? cell : nearest)).value;
  };
}

interface Scores {
  label: string;
  manning: number;
  run: Run;
  levels: Scored[];
  /** The levels by the second way of scoring a mark. They are reported, and not checked. */
  nearby: Scored[];
  arrivals: Scored[];
}

async function simulate(bench: Bench, part: string, label: string, setup: Setup = {}): Promise<Scores> {
  const [police, gauges] = [bench.table("police_points.csv"), bench.table("model_gauges.csv")];
  const levelMarks = marks([...police, ...gauges], "observed_max_level_m");
  const transformers = marks(bench.table("transformers.csv"), "shutdown_time_s");
  const run = await bench.run({ part, data: ["terrain_20m.asc", "initial_depth_20m.asc"], ...setup });
  const [peaks, times] = await Promise.all([run.map("max_level"), run.map("arrival_time")]);
  const terrain = run.summary.mesh && (await run.map("terrain"));
  return {
    label,
    manning: (bench.scenario(part).roughness as { manning: number }).manning,
    run,
    levels: score(levelMarks, peaks, ({ name, x, y }) => terrain?.at(x, y) ?? run.gauge(name, "level_m")[0][1]),
    nearby: score(levelMarks, peaks, nearestWet(peaks)),
    arrivals: score([...marks(gauges, "observed_arrival_s"), ...transformers], times, () => run.summary.time_s),
  };
}

function rmse(scored: { error: number }[]): number {
  return rms(scored.map(({ error }) => error));
}

function checks({ label, run, levels, arrivals }: Scores, level: number, arrival: number): Check[] {
  return [
    atMost(`${label}, RMSE of peak level at all 26 points`, rmse(levels), level, "m"),
    atMost(`${label}, RMSE of arrival at 12 points`, rmse(arrivals), arrival, "s"),
    atMost(`${label}, volume error`, Math.abs(run.summary.volume_m3.relative_error), 1e-6),
  ];
}

function comparison(bench: Bench, ours: Scores[]): Table {
  const columns = (scored: { name: string; error: number }[]) => {
    const sets = [/./, new RegExp(`^(?!${BELOW_GROUND.join("|")})`), /^P/, /^S/];
    const errors = sets.map((names) => rmse(scored.filter(({ name }) => names.test(name))));
    return errors.map((error) => (Number.isNaN(error) ? "" : error.toFixed(2)));
  };
  const published = new Map(bench.table("other_models.csv").map((row) => [row.text("id"), row]));
  const theirs = (column: string, at: Mark[]) =>
    at.map(({ name, observed }) => ({ name, error: (published.get(name)?.number(column) ?? Number.NaN) - observed }));
  const [{ levels, arrivals }] = ours;
  const other = (name: string, key: string, arrival = "") => [
    name,
    ...columns(theirs(`${key}_max_level_m`, levels)),
    arrival,
  ];
  return {
    caption:
      "RMSE beside other models. HyFlux2's figures are from its paper; the rest are worked out from published values.",
    head: ["model", "all 26 (m)", "the 21 above ground (m)", "17 police marks (m)", "9 gauges (m)", "arrival (s)"],
    rows: [
      ...ours.map((each) => [
        `**Floodstep, ${each.label}, n = ${each.manning}**`,
        ...columns(each.levels),
        figure(rmse(each.arrivals)),
      ]),
      ...ours.map((each) => [
        `Floodstep, ${each.label}, a dry point read in the nearest wet cell`,
        ...columns(each.nearby),
        "",
      ]),
      ["HyFlux2 (Franchello 2008), 40 m, n = 0.02", "3.51", "", "", "", "65"],
      ["HyFlux2, 40 m, n = 0.03", "3.55", "", "", "", "114"],
      other("GeoClaw (George 2011)", "geoclaw_george2011"),
      other("Valiani, Caleffi and Zanni (2002)", "valiani2002"),
      other("TELEMAC-2D", "telemac"),
      other("MASCARET 7, in one dimension", "mascaret_v7", figure(rmse(theirs("mascaret_v7_arrival_s", arrivals)))),
    ],
  };
}

/** Each point's error, as a plot and a table. */
function byPoint(what: string, unit: string, decimals: number, labels: string[], runs: Scored[][]): [Panel, Table] {
  const names = runs[0].map(({ name }) => name);
  const errors = runs.map((scored) => scored.map(({ error }, index): Point => [index, error]));
  const curves = computed(labels, errors).map((curve) => ({ ...curve, dots: true }));
  const cell = ({ error, isDry }: Scored) => signed(error, decimals) + (isDry ? " (dry)" : "");
  const rows = runs[0].map(({ name, observed }, index) => [
    name + (BELOW_GROUND.includes(name) ? " (below ground)" : ""),
    String(observed),
    ...runs.map((scored) => cell(scored[index])),
  ]);
  return [
    { title: `${what}: computed less observed`, x: "", y: `error (${unit})`, categories: names, curves },
    { caption: `Error in ${what} (${unit}) at each point:`, head: ["point", "observed", ...labels], rows },
  ];
}

export const malpasset: Case = {
  name: "malpasset",
  kind: "field",
  data: "malpasset",
  async run(bench): Promise<Report> {
    const both = await Promise.all([simulate(bench, "20m", "20 m"), simulate(bench, "40m", "40 m")]);
    const [fine, coarse] = both;
    const labels = both.map(({ label }) => `${label} cells`);
    const [levelPlot, levelTable] = byPoint("peak level", "m", 2, labels, [fine.levels, coarse.levels]);
    const [arrivalPlot, arrivalTable] = byPoint("arrival", "s", 0, labels, [fine.arrivals, coarse.arrivals]);
    const title = "greatest depth on 20 m cells; darkest at 30 m";
    const map = { title, depth: await fine.run.map("max_depth"), deepest: 30, marks: fine.levels };
    return {
      checks: [...checks(fine, 3.51, 65), ...checks(coarse, 3.9, 80)],
      panels: [levelPlot, arrivalPlot, map],
      tables: [comparison(bench, both), levelTable, arrivalTable],
    };
  },
};

export const malpassetOnTriangles: Case = {
  name: "malpasset-triangles",
  kind: "field",
  data: "malpasset",
  async run(bench): Promise<Report> {
    const data = ["original/geo_malpasset-small.slf"];
    const viscous = { data, variant: "viscous", change: { physics: { eddy_viscosity: 20 } } };
    const all = await Promise.all([
      simulate(bench, "own", "its own mesh", { data }),
      simulate(bench, "made", "our mesh"),
      simulate(bench, "own", "its own mesh at 20 m²/s", viscous),
    ]);
    const [own, made] = all;
    const [plot, table] = byPoint("peak level", "m", 2, [own.label, made.label], [own.levels, made.levels]);
    const title = `greatest depth on our ${made.run.summary.mesh?.triangles} triangles; darkest at 30 m`;
    return {
      checks: [...checks(own, 3.9, 100), ...checks(made, 3.9, 100)],
      panels: [plot, { title, depth: await made.run.map("max_depth"), deepest: 30, marks: made.levels }],
      tables: [comparison(bench, all), table],
    };
  },
};
