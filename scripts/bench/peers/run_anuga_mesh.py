"""ANUGA's second-order algorithm DE1 on a given mesh, from the same ground and water in each triangle.

Every side of the outline is a wall. The result is each triangle's highest level, looked at once a second.
"""

import json
from pathlib import Path
from time import perf_counter

import anuga
import numpy as np
from exchange import write_result

case = json.loads(Path("case.json").read_text())
bed, depth = (np.fromfile(f"{name}.f32", np.float32).astype(float) for name in ("bed", "depth"))
nodes, triangles = np.fromfile("nodes.f64").reshape(-1, 2), np.fromfile("triangles.u32", np.uint32).reshape(-1, 3)

domain = anuga.Domain(nodes, triangles.astype(int))
domain.set_flow_algorithm("DE1")
domain.set_store(False)
domain.set_quantity("elevation", bed, location="centroids")
domain.set_quantity("stage", bed + depth, location="centroids")
domain.set_quantity("friction", case["manning"])
domain.set_boundary({"exterior": anuga.Reflective_boundary(domain)})

start, steps, peak = 0.0, 0, bed + depth
for time in domain.evolve(yieldstep=1.0, finaltime=case["duration"]):
    if time == 0:
        start = perf_counter()
    steps += domain.number_of_steps
    peak = np.maximum(peak, domain.get_quantity("stage").centroid_values)
write_result(perf_counter() - start, steps, len(bed), peak)
