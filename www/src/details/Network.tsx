// The network's figures: long profiles of peak levels, and the split between pipes and streets.

import type { LinkRow, ProfileRow, SectionRow } from "floodstep";
import type { Flood } from "../flood/flood.ts";
import { useReading } from "../flood/readings.ts";
import { t } from "../language/t.ts";
import { clock, figure, quantity } from "../ui/format.ts";
import { shownUnit, withUnit } from "../ui/units.ts";
import { type Line, Lines } from "./Lines.tsx";
import { COLOURS, Plot } from "./Plot.tsx";

const POINTS = 200;
const MOST_SHOWN = 4;
const MOST_LINKS = 8;

/** Evenly along `length` (m), and straight between the rows. NaN where there is none. */
function evenly(rows: ProfileRow[], key: keyof ProfileRow, length: number): number[] {
  return Array.from({ length: POINTS + 1 }, (_, index) => {
    const at = (length * index) / POINTS;
    const next = rows.findIndex((row, place) => place > 0 && row.distance_m >= at);
    const [before, after] = [rows[next - 1], rows[next]];
    if (!before || at < before.distance_m) return Number.NaN;
    const share = (at - before.distance_m) / (after.distance_m - before.distance_m || 1);
    return Number(before[key]) * (1 - share) + Number(after[key]) * share;
  });
}

function LongProfile({ name, rows }: { name: string; rows: ProfileRow[] }) {
  const [ground, cells] = [rows.filter(({ cell }) => !cell), rows.filter(({ cell }) => cell)];
  const length = ground.at(-1)?.distance_m ?? 0;
  const all: (Line & { label?: string })[] = [
    { colour: 6, values: evenly(ground, "bottom_m", length), fill: "#e9e0d3", label: t`Ground` },
    { colour: 5, values: evenly(ground, "level_m", length), label: t`Water now` },
    { colour: 0, values: evenly(ground, "peak_level_m", length), label: t`Highest water level` },
    { colour: 2, values: evenly(cells, "bottom_m", length), label: t`Pipes` },
    { colour: 2, values: evenly(cells, "crown_m", length) },
    { colour: 1, values: evenly(cells, "peak_level_m", length), dashed: true, label: t`Highest head in the pipes` },
  ];
  const lines = all.filter(({ values }) => values.some(Number.isFinite));
  const levels = lines.flatMap(({ values }) => values.filter(Number.isFinite));
  if (levels.length === 0) return null;
  const [low, high] = [Math.floor(Math.min(...levels)), Math.max(...levels)];
  return (
    <div>
      <Lines title={t`Levels along ${t(name)}`} unit="m" low={low} high={high} lines={lines} tall />
      <small class="line-key">
        {lines.map(({ label, colour }) => label && <span style={{ "--line": COLOURS[colour] }}>{label}</span>)}
        {t`${quantity(length, "m")} long`}
      </small>
    </div>
  );
}

function Links({ links }: { links: LinkRow[] }) {
  const peak = (link: LinkRow) => Math.abs(link.peak_discharge_m3_s);
  const pipes = links.filter(({ fullness }) => fullness !== undefined);
  pipes.sort((a, b) => b.surcharged_s - a.surcharged_s || peak(b) - peak(a));
  if (pipes.length === 0) return null;
  return (
    <table class="figures">
      <caption>{pipes.length > MOST_LINKS ? t`The hardest pressed of ${pipes.length} pipes` : t`Pipes`}</caption>
      <thead>
        <tr>
          <td />
          <th scope="col">{withUnit(t`Peak`, "m³/s")}</th>
          <th scope="col">{t`Surcharged for`}</th>
        </tr>
      </thead>
      <tbody>
        {pipes.slice(0, MOST_LINKS).map((link) => (
          <tr key={link.link}>
            <th scope="row">{link.link}</th>
            <td>{figure(peak(link) / shownUnit("m³/s")[1])}</td>
            <td>{link.surcharged_s > 0 ? clock(link.surcharged_s) : "–"}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Network({ flood, sections }: { flood: Flood; sections: SectionRow[] }) {
  const { sim } = flood;
  const [rows = [], network] = useReading(flood, () => Promise.all([sim.profiles(), sim.network()])) ?? [];
  const profiles = [...new Set(rows.map(({ profile }) => profile))].slice(0, MOST_SHOWN);
  const split = [...new Set(sections.filter((row) => row.pipes_m3_s).map(({ section }) => section))];
  const parts = (row: SectionRow): [string, number, number][] => [
    [t`In all`, row.time_s, row.discharge_m3_s + (row.pipes_m3_s ?? 0)],
    [t`In the pipes`, row.time_s, row.pipes_m3_s ?? 0],
    [t`In the streets`, row.time_s, row.discharge_m3_s],
  ];
  return (
    <>
      {split.slice(0, MOST_SHOWN).map((name) => (
        <Plot
          key={name}
          title={t`Pipes and streets: ${t(name)}`}
          unit="m³/s"
          flood={flood}
          points={sections.filter(({ section }) => section === name).flatMap(parts)}
        />
      ))}
      {profiles.map((name) => (
        <LongProfile key={name} name={name} rows={rows.filter(({ profile }) => profile === name)} />
      ))}
      {network && <Links links={network.links} />}
    </>
  );
}
