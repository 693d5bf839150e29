import { signal } from "@preact/signals";
import { previewSeries } from "floodstep";
import { useEffect, useState } from "preact/hooks";
import { edit } from "../app/revise.ts";
import { withRain } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import type { Snapshot } from "../flood/project.ts";
import { held, type Row } from "../flood/rows.ts";
import { t } from "../language/t.ts";
import { tellProblem } from "../messages/messages.ts";

/** The intensity (mm/h) that the user has asked for, until the engine has it. */
export const askedRain = signal<number | undefined>(undefined);

/** The scenario's rain, if it is written out. */
function writtenRows({ rain, duration }: Snapshot["scenario"]): Row[] | undefined {
  const intensity = rain?.intensity ?? 0;
  if (typeof intensity === "number") return held(intensity, 0, Number(duration));
  return Array.isArray(intensity) ? intensity : undefined;
}

/** Those of a file or a storm come from the engine. A raster has none. */
export function useRainRows(flood: Flood): Row[] | undefined {
  const [read, setRead] = useState<[unknown, Row[]]>();
  const scenario = flood.scenario.value;
  const [written, series] = [writtenRows(scenario), scenario.rain?.intensity];
  const key = written ? undefined : JSON.stringify(series);
  useEffect(() => {
    if (!key) return;
    const series = JSON.parse(key);
    const name = series.file ?? series;
    const files = Object.fromEntries(Object.entries(flood.project.files).filter(([file]) => file === name));
    previewSeries({ series, files, quantity: "rain" }).then(
      ({ info }) => info && setRead([key, info.points]),
      () => {},
    );
  }, [flood, key]);
  return written ?? (read?.[0] === key ? read?.[1] : undefined);
}

/** `rows` are the rain's as it is. */
export async function setRain(flood: Flood, intensity: number, rows: Row[] = []): Promise<void> {
  const sending = askedRain.value !== undefined;
  askedRain.value = intensity;
  if (sending) return;
  try {
    // A drag makes many moves during one step. Only the latest is sent.
    for (let sent: number | undefined; sent !== askedRain.value; ) {
      await edit(flood, {
        label: t`Change the rain`,
        isWater: true,
        isGesture: true,
        change(scenario, now) {
          sent = askedRain.value;
          return withRain(scenario, writtenRows(scenario) ?? rows, now, sent ?? intensity);
        },
      });
    }
    flood.playIfUnstarted();
  } catch (error) {
    tellProblem(t`Could not change the rain`, error);
  } finally {
    askedRain.value = undefined;
  }
}
