import type { Overview, Simulation } from "floodstep";
import { t } from "../language/t.ts";
import { area, clock, quantity } from "../ui/format.ts";
import { criterionOf, shortName } from "../views/views.ts";

type Figure = [label: string, value: number | undefined, format: (value: number) => string];

const metres = (value: number) => quantity(value, "m");

function figuresOf({ now, worst = now, gauges }: Overview, sim: Simulation): Figure[] {
  return [
    [t`Flooded ground`, worst.flooded_m2, area],
    [t`Greatest depth`, worst.depth_m, metres],
    [t`Greatest speed`, worst.speed_m_s, (value) => quantity(value, "m/s")],
    ...Object.entries(worst.danger_m2).map(
      ([name, value]): Figure => [t`In the worst class: ${shortName(criterionOf(name, sim, true))}`, value, area],
    ),
    ...gauges.flatMap(({ gauge, depth_m, arrival_s }): Figure[] => [
      [t`${t(gauge)}: greatest depth`, depth_m, metres],
      [t`${t(gauge)}: arrival`, arrival_s, clock],
    ]),
  ];
}

/** The main figures of one flood; or of two, with the change. */
export function Figures({ sim, headings, overviews }: { sim: Simulation; headings: string[]; overviews: Overview[] }) {
  const [first, second] = overviews.map((overview) => figuresOf(overview, sim));
  return (
    <table class="figures">
      <thead>
        <tr>
          <td />
          {[...headings, ...(second ? [t`Change`] : [])].map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {first.map(([label, before, format]) => {
          const after = second?.find(([other]) => other === label)?.[1];
          const change = before === undefined || after === undefined ? undefined : after - before;
          const size = change === undefined ? "–" : format(Math.abs(change));
          return (
            <tr key={label}>
              <th scope="row">{label}</th>
              <td>{before === undefined ? "–" : format(before)}</td>
              {second && <td>{after === undefined ? "–" : format(after)}</td>}
              {second && <td>{change && size !== format(0) ? `${change < 0 ? "−" : "+"}${size}` : size}</td>}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
