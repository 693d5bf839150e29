// The engine as WebAssembly, built three times: with SIMD and threads, with SIMD alone, and small.

import { copyFileSync, existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ensureWasmBindgen, ensureWasmToolchain, targetFolder } from "./rust.ts";
import { type Environment, fail, finish, launchAndRead, root, run, say } from "./shell.ts";

const TARGET = "wasm32-unknown-unknown";

const LINK_THREADS = [
  "--shared-memory",
  "--import-memory",
  "--max-memory=4294967296",
  ...["__wasm_init_tls", "__tls_size", "__tls_align", "__tls_base"].map((name) => `--export=${name}`),
];

const THREADS = [
  "-Ctarget-feature=+simd128,+atomics,+bulk-memory",
  ...LINK_THREADS.map((flag) => `-Clink-arg=${flag}`),
];

const VARIANTS = {
  single: { profile: "release", options: [], flags: ["-Ctarget-feature=+simd128"] },
  threads: { profile: "release", options: ["--features=threads"], flags: THREADS },
  small: {
    profile: "small",
    options: ["--no-default-features", "--features=threads", "-Zbuild-std-features=optimize_for_size"],
    flags: THREADS,
  },
};

export type Variant = keyof typeof VARIANTS;
export const ALL = Object.keys(VARIANTS) as Variant[];

/** What Cargo prints with `--message-format=json`, as far as it is used here. */
interface CargoMessage {
  out_dir?: string;
}

/** Compiles a variant. Each has its own folder, or one's build would overwrite the other's. */
async function compile(variant: Variant, args: string[], env: Environment = {}): Promise<CargoMessage[]> {
  const { profile, options, flags } = VARIANTS[variant];
  // WebAssembly has no use for the standard library's backtraces, which are slow to compile.
  const std = ["-Zbuild-std=panic_abort,std", "-Zbuild-std-features="];
  const common = ["--locked", `--profile=${profile}`, "--lib", `--target=${TARGET}`, ...std, ...options];
  const printed = await launchAndRead(
    "cargo",
    ["rustc", "--message-format=json-render-diagnostics", ...common, ...args],
    {
      ...ensureWasmToolchain(),
      CARGO_TARGET_DIR: join(targetFolder, `wasm-${variant}`),
      CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f"),
      // Allows -Zbuild-std on a stable toolchain.
      RUSTC_BOOTSTRAP: "1",
      ...env,
    },
  );
  return printed
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** Where a variant's module and bindings are written. */
export function enginePath(variant: Variant, file = "engine_bg.wasm"): string {
  return join(root, "pkg", "build", variant, file);
}

function writeBindings(variant: Variant, wasmBindgen: string): void {
  const compiled = join(targetFolder, `wasm-${variant}`, TARGET, VARIANTS[variant].profile, "floodstep.wasm");
  // A profiler needs the names of functions, and nobody else should have to download them.
  const names = process.env.FLOODSTEP_KEEP_NAMES ? [] : ["--remove-name-section"];
  const options = ["--target=web", "--omit-default-module-path", "--out-name=engine", ...names];
  const stamp = enginePath(variant, "stamp");
  const source = [compiled, statSync(compiled).mtimeMs, ...options].join("\n");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === source) return;
  run(wasmBindgen, [compiled, ...options, "--out-dir", enginePath(variant, "")]);
  writeFileSync(stamp, source);
}

/** build.rs writes the tables into a folder that Cargo chooses. */
function copyTables(variant: Variant, messages: CargoMessage[]): void {
  const places = messages.flatMap(({ out_dir }) => (out_dir ? [join(out_dir, "tables.bin")] : []));
  copyFileSync(places.find(existsSync) ?? fail("build.rs wrote no tables.bin."), enginePath(variant, "tables.bin"));
}

/** Builds the `wanted` variants, and any that has never been built. Side by side, since each mostly uses one core. */
export async function buildEngines(wanted: Variant[] = ALL): Promise<void> {
  const variants = ALL.filter((variant) => wanted.includes(variant) || !existsSync(enginePath(variant)));
  const wasmBindgen = ensureWasmBindgen();
  say(`building the engine (${variants.join(", ")})`);
  const build = async (variant: Variant) => {
    const messages = await compile(variant, ["--crate-type=cdylib"]);
    writeBindings(variant, wasmBindgen);
    copyTables(variant, messages);
  };
  await finish(...variants.map(build));
}

/**
 * The feature `threads` only adds code, so this covers every variant. `cargo clippy` would check the standard library
 * and every dependency again. As the compiler of this crate alone, clippy uses those that the build has made.
 */
export async function lintEngine(): Promise<void> {
  const args = ["--crate-type=rlib", "--", "-Zno-codegen", "--deny=warnings"];
  await finish(compile("threads", args, { RUSTC_WORKSPACE_WRAPPER: "clippy-driver" }));
}
