// The JSON Schemas of the engine's types. `src/type_schema.rs` derives them from the Rust, and this puts them in the form
// that the app's forms and the TypeScript declarations need.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./shell.ts";

export interface Schema {
  $ref?: string;
  type?: string | string[];
  description?: string;
  title?: string;
  unit?: string;
  file?: boolean;
  const?: unknown;
  enum?: (string | null)[];
  /** Some of the words that it may be. */
  examples?: string[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  items?: Schema;
  minItems?: number;
  maxItems?: number;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  required?: string[];
}

/** As schemars writes it. Its properties are sorted, so `keys` gives their order in the Rust. */
type Derived = Schema & { keys?: string[]; format?: string; default?: unknown };

export type Definitions = Record<string, Schema>;

const reference = (name: string): Schema => ({ $ref: `#/definitions/${name}` });

/** Rust has only aliases for these, which leave no name in a schema. */
const POINTS: Definitions = {
  Point: {
    description: "East and north, in the terrain's own coordinate system.",
    type: "array",
    items: { type: "number" },
    minItems: 2,
    maxItems: 2,
  },
  Points: { description: "A line, or a polygon, which closes itself.", type: "array", items: reference("Point") },
};

/** Optional keys that many of a scenario's tables have. These stand in for a doc comment that is missing. */
const COMMON_KEYS: Record<string, string> = {
  name: "For messages, the map and the results.",
  time: "When it appears. By default it is there from the start. @title There from",
  until: "When it is gone. @title There until",
  file: "@title File of shapes @file",
  crs: "Overrides the file's coordinate system. @title Coordinate system",
};

/** A doc comment's text, and the tags that follow it. `src/type_schema.rs` lists the tags. */
function readComment(comment = ""): { text: string; tags: Record<string, string | undefined> } {
  const [text, ...tagged] = comment.replaceAll("\n", " ").split(/(?:^|\s)@/);
  const tags = Object.fromEntries(tagged.map((part) => [part.split(" ")[0], part.split(" ").slice(1).join(" ")]));
  const unknown = Object.keys(tags).find(
    (tag) => !["title", "unit", "file", "required", "enum", "examples"].includes(tag),
  );
  if (unknown) throw new Error(`There is no tag @${unknown}, as in the Rust doc comment "${comment}".`);
  return { text, tags };
}

function isNullable({ type, anyOf = [] }: Schema): boolean {
  return [type].flat().includes("null") || anyOf.some(isNullable);
}

/** Rust's `None` is a key that is left out. TOML has no null, and the package gives `undefined`. */
function withoutNull({ anyOf, ...schema }: Derived): Derived {
  const choices = anyOf?.filter(({ type }) => type !== "null");
  if (choices) return choices.length === 1 ? { ...choices[0], ...schema } : { ...schema, anyOf: choices };
  const types = [schema.type ?? []].flat().filter((type) => type !== "null");
  return { ...schema, type: types.length > 1 ? types : types[0], enum: schema.enum?.filter((word) => word !== null) };
}

function tidy(derived: Derived, isInput: boolean): Schema {
  const { keys, format: _format, default: _default, ...schema } = withoutNull(derived);
  const { text, tags } = readComment(schema.description);
  const notes = {
    description: text || undefined,
    title: tags.title,
    unit: tags.unit,
    file: "file" in tags || undefined,
  };
  if (tags.enum) schema.enum = tags.enum.split(" ");
  if (tags.examples) schema.examples = tags.examples.split(" ");
  if (schema.oneOf) {
    // An enum whose variants have doc comments.
    schema.enum = schema.oneOf.flatMap((variant) => variant.enum ?? [variant.const as string]);
    schema.type = "string";
    if (isInput) schema.oneOf = undefined;
  }
  schema.anyOf &&= schema.anyOf.map((choice) => tidy(choice, isInput));
  schema.items &&= tidy(schema.items, isInput);
  if (typeof schema.additionalProperties === "object")
    schema.additionalProperties = tidy(schema.additionalProperties, isInput);
  if (schema.properties) Object.assign(schema, tidyKeys(schema, keys, isInput));
  // A pair with a unit of its own, such as two levels, is not a point.
  const isPoint = schema.items?.type === "number" && schema.maxItems === 2 && !tags.unit;
  if (isInput && isPoint) return { ...reference("Point"), ...notes };
  if (isInput && schema.items?.$ref === reference("Point").$ref) return { ...reference("Points"), ...notes };
  return { ...schema, ...notes };
}

function tidyKeys({ properties = {}, required = [] }: Schema, keys: string[] | undefined, isInput: boolean): Schema {
  const all = [...new Set([...(keys ?? required), ...Object.keys(properties)])];
  const isRequired = (key: string) =>
    required.includes(key) ? !isNullable(properties[key]) : "required" in readComment(properties[key].description).tags;
  const common = (key: string) => (isInput && !isRequired(key) ? COMMON_KEYS[key] : undefined);
  const tidied = all.map((key) => [key, tidy({ description: common(key), ...properties[key] }, isInput)]);
  return {
    properties: Object.fromEntries(tidied),
    required: all.some(isRequired) ? all.filter(isRequired) : undefined,
  };
}

export function readDerived(): Record<"scenario" | "study" | "results", Definitions> & { palettes: object } {
  return JSON.parse(readFileSync(join(root, "pkg/types.schema.json"), "utf8"));
}

/** `scenario` and `study` are what callers write, and `results` is what the engine gives. */
export function definitionsOf(part: "scenario" | "study" | "results"): Definitions {
  const tidied = Object.entries(readDerived()[part]).map(([name, schema]) => [name, tidy(schema, part !== "results")]);
  return { ...Object.fromEntries(tidied), ...(part === "scenario" && POINTS) };
}

/** The schema that the package publishes, and from which the app makes its forms. */
export function scenarioSchema(): object {
  const { Scenario, ...definitions } = definitionsOf("scenario");
  const title = `Floodstep scenario, version ${Scenario.properties?.version.const}`;
  return { $schema: "http://json-schema.org/draft-07/schema#", ...Scenario, title, definitions };
}
