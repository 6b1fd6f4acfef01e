"""
Edges by label
==============

Find the motorway edges at a junction, and a short way across it.
"""

import networkx as nx

import nx_succinct as nxs

roads = nx.MultiDiGraph()
roads.add_edge("cross", "north", highway="motorway")
roads.add_edge("cross", "south", highway=["motorway", "bridge"])
roads.add_edge("cross", "south", highway="service")
roads.add_edge("village", "cross", highway="residential")
S = nxs.from_networkx(roads)

K = nxs.edge_label_index(S, "highway")
print(
    K.degree("motorway", "cross"), "motorway edges:", list(K.edges("motorway", "cross"))
)

S.add_edge("cross", "east", highway="motorway")  # the index follows
print("Also to the east:", K.has_edge("motorway", "cross", "east"))

nxs.index_paths(S, 4)
print(nx.shortest_path(S, "village", "east", cutoff=4))
