// The JSON Schema of a scenario, made from the package's types.

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createGenerator, type Schema } from "ts-json-schema-generator";
import { root } from "./shell.ts";

export function scenarioSchema(): Schema {
  const [from, to] = [join(root, "pkg/src"), join(root, "pkg/build")];
  mkdirSync(to, { recursive: true });
  for (const name of readdirSync(from).filter((name) => name.startsWith("scenario"))) {
    // The types let any string pass for a known word, and the schema should not.
    const types = readFileSync(join(from, name), "utf8")
      .replace(/(?<!type )Word<([^>]*)>/g, "($1)")
      .replace(/(?<!type )Suggested<[^>]*>/g, "string")
      .replace("version: number", "version: 1");
    writeFileSync(join(to, name), types);
  }
  const path = join(to, "scenario.ts");
  const generator = createGenerator({ path, extraTags: ["unit", "file"], topRef: false, skipTypeCheck: true });
  return { title: "Floodstep scenario, version 1", ...generator.createSchema("Scenario") };
}
