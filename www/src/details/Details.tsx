import type { GaugeRow, SectionRow, Summary } from "floodstep";
import { panel } from "../app/panels.ts";
import type { Flood } from "../flood/flood.ts";
import { useReading } from "../flood/readings.ts";
import { t } from "../language/t.ts";
import { Understood } from "../terrain/Understood.tsx";
import { figure, quantity, words } from "../ui/format.ts";
import { IconButton } from "../ui/Icon.tsx";
import { shownUnit, withUnit } from "../ui/units.ts";
import { Carried } from "./Carried.tsx";
import { InWords } from "./InWords.tsx";
import { Network } from "./Network.tsx";
import { Plot } from "./Plot.tsx";
import { Profiles } from "./Profiles.tsx";
import { TimeStep } from "./TimeStep.tsx";
import "./details.css";

export function Details({ flood }: { flood: Flood }) {
  const { sim } = flood;
  const read = () => Promise.all([sim.summary(), sim.gauges(), sim.sections()]);
  const [summary, gauges = [], sections = []] = useReading(flood, read) ?? [];
  const { grid, threads, warnings } = sim;
  const rate = flood.rate.value;
  return (
    <aside class="details card" aria-label={t`Details`}>
      <header>
        <h2>{t`Details`}</h2>
        <IconButton icon="close" label={t`Close details`} onClick={() => panel.toggle("details")} />
      </header>
      {flood.scenario.value.description && <p class="cramped">{t(flood.scenario.value.description)}</p>}
      {warnings.map((warning) => (
        <p key={warning} class="warning">
          {warning}
        </p>
      ))}
      <InWords flood={flood} />
      <Records gauges={gauges} sections={sections} flood={flood} />
      <Network flood={flood} sections={sections} />
      <Profiles flood={flood} />
      {summary && <Ledger summary={summary} />}
      {summary && <Carried summary={summary} />}
      {summary && <TimeStep summary={summary} />}
      {flood.project.imported && <h3>{t`The terrain`}</h3>}
      {flood.project.imported && <Understood flood={flood} />}
      <h3>{t`This run`}</h3>
      <dl>
        <dt>{t`Grid`}</dt>
        <dd>{t`${grid.width} × ${grid.height} cells of ${quantity(grid.cellSize, "m")}`}</dd>
        {grid.epsg && <dt>{t`Coordinates`}</dt>}
        {grid.epsg && <dd>EPSG:{grid.epsg}</dd>}
        <dt>{t`Time steps`}</dt>
        <dd>{figure(summary?.steps ?? 0)}</dd>
        <dt>{t`Threads`}</dt>
        <dd>{threads}</dd>
        <dt>{t`This device`}</dt>
        <dd>{rate ? t`up to ${figure(rate)}× real time` : t`not yet measured`}</dd>
      </dl>
    </aside>
  );
}

/** With a `flood`, the plots mark its moment, and a click on one goes to that moment. */
export function Records({ gauges, sections, flood }: { gauges: GaugeRow[]; sections: SectionRow[]; flood?: Flood }) {
  return (
    <>
      <Plot
        title={t`Depth at the gauges`}
        unit="m"
        flood={flood}
        points={gauges.map((row) => [t(row.gauge), row.time_s, row.depth_m])}
      />
      <Plot
        title={t`Flow through the sections`}
        unit="m³/s"
        flood={flood}
        points={sections.map((row) => [t(row.section), row.time_s, row.discharge_m3_s])}
      />
    </>
  );
}

export function Ledger({ summary: { ledger, volume_m3: volume } }: { summary: Summary }) {
  const amount = (cubicMetres: number) => figure(cubicMetres / shownUnit("m³")[1]);
  const rows: [string, number, number][] = [
    [t`At the start`, volume.initial, 0],
    ...ledger.map(({ name, in_m3, out_m3 }): [string, number, number] => [t(words(name)), in_m3, out_m3]),
  ];
  return (
    <table class="figures">
      <caption>{withUnit(t`Water ledger`, "m³")}</caption>
      <thead>
        <tr>
          <td />
          <th scope="col">{t`In`}</th>
          <th scope="col">{t`Out`}</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(([name, gained, lost]) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            <td>{gained ? amount(gained) : "–"}</td>
            <td>{lost ? amount(lost) : "–"}</td>
          </tr>
        ))}
      </tbody>
      <tfoot>
        <tr>
          <th scope="row">{t`On the map now`}</th>
          <td colSpan={2}>{amount(volume.final)}</td>
        </tr>
        <tr>
          <th scope="row">{t`Relative error`}</th>
          <td colSpan={2}>{volume.relative_error.toExponential(0)}</td>
        </tr>
      </tfoot>
    </table>
  );
}
