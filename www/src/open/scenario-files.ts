// From a scenario and the loose files beside it to a project.

import { renameFiles, scenarioFiles } from "floodstep";
import type { Project } from "../flood/project.ts";
import { t } from "../language/t.ts";
import { bytesOf, checkSize, readAll } from "./read.ts";

const MOST_SCENARIO_BYTES = 16e6;

export async function scenarioProject(toml: File, inputs: File[], saved?: File): Promise<Project> {
  const { name } = toml;
  checkSize(name, toml.size, MOST_SCENARIO_BYTES);
  const files = await readAll(inputs);
  // A browser gives no folders, so "data/terrain.asc" in a scenario means the file called terrain.asc.
  const [text, paths] = [decode(name, await bytesOf(toml)), new Map<string, string>()];
  for (const path of await scenarioFiles(text)) {
    const file = path.replace(/^.*[\\/]/, "");
    if (paths.has(file)) {
      throw new Error(t`${name}: a browser cannot tell ${paths.get(file)} from ${path}. Rename one of them.`);
    }
    if (Object.hasOwn(files, file)) paths.set(file, path);
  }
  const scenario = await renameFiles(text, Object.fromEntries([...paths].map(([file, path]) => [path, file])));
  return { name, scenario, files, checkpoint: saved && (await bytesOf(saved)) };
}

function decode(name: string, bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error(t`${name}: this is not Unicode text. Save it as UTF-8.`);
  }
}
