// The Merewether street flood, against five surveyed marks.

import type { Bench, Setup } from "../bench.ts";
import { atMost, type Case } from "../case.ts";
import { interpolate, type Point, rms, signed } from "../numbers.ts";
import { computed } from "../plot.ts";

/** The buildings' outlines as GeoJSON. */
function outlines(bench: Bench): string {
  const rings = new Map<string, Point[]>();
  for (const row of bench.table("buildings.csv"))
    rings.set(row.text("building"), [
      ...(rings.get(row.text("building")) ?? []),
      [row.number("x_m"), row.number("y_m")],
    ]);
  const polygon = (ring: Point[]) => ({ type: "Polygon", coordinates: [[...ring, ring[0]]] });
  const features = [...rings.values()].map((ring) => ({ type: "Feature", properties: {}, geometry: polygon(ring) }));
  return JSON.stringify({ type: "FeatureCollection", features });
}

const street = (name: string, label: string, setup: (bench: Bench) => Setup): Case => ({
  name,
  kind: "field",
  data: "merewether",
  async run(bench) {
    const run = await bench.run(setup(bench));
    const rows = bench.table("observed_peak_levels.csv");
    const marks = rows.map((row) => ({ name: row.text("arr_id"), x: row.number("x_m"), y: row.number("y_m") }));
    const names = marks.map(({ name }) => name);
    const errors = (levels: number[]) => levels.map((level, at) => level - rows[at].number("observed_peak_level_m"));
    const ours = errors(names.map((name) => interpolate(run.gauge(name, "level_m"), run.summary.time_s)));
    const tuflow = (cell: number) => errors(rows.map((row) => row.number(`tuflow_${cell}m_level_m`)));
    const line = (model: string, each: number[]) => [
      model,
      rms(each).toFixed(3),
      ...each.map((error) => signed(error, 2)),
    ];
    const points = [ours, tuflow(1)].map((each) => each.map((error, index): Point => [index, error]));
    const curves = computed([label, "TUFLOW, 1 m"], points).map((curve) => ({ ...curve, dots: true }));
    return {
      checks: [atMost("RMSE of level at 5 marks", rms(ours), 0.22, "m")],
      panels: [
        { title: "level: computed less observed", x: "mark", y: "error (m)", categories: names, curves },
        { title: "depth at the end; darkest at 1.5 m", depth: await run.map("final_depth"), deepest: 1.5, marks },
      ],
      tables: [
        {
          caption: "Errors (m) beside TUFLOW's, whose best is our aim:",
          head: ["model", "RMSE", ...names.map((name) => `mark ${name}`)],
          rows: [line(`**${label}**`, ours), ...[0.5, 1, 2].map((cell) => line(`TUFLOW, ${cell} m`, tuflow(cell)))],
        },
      ],
    };
  },
});

export const merewether = street("merewether", "Floodstep, 1 m", () => ({
  data: ["terrain_with_buildings_1m.asc", "manning_1m.asc"],
}));

export const merewetherOnTriangles = street("merewether-triangles", "Floodstep, triangles", (bench) => ({
  data: ["terrain_1m.asc", "manning_1m.asc"],
  files: { "buildings.geojson": outlines(bench) },
}));
