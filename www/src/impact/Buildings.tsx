import type { ImpactSummary } from "floodstep";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { DAMAGE } from "../map/building-layer.ts";
import { count, figure } from "../ui/format.ts";
import { criterionOf } from "../views/views.ts";
import { Figures } from "./parts.tsx";

export function Buildings({ flood, counts }: { flood: Flood; counts: NonNullable<ImpactSummary["buildings"]> }) {
  const { range, limits } = criterionOf("building", flood.sim);
  const { classes, collapse, beyond_range: beyond, damage } = counts;
  return (
    <section>
      <h3>{count(counts.count, t`building`, t`buildings`)}</h3>
      <ul class="legend" aria-label={t`Damage to buildings`}>
        {Object.entries(DAMAGE).map(([name, { label, colour }]) => (
          <li key={name}>
            <span class="swatch" style={{ background: colour }} />
            {label} <small>{figure(classes[name as keyof typeof DAMAGE] ?? 0)}</small>
          </li>
        ))}
      </ul>
      <Figures
        rows={[
          [t`Partly destroyed, if of masonry`, figure(collapse.partial ?? 0)],
          [t`Collapsed, if of masonry`, figure(collapse.collapse ?? 0)],
          [t`Money lost`, damage === undefined ? undefined : figure(damage)],
        ]}
      />
      <small>
        {beyond > 0 && t`The water at ${figure(beyond)} of them was outside the tested range. ${range} `}
        {limits}
      </small>
    </section>
  );
}
