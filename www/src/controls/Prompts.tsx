import { hasWater } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { picking, stopPicking } from "../map/picking.ts";
import { Choices } from "../ui/Choices.tsx";
import { figure, quantity } from "../ui/format.ts";
import { IconButton } from "../ui/Icon.tsx";
import { fetchPart } from "../ui/lazily.tsx";
import { shownUnit, withUnit } from "../ui/units.ts";
import { seriesName } from "./Changes.tsx";
import { discharge } from "./inflows.ts";
import { setRain } from "./rain.ts";

const DISCHARGES = [0.1, 1, 10, 50, 200, 1000];
const CLOUDBURST = 100;

/** Says what to do next, where that is not plain. */
export function Prompts({ flood }: { flood: Flood }) {
  const { prompt, inflow, finish } = picking.value ?? {};
  if (prompt && !inflow) {
    return (
      <div class="message card invitation" role="status">
        <strong>{prompt}</strong>
        {finish && (
          <button type="button" class="primary" onClick={finish}>
            {t`Finish`}
          </button>
        )}
        <IconButton icon="close" label={t`Cancel`} onClick={stopPicking} />
      </div>
    );
  }
  if (inflow) {
    return (
      <div class="message card" role="status">
        <div>
          <strong>{prompt}</strong>
          {inflow.hydrograph ? (
            <p>{t`The flood then starts again, with the flow in ${seriesName(inflow.hydrograph.series)}.`}</p>
          ) : (
            <>
              <p>{t`A brook has ${quantity(1, "m³/s")}, and a river ${quantity(50, "m³/s")}.`}</p>
              <Choices
                label={withUnit(t`Flow`, "m³/s")}
                look="chips"
                options={DISCHARGES.map((value) => ({ value, label: figure(value / shownUnit("m³/s")[1]) }))}
                value={discharge.value}
                onChange={(value) => {
                  discharge.value = value;
                }}
              />
            </>
          )}
        </div>
        <IconButton icon="close" label={t`Cancel`} onClick={stopPicking} />
      </div>
    );
  }
  if (flood.scenario.value.dike) {
    return (
      <div class="message card invitation" role="status">
        <div>{t`A flume is best seen from the side.`}</div>
        <button
          type="button"
          class="primary"
          onClick={async () => (await fetchPart(import("../dike/SideView.tsx")))?.showSideView(flood)}
        >
          {t`Side view`}
        </button>
      </div>
    );
  }
  if (!flood.project.bare || hasWater(flood.scenario.value)) return null;
  return (
    <div class="message card invitation" role="status">
      <div>{t`Your terrain is dry. Turn on the rain, or add an inflow.`}</div>
      <button type="button" class="primary" onClick={() => setRain(flood, CLOUDBURST)}>{t`Make it rain`}</button>
    </div>
  );
}
