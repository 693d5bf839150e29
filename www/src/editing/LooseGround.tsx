import { reviseNow } from "../app/revise.ts";
import { current } from "../app/session.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { showSettings } from "../settings/Settings.tsx";
import { Action } from "../ui/Action.tsx";
import { Choices } from "../ui/Choices.tsx";
import { showCarried } from "../views/carried.ts";

/** Only something to start from: a metre of coarse sand. */
const FIRST_SEDIMENT = { diameter: 0.002, thickness: 1 };

/** Whether the water can move the ground, and by which model. */
export function LooseGround({ flood }: { flood: Flood }) {
  const { sediment, dike } = flood.scenario.value;
  async function chooseModel(model: string): Promise<void> {
    const tables = { sediment: model ? { ...(sediment ?? FIRST_SEDIMENT), model } : undefined };
    if ((await reviseNow(flood, t`The ground`, tables)) && model) showCarried(current.peek() ?? flood, "bed");
  }
  const title = t`Sediment and pollutants`;
  return (
    <>
      <h3>{t`The ground`}</h3>
      {!dike && (
        <Choices
          label={t`The ground`}
          look="tabs"
          options={[
            { value: "", label: t`Firm` },
            { value: "coupled", label: t`Loose` },
            { value: "exner", label: t`Loose (Exner)` },
          ]}
          value={sediment ? (sediment.model ?? "coupled") : ""}
          onChange={chooseModel}
        />
      )}
      <Action label={title} run={() => showSettings(flood, title, ["sediment", "pollutant", "dike"])} />
    </>
  );
}
