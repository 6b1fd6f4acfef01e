"""
A script that reaches into the graph
====================================

Make a node a dead end by writing to ``G._adj``, as pandapower does. The graph then turns
into NetworkX's own dicts, unless you forbid that.
"""

import warnings

import networkx as nx

import nx_succinct as nxs

nxs.enable()
grid = nx.path_graph(12_000)
print(f"Compressed: {grid.nbytes:,} bytes")

# As an error, the warning guards a graph that must not grow.
with warnings.catch_warnings(action="error", category=nxs.ExpansionWarning):
    try:
        del grid._adj[2][3]
    except nxs.ExpansionWarning:
        print("Refused, and 2 still leads to 3:", grid.has_edge(2, 3))

with warnings.catch_warnings(action="ignore", category=nxs.ExpansionWarning):
    del grid._adj[2][3]  # otherwise it warns once, and goes on
print("Reached from 0:", list(nx.single_source_shortest_path_length(grid, 0)))
print(f"Expanded: {grid.nbytes:,} bytes")
