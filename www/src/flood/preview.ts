// Coarser cells, for a run that is too slow or too large for this device.

import { effect } from "@preact/signals";
import { scenarioFromToml } from "floodstep";
import { t } from "../language/t.ts";
import { tell } from "../messages/messages.ts";
import { quantity, roughly } from "../ui/format.ts";
import type { Flood } from "./flood.ts";
import type { Project } from "./project.ts";

/** A wait (s) beyond which a preview is offered, and the wait that the preview aims at. */
const LONG_WAIT = 240;
const SHORT_WAIT = 60;
/** Fewer cells than this show too little to be worth offering. */
const FEWEST_CELLS = 10_000;

/** Offers a preview once, as soon as the measured rate says that the device is holding a long run back. */
export function watchForLongRun(flood: Flood, preview: (cellSize: number) => void): () => void {
  let offered = false;
  return effect(() => {
    const rate = flood.rate.value;
    if (offered || !rate || rate >= flood.speed.peek()) return;
    const wait = (flood.duration.peek() - flood.time.peek()) / rate;
    const { width, height, cellSize } = flood.sim.grid;
    // Cells k times wider are k² fewer, and take steps k times longer.
    const factor = Math.min(
      Math.ceil(Math.cbrt(wait / SHORT_WAIT)),
      Math.floor(Math.sqrt((width * height) / FEWEST_CELLS)),
    );
    if (wait < LONG_WAIT || factor < 2) return;
    offered = true;
    tell({
      topic: "slow",
      title: t`This run needs about ${roughly(wait)} more on this device`,
      text: t`A preview on coarser cells takes about ${roughly(flood.duration.peek() / rate / factor ** 3)}, but blurs narrow streets and walls.`,
      action: {
        label: t`Preview with ${quantity(cellSize * factor, "m")} cells`,
        run: () => preview(cellSize * factor),
      },
    });
  });
}

/** The same project on coarser cells. */
export async function withCellSize(project: Project, cellSize: number): Promise<Project> {
  const scenario = typeof project.scenario === "string" ? await scenarioFromToml(project.scenario) : project.scenario;
  return { ...project, scenario: { ...scenario, terrain: { ...scenario.terrain, cell_size: cellSize } } };
}
