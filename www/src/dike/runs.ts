// One dike by all three models, as profiles through time.

import { Simulation } from "floodstep";
import type { Snapshot } from "../flood/project.ts";
import { t } from "../language/t.ts";

export const MODELS = [
  ["exner", t`Saint-Venant and Exner`],
  ["granular", t`Granular bed`],
  ["non_hydrostatic", t`Non-hydrostatic`],
] as const;

export const FRAMES = 120;

/** Along the flume, from west to east. */
export type Profile = Record<"bed" | "depth" | "sediment" | "bed_pressure", Float32Array>;

async function profileOf(sim: Simulation): Promise<Profile> {
  const { width } = sim.grid;
  const row = async (layer: string) =>
    sim.layers.some(({ name }) => name === layer)
      ? (await sim.read(layer)).values.slice(0, width)
      : new Float32Array(width);
  const [bed, depth, sediment, bed_pressure] = await Promise.all(["bed", "depth", "sediment", "bed_pressure"].map(row));
  return { bed, depth, sediment, bed_pressure };
}

/** Calls `take` with the models' profiles at the start, and at each of `FRAMES` even times after it. */
export async function runModels(
  { scenario, files }: Snapshot,
  signal: AbortSignal,
  take: (profiles: Profile[]) => void,
): Promise<void> {
  const sims: Simulation[] = [];
  try {
    for (const [model] of MODELS) {
      const own = { ...scenario, dike: { ...scenario.dike, model } };
      sims.push(await Simulation.create({ scenario: own, files, threads: 1, signal }));
    }
    const times = sims.map(() => 0);
    for (let frame = 0; frame <= FRAMES; frame++) {
      const due = (Number(scenario.duration) * frame) / FRAMES;
      const advance = async (sim: Simulation, index: number) => {
        if (due > times[index]) times[index] = (await sim.step({ seconds: due - times[index] })).time;
        return profileOf(sim);
      };
      const profiles = await Promise.all(sims.map(advance));
      signal.throwIfAborted();
      take(profiles);
    }
  } finally {
    for (const sim of sims) void sim.dispose();
  }
}
