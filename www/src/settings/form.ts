import { type Signal, signal } from "@preact/signals";
import { createContext } from "preact";
import { useMemo } from "preact/hooks";
import type { Flood } from "../flood/flood.ts";
import type { Files } from "../flood/project.ts";

/** What every field of a form may need: the flood, and its files with those that the form has added. */
export const Form = createContext(undefined as unknown as { flood: Flood; files: Signal<Files> });

export function useFiles({ project: { files } }: Flood): Signal<Files> {
  return useMemo(() => signal(files), [files]);
}

export interface FieldProps<Value = unknown> {
  label: string;
  value: Value | undefined;
  onChange(value: Value | undefined): void;
}
