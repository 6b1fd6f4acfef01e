"""Build a weighted mesh edge by edge, analyse it, and rank the nodes of a part of it."""

import sys

import networkx as nx
import numpy as np

edges, lengths = (np.load(path) for path in sys.argv[1:])
G = nx.Graph()
for start in range(0, len(edges), 10_000):
    rows = slice(start, start + 10_000)
    for (u, v), length in zip(
        edges[rows].tolist(), lengths[rows].tolist(), strict=True
    ):
        G.add_edge(u, v, weight=length)

distances = nx.single_source_dijkstra_path_length(G, 0)
cores = nx.core_number(G)
nx.set_node_attributes(G, distances, "distance")

limit = 0.8 * max(distances.values())
near = G.subgraph(v for v, d in distances.items() if d < limit).copy()
near = nx.relabel_nodes(near, {v: i for i, v in enumerate(near)})
ranks = nx.pagerank(near)

best = max(ranks, key=ranks.get)
print(len(near), near.number_of_edges(), max(cores.values()), best)
print(f"{near.nodes[best]['distance']:.9f} {ranks[best]:.6g}")
