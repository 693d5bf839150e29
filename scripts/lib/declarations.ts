// Writes the engine's types as TypeScript, from their JSON Schemas.
// ts-rs and json-schema-to-typescript cannot give what the API promises: inputs that take read-only lists and any string.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { definitionsOf, readDerived, type Schema } from "./schema.ts";
import { root } from "./shell.ts";

const HEAD = `// Generated from the Rust by scripts/lib/declarations.ts. Do not edit: see docs/api.md, "Where the types come from".

/** Editors suggest the known words, and the engine checks them. Plain strings pass, as from JSON or a form. */
type Word<Known extends string> = Known | (string & {});
`;

const PRIMITIVES: Record<string, string> = {
  number: "number",
  integer: "number",
  string: "string",
  boolean: "boolean",
};

function comment({ description, title, unit }: Schema): string {
  const text = [description ?? (title && `${title}.`), unit && `@unit ${unit}`].filter(Boolean).join(" ");
  return text && `/** ${text} */\n`;
}

function indented(text: string): string {
  return text.replace(/^/gm, "  ");
}

function union(words: unknown[]): string {
  return words.map((word) => JSON.stringify(word)).join(" | ");
}

function typeOf(schema: Schema, isInput: boolean): string {
  const { $ref, anyOf, oneOf, items, properties, additionalProperties: values, required = [] } = schema;
  const words = schema.enum ?? schema.examples;
  if ($ref) return $ref.slice($ref.lastIndexOf("/") + 1);
  if (anyOf) return anyOf.map((choice) => typeOf(choice, isInput)).join(" | ");
  if (oneOf) return oneOf.map((one) => `\n${indented(`${comment(one)}| ${union(one.enum ?? [one.const])}`)}`).join("");
  if (items) {
    const item = typeOf(items, isInput);
    if (!isInput && schema.maxItems) return `[${Array(schema.maxItems).fill(item).join(", ")}]`;
    return `${isInput ? "readonly " : ""}${/^\w+$/.test(item) ? item : `(${item})`}[]`;
  }
  if (properties) {
    const members = Object.entries(properties).map(
      ([key, value]) => `${comment(value)}${key}${required.includes(key) ? "" : "?"}: ${typeOf(value, isInput)};`,
    );
    return `{\n${indented(members.join("\n"))}\n}`;
  }
  if (values) {
    const value = values === true ? "unknown" : typeOf(values, isInput);
    return words ? `Partial<Record<${union(words)}, ${value}>>` : `Record<string, ${value}>`;
  }
  if (words) return isInput ? `Word<${union(words)}>` : union(words);
  const types = [schema.type ?? []].flat().map((type) => PRIMITIVES[type]);
  if (types.length === 0 || !types.every(Boolean)) throw new Error(`No TypeScript for ${JSON.stringify(schema)}.`);
  return types.join(" | ");
}

export function writeDeclarations(): void {
  const declarations = (["scenario", "study", "results"] as const).flatMap((part) =>
    Object.entries(definitionsOf(part)).map(([name, schema]) => {
      const type = typeOf(schema, part !== "results");
      return `${comment(schema)}export ${schema.properties ? `interface ${name} ${type}` : `type ${name} = ${type};`}\n`;
    }),
  );
  const palettes = `export const palettes: Palettes = ${JSON.stringify(readDerived().palettes, undefined, 2)};\n`;
  // Without the last line, a declaration file would export `Word` too.
  writeFileSync(join(root, "pkg/src/generated.ts"), [HEAD, ...declarations, palettes, "export {};\n"].join("\n"));
}
