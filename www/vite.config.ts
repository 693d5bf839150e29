import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { type BuildEnvironmentOptions, defineConfig, type Plugin } from "vite";
import { ISOLATION_HEADERS } from "./src/isolation/headers.ts";
import { securityPolicy } from "./src/isolation/policy.ts";

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

/** A static host sends no policy, and the service worker must know what to keep. */
const forHosting: Plugin = {
  name: "floodstep: hosting",
  apply: "build",
  enforce: "post",
  transformIndexHtml: (html) =>
    html.replace(
      /<meta charset.*/,
      `$&\n    <meta http-equiv="Content-Security-Policy" content="${securityPolicy()}">`,
    ),
  generateBundle(_, bundle) {
    const files = [...Object.keys(bundle).filter((name) => name.startsWith("assets/")), ...readdirSync(here("public"))];
    const name = createHash("sha256").update(files.join()).digest("hex").slice(0, 16);
    const worker = bundle["service-worker.js"];
    if (worker.type === "chunk") worker.code = `self.RELEASE=${JSON.stringify({ name, files })};${worker.code}`;
  },
};

type Chunking = { getModuleInfo(id: string): { importedIds: readonly string[] } | null };

let firstModules: Map<string, string> | undefined;

/** All that the first screen needs is in two files, which compress better than fifty. The rest is split by its use. */
function firstChunk(id: string, chunking: Chunking): string | undefined {
  if (!firstModules) {
    const found = new Map<string, string>();
    const add = (module: string, chunk: string) => {
      if (found.has(module)) return;
      found.set(module, chunk);
      for (const imported of chunking.getModuleInfo(module)?.importedIds ?? []) add(imported, chunk);
    };
    for (const imported of chunking.getModuleInfo(here("src/main.tsx"))?.importedIds ?? []) add(imported, "start");
    add(here("src/app/show.tsx"), "app");
    firstModules = found;
  }
  return firstModules.get(id);
}

const hosted: BuildEnvironmentOptions = {
  outDir: here("../dist"),
  emptyOutDir: true,
  // The policy allows no script or style that is inline.
  assetsInlineLimit: 0,
  modulePreload: { polyfill: false },
  // So that the order of the rules does not depend on which part of the app was opened first.
  cssCodeSplit: false,
  rolldownOptions: {
    input: { index: here("index.html"), "service-worker": here("src/offline/service-worker.ts") },
    // A service worker only controls the folder it lies in, and must keep its address between releases.
    output: {
      entryFileNames: ({ name }) => (name === "service-worker" ? "[name].js" : "assets/[name]-[hash].js"),
      // The start must be apart: the app's tables of words are made as it loads, so the language must come first.
      codeSplitting: {
        groups: ["start", "app"].map((chunk, order) => ({
          name: (id: string, chunking: Chunking) => (firstChunk(id, chunking) === chunk ? chunk : undefined),
          debugName: chunk,
          priority: 2 - order,
        })),
      },
    },
  },
};

/** One script and one sheet of styles, which scripts/lib/standalone.ts puts in a page. */
const standalone: BuildEnvironmentOptions = {
  write: false,
  assetsInlineLimit: Infinity,
  cssCodeSplit: false,
  modulePreload: false,
  rolldownOptions: { output: { codeSplitting: false } },
};
const inOneFile = [
  { find: /^floodstep$/, replacement: here("../pkg/src/index.ts") },
  { find: /^\.\/assets\.ts$/, replacement: here("src/standalone/assets.ts") },
];

export default defineConfig(({ mode }) => ({
  root: here("."),
  base: "./",
  server: { headers: ISOLATION_HEADERS },
  preview: { headers: ISOLATION_HEADERS },
  worker: { format: "es" },
  plugins: mode === "standalone" ? [] : [forHosting],
  resolve: { alias: mode === "standalone" ? inOneFile : [] },
  build: { target: "es2022", chunkSizeWarningLimit: 2500, ...(mode === "standalone" ? standalone : hosted) },
}));
