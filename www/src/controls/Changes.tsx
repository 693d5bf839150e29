import { dequal } from "dequal/lite";
import type { Scenario, Series } from "floodstep";
import { restart, restarted } from "../app/revise.ts";
import { compareChanges } from "../compare/open.tsx";
import { entriesOf, isOver } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { quantity } from "../ui/format.ts";
import { Icon } from "../ui/Icon.tsx";
import { removeInflow } from "./inflows.ts";

/** Of a file or a design storm. */
export function seriesName(series?: Series): string | undefined {
  if (typeof series !== "object") return typeof series === "string" ? series : undefined;
  return "file" in series ? series.file : "depth" in series ? t`Storm of ${quantity(series.depth, "mm")}` : undefined;
}

function Removable({ name, detail, remove }: { name: string; detail?: string; remove(): void }) {
  return (
    <li>
      <button type="button" aria-label={t`Remove ${name}`} onClick={remove}>
        <span>{detail ? `${name} · ${detail}` : name}</span> <Icon name="close" />
      </button>
    </li>
  );
}

/** The water that the user has added, each with a way back; and the way to see what all their changes do. */
export function Changes({ flood }: { flood: Flood }) {
  if (!flood.isChanged.value) return null;
  const { scenario, original, preview } = flood.project;
  const again = (tables: Partial<Scenario>) => restart(flood, { scenario: { ...restarted(flood), ...tables } });
  const storm = !dequal(scenario.rain?.intensity, original.rain?.intensity) && seriesName(scenario.rain?.intensity);
  const rain = scenario.rain?.zone ? { ...scenario.rain, intensity: original.rain?.intensity } : original.rain;
  const leavePreview = (from: Scenario) => ({ ...from, terrain: { ...from.terrain, cell_size: preview?.cellSize } });
  const isOnlyPreview = preview && dequal(JSON.parse(JSON.stringify(leavePreview(scenario))), original);
  return (
    <ul class="changes" aria-label={t`Your changes`}>
      {!isOnlyPreview && (
        <li>
          <button type="button" onClick={() => compareChanges(flood)}>
            <Icon name="compare" /> {t`Before and after`}
          </button>
        </li>
      )}
      {storm && <Removable name={storm} remove={() => again({ rain })} />}
      {entriesOf(scenario, "inflow").map((entry, index) => {
        const [own, flow] = [original.inflow?.[index], entry.discharge as Series];
        const [name = "", file] = [entry.name, seriesName(flow)];
        if (own && own.name === entry.name) {
          const inflow = restarted(flood).inflow?.with(index, own);
          return (
            file &&
            !dequal(flow, own.discharge) && <Removable key={index} name={file} remove={() => again({ inflow })} />
          );
        }
        if (isOver(entry, flood.time.value) || original.inflow?.some((other) => other.name === entry.name)) return null;
        const detail = typeof flow === "number" ? quantity(flow, "m³/s") : file;
        return <Removable key={index} name={name} detail={detail} remove={() => removeInflow(flood, index, name)} />;
      })}
      {preview && (
        <li>
          <button
            type="button"
            onClick={() => restart(flood, { scenario: leavePreview(restarted(flood)), preview: undefined })}
          >
            {t`Leave the ${quantity(flood.sim.grid.cellSize, "m")} preview`}
          </button>
        </li>
      )}
      {!isOnlyPreview && (
        <li>
          <button type="button" onClick={() => restart(flood, { scenario: original, preview: undefined })}>
            {t`Restart without my changes`}
          </button>
        </li>
      )}
    </ul>
  );
}
