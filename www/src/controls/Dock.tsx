import { isShowcase } from "../app/mode.ts";
import { playOrPause, restart } from "../app/revise.ts";
import type { Flood } from "../flood/flood.ts";
import { valueAt } from "../flood/rows.ts";
import { t } from "../language/t.ts";
import { stopPicking } from "../map/picking.ts";
import { quantity } from "../ui/format.ts";
import { Icon, IconButton } from "../ui/Icon.tsx";
import { fetchPart } from "../ui/lazily.tsx";
import { Changes } from "./Changes.tsx";
import { placeInflow, placing } from "./inflows.ts";
import { askedRain, setRain, useRainRows } from "./rain.ts";
import { Timeline } from "./Timeline.tsx";
import "./controls.css";

const SPEEDS = [1, 10, 30, 60, 120, 300, 1000];
const MOST_RAIN = 200;

export function Dock({ flood }: { flood: Flood }) {
  const state = flood.state.value;
  const playing = state === "playing";
  // A lesson's experiment has its own controls.
  const isFree = !flood.project.lesson;
  return (
    <section class="dock card" aria-label={t`Controls`}>
      {isFree && <Changes flood={flood} />}
      <div class="transport">
        <IconButton
          icon={playing ? "pause" : "play"}
          label={playing ? t`Pause` : flood.isSpent ? t`Play again` : t`Play`}
          look="primary"
          onClick={() => playOrPause(flood)}
        />
        <IconButton icon="restart" label={t`Restart`} onClick={() => restart(flood)} />
        <Timeline flood={flood} />
        <select
          aria-label={t`Playing speed`}
          title={t`Playing speed`}
          value={String(flood.speed.value)}
          onChange={(event) => flood.setSpeed(Number(event.currentTarget.value))}
        >
          {[...new Set([...SPEEDS, flood.project.speed ?? 1, Infinity])]
            .sort((a, b) => a - b)
            .map((speed) => (
              <option key={speed} value={String(speed)}>
                {speed === Infinity ? t`Fastest` : `${speed}×`}
              </option>
            ))}
        </select>
      </div>
      {isFree && (
        <fieldset class="sources" aria-label={t`Add water`} disabled={state === "failed"}>
          <RainSlider flood={flood} />
          {!isShowcase && (
            <IconButton
              icon="storm"
              label={t`Design storm or series`}
              onClick={async () => (await fetchPart(import("../series/series.tsx")))?.openSeries()}
            />
          )}
          <button
            type="button"
            class="outlined"
            aria-pressed={placing.value}
            onClick={() => (placing.value ? stopPicking() : placeInflow())}
          >
            <Icon name="inflow" />
            {t`Add inflow`}
          </button>
        </fieldset>
      )}
    </section>
  );
}

/** Our own wording, as a rough guide for people who do not think in mm/h. */
function rainInWords(intensity: number): string {
  if (intensity === 0) return t`No rain`;
  return intensity < 10 ? t`Rain` : intensity < 50 ? t`Heavy rain` : intensity < 100 ? t`Downpour` : t`Cloudburst`;
}

function RainSlider({ flood }: { flood: Flood }) {
  const rows = useRainRows(flood);
  if (!rows) return <small class="rain">{t`The rain follows the scenario's own series.`}</small>;
  const intensity = Math.round(askedRain.value ?? valueAt(rows, flood.shownTime.value));
  return (
    <div class="rain">
      <span>{flood.scenario.value.rain?.zone?.length ? t`Outside the zones` : rainInWords(intensity)}</span>
      <small>{quantity(intensity, "mm/h")}</small>
      <input
        type="range"
        aria-label={t`Rain`}
        aria-valuetext={quantity(intensity, "mm/h")}
        min={0}
        max={rows.reduce((most, [, value]) => Math.max(most, Math.ceil(value)), MOST_RAIN)}
        step={5}
        value={intensity}
        onInput={(event) => setRain(flood, event.currentTarget.valueAsNumber, rows)}
      />
    </div>
  );
}
