"""Heat spreads through a plate of 22,500 cells, which keep their temperatures as attributes."""

import random

import networkx as nx

rng = random.Random(1)
G = nx.grid_2d_graph(150, 150)
for _, cell in G.nodes(data=True):
    cell["temperature"] = 20.0
    cell["is_heater"] = rng.random() < 0.01
for *_, contact in G.edges(data=True):
    contact["conductance"] = rng.uniform(0.05, 0.2)

for _ in range(12):
    for u in G:
        here = G.nodes[u]["temperature"]
        flow = 0.0
        for v, contact in G[u].items():
            flow += contact["conductance"] * (G.nodes[v]["temperature"] - here)
        G.nodes[u]["next"] = 90.0 if G.nodes[u]["is_heater"] else here + flow
    for _, cell in G.nodes(data=True):
        cell["temperature"] = cell.pop("next")

print(f"{sum(t for _, t in G.nodes(data='temperature')):.6f}")
