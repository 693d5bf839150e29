// The user's own floods, in the browser's IndexedDB. Each is a record, and its files are another, which seldom changes.

import { createStore, delMany, get, getMany, keys, setMany, type UseStore } from "idb-keyval";
import type { Files, Snapshot } from "../flood/project.ts";
import { t } from "../language/t.ts";

const VERSION = 1;
const SAVED_KEYS = [
  "name",
  "scenario",
  "original",
  "moments",
  "example",
  "warnings",
  "bare",
  "speed",
  "preview",
] as const;

export type Saved = Pick<Snapshot, (typeof SAVED_KEYS)[number]> & { version: number; id: string; saved: number };

let opened: UseStore | undefined;

function store(): UseStore {
  opened ??= createStore("floodstep", "floods");
  return opened;
}

/** Both records are written, or neither. */
export async function save(id: string, project: Snapshot, withFiles: boolean): Promise<void> {
  const kept = Object.fromEntries(SAVED_KEYS.map((key) => [key, project[key]]));
  const record = { ...kept, name: project.scenario.title || project.name, version: VERSION, id, saved: Date.now() };
  const files: [string, unknown][] = withFiles ? [[`files ${id}`, project.files]] : [];
  await setMany([[`flood ${id}`, record], ...files], store());
}

/** The newest first. */
export async function listSaved(): Promise<Saved[]> {
  const names = (await keys<string>(store())).filter((key) => key.startsWith("flood "));
  return (await getMany<Saved>(names, store()))
    .filter((saved) => saved !== undefined)
    .sort((a, b) => b.saved - a.saved);
}

export async function loadSaved(id: string): Promise<Snapshot> {
  const [record, files] = await Promise.all([get<Saved>(`flood ${id}`, store()), get<Files>(`files ${id}`, store())]);
  if (!record || !files) throw new Error(t`It is no longer in this browser's storage.`);
  if (record.version !== VERSION) throw new Error(t`A newer Floodstep saved it. Reload the page to get that.`);
  return { ...record, files };
}

export async function deleteSaved(id: string): Promise<void> {
  await delMany([`flood ${id}`, `files ${id}`], store());
}
