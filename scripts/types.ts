// `npm run types`: brings pkg/types.schema.json, and the TypeScript that is made from it, up to date with the Rust.

import { writeDeclarations } from "./lib/declarations.ts";
import { ensureCargo } from "./lib/rust.ts";
import { run } from "./lib/shell.ts";

ensureCargo();
run("cargo", ["test", "--locked", "--lib", "type_schema"], { FLOODSTEP_WRITE_TYPES: "1" });
writeDeclarations();
