// The JSON Schema of a scenario, made from the package's types.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createGenerator, type Schema } from "ts-json-schema-generator";
import { root } from "./shell.ts";

export function scenarioSchema(): Schema {
  // The types let any string pass for a known word, and the schema should not.
  const types = readFileSync(join(root, "pkg/src/scenario.ts"), "utf8")
    .replace(/\/\*\*[^\n]*\ntype Word<.*/, "type Word<Known> = Known;")
    .replace(/\/\*\*[^\n]*\ntype Suggested<.*/, "type Suggested<Known> = string;")
    .replace("version: number", "version: 1");
  const path = join(root, "pkg/build/scenario.ts");
  mkdirSync(join(path, ".."), { recursive: true });
  writeFileSync(path, types);
  const generator = createGenerator({ path, extraTags: ["unit", "file"], topRef: false, skipTypeCheck: true });
  return { title: "Floodstep scenario, version 1", ...generator.createSchema("Scenario") };
}
