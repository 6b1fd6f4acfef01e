"""Make a node a dead end by reaching into the graph, as pandapower does."""

import warnings

import networkx as nx

import nx_succinct as nxs

nxs.enable()
grid = nx.path_graph(20_000)
print(f"Compressed: {grid.nbytes:,} bytes")

# As an error, the warning guards a graph that must not grow.
with warnings.catch_warnings(action="error", category=nxs.ExpansionWarning):
    try:
        del grid._adj[2][3]
    except nxs.ExpansionWarning:
        print("Refused, and 2 still leads to 3:", grid.has_edge(2, 3))

del grid._adj[2][3]  # warns once, and goes on
print("Reached from 0:", list(nx.single_source_shortest_path_length(grid, 0)))
print(f"Expanded: {grid.nbytes:,} bytes")
