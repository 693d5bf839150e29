// What the user takes away: one project file, with the results that they chose in it.

import { type Format, packProject, Simulation } from "floodstep";
import type { Flood } from "../flood/flood.ts";
import { runUntil } from "../flood/replay.ts";
import { t } from "../language/t.ts";
import { tell } from "../messages/messages.ts";
import type { Control } from "../ui/task.ts";
import { saveAs } from "./save-as.ts";

export interface Wanted {
  formats: Format[];
  /** By default, those that the scenario asks for. */
  layers?: string[];
  checkpoint: boolean;
}

export async function download(flood: Flood, wanted: Wanted, control: Control): Promise<void> {
  const { sim } = flood;
  const replays = wanted.formats.includes("netcdf") && !flood.scenario.value.output?.formats?.includes("netcdf");
  const formats = wanted.formats.filter((format) => !replays || format !== "netcdf");
  const [scenario, files, time, results, checkpoint] = await flood.betweenSteps(async () => {
    const results = await sim.outputs({ formats, layers: wanted.layers });
    const checkpoint = wanted.checkpoint && !flood.failure.peek() ? await sim.save() : undefined;
    const files = flood.project.files;
    return [flood.scenario.peek(), files, flood.time.peek(), results, checkpoint] as const;
  });
  if (replays) {
    const output = { ...scenario.output, formats: ["netcdf"] };
    const replay = await Simulation.create({ scenario: { ...scenario, output }, files, signal: control.signal });
    results["history.nc"] = await historyUntil(replay, time, control).finally(() => replay.dispose());
  }
  control.signal.throwIfAborted();
  const zip = await packProject({ scenario, files, checkpoint, results });
  control.signal.throwIfAborted();
  saveAs(flood.title, "zip", new Blob([zip], { type: "application/zip" }));
  tell({
    topic: "saved",
    title: t`Project saved`,
    text: checkpoint
      ? t`The results are in the zip's folder "maps". Open the zip here to go on from this moment.`
      : t`The results are in the zip's folder "maps". Open the zip here to run it again.`,
  });
}

/** The flood on the map keeps no history, which would cost every phone its memory. So it is run again for one. */
async function historyUntil(replay: Simulation, end: number, control: Control) {
  await runUntil(replay, end, control);
  return (await replay.outputs())["history.nc"];
}
