import type { Summary } from "floodstep";
import { Fragment } from "preact";
import { t } from "../language/t.ts";
import { clock, figure, words } from "../ui/format.ts";

const LIMITS: Record<string, string> = {
  courant: t`Waves and currents`,
  source: t`Rain, inflows and pumps`,
  boundary: t`Water beyond the edges`,
  schedule: t`The scenario's own times`,
};

/** What held the time step back, and where. */
export function TimeStep({ summary: { steps, time_step: report } }: { summary: Summary }) {
  const { tightest } = report;
  if (steps === 0) return null;
  return (
    <>
      <h3>{t`What limited the time step`}</h3>
      <dl>
        {Object.entries(report.limited_by)
          .filter(([, count]) => count > 0)
          .map(([limit, count]) => (
            <Fragment key={limit}>
              <dt>{LIMITS[limit] ?? words(limit)}</dt>
              <dd>{t`${figure(count)} steps`}</dd>
            </Fragment>
          ))}
        <dt>{t`Mean step`}</dt>
        <dd>{report.step_s.mean.toPrecision(2)} s</dd>
        <dt>{t`Mean Courant number`}</dt>
        <dd>{figure(report.courant.mean)}</dd>
      </dl>
      {tightest && (
        <small>{t`The flow asked for its shortest step, ${tightest.step_s.toPrecision(2)} s, at ${clock(tightest.time_s)} near (${tightest.at.map((metres) => Number(metres.toFixed(2))).join(", ")}).`}</small>
      )}
    </>
  );
}
