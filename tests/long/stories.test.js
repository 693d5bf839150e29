// What each story says is true of its flood, at the moment that it says it.

import assert from "node:assert/strict";
import test from "node:test";
import { examples, loadExample } from "floodstep";
import { STORIES } from "../../www/src/stories/scenes.ts";
import { create } from "../api/support.js";

const DAY = 86_400;

/** For each scene, in order: a check of the water at the gauges, the share of the land that is flooded, and what is carried. */
const CLAIMS = {
  village: [
    ({ "Main street": street }) => street.depth === 0,
    ({ Bridge: top, "Foot of the village": foot }) => Math.abs(foot.arrival_time - top.arrival_time - 120) < 30,
    ({ "Main street": street }) => street.depth < 0.55 && street.speed > 3 && street.hazard_child >= 1,
    ({ "Main street": street }) => street.hazard_car >= 1,
    ({ "Main street": street }) => street.depth < 0.35 && street.hazard_adult >= 1,
  ],
  dam: [
    ({ Reservoir: lake, "Town centre": town }) => lake.depth > 10 && town.depth === 0,
    ({ "Town centre": town }) => town.arrival_time < 180 && town.hazard_adult >= 1,
    ({ "Town centre": town }) => town.depth > 2,
    ({ "Town centre": town }) => town.arrival_time > 0,
  ],
  city: [
    ({ Boulevard: street }) => street.depth > 0,
    ({ Boulevard: street }) => street.hazard_child >= 1,
    ({ Underpass: dip }) => dip.depth > 2,
    ({ Boulevard: street, Underpass: dip }) => street.depth < street.max_depth / 2 && dip.depth > 2,
  ],
  overtop: [
    ({ Notch: notch, "Town centre": town }) => notch.depth > 0 && town.depth === 0,
    ({ Notch: notch }) => notch.sediment > 1,
    ({ Notch: notch, "Town centre": town }) => notch.bed_change < -3 && town.depth > 1,
  ],
  scour: [(_, flooded) => flooded > 0, ({ "Main street": street }) => Math.abs(street.bed_change) > 0.02],
  plant: [
    ({ "Town centre": town }) => town.final_solvent === 0,
    ({ "Town centre": town }) => town.final_solvent > 0.001,
    ({ "Town centre": town }, _, [solvent]) => town.ground_solvent > 0 && solvent.outflow_kg > 25_000,
  ],
  dike: [({ Reservoir: pool }) => pool.level > 0.2, (_, __, [sand]) => sand.eroded_kg > 1 && sand.deposited_kg > 1],
  river: [
    ({ "City centre": city }, flooded) => flooded > 0 && city.max_depth < 0.01,
    ({ "City centre": city, "Conduits' mouth": mouth }) => city.depth > 0.2 && mouth.depth > 3.41,
    ({ "City centre": city }) => city.depth < 0.01 && city.max_depth > 0.2,
  ],
  basin: [
    (_, flooded) => flooded > 0,
    ({ S1, S3 }) => S1.speed < 0.5 && S1.hazard_adult >= 1 && S3.depth === 0,
    ({ S3 }) => S3.arrival_time > 3 * DAY && S3.arrival_time < 4 * DAY,
    (_, flooded) => flooded > 0.9,
  ],
};

for (const { name } of await examples()) {
  test(`the story of "${name}" is true`, async (t) => {
    const simulation = await create(t, { ...(await loadExample(name)), threads: undefined });
    let time = 0;
    for (const [index, scene] of STORIES[name].entries()) {
      ({ time } = await simulation.step({ seconds: scene.time - time }));
      const gauges = simulation.scenario.gauge.map(async ({ name, at }) => [name, await simulation.sample(at)]);
      const water = Object.fromEntries(await Promise.all(gauges));
      const { now } = await simulation.overview();
      const open = (await simulation.read("bed")).values.filter(Number.isFinite).length;
      const flooded = now.flooded_m2 / (open * simulation.grid.cellSize ** 2);
      assert.ok(
        CLAIMS[name][index](water, flooded, (await simulation.summary()).carried),
        `${scene.text} ${flooded} ${JSON.stringify(water)}`,
      );
    }
  });
}
