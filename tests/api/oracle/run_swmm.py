"""Runs a model in EPA SWMM itself, and prints each node's peak depth (m) and each link's peak flow (m³/s)."""

import json
import sys

from pyswmm import Links, Nodes, Simulation

FOOT = 0.3048
UNITS = {"CMS": (1, 1), "LPS": (1, 1e-3), "CFS": (FOOT, FOOT**3)}

with Simulation(sys.argv[1], "swmm.rpt", "swmm.out") as simulation:
    metre, flow = UNITS[simulation.flow_units]
    nodes, links = [node for node in Nodes(simulation) if not node.is_outfall()], list(Links(simulation))
    depths, flows = {node.nodeid: 0 for node in nodes}, {link.linkid: 0 for link in links}
    # Every half minute, which passes over the spike of a single step as a pipe fills.
    simulation.step_advance(30)
    for _ in simulation:
        for node in nodes:
            depths[node.nodeid] = max(depths[node.nodeid], node.depth * metre)
        for link in links:
            flows[link.linkid] = max(flows[link.linkid], link.flow * flow, key=abs)
print(json.dumps({"depths": depths, "flows": flows}))
