import type { Force, ForceRow } from "floodstep";
import Polygon from "ol/geom/Polygon.js";
import { useState } from "preact/hooks";
import { reviseNow } from "../app/revise.ts";
import { COLOURS, Plot } from "../details/Plot.tsx";
import { nextName } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import { useReading } from "../flood/readings.ts";
import { t } from "../language/t.ts";
import { type Point, pick } from "../map/picking.ts";
import { Action } from "../ui/Action.tsx";
import { NumberField } from "../ui/fields.tsx";
import { clock, quantity } from "../ui/format.ts";
import { Figures } from "./parts.tsx";

/** A plot has colours for no more. */
const MOST_SHOWN = COLOURS.length;

export function Forces({ flood, peaks = [] }: { flood: Flood; peaks?: ForceRow[] }) {
  const [radius, setRadius] = useState<number | undefined>(5);
  const shown = peaks.slice(0, MOST_SHOWN);
  const rows = useReading(flood, () => flood.sim.forces())?.filter((row) =>
    shown.some((peak) => peak.structure === row.structure),
  );
  const add = (stem: string, shape: Force) => {
    const name = nextName(stem, flood.scenario.value.force);
    void reviseNow(flood, t`Measuring ${name}`, { force: [...(flood.scenario.value.force ?? []), { name, ...shape }] });
  };
  const addBuilding = ([x, y]: Point) => {
    const building = flood.buildings.value.find(({ points }) => new Polygon([points]).containsXY(x, y));
    if (building) add(t`Building`, { polygon: building.points });
    else pick(t`No building is there. Pick one`, addBuilding);
  };
  const addWall = (from: Point) => pick(t`Pick the wall's other end`, (to) => add(t`Wall`, { line: [from, to] }));
  return (
    <section>
      <h3>{t`Forces`}</h3>
      <div class="row">
        <Action label={t`On a wall`} run={() => pick(t`Pick one end of the wall`, addWall)} />
        {flood.buildings.value.length > 0 && (
          <Action label={t`On a building`} run={() => pick(t`Pick a building`, addBuilding)} />
        )}
        <Action
          label={t`On a tank`}
          run={() => pick(t`Pick the tank's middle`, (at) => add(t`Tank`, { at, radius }))}
        />
        <NumberField label={t`Radius`} unit="m" min={0} value={radius} onChange={setRadius} />
      </div>
      <Plot
        title={t`Force`}
        unit="kN"
        points={(rows ?? []).map((row) => [row.structure, row.time_s, row.total_n / 1000])}
      />
      {shown.map((peak) => (
        <Figures
          key={peak.structure}
          rows={[
            [t`${peak.structure}, at worst (${clock(peak.time_s)})`, `${quantity(peak.total_n / 1000, "kN")}`],
            [t`Hydrostatic`, `${quantity(peak.hydrostatic_n / 1000, "kN")}`],
            [t`Drag`, `${quantity(peak.drag_n / 1000, "kN")}`],
            [t`Overturning moment`, `${quantity(peak.moment_n_m / 1000, "kN m")}`],
          ]}
        />
      ))}
      {peaks.length > MOST_SHOWN && <small>{t`The others are in the download.`}</small>}
      <small>{t`This measures the water along an outline, and does not block it. Debris, waves and uplift are left out.`}</small>
    </section>
  );
}
