// The addresses of the open services. Those that the user has changed are kept in this browser.

import type { Services } from "floodstep";
import { t } from "../language/t.ts";
import { readLocal, writeLocal } from "../persistence/local.ts";

const KEY = "floodstep-services";
const VERSION = 1;

export const SERVICES: { key: keyof Services; label: string }[] = [
  { key: "search", label: t`Search (Photon)` },
  { key: "vectorTiles", label: t`Map and buildings (TileJSON)` },
  { key: "terrain", label: t`Terrain (Terrarium tiles)` },
  { key: "fallbackTerrain", label: t`Terrain where that has none` },
];

export function storedServices(): Partial<Services> {
  const { services } = readLocal<{ services: Partial<Services> }>(KEY, VERSION);
  return Object.fromEntries(
    SERVICES.flatMap(({ key }) => (typeof services?.[key] === "string" ? [[key, services[key]]] : [])),
  );
}

/** Where storage is forbidden, they last until the dialog closes. */
export function storeServices(services: Partial<Services>): void {
  writeLocal(KEY, VERSION, { services });
}

export function hostOf(address: string): string {
  try {
    return new URL(address, location.href).host;
  } catch {
    return address;
  }
}
