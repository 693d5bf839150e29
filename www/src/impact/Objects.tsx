import { signal } from "@preact/signals";
import type { ImpactSummary, MovingObject, ObjectState } from "floodstep";
import { type Edit, edit } from "../app/revise.ts";
import { type Entry, nextName, withAdded } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { STATES } from "../map/impact-layer.ts";
import { pick } from "../map/picking.ts";
import { tellProblem } from "../messages/messages.ts";
import { Action } from "../ui/Action.tsx";
import { SelectField } from "../ui/fields.tsx";
import { figure } from "../ui/format.ts";
import { criterionOf, shortName } from "../views/views.ts";
import { Figures, subjects } from "./parts.tsx";

const SCATTER = 50;
const chosen = signal("child");

function add(flood: Flood, stem: string, given: MovingObject): void {
  const name = nextName(stem, flood.scenario.peek().object);
  const change: Edit["change"] = (scenario, now) => withAdded(scenario, "object", { name, ...given } as Entry, now);
  edit(flood, { label: t`Add ${name}`, change }).catch((error) => tellProblem(t`Could not add ${name}`, error));
}

export function Objects({ flood, counts }: { flood: Flood; counts?: ImpactSummary["objects"] }) {
  const criterion = criterionOf(chosen.value, flood.sim);
  const [subject, stem] = [criterion.name, shortName(criterion)];
  const hasRoads = flood.hasLand("road");
  const scatter = { subject, count: SCATTER, land_use: hasRoads ? ["road"] : undefined };
  const clear = () => edit(flood, { label: t`Clear`, change: (scenario) => ({ ...scenario, object: undefined }) });
  return (
    <section>
      <h3>{t`People and cars`}</h3>
      <SelectField
        label={t`Put on the map`}
        options={subjects(flood, ({ size }) => size)}
        value={subject}
        onChange={(name) => {
          chosen.value = name;
        }}
      />
      <div class="row">
        <Action
          label={t`Place one`}
          run={() => pick(t`Pick a spot to stand on`, (at) => add(flood, stem, { subject, at }))}
        />
        <Action
          label={hasRoads ? t`Scatter ${SCATTER} on roads` : t`Scatter ${SCATTER}`}
          run={() => add(flood, t`${stem} group`, scatter)}
        />
        {flood.scenario.value.object && <Action label={t`Clear`} run={() => clear().catch(() => {})} />}
      </div>
      {counts && (
        <Figures
          rows={Object.entries(STATES).map(([state, label]) => {
            const number = counts[state as ObjectState];
            return [label, number > 0 || state === "standing" ? figure(number) : undefined];
          })}
        />
      )}
      <small>{t`Each stands until the water is too much for it, then drifts like debris. Nobody runs, swims or holds on.`}</small>
    </section>
  );
}
