"""A NetworkX script that knows nothing of this package. Run it both ways:

    python examples/unchanged_script.py [EDGES.txt]
    nx-succinct run --report examples/unchanged_script.py [EDGES.txt]

EDGES.txt has a line ``u v weight`` for each edge. Without it, a mesh is made up.
"""

import random
import sys

import networkx as nx


def edges():
    if len(sys.argv) > 1:
        with open(sys.argv[1]) as file:
            for u, v, weight in map(str.split, file):
                yield int(u), int(v), float(weight)
        return
    side, rng = 200, random.Random(1)
    for u in range(side * (side - 1) - 1):
        for step in (1, side, side + 1):
            yield u, u + step, rng.random()


G = nx.Graph()
for u, v, w in edges():
    G.add_edge(u, v, weight=w)
print(G)

hops = distance = 0
reach = (
    4
    * sum(w for *_, w in G.edges(range(100), data="weight"))
    / len(G.edges(range(100)))
)
for source in random.Random(1).sample(range(len(G)), 1000):
    hops += sum(nx.single_source_shortest_path_length(G, source, cutoff=5).values())
    distance += sum(
        nx.single_source_dijkstra_path_length(G, source, cutoff=reach).values()
    )
print(hops, distance)
