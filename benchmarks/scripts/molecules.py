"""Build thousands of graphs of a dozen nodes, keep them, and describe each."""

import random

import networkx as nx

rng, molecules = random.Random(1), []
for _ in range(20_000):
    G = nx.Graph()
    for v in range(12):
        G.add_node(v, element=rng.choice("CCCNO"))
    for v in range(1, 12):
        G.add_edge(v, rng.randrange(v), order=rng.choice([1, 1, 2]))
    G.add_edge(*rng.sample(range(12), 2), order=1)
    molecules.append(G)

total = 0
for G in molecules:
    total += sum(G[u][v]["order"] for u in G for v in G[u])
    total += sum(G.nodes[v]["element"] == "C" and d > 2 for v, d in G.degree)
    total += nx.is_connected(G) + len(nx.shortest_path(G, 0, 11))
print(total)
