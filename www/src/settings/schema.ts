// The scenario's JSON Schema, from which the forms are made. So every key has a place in the app.

import published from "floodstep/scenario.schema.json";
import type { List } from "../flood/entries.ts";
import { t } from "../language/t.ts";
import { words } from "../ui/format.ts";

export interface Schema {
  $ref?: string;
  /** The name of the definition that it refers to. */
  named?: string;
  type?: string | string[];
  title?: string;
  description?: string;
  unit?: string;
  file?: boolean;
  const?: unknown;
  enum?: string[];
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema;
  anyOf?: Schema[];
}

export const SCENARIO = published as Schema & { definitions: Record<string, Schema> };

export function resolved(schema: Schema = {}): Schema {
  const named = schema.$ref?.split("/").at(-1);
  return named ? { ...SCENARIO.definitions[named], description: undefined, ...schema, named } : schema;
}

export function definition(name: string): Schema {
  return resolved({ $ref: name });
}

export function schemaOfList(list: List): Schema {
  return resolved(list.split(".").reduce((table, key) => resolved(table.properties?.[key]), SCENARIO as Schema).items);
}

export function labelOf(key: string, { title }: Schema): string {
  return t(title ?? words(key));
}
