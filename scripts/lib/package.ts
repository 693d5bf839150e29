// The npm package (pkg/dist) and the static site (dist).

import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { writeDeclarations } from "./declarations.ts";
import { ALL, buildEngines, enginePath, type Variant } from "./engine.ts";
import { writeReference } from "./reference.ts";
import { scenarioSchema } from "./schema.ts";
import { root, run, say } from "./shell.ts";
import { standalonePage } from "./standalone.ts";

export const packageFolder = join(root, "pkg", "dist");
export const siteFolder = join(root, "dist");
export const viteConfig = join(root, "www", "vite.config.ts");

/** Runs a program that an npm package provides. */
export function runTool(name: "biome" | "tsc", args: string[]): void {
  const scripts = { biome: "@biomejs/biome/bin/biome", tsc: "typescript/bin/tsc" };
  run(process.execPath, [join(root, "node_modules", scripts[name]), ...args]);
}

const replacePoolHelper: esbuild.Plugin = {
  name: "replace wasm-bindgen-rayon's helper",
  setup(build) {
    build.onResolve({ filter: /workerHelpers/ }, () => ({ path: join(root, "pkg/src/worker/pool-helper.ts") }));
  },
};

/** With `variants`, only those engines are brought up to date. */
export async function buildPackage(variants?: Variant[]): Promise<void> {
  await buildEngines(variants);
  await bundlePackage();
}

/** From the engines as they were last built. */
export async function bundlePackage(): Promise<void> {
  say("building the package into pkg/dist");
  rmSync(packageFolder, { recursive: true, force: true });
  mkdirSync(packageFolder);
  for (const licence of ["LICENSE-APACHE", "LICENSE-MIT"])
    copyFileSync(join(root, licence), join(packageFolder, licence));
  writeDeclarations();
  await esbuild.build({
    absWorkingDir: join(root, "pkg"),
    entryPoints: { index: "src/index.ts", worker: "src/worker/main.ts" },
    outdir: packageFolder,
    bundle: true,
    format: "esm",
    target: "es2022",
    plugins: [replacePoolHelper],
  });
  for (const variant of ALL) copyFileSync(enginePath(variant), join(packageFolder, `engine-${variant}.wasm`));
  copyFileSync(enginePath("single", "tables.bin"), join(packageFolder, "tables.bin"));
  writeFileSync(join(packageFolder, "scenario.schema.json"), JSON.stringify(scenarioSchema(), undefined, 2));
  runTool("tsc", ["--project", "pkg/tsconfig.declarations.json"]);
}

/** Needs the package built. */
export async function buildSite(): Promise<void> {
  say("building the app into dist");
  await vite.build({ configFile: viteConfig, logLevel: "warn" });
  const element = { entryPoints: ["www/src/embed/flood-step.ts"], outdir: siteFolder, absWorkingDir: root };
  await esbuild.build({ ...element, bundle: true, format: "iife", target: "es2022", minify: true });
  copyFileSync(join(packageFolder, "scenario.schema.json"), join(siteFolder, "scenario.schema.json"));
  writeFileSync(join(siteFolder, "floodstep.html"), await standalonePage(viteConfig, packageFolder));
  writeReference(join(siteFolder, "reference"));
}
