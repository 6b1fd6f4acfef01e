"""
Districts and bottlenecks
=========================

Find the districts of a city on a river, its bottleneck between two corners, and some
detours. It needs Matplotlib.
"""

from itertools import islice

import matplotlib.pyplot as plt
import networkx as nx

import nx_succinct as nxs

SIDE = 48
RIVER, BRIDGES = SIDE // 2, (4, 28, 40)

S = nxs.grid_2d_graph(SIDE, SIDE)
S.remove_edges_from(
    ((RIVER, y), (RIVER + 1, y)) for y in range(SIDE) if y not in BRIDGES
)
nx.set_edge_attributes(S, 2, "lanes")
start, goal = (8, 8), (40, 36)

districts = nx.community.louvain_communities(S, seed=1)
quality = nx.community.modularity(S, districts)
print(f"{len(districts)} districts, with a modularity of {quality:.2f}")

lanes, (near, far) = nx.minimum_cut(S, start, goal, capacity="lanes")
print(f"The bottleneck has {lanes} lanes:", sorted(nx.edge_boundary(S, near, far)))

busy = nx.edge_betweenness_centrality(S, k=50, seed=1)
print("The busiest street:", max(busy, key=busy.get))

routes = islice(nx.shortest_simple_paths(S, start, goal), 3)
print("Three routes, in blocks:", [len(route) - 1 for route in routes])

figure, axes = plt.subplots(figsize=(6, 5), layout="constrained")
for district in districts:
    axes.scatter(*zip(*district, strict=True), marker="s", s=22, alpha=0.6)
axes.axvline(RIVER + 0.5, color="white", linewidth=8)
axes.plot([RIVER + 0.5] * 3, BRIDGES, "ks", label="bottleneck")
axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
axes.set_aspect("equal")
axes.axis("off")
plt.show()
