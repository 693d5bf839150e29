// Triangles through the package.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { inspect, Simulation } from "floodstep";
import { openDesk } from "./oracle.js";

const fixture = (path) => readFileSync(new URL(`../fixtures/${path}`, import.meta.url));

function areas({ nodes, triangles }) {
  return Array.from({ length: triangles.length / 3 }, (_, index) => {
    const [[ax, ay], [bx, by], [cx, cy]] = [0, 1, 2].map((corner) => nodes.subarray(2 * triangles[3 * index + corner]));
    return ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
  });
}

test("a mesh file is a terrain, whose triangles hold the water that the summary counts", async () => {
  const files = { "site.msh": fixture("meshes/gmsh-4-binary.msh") };
  assert.equal((await inspect("site.msh", files["site.msh"])).format, "Gmsh mesh");
  const scenario = {
    version: 1,
    duration: 60,
    terrain: { file: "site.msh" },
    rain: { intensity: 360 },
    edges: { all: "wall" },
  };
  const sim = await Simulation.create({ scenario, files, threads: 1 });
  await sim.step();
  const [each, depths, summary] = [areas(await sim.mesh()), await sim.readCells("depth"), await sim.summary()];
  const volume = each.reduce((sum, area, index) => sum + area * depths[index], 0);
  assert.ok(Math.abs(volume / (800 * 0.006) - 1) < 1e-5, `${volume}`);
  assert.deepEqual([sim.solver, summary.cells, summary.mesh.triangles], ["triangles", each.length, each.length]);
  await sim.dispose();
});

test("a run that the command line saved goes on here, to the same bits on one thread and two", async () => {
  const [scenario, files] = [
    String(fixture("scenario-1/triangles.toml")),
    { "terrain.asc": fixture("scenario-1/terrain.asc") },
  ];
  const [desk, results] = [openDesk(), []];
  for (const [name, content] of Object.entries({ ...files, "mesh.toml": scenario })) desk.write(name, content);
  assert.equal(desk.floodstep("run", "mesh.toml", "--until=12", "--save=saved.run", "--out=out").status, 0);
  for (const options of [{ threads: 1 }, { threads: 2 }, { threads: 1, checkpoint: desk.read("saved.run") }]) {
    const sim = await Simulation.create({ scenario, files, ...options });
    await sim.step();
    results.push(await sim.readCells("max_speed"));
    await sim.dispose();
  }
  assert.ok(results[0].some((speed) => speed > 0.1));
  assert.deepEqual(results[1], results[0]);
  assert.deepEqual(results[2], results[0]);
});

test("a levee that is added to a running flood leaves the mesh alone, and the run can be repeated", async () => {
  const files = { "terrain.asc": fixture("scenario-1/terrain.asc") };
  const first = {
    version: 1,
    duration: 150,
    terrain: { file: "terrain.asc" },
    mesh: { size: 4 },
    edges: { all: "wall" },
    inflow: [{ at: [5, 20], discharge: 3 }],
  };
  const sim = await Simulation.create({ scenario: first, files, threads: 1 });
  const { time } = await sim.step({ seconds: 5 });
  const line = [
    [40, 0],
    [43, 40],
  ];
  const scenario = { ...first, levee: [{ line, height: 2, time }] };
  await sim.update({ scenario });
  await assert.rejects(sim.update({ scenario: { ...scenario, mesh: { size: 3 } } }), /cannot change during a run/);
  const again = await Simulation.create({ scenario, files, threads: 1 });
  await Promise.all([sim.step(), again.step()]);
  assert.deepEqual(await sim.readCells("depth"), await again.readCells("depth"));
  assert.equal((await sim.sample([52, 20])).max_depth, 0);
  assert.ok((await sim.sample([35, 20])).depth > 0.1);
  await Promise.all([sim.dispose(), again.dispose()]);
});
