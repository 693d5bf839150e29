import type { Scenario } from "floodstep";

export const READY = "floodstep-ready";

/** What `<flood-step>` posts to its frame: a project file, a scenario with its files, or why it has neither. */
export interface Handed {
  floodstep: "open";
  project?: Uint8Array;
  scenario?: string | Scenario;
  files?: Record<string, Uint8Array>;
  problem?: string;
}
