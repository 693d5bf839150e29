// The ways to install Floodstep that build it from its source. The git URL gives the last commit.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import test from "node:test";
import { pathToFileURL } from "node:url";
import { root } from "../../scripts/lib/shell.ts";
import { assertNear } from "../api/support.js";
import { open } from "../browser/harness.js";

/** 100 mm of rain in a box of 400 m². */
const FLOOD = {
  scenario: 'version = 1\nduration = "1h"\nterrain.file = "box.asc"\nrain.intensity = 100\nedges.all = "wall"',
  files: { "box.asc": "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n0 0\n0 0\n" },
};
const PROGRAM = `const sim = await Simulation.create(${JSON.stringify(FLOOD)});
await sim.step();
const volume = (await sim.summary()).volume_m3.final;`;

function newProject(t) {
  const folder = mkdtempSync(join(tmpdir(), "floodstep-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const write = (name, text) => writeFileSync(join(folder, name), text);
  write("package.json", '{ "type": "module" }');
  return {
    folder,
    write,
    shell: (command, cwd = folder) => execSync(command, { cwd, encoding: "utf8", stdio: "pipe" }),
  };
}

const SOURCES = {
  "npm pack's tarball": ({ shell, folder }) =>
    `./${shell(`npm pack --silent --pack-destination "${folder}"`, root).trim()}`,
  "a git URL": () => `git+${pathToFileURL(root).href.replace(/\/$/, "")}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  test(`from ${name}, the package runs a flood in Node, in a plain page and from Vite`, async (t) => {
    const project = newProject(t);
    const { folder, write, shell } = project;
    shell(`npm install --no-audit --no-fund "${source(project)}"`);
    assert.ok(existsSync(shell(`node -p "require.resolve('floodstep/scenario.schema.json')"`).trim()));
    write("node.js", `import { Simulation } from "floodstep";\n${PROGRAM}\nconsole.log(volume);`);
    assertNear(Number(shell("node node.js")), 40, 1e-4);

    const page = (from) =>
      `<script type="module">import { Simulation } from "${from}";\n${PROGRAM}\ndocument.title = volume;</script>`;
    write("plain.html", page("./node_modules/floodstep/pkg/dist/index.js"));
    write("index.html", page("floodstep"));
    shell(`node "${join(root, "node_modules/vite/bin/vite.js")}" build --base=./`);
    for (const path of ["plain.html", "dist/index.html"]) {
      const { page } = await open(t, folder, { path });
      await page.waitForFunction(() => document.title);
      assertNear(Number(await page.title()), 40, 1e-4);
    }
  });
}

test("cargo install gives the command line", (t) => {
  const { folder, write, shell } = newProject(t);
  shell(`cargo install --path . --root "${folder}"`, root);
  for (const [name, text] of Object.entries({ ...FLOOD.files, "box.toml": FLOOD.scenario })) write(name, text);
  shell(`"${join(folder, "bin", "floodstep")}" run box.toml --out results`);
  assertNear(JSON.parse(readFileSync(join(folder, "results/summary.json"), "utf8")).volume_m3.final, 40, 1e-4);
});
