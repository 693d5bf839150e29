import type { ExposureRow } from "floodstep";
import { useState } from "preact/hooks";
import { Plot } from "../details/Plot.tsx";
import type { Flood } from "../flood/flood.ts";
import { useReading } from "../flood/readings.ts";
import { language, t } from "../language/t.ts";
import { Action } from "../ui/Action.tsx";
import { SelectField } from "../ui/fields.tsx";
import { figure, words } from "../ui/format.ts";
import { chooseLoss } from "./LossStep.tsx";
import { Figures } from "./parts.tsx";
import { Roughness } from "./Roughness.tsx";

const QUANTITIES: Record<ExposureRow["quantity"], string> = {
  loss_rate: t`loss rate`,
  damage: t`money lost`,
  exposed: t`people flooded`,
  deaths: t`deaths`,
};

function amount({ quantity, value }: ExposureRow): string {
  if (quantity === "loss_rate") return `${Math.round(100 * value)}%`;
  // No more figures than such an estimate deserves.
  return value < 100
    ? figure(Number(value.toPrecision(2)))
    : value.toLocaleString(language, { notation: "compact", compactDisplay: "long" });
}

export function Losses({ flood }: { flood: Flood }) {
  const rows = useReading(flood, () => flood.sim.exposure()) ?? [];
  const [asked, setAsked] = useState("all");
  const classes = [...new Set(rows.map((row) => row.land_use))];
  const land = classes.includes(asked) ? asked : "all";
  const here = rows.filter((row) => row.land_use === land);
  const rates = here.filter((row) => row.quantity === "loss_rate");
  const latest = here.filter((row) => row.time_s === here[here.length - 1].time_s);
  return (
    <section>
      <h3>{t`Losses`}</h3>
      {classes.length > 1 && (
        <SelectField
          label={t`Land use`}
          options={classes.map((name) => [name, t(words(name))])}
          value={land}
          onChange={setAsked}
        />
      )}
      <Plot
        title={t`Loss rate (%)`}
        points={rates.map((row) => [t(words(row.exposure)), row.time_s, 100 * row.value])}
      />
      <Figures rows={latest.map((row) => [`${t(words(row.exposure))}: ${QUANTITIES[row.quantity]}`, amount(row)])} />
      {rows.length > 0 && (
        <small>{t`A loss rate is the mean hazard over the land where the subject is. Money comes from depth alone, and deaths suppose that nobody leaves. All are rough estimates.`}</small>
      )}
      <Action label={t`Count a loss`} run={() => chooseLoss(flood)} />
      {rates.length > 0 && flood.sim.landClasses.length > 0 && <Roughness key={flood} flood={flood} varied={rows} />}
    </section>
  );
}
