// A series while its user is still choosing, and what it becomes.

import { previewSeries, type Scenario, type SeriesFile, type SeriesPreview, type Storm } from "floodstep";
import { restarted } from "../app/revise.ts";
import type { Flood } from "../flood/flood.ts";
import { type Files, unusedName } from "../flood/project.ts";
import { t } from "../language/t.ts";

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

/** A design storm, or a table that the user brought. Its times count from the start of the run. */
export interface BroughtSeries {
  /** As the scenario writes it. */
  series: SeriesFile | Storm;
  peak: number;
  files?: Files;
}

export type Settings = Omit<SeriesFile, "file">;
/** A number is one of the scenario's own inflows. */
export type Target = "rain" | "new inflow" | number;

export interface Draft {
  source: "storm" | "table";
  storm: { depth?: number; hours?: number; profile: string };
  file?: NamedBytes;
  settings: Settings;
  /** Until the user chooses, the table's header does. */
  target?: Target;
}

/** A draft, as the engine has read it. */
export interface Reading extends SeriesPreview {
  draft: Draft;
  target: Target;
  brought?: BroughtSeries;
}

export async function read(draft: Draft, flood: Flood): Promise<Reading> {
  const { source, storm, file, settings } = draft;
  if (source === "storm") {
    if (storm.depth === undefined || storm.hours === undefined) return { draft, target: "rain", columns: [] };
    const series: Storm = { depth: storm.depth, duration: Math.round(storm.hours * 3600), profile: storm.profile };
    const preview = await previewSeries({ series });
    return { ...preview, draft, target: "rain", brought: preview.info && { series, peak: preview.info.max } };
  }
  if (!file) return { draft, target: draft.target ?? "rain", columns: [] };

  const name = unusedName(file.name, flood.project.files);
  const [series, files] = [{ file: name, ...settings }, { [name]: file.bytes }];
  const headed = draft.target === undefined ? await guess(series, files) : undefined;
  const target = draft.target ?? (headed === "discharge" ? "new inflow" : "rain");
  if (headed === "level") {
    const problem = t`${name}: these look like water levels, which belong on an edge in a scenario. If they are not, choose what to use them as.`;
    return { draft, target, columns: [], problem };
  }
  const preview = await previewSeries({ series, files, quantity: target === "rain" ? "rain" : "discharge" });
  const brought = preview.info && { series, peak: preview.info.max, files };
  return { ...preview, draft, target, brought };
}

/** What the header says that the values are. The answers to any questions do not change that, so any will do. */
async function guess(series: SeriesFile, files: Record<string, Uint8Array>) {
  let preview = await previewSeries({ series, files });
  if (preview.asks) {
    const column = series.column ?? (preview.asks === "column" ? preview.columns[0].number : undefined);
    preview = await previewSeries({ series: { ...series, column, dates: "day_first", cumulative: false }, files });
  }
  return preview.info?.quantity;
}

/** The scenario with which the flood starts again. */
export function withSeries(
  flood: Flood,
  { series }: BroughtSeries,
  target: "rain" | number,
  duration?: number,
): Scenario {
  const scenario = { ...restarted(flood), duration: duration ?? flood.duration.peek() };
  if (target === "rain") return { ...scenario, rain: { ...scenario.rain, intensity: series } };
  const chosen = flood.scenario.peek().inflow?.[target];
  const inflow = scenario.inflow?.map((one) =>
    one.discharge === chosen?.discharge && one.name === chosen.name ? { ...one, discharge: series } : one,
  );
  return { ...scenario, inflow };
}
