import { computed, signal } from "@preact/signals";
import { edit } from "../app/revise.ts";
import { current } from "../app/session.ts";
import { nextName, withAdded, withChanged } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { type Point, picking } from "../map/picking.ts";
import { tellProblem } from "../messages/messages.ts";
import type { BroughtSeries } from "../series/draft.ts";

/** Whether the next click on the map adds an inflow. */
export const placing = computed(() => picking.value?.inflow !== undefined);
/** The discharge (m³/s) of the next inflow. */
export const discharge = signal(10);

/** A larger flow (m³/s) gets a wider spring (m), so that it does not stand as a column. */
export function radiusFor(flood: Flood, peak: number): number {
  return Math.max(flood.sim.grid.cellSize, Math.round(1.5 * Math.sqrt(peak)));
}

/** The inflow is steady, unless it follows a `hydrograph`. `duration` (s) is what the run then needs. */
export function placeInflow(hydrograph?: BroughtSeries, duration?: number): void {
  const take = (at: Point) => addInflow(at, hydrograph, duration);
  picking.value = { prompt: t`Pick a spot on the map for the water`, take, inflow: { hydrograph } };
}

async function addInflow(at: Point, hydrograph?: BroughtSeries, duration?: number): Promise<void> {
  const flood = current.value;
  if (!flood) return;
  const radius = radiusFor(flood, hydrograph?.peak ?? discharge.value);
  const inflow = { at, radius, discharge: hydrograph?.series ?? discharge.value };
  try {
    await edit(flood, {
      label: t`Add inflow`,
      isWater: true,
      // A series counts from the start.
      fromStart: hydrograph !== undefined,
      files: { ...flood.project.files, ...hydrograph?.files },
      change(scenario, now) {
        const added = withAdded(scenario, "inflow", { name: nextName(t`Inflow`, scenario.inflow), ...inflow }, now);
        return { ...added, duration: duration ?? added.duration };
      },
    });
    current.peek()?.playIfUnstarted();
  } catch (error) {
    tellProblem(t`Could not add the inflow`, error);
    // After a spot that was refused, the user need only pick another.
    if (hydrograph) placeInflow(hydrograph, duration);
  }
}

export function removeInflow(flood: Flood, index: number, name: string): void {
  const label = t`Remove ${name}`;
  edit(flood, { label, change: (scenario, now) => withChanged(scenario, "inflow", index, undefined, now) }).catch(
    (error) => tellProblem(t`Could not remove ${name}`, error),
  );
}
