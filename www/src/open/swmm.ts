// A SWMM model goes on the terrain that is open, if it lies there. Otherwise it opens by itself.

import { type ImportedSwmm, importSwmm } from "floodstep";
import { revise } from "../app/revise.ts";
import { current, start, whileOpening } from "../app/session.ts";
import type { Flood } from "../flood/flood.ts";
import { cellAt } from "../flood/frame.ts";
import { t } from "../language/t.ts";
import { tell } from "../messages/messages.ts";
import { bytesOf } from "./read.ts";

/** The model with its junctions as manholes, in the grid's metres, if they are all on this flood's terrain. */
async function onTerrain(flood: Flood, name: string, bytes: Uint8Array): Promise<ImportedSwmm | undefined> {
  const { project, sim } = flood;
  // These terrains are invented, so a model lies on one only by chance.
  if (project.example || project.lesson || project.files["backdrop.asc"]) return undefined;
  const model = await importSwmm(name, bytes, { terrain: "terrain" }).catch(() => undefined);
  const cell = (model?.parsed.cell ?? []).map((one) => ({
    ...one,
    at: one.at?.map((value) => value * (sim.grid.unit ?? 1)),
  }));
  const isOn = ({ at = [] }: { at?: number[] }) => Number.isFinite(flood.ground.peek().bed[cellAt(sim.grid, at)]);
  const fits = model && cell.some(isOn) && cell.every((one) => !one.manhole || isOn(one));
  return fits ? { ...model, parsed: { ...model.parsed, cell } } : undefined;
}

export function openSwmm(file: File): Promise<boolean> {
  return whileOpening(file.name, async ({ signal }) => {
    const [bytes, flood] = [await bytesOf(file), current.peek()];
    const joined = flood && (await onTerrain(flood, file.name, bytes));
    const { scenario, parsed, files, leftOut } = joined ?? (await importSwmm(file.name, bytes));
    if (flood && joined) {
      const { cell = [], link = [] } = flood.scenario.peek();
      const tables = { cell: [...cell, ...(parsed.cell ?? [])], link: [...link, ...(parsed.link ?? [])] };
      await revise(flood, file.name, tables, signal);
    } else {
      await start({ name: file.name, scenario, files }, signal);
      leftOut.unshift(
        t`The model has no terrain. The ground that is shown is made up from its manholes' rims, and water that overflows is lost.`,
      );
    }
    if (leftOut.length > 0) tell({ topic: "unused", title: t`Left out or changed`, text: leftOut.join("\n") });
  });
}
