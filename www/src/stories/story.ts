// The guided story of the example on the map.

import { signal } from "@preact/signals";
import type { Flood } from "../flood/flood.ts";
import { fetchPart } from "../ui/lazily.tsx";
import { choose } from "../views/views.ts";
import type { Scene } from "./scenes.ts";

/** It belongs to one run, so a restart or another flood ends it. */
export const story = signal<{ flood: Flood; scenes: Scene[]; index: number } | undefined>(undefined);

/** Shows a scene's view and words. Unless the flood `plays` on by itself, it goes to that scene's moment. */
export function turnTo(index: number, plays = false): void {
  const told = story.peek();
  if (!told) return;
  story.value = { ...told, index };
  choose({ worst: false, ...told.scenes[index].choice });
  if (!plays) told.flood.goTo(told.scenes[index].time);
}

export async function tellStory(flood: Flood, plays = false): Promise<void> {
  const scenes = (await fetchPart(import("./scenes.ts")))?.STORIES[flood.project.example ?? ""];
  if (!scenes) return;
  story.value = { flood, scenes, index: 0 };
  turnTo(0, plays);
}
