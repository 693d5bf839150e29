import type { StudyFigures, StudyReport } from "floodstep";
import { t } from "../language/t.ts";
import { area, figure } from "../ui/format.ts";
import { shown } from "./names.ts";

type Row = [label: string, figures: StudyFigures, change?: StudyFigures];

function Table({ caption, rows }: { caption: string; rows: Row[] }) {
  const all: [string, keyof StudyFigures, (value: number) => string][] = [
    [t`Severe zone`, "severe_m2", area],
    [t`All zones`, "outer_m2", area],
    [t`In danger, a year`, "annual_danger_m2", area],
    [t`Damage a year`, "annual_damage", figure],
  ];
  const columns = all.filter(([, key]) => rows.some(([, figures]) => figures[key] !== undefined));
  if (rows.length === 0) return null;
  return (
    <table class="figures">
      <caption>{caption}</caption>
      <thead>
        <tr>
          <td />
          {columns.map(([heading]) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([label, figures, changes]) => (
          <tr key={label}>
            <th scope="row">{label}</th>
            {columns.map(([, key, format]) => {
              const [value = 0, change = 0] = [figures[key], changes?.[key]];
              const share = change / (value - change);
              return (
                <td key={key}>
                  {format(value)}
                  {change !== 0 && Number.isFinite(share) && (
                    <small>{`${change < 0 ? "−" : "+"}${figure(100 * Math.abs(share))}%`}</small>
                  )}
                </td>
              );
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Findings({ report }: { report: StudyReport }) {
  return (
    <>
      <Table
        caption={t`The effect of the works`}
        rows={report.options.map((row) => [shown(row.option), row.figures, row.effect])}
      />
      <Table
        caption={t`How far the answer moves`}
        rows={report.sensitivity.map((row) => [
          `${shown(row.option)}, ${t(row.uncertain)} ${row.value}`,
          row.figures,
          row.change,
        ])}
      />
      {report.runs.map(({ run, error }) => error && <p key={run} class="problem">{`${run}: ${error}`}</p>)}
      {report.notes.map((note) => (
        <small key={note}>{note}</small>
      ))}
      <small>{t`Ground outside the zones can still flood. These maps are only as good as the terrain and the floods that were given.`}</small>
    </>
  );
}
