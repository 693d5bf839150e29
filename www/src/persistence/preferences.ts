// How this user likes the app. The address overrides what is stored.

import { signal } from "@preact/signals";
import { isShowcase } from "../app/mode.ts";
import { LANGUAGES, type Language } from "../language/t.ts";
import { readLocal, writeLocal } from "./local.ts";

const KEY = "floodstep-preferences";
const VERSION = 1;

export interface Preferences {
  language: Language;
  units: "metric" | "us";
  streaks: boolean;
  /** Whether a mesh's triangles are drawn. */
  mesh: boolean;
}

function first(): Preferences {
  const [stored, asked] = [readLocal<Preferences>(KEY, VERSION), new URLSearchParams(globalThis.location?.search)];
  const spoken = [asked.get("lang"), stored.language, ...(globalThis.navigator?.languages ?? [])];
  return {
    language: (spoken.map((tag) => String(tag).slice(0, 2)).find((code) => code in LANGUAGES) ?? "en") as Language,
    units: (asked.get("units") ?? stored.units) === "us" ? "us" : "metric",
    streaks: stored.streaks !== false,
    mesh: stored.mesh !== false,
  };
}

export const preferences = signal(first());

export function prefer(change: Partial<Preferences>): void {
  preferences.value = { ...preferences.value, ...change };
  if (!isShowcase) writeLocal(KEY, VERSION, { ...readLocal(KEY, VERSION), ...change });
}

export function prefersStillness(): boolean {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}
