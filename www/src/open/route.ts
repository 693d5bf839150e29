// Sends each file that the user brings to where it belongs, by what it holds.

import * as engine from "floodstep";
import { step } from "../app/panels.ts";
import { current, open, whileOpening } from "../app/session.ts";
import { t } from "../language/t.ts";
import { tell, tellProblem } from "../messages/messages.ts";
import { openSeries } from "../series/series.tsx";
import { IS_STUDY, openStudy } from "../study/open.ts";
import { adjustTerrain, openTerrain } from "../terrain/open-terrain.tsx";
import { TerrainImport } from "../terrain/terrain-import.ts";
import { fetchPart } from "../ui/lazily.tsx";
import { addShapes } from "../vectors/add-shapes.tsx";
import { SHAPEFILE_PART, shapeFiles, stemOf } from "../vectors/shape-files.ts";
import { bytesOf } from "./read.ts";
import { scenarioProject } from "./scenario-files.ts";

type Sorted = Record<engine.FileKind | "study", File[]>;

/** An archive may be one of a terrain's tiles, so it is never left out: if it holds none, the import says so. */
const ARCHIVE = /\.(zip|gz)$/i;
const SIDECAR = /\.(prj|tfw|aux\.xml)$/i;

function namesOf(files: File[]): string {
  return files.map(({ name }) => name).join(", ");
}

/** What to call some files in a title. */
function titleOf(files: File[]): string {
  return files.length > 2
    ? t`${files[0].name} and ${files.length - 1} more`
    : files.map(({ name }) => name).join(" and ");
}

async function sort(chosen: File[]): Promise<Sorted> {
  const sorted: Sorted = {
    terrain: [],
    vector: [],
    series: [],
    scenario: [],
    project: [],
    checkpoint: [],
    swmm: [],
    study: [],
    companion: [],
    unknown: [],
  };
  const names = new Set<string>();
  for (const file of chosen) {
    if (names.has(file.name)) throw new Error(t`${file.name}: two files have this name. Rename one of them.`);
    names.add(file.name);
    await bytesOf(file, Math.min(file.size, 1));
    const found = await engine.sniff(file.name, file);
    const kind = found === "scenario" && IS_STUDY.test(await file.slice(0, 1e6).text()) ? "study" : found;
    sorted[kind === "unknown" && (ARCHIVE.test(file.name) || chosen.length === 1) ? "terrain" : kind].push(file);
  }
  const { scenario, project, checkpoint } = sorted;
  const floods = scenario.length > 0 ? scenario : project;
  if (floods.length > 1) throw new Error(t`${namesOf(floods)}: open one scenario or project at a time.`);
  if (checkpoint.length > scenario.length) {
    throw new Error(
      t`${namesOf(checkpoint)}: open one saved run, together with its scenario (.toml) and all its files.`,
    );
  }
  const loose = sorted.companion.filter(({ name }) => SHAPEFILE_PART.test(name));
  const stems = new Set(sorted.vector.filter(({ name }) => SHAPEFILE_PART.test(name)).map(stemOf));
  sorted.companion = sorted.companion.filter((file) => !stems.has(stemOf(file)) || sorted.terrain.length > 0);
  if (floods.length === 0) sorted.vector = await shapeFiles([...sorted.vector, ...loose]);
  return sorted;
}

export async function openFiles(chosen: File[]): Promise<void> {
  if (chosen.length === 0) return;
  step.value?.done(false);
  let sorted!: Sorted;
  const isSorted = await whileOpening(titleOf(chosen), async () => {
    sorted = await sort(chosen);
  });
  if (!isSorted) return;
  const [[toml], [saved], [zip]] = [sorted.scenario, sorted.checkpoint, sorted.project];
  if (toml) {
    const inputs = chosen.filter((file) => file !== toml && file !== saved);
    await open(toml.name, () => scenarioProject(toml, inputs, saved));
  } else if (zip) {
    const load = async () => ({ name: zip.name, ...(await engine.openProject(zip.name, await bytesOf(zip))) });
    if (await open(zip.name, load)) tellUnused(chosen.filter((file) => file !== zip));
  } else {
    await openParts(sorted, chosen);
  }
}

/** Without a scenario: first the terrain, then what goes on it. The user may stop at any step. */
async function openParts(
  { terrain, vector, series, swmm, study, companion, unknown }: Sorted,
  chosen: File[],
): Promise<void> {
  const sidecars = companion.filter(({ name }) => SIDECAR.test(name));
  let outline: File | undefined;
  if (terrain.length > 0) {
    const job = new TerrainImport(titleOf(terrain), [...terrain, ...sidecars]);
    if (!(await openTerrain(job, vector))) return;
    outline = job.reading.value.outline;
  } else if (vector.length + series.length + swmm.length + study.length === 0) {
    const flood = current.value;
    if (flood?.project.imported && sidecars.length === chosen.length) {
      await adjustTerrain(flood, flood.project.imported, sidecars);
    } else {
      const advice = t`choose a terrain, shapes (with their .shp), a series, a project, or a scenario with its files.`;
      tellProblem(t`Could not open ${titleOf(chosen)}`, `${namesOf(chosen)}: ${advice}`);
    }
    return;
  }
  for (const file of vector) if (file !== outline && !(await addShapes(file))) return;
  for (const file of series) {
    const bytes = await bytesOf(file).catch((error) => tellProblem(t`Could not open ${file.name}`, error));
    if (!bytes || !(await openSeries({ name: file.name, bytes }))) return;
  }
  for (const file of swmm) if (!(await (await fetchPart(import("./swmm.ts")))?.openSwmm(file))) return;
  if (study.length > 0 && current.value) await openStudy(current.value, await study[0].slice(0, 3e7).text());
  tellUnused([...unknown, ...study.slice(1)]);
}

function tellUnused(files: File[]): void {
  if (files.length > 0) tell({ topic: "unused", title: t`Not used`, text: namesOf(files) });
}
