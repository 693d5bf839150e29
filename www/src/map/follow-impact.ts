import { effect } from "@preact/signals";
import { explored, wayOut } from "../explorer/spot.ts";
import type { Flood } from "../flood/flood.ts";
import { oneAtATime } from "../flood/readings.ts";
import type { BuildingLayer } from "./building-layer.ts";
import type { ImpactLayer } from "./impact-layer.ts";

/** More than these would slow the page at every frame; and at every report, so they wait for a pause. */
const MOST_ANIMATED_OBJECTS = 1000;
const MOST_LIVE_BUILDINGS = 5000;

/** Keeps people, vehicles and damage up to date on the map, until the returned functions are called. */
export function followImpact(flood: Flood, layer: ImpactLayer, buildings: BuildingLayer): (() => void)[] {
  const { sim } = flood;
  const readObjects = oneAtATime(async () => {
    const rows = await sim.objects();
    if (flood.recalled.peek() === undefined) layer.showObjects(rows);
  });
  const readBuildings = oneAtATime(async () => buildings.showDamage(await sim.buildings()));
  return [
    effect(() => layer.showSpot(explored.value?.at, wayOut.value)),
    effect(() => {
      const count = (flood.scenario.value.object ?? []).reduce((sum, { count = 1 }) => sum + count, 0);
      // Where they were earlier is not remembered.
      if (count === 0 || flood.recalled.value !== undefined) return layer.showObjects([]);
      void [flood.features.value, count <= MOST_ANIMATED_OBJECTS && flood.frame.value];
      readObjects();
    }),
    effect(() => {
      const count = flood.buildings.value.length;
      void flood.features.value;
      if (count > 0 && (count <= MOST_LIVE_BUILDINGS || flood.state.value !== "playing")) readBuildings();
    }),
  ];
}
