import { panel } from "../app/panels.ts";
import { Plot } from "../details/Plot.tsx";
import type { Flood } from "../flood/flood.ts";
import { useReading } from "../flood/readings.ts";
import { t } from "../language/t.ts";
import { picking } from "../map/picking.ts";
import { Action } from "../ui/Action.tsx";
import { IconButton } from "../ui/Icon.tsx";
import { choice, criterionOf } from "../views/views.ts";
import { Buildings } from "./Buildings.tsx";
import { Forces } from "./Forces.tsx";
import { Losses } from "./Losses.tsx";
import { Objects } from "./Objects.tsx";
import { describeOwn } from "./OwnStep.tsx";
import { WayOut } from "./WayOut.tsx";
import "./impact.css";

/** Who and what is in danger, what is lost, and which way to get out. */
export function Impact({ flood }: { flood: Flood }) {
  const { sim } = flood;
  const { name, title } = criterionOf(choice.value.subject, sim);
  const impact = useReading(flood, () => sim.summary())?.impact;
  const atGauges = useReading(flood, () => sim.gaugeHazards({ criteria: [name] }), name) ?? [];
  return (
    <aside
      class={`details impact card ${picking.value && !picking.value.inflow ? "roomy" : ""}`}
      aria-label={t`Impact`}
    >
      <header>
        <h2>{t`Impact`}</h2>
        <IconButton icon="close" label={t`Close impact`} onClick={() => panel.toggle("impact")} />
      </header>
      {flood.scenario.value.exposure && <Losses flood={flood} />}
      <Objects flood={flood} counts={impact?.objects} />
      <WayOut flood={flood} found={impact?.evacuation} />
      {impact?.buildings && <Buildings flood={flood} counts={impact.buildings} />}
      {!flood.scenario.value.exposure && <Losses flood={flood} />}
      <Forces flood={flood} peaks={impact?.forces} />
      <section>
        <h3>{t`Who it is for`}</h3>
        <Plot
          title={t`${t(title)}, at the gauges`}
          points={atGauges.map((row) => [row.gauge, row.time_s, row.value])}
        />
        <Action label={t`Your own person, vehicle or table`} run={() => describeOwn(flood)} />
      </section>
    </aside>
  );
}
