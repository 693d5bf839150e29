import type { Flood } from "../flood/flood.ts";
import { fetchPart } from "../ui/lazily.tsx";

export async function compareChanges(flood: Flood): Promise<void> {
  await (await fetchPart(import("./Compare.tsx")))?.compare(flood, "changes");
}

export async function checkCells(flood: Flood): Promise<void> {
  await (await fetchPart(import("./Compare.tsx")))?.compare(flood, "cells");
}
