// The API reference, which TypeDoc makes from the package's declarations.

import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { root, run } from "./shell.ts";

export function writeReference(folder: string): void {
  const settings = join(root, "scripts/reference/typedoc.json");
  const typedoc = join(dirname(createRequire(settings).resolve("typedoc/package.json")), "bin/typedoc");
  run(process.execPath, [typedoc, "--options", settings, "--out", folder]);
}
