import type { Flood } from "../flood/flood.ts";
import { fetchPart } from "../ui/lazily.tsx";

/** A study's file is told from a scenario's by its events. */
export const IS_STUDY = /^\s*(\[\[\s*event\s*\]\]|event\s*=)/m;

/** `text` is a study's file. Without it, the project's own is taken, if it has one. */
export async function openStudy(flood: Flood, text?: string): Promise<void> {
  await (await fetchPart(import("./StudyStep.tsx")))?.showStudy(flood, text);
}
