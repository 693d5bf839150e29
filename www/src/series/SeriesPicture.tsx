import { useMemo } from "preact/hooks";
import { Chart } from "../details/Plot.tsx";
import { t } from "../language/t.ts";
import { Sentence } from "../messages/Messages.tsx";
import { clock, quantity } from "../ui/format.ts";
import { shownUnit, withUnit } from "../ui/units.ts";
import type { Reading } from "./draft.ts";

/** The dialog puts these questions itself, in place of the engine's advice on a scenario's keys. */
const QUESTIONS: Record<string, string> = {
  column: t`The table has several columns of values. Choose one.`,
  dates: t`The dates can be read in two ways. Say whether the day or the month comes first.`,
  cumulative: t`The depths never fall. Say whether they are a running total.`,
};

type Info = NonNullable<Reading["info"]>;

/** The series as the run would have it, with its total. `duration` (s) is the run's. */
export function SeriesPicture({ reading, duration }: { reading?: Reading; duration: number }) {
  if (reading?.info) return <Plotted info={reading.info} duration={duration} />;
  const question = QUESTIONS[reading?.asks ?? ""];
  const problem = question ?? reading?.problem;
  return (
    <div class="series-picture blank">
      {problem ? (
        <p class={question ? "warning" : "problem"} role="alert">
          <Sentence text={problem} />
        </p>
      ) : (
        <small>{t`The series is plotted here, with its total.`}</small>
      )}
    </div>
  );
}

function Plotted({ info, duration }: { info: Info; duration: number }) {
  const [name, unit, totalUnit] = info.quantity === "rain" ? [t`Rain`, "mm/h", "mm"] : [t`Flow`, "m³/s", "m³"];
  const data = useMemo((): [number[], number[]] => {
    // It is zero outside its rows.
    const points = [[Math.min(0, info.start_s), 0], [info.start_s, 0], ...info.points, [info.end_s, 0]];
    return [points.map(([time]) => time), points.map(([, value]) => value / shownUnit(unit)[1])];
  }, [info, unit]);
  return (
    <div class="series-picture">
      <dl aria-label={t`The series in figures`}>
        {[
          [t`Total`, quantity(info.total ?? 0, totalUnit)],
          [t`Peak`, quantity(info.max, unit)],
          [t`Lasts`, clock(info.end_s - info.start_s)],
        ].map(([term, value]) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <figure>
        <figcaption>{withUnit(name, unit)}</figcaption>
        <Chart key={name} names={[name]} data={data} filled />
      </figure>
      <ul>
        {info.note_details?.map(({ message, code }) => (
          <li key={message} class={code === "assumed" ? "warning" : undefined}>
            {message}
          </li>
        ))}
        {info.end_s < duration && (
          <li>{t`It stops at ${clock(Math.max(0, info.end_s))}, and the run goes on to ${clock(duration)}.`}</li>
        )}
        {info.end_s > duration && (
          <li class="warning">{t`The run ends at ${clock(duration)}, before all of it has come.`}</li>
        )}
      </ul>
    </div>
  );
}
