"""Find a street grid's districts, its bottleneck between two corners, and some detours."""

from itertools import islice

import networkx as nx

import nx_succinct as nxs

SIDE = 120
RIVER, BRIDGES = SIDE // 2, (10, 70, 100)

S = nxs.grid_2d_graph(SIDE, SIDE)
S.remove_edges_from(
    ((RIVER, y), (RIVER + 1, y)) for y in range(SIDE) if y not in BRIDGES
)
nx.set_edge_attributes(S, 2, "lanes")
start, goal = (20, 20), (100, 90)

districts = nx.community.louvain_communities(S, seed=1)
quality = nx.community.modularity(S, districts)
print(f"{len(districts)} districts, with a modularity of {quality:.2f}")

lanes, (near, far) = nx.minimum_cut(S, start, goal, capacity="lanes")
print(f"The bottleneck has {lanes} lanes:", sorted(nx.edge_boundary(S, near, far)))

busy = nx.edge_betweenness_centrality(S, k=50, seed=1)
print("The busiest street:", max(busy, key=busy.get))

routes = islice(nx.shortest_simple_paths(S, start, goal), 3)
print("Three routes, in blocks:", [len(route) - 1 for route in routes])
