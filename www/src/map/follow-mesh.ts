import { effect } from "@preact/signals";
import type OlMap from "ol/Map.js";
import type { Flood } from "../flood/flood.ts";
import { preferences } from "../persistence/preferences.ts";
import { borderLayer } from "./border-layer.ts";
import { MeshLayer } from "./mesh-layer.ts";

/** Its place among the map's layers: over the ground and the water. */
const PLACE = 2;

/** Draws a flood's triangles or storage cells, while the user wants them, until the `signal` is aborted. */
export async function followMesh(flood: Flood, map: OlMap, signal: AbortSignal): Promise<void> {
  const mesh = await flood.sim.mesh();
  const layer = mesh ? new MeshLayer(mesh) : await borderLayer(flood);
  if (signal.aborted) return;
  map.getLayers().insertAt(PLACE, layer);
  const stop = effect(() => layer.setVisible(preferences.value.mesh));
  signal.addEventListener("abort", () => {
    stop();
    layer.dispose();
  });
}
