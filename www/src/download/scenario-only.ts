import type { Snapshot } from "../flood/project.ts";
import { saveAs } from "./save-as.ts";

/** A plain zip of the scenario and its files, which opens as a project. It needs no engine, so it works when that does not. */
export async function saveScenario({ name, scenario, files }: Snapshot): Promise<void> {
  const [{ strToU8, zipSync }, { stringify }] = await Promise.all([import("fflate"), import("smol-toml")]);
  const zip = zipSync({ ...files, "scenario.toml": strToU8(stringify(scenario)) }, { level: 1 });
  saveAs(scenario.title || name, "zip", new Blob([zip as BlobPart], { type: "application/zip" }));
}
