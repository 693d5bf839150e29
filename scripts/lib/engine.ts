// The engine as WebAssembly, built twice: SIMD with threads, and SIMD alone.

import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ensureWasmBindgen, ensureWasmToolchain, targetFolder } from "./rust.ts";
import { finish, launch, root, run, say } from "./shell.ts";

const TARGET = "wasm32-unknown-unknown";

const LINK_THREADS = [
  "--shared-memory",
  "--import-memory",
  "--max-memory=4294967296",
  ...["__wasm_init_tls", "__tls_size", "__tls_align", "__tls_base"].map((name) => `--export=${name}`),
];

const VARIANTS = {
  single: { features: [], flags: ["-Ctarget-feature=+simd128"] },
  threads: {
    features: ["--features=threads"],
    flags: ["-Ctarget-feature=+simd128,+atomics,+bulk-memory", ...LINK_THREADS.map((flag) => `-Clink-arg=${flag}`)],
  },
};

export type Variant = keyof typeof VARIANTS;
export const ALL = Object.keys(VARIANTS) as Variant[];

/** Runs Cargo for WebAssembly. Each variant has its own folder, or one's build would overwrite the other's. */
function cargo(variant: Variant, command: string, args: string[]): Promise<void> {
  const toolchain = ensureWasmToolchain();
  // WebAssembly has no use for the standard library's backtraces, which are slow to compile.
  const std = ["-Zbuild-std=panic_abort,std", "-Zbuild-std-features="];
  const common = ["--locked", "--release", "--lib", `--target=${TARGET}`, ...std];
  // `cargo clippy` would look in rustup's folder before PATH.
  return launch(command === "clippy" ? "cargo-clippy" : "cargo", [command, ...common, ...args], {
    ...toolchain,
    CARGO_TARGET_DIR: join(targetFolder, `wasm-${variant}`),
    CARGO_ENCODED_RUSTFLAGS: VARIANTS[variant].flags.join("\x1f"),
    // Allows -Zbuild-std on a stable toolchain.
    RUSTC_BOOTSTRAP: "1",
  });
}

/** Where a variant's module and bindings are written. */
export function enginePath(variant: Variant, file = "engine_bg.wasm"): string {
  return join(root, "pkg", "build", variant, file);
}

/** The file that says where the linker put each symbol. */
export function linkerMap(variant: Variant): string {
  return join(targetFolder, `wasm-${variant}`, "floodstep.map");
}

function writeBindings(variant: Variant, wasmBindgen: string): void {
  const compiled = join(targetFolder, `wasm-${variant}`, TARGET, "release", "floodstep.wasm");
  const options = ["--target=web", "--omit-default-module-path", "--out-name=engine"];
  const stamp = enginePath(variant, "stamp");
  const source = [compiled, statSync(compiled).mtimeMs, ...options].join("\n");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === source) return;
  run(wasmBindgen, [compiled, ...options, "--out-dir", enginePath(variant, "")]);
  writeFileSync(stamp, source);
}

/** Builds the `wanted` variants, and any that has never been built. Side by side, since each mostly uses one core. */
export async function buildEngines(wanted: Variant[] = ALL): Promise<void> {
  const variants = ALL.filter((variant) => wanted.includes(variant) || !existsSync(enginePath(variant)));
  const wasmBindgen = ensureWasmBindgen();
  say(`building the engine (${variants.join(", ")})`);
  // Link-time optimisation applies only if no rlib is built beside it.
  await finish(
    ...variants.map((variant) =>
      cargo(variant, "rustc", [
        ...VARIANTS[variant].features,
        "--crate-type=cdylib",
        "--",
        `-Clink-arg=-Map=${linkerMap(variant)}`,
      ]),
    ),
  );
  for (const variant of variants) writeBindings(variant, wasmBindgen);
}

/** The feature `threads` only adds code, so this covers both variants. */
export async function lintEngine(): Promise<void> {
  await finish(cargo("threads", "clippy", [...VARIANTS.threads.features, "--", "--deny=warnings"]));
}
