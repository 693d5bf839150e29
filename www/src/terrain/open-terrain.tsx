// From terrain files to a flood, by way of the import step where there is something to decide.

import { ask } from "../app/panels.ts";
import { restarted, restartWith } from "../app/revise.ts";
import { start, whileOpening } from "../app/session.ts";
import type { Flood } from "../flood/flood.ts";
import type { Snapshot } from "../flood/project.ts";
import { t } from "../language/t.ts";
import { dismiss, refusalIn } from "../messages/messages.ts";
import type { Control } from "../ui/task.ts";
import { doubtsAbout } from "./doubts.ts";
import { ImportStep } from "./ImportStep.tsx";
import { boxOf, type Chosen, type Imported, isCoarsened, TerrainImport } from "./terrain-import.ts";

/** How long (s) a bare terrain's flood lasts. */
const DURATION = 3600;

/** Resolves to whether the terrain was opened. `outlines` came with it, and are offered as its edge. */
export async function openTerrain(job: TerrainImport, outlines: File[]): Promise<boolean> {
  let opened = false;
  const open = async (control: Control) => {
    const { terrain, files, imported } = await job.finish(control);
    const scenario = { version: 1, title: job.name, duration: DURATION, terrain };
    await start({ name: job.name, bare: true, imported, scenario, files }, control.signal);
    opened = true;
  };
  const read = await whileOpening(job.name, async (control) => {
    try {
      const { info } = await job.look(control);
      if (!isCoarsened(info) && doubtsAbout(info).length === 0) await open(control);
    } catch (error) {
      // The import step has each setting that the engine can ask for.
      if (!refusalIn(error)?.values.setting) throw error;
      job.task.fail(error);
    }
  });
  if (!read || opened) return opened;
  dismiss("problem");
  return ask((done) => <ImportStep job={job} outlines={outlines} open={open} done={done} />);
}

/** Goes back to the import step. `sidecars`, such as a .prj that was forgotten, join the terrain's files. */
export function adjustTerrain(flood: Flood, imported: Imported, sidecars: File[] = []): Promise<boolean> {
  const job = TerrainImport.resume({ ...imported, files: [...imported.files, ...sidecars] });
  const { area } = flood.scenario.value.terrain;
  if (area) job.correct({ outline: new File([flood.project.files[area] as BlobPart], area) });
  else if (sidecars.length > 0) job.correct({});
  const open = async (control: Control) => {
    await restartWith(flood, t`Adjust`, withTerrain(flood, await job.finish(control)), control.signal);
  };
  return ask((done) => <ImportStep job={job} outlines={[]} open={open} done={done} />);
}

/** The rain and the files that were added stay, and so do the inflows that are still on the map. */
function withTerrain(flood: Flood, { terrain, files, imported }: Chosen): Partial<Snapshot> {
  const [west, south, east, north] = boxOf(imported.info);
  const isOnMap = ([x, y]: readonly number[]) => x > west && x < east && y > south && y < north;
  const scenario = restarted(flood);
  return {
    imported,
    preview: undefined,
    scenario: { ...scenario, terrain, inflow: scenario.inflow?.filter(({ at }) => !at || isOnMap(at)) },
    original: { ...flood.project.original, terrain },
    files: { ...flood.project.files, ...files },
  };
}
