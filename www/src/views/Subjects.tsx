import type { CriterionInfo } from "floodstep";
import { recording, reviseNow } from "../app/revise.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { Choices } from "../ui/Choices.tsx";
import { iconOf } from "../ui/Icon.tsx";
import { choose, criterionOf, shortName, USUAL } from "./views.ts";

const GROUPS: Record<CriterionInfo["group"], string> = {
  people: t`People`,
  vehicles: t`Vehicles`,
  schemes: t`Regulators' schemes`,
  losses: t`Buildings, crops and lives`,
};

export function record(flood: Flood, name: string): Promise<boolean> {
  return reviseNow(flood, t`Keeping the worst so far`, { output: recording(flood, name) });
}

/** The four that everyone asks about, and a list of the rest. */
export function Subjects({ flood, chosen }: { flood: Flood; chosen: string }) {
  const { sim } = flood;
  async function chooseOther(subject: string): Promise<void> {
    const isKnown = criterionOf(subject, sim).name === subject;
    if (isKnown || (await record(flood, subject))) choose({ subject });
  }
  return (
    <div class="subjects">
      <Choices
        label={t`Danger to`}
        look="tiles"
        options={USUAL.map((name) => criterionOf(name, sim)).map((criterion) => ({
          value: criterion.name,
          icon: iconOf(criterion),
          label: shortName(criterion),
        }))}
        value={chosen}
        onChange={(subject) => choose({ subject })}
      />
      <select
        aria-label={t`Other criteria`}
        value={USUAL.includes(chosen) ? "" : chosen}
        onChange={({ currentTarget }) => chooseOther(currentTarget.value)}
      >
        <option value="" disabled>{t`Other criteria…`}</option>
        {Object.entries(GROUPS).map(([group, label]) => (
          <optgroup key={group} label={label}>
            {sim.criteria
              .filter((criterion) => criterion.group === group && !USUAL.includes(criterion.name))
              .map(({ name, label }) => (
                <option key={name} value={name}>
                  {t(label)}
                </option>
              ))}
          </optgroup>
        ))}
      </select>
    </div>
  );
}
