// Saves the user's own flood at every change, and brings it back after a reload or a crash.

import { effect, signal } from "@preact/signals";
import { forgetAddress } from "../app/mode.ts";
import { current, isOwn, newId, open, projectOf } from "../app/session.ts";
import { saveScenario } from "../download/scenario-only.ts";
import type { Files, Snapshot } from "../flood/project.ts";
import { t } from "../language/t.ts";
import { dismiss, tell } from "../messages/messages.ts";
import { readLocal, writeLocal } from "./local.ts";
import { loadSaved, save } from "./store.ts";

/** Names the flood that was last on the map, and whether it was still being opened. */
const LAST = "floodstep-last";
const VERSION = 1;

interface Last {
  id: string;
  isOpening: boolean;
}

/** Whether the flood on the map would be lost with the tab. */
export const isUnsaved = signal(false);

/** Those that this tab writes to. */
const claimed = new Set<string>();
const stored = new Map<string, WeakRef<Files>>();
let queue = Promise.resolve();

/** The `id`; or a new one if another tab has that, so that neither overwrites the other. */
async function claim(id: string): Promise<string> {
  const isFree =
    claimed.has(id) ||
    !navigator.locks ||
    (await new Promise<boolean>((resolve) => {
      const hold = (lock: Lock | null) => {
        resolve(lock !== null);
        return lock && new Promise(() => {});
      };
      navigator.locks.request(`floodstep ${id}`, { ifAvailable: true }, hold).catch(() => resolve(true));
    }));
  if (!isFree) return claim(newId());
  claimed.add(id);
  return id;
}

/** A reload finds this tab's own flood, and a new tab the latest of any. */
function noteLast(id?: string): void {
  writeLocal(LAST, VERSION, id ? { id } : undefined);
  history.replaceState({ id }, "");
}

async function keep(project: Snapshot): Promise<void> {
  try {
    const id = await claim(project.id ?? newId());
    await save(id, project, stored.get(id)?.deref() !== project.files);
    stored.set(id, new WeakRef(project.files));
    if (current.peek()?.project.id === project.id) noteLast(id);
    isUnsaved.value = false;
    dismiss("storage");
  } catch (error) {
    if (isUnsaved.peek()) return;
    isUnsaved.value = true;
    const isFull = (error as Error | undefined)?.name === "QuotaExceededError";
    tell({
      topic: "storage",
      title: t`Your flood is not being saved`,
      text: isFull
        ? t`This browser's storage is full. Delete a saved flood, or download this one before you close the tab.`
        : t`This browser allows no storage. Download the flood, or share it as a link, before you close the tab.`,
      action: { label: t`Download it`, run: () => saveScenario(current.peek()?.project ?? project) },
    });
  }
}

export function startAutosave(): void {
  const first = current.peek()?.project;
  effect(() => {
    const flood = current.value;
    if (!flood) return;
    const isFirst = flood.snapshot.value === first;
    const project = projectOf(flood);
    if (!isFirst && !project.lesson) forgetAddress();
    if (isOwn(project)) queue = queue.then(() => keep(project));
    else if (!isFirst) noteLast();
  });
  addEventListener("beforeunload", (event) => {
    const project = current.peek()?.project;
    if (isUnsaved.peek() && project && isOwn(project)) event.preventDefault();
  });
}

/** Resolves once every change so far has been saved, or has failed to be. */
export function whenSaved(): Promise<void> {
  return queue;
}

export function openSaved(id: string, name: string): Promise<boolean> {
  return open(name, async () => ({ ...(await loadSaved(id)), id: await claim(id) }));
}

/** Resolves to whether it did. */
export async function reopenLast(): Promise<boolean> {
  const last = readLocal<Last>(LAST, VERSION);
  const id: string | undefined = history.state ? history.state.id : last.id;
  const name = id && (await loadSaved(id).catch(() => undefined))?.name;
  if (!id || !name) return false;
  if (last.isOpening) {
    // It may be what crashed the tab.
    writeLocal(LAST, VERSION, { id });
    const action = { label: t`Open it`, run: () => openSaved(id, name) };
    tell({ topic: "saved", title: t`${name} is saved`, text: t`It did not finish opening last time.`, action });
    return false;
  }
  writeLocal(LAST, VERSION, { id, isOpening: true });
  const isOpen = await openSaved(id, name);
  writeLocal(LAST, VERSION, { id });
  if (isOpen)
    tell({
      topic: "saved",
      title: t`Your flood is back`,
      text: t`It was saved in this browser, and runs from the start.`,
    });
  return isOpen;
}
