import type { Evacuation, ImpactSummary } from "floodstep";
import { reviseNow } from "../app/revise.ts";
import { routeSentence } from "../explorer/sentence.ts";
import { nextName } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { pick } from "../map/picking.ts";
import { Action } from "../ui/Action.tsx";
import { Checkbox, NumberField, SelectField } from "../ui/fields.tsx";
import { area, clock } from "../ui/format.ts";
import { choose } from "../views/views.ts";
import { Figures, subjects } from "./parts.tsx";

/** A way out knows only of the danger that has come. */
export function KnownSoFar({ flood }: { flood: Flood }) {
  if (flood.state.value === "finished") return null;
  const hurry = () => {
    flood.setSpeed(Infinity);
    flood.play();
  };
  return (
    <p>
      <strong>{t`A route needs the whole flood, and this has run to ${clock(flood.time.value)}.`}</strong>{" "}
      <button type="button" class="link" onClick={hurry}>{t`Run to the end`}</button>
    </p>
  );
}

export function WayOut({ flood, found }: { flood: Flood; found?: ImpactSummary["evacuation"] }) {
  const plan = flood.scenario.value.evacuation;
  const change = (title: string, keys: Evacuation) => reviseNow(flood, title, { evacuation: { ...plan, ...keys } });
  const show = (layer: string) => choose({ topic: "more", layer });
  const addRefuge = () =>
    pick(t`Pick a refuge on high ground`, async (at) => {
      const name = nextName(t`Refuge`, plan?.refuge);
      if (await change(t`Added ${name}`, { refuge: [...(plan?.refuge ?? []), { name, at }] })) show("cut_off");
    });
  return (
    <section>
      <h3>{t`The way out`}</h3>
      <p class="warning">{t`For planning and teaching, and not for use in an emergency.`}</p>
      <div class="row">
        <Action label={t`Add a refuge`} run={addRefuge} />
        {plan && (
          <Action
            label={t`Remove the plan`}
            run={() => reviseNow(flood, t`Removed the plan`, { evacuation: undefined })}
          />
        )}
      </div>
      {plan && found && (
        <>
          <div class="pairs">
            <SelectField
              label={t`Who leaves`}
              options={subjects(flood, ({ size }) => size)}
              value={found.subject}
              onChange={(subject) => change(t`Changed who leaves`, { subject, speed: undefined })}
            />
            <NumberField
              label={t`Their speed`}
              unit="m/s"
              lazy
              value={Number(found.speed_m_s.toFixed(2))}
              onChange={(speed) => change(t`Changed the speed`, { speed })}
            />
          </div>
          {flood.hasLand("road") && (
            <Checkbox
              label={t`Keep to the roads`}
              value={plan.land_use !== undefined}
              onChange={(keeps) => change(t`Changed the ways`, { land_use: keeps ? ["road"] : undefined })}
            />
          )}
          <KnownSoFar flood={flood} />
          {found.flooded_refuges.length > 0 && (
            <p class="warning">{t`The danger reaches ${found.flooded_refuges.slice(0, 10).join(", ")}.`}</p>
          )}
          <Figures
            rows={[
              [t`Must be left in time`, area(found.must_leave_m2)],
              [t`Cut off, on an island`, area(found.cut_off_m2)],
              [t`Too late from the start`, area(found.too_late_m2)],
            ]}
          />
          {Object.entries(flood.state.value === "finished" ? found.routes : {}).map(([name, route]) => (
            <p key={name}>
              <strong>{name}:</strong> {routeSentence(route)}
            </p>
          ))}
          <div class="row">
            <Action label={t`Map the ways out`} run={() => show("cut_off")} />
            <Action label={t`Map when to leave`} run={() => show("leave_by")} />
          </div>
          <small>{t`Pick any spot on the map for its route. Crowds, traffic, fences and the time to get ready are left out.`}</small>
        </>
      )}
    </section>
  );
}
