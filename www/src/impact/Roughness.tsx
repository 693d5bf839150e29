// The comparison of Xia et al. (2018): a roughness for each land use, against one for all.

import { type ExposureRow, type GaugeRow, type Scenario, Simulation } from "floodstep";
import { useEffect, useState } from "preact/hooks";
import { Plot } from "../details/Plot.tsx";
import type { Flood } from "../flood/flood.ts";
import { useReading } from "../flood/readings.ts";
import { runUntil } from "../flood/replay.ts";
import { t } from "../language/t.ts";
import { Action } from "../ui/Action.tsx";
import { SelectField } from "../ui/fields.tsx";
import { words } from "../ui/format.ts";
import { Progress } from "../ui/Progress.tsx";
import { type Control, Task } from "../ui/task.ts";

/** The paper's three values of Manning's n. */
const UNIFORM = [0.04, 0.05, 0.06];

interface Run {
  label: string;
  exposure: ExposureRow[];
  gauges: GaugeRow[];
}

function withRoughness(flood: Flood, manning: number): Scenario {
  const scenario = flood.scenario.peek();
  const own = (name: string) => scenario.land_use?.class?.find((given) => given.name === name);
  const classes = flood.sim.landClasses.map(({ code, name }) => ({ ...own(name), code, name, manning }));
  return { ...scenario, roughness: { manning }, land_use: { ...scenario.land_use, class: classes } };
}

async function run(flood: Flood, manning: number, control: Control): Promise<Run> {
  const files = flood.project.files;
  const sim = await Simulation.create({ scenario: withRoughness(flood, manning), files, signal: control.signal });
  try {
    await runUntil(sim, flood.duration.peek(), control);
    return { label: `n = ${manning}`, exposure: await sim.exposure(), gauges: await sim.gauges() };
  } finally {
    await sim.dispose();
  }
}

export function Roughness({ flood, varied }: { flood: Flood; varied: ExposureRow[] }) {
  const [task] = useState(() => new Task());
  const [uniform, setUniform] = useState<Run[]>([]);
  const gauges = useReading(flood, () => flood.sim.gauges()) ?? [];
  const rates = (rows: ExposureRow[]) => rows.filter((row) => row.land_use === "all" && row.quantity === "loss_rate");
  const [names, places] = [new Set(rates(varied).map((row) => row.exposure)), new Set(gauges.map((row) => row.gauge))];
  const [shown, setShown] = useState(`loss ${[...names][0]}`);
  useEffect(() => task.cancel, [task]);
  const compare = () =>
    task.run(t`Running the flood with one roughness`, async (control) => {
      const done: Run[] = [];
      for (const manning of UNIFORM) {
        const onProgress = (share: number) => control.onProgress((done.length + share) / UNIFORM.length);
        done.push(await run(flood, manning, { ...control, onProgress }));
        setUniform([...done]);
      }
    });
  const points = [{ label: t`By land use`, exposure: varied, gauges }, ...uniform].flatMap(
    ({ label, exposure, gauges }) => [
      ...rates(exposure)
        .filter((row) => `loss ${row.exposure}` === shown)
        .map((row): [string, number, number] => [label, row.time_s, 100 * row.value]),
      ...gauges
        .filter((row) => `depth ${row.gauge}` === shown)
        .map((row): [string, number, number] => [label, row.time_s, row.depth_m]),
    ],
  );
  const options = [
    ...[...names].map((name): [string, string] => [`loss ${name}`, t`${words(name)}: loss rate (%)`]),
    ...[...places].map((name): [string, string] => [`depth ${name}`, t`${name}: depth (m)`]),
  ];
  return (
    <>
      {task.doing.value ? <Progress task={task} /> : <Action label={t`Compare with uniform roughness`} run={compare} />}
      {task.problem.value && <p class="warning">{task.problem.value}</p>}
      {uniform.length > 0 && <SelectField label={t`Compare`} options={options} value={shown} onChange={setShown} />}
      {uniform.length > 0 && <Plot title={t`Varied and uniform roughness`} points={points} />}
    </>
  );
}
