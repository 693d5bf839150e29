// Networks from SWMM's own files, against EPA SWMM itself.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { importSwmm, sniff } from "floodstep";
import { ensurePython } from "../../scripts/lib/python.ts";
import { openDesk } from "./oracle.js";
import { assertNear, create } from "./support.js";

const desk = openDesk();
const path = (name) => join(import.meta.dirname, "../fixtures/swmm", name);

for (const name of ["tree.inp", "loop.inp", "surcharged.inp"]) {
  test(`${name} has SWMM's peak flows and depths, within 10%`, async (t) => {
    const python = ensurePython(
      "swmm",
      ["pyswmm==2.2.0", "swmm-toolkit==0.17.0"],
      "to check networks against EPA SWMM",
    );
    const args = ["-B", join(import.meta.dirname, "oracle/run_swmm.py"), path(name)];
    const { depths, flows } = JSON.parse(execFileSync(python, args, { cwd: desk.folder, encoding: "utf8" }));
    const { scenario, files, leftOut } = await importSwmm(name, readFileSync(path(name)));
    assert.deepEqual(leftOut, []);
    const simulation = await create(t, { scenario, files });
    await simulation.step();
    const { cells, links } = await simulation.network();
    const found = {
      depths: Object.fromEntries(cells.map((cell) => [cell.cell, cell.peak_level_m - cell.bottom_m])),
      flows: Object.fromEntries(links.map((link) => [link.link, link.peak_discharge_m3_s])),
    };
    for (const [kind, expected] of Object.entries({ depths, flows })) {
      const errors = Object.entries(expected).map(([name, value]) => {
        assertNear(found[kind][name], value, 0.1);
        return Math.abs(found[kind][name] / value - 1);
      });
      assert.ok(errors.length >= 5);
      t.diagnostic(`${kind}: at most ${(100 * Math.max(...errors)).toFixed(1)}% apart`);
    }
    assert.equal(
      links.some((link) => link.kind === "conduit" && link.surcharged_s > 600),
      name === "surcharged.inp",
    );
    assert.ok((await simulation.summary()).volume_m3.relative_error < 1e-6);
  });
}

test("the command line imports and runs a model to the same bytes", async (t) => {
  assert.equal(await sniff("loop.inp", readFileSync(path("loop.inp"))), "swmm");
  assert.equal(desk.floodstep("swmm", path("loop.inp"), "--out", "loop").status, 0);
  assert.equal(desk.floodstep("run", "loop/scenario.toml", "--out", "out").status, 0);
  const { parsed, files } = await importSwmm("loop.inp", readFileSync(path("loop.inp")));
  const simulation = await create(t, { scenario: parsed, files });
  await simulation.step();
  const outputs = await simulation.outputs();
  for (const name of ["cells.csv", "links.csv", "network.csv"]) {
    assert.equal(new TextDecoder().decode(outputs[name]), desk.read(`out/${name}`).toString());
  }
  const rows = (await simulation.networkRows()).filter(({ name }) => name === "Pond");
  assert.equal(rows.length, 181);
  assertNear(rows[0].level_m, 323 * 0.3048, 1e-6);
});
