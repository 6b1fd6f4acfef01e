"""
From OpenStreetMap to a route
=============================

Read the streets of an extract, and cross it from south to north. It needs osmium and
Matplotlib.

Put :download:`town.osm.bz2 </../examples/town.osm.bz2>` beside the script, or name your
own extract::

    python streets.py andorra.osm.pbf
"""

import math
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import networkx as nx

import nx_succinct as nxs

extract = sys.argv[1] if sys.argv[1:] else Path(sys.argv[0]).with_name("town.osm.bz2")
S = nxs.read(extract, network_type="drive")
print(nxs.space(S), end="\n\n")

connected = max(nx.strongly_connected_components(S), key=len)
by_latitude = sorted(connected, key=lambda node: S.nodes[node]["y"])
route = nx.shortest_path(S, by_latitude[0], by_latitude[-1], weight="length")

metres = nx.path_weight(S, route, "length")
names = (S[u][v][0].get("name") for u, v in nx.utils.pairwise(route))
print(
    f"From south to north in {metres:,.0f} m, by",
    ", ".join(dict.fromkeys(filter(None, names))),
)

pos = {node: (data["x"], data["y"]) for node, data in S.nodes(data=True)}
figure, axes = plt.subplots(figsize=(7, 5), layout="constrained")
nx.draw_networkx_edges(S, pos, edge_color="0.6", arrows=False, ax=axes)
axes.plot(*zip(*map(pos.get, route), strict=True), "C3", linewidth=3)
axes.set_aspect(1 / math.cos(math.radians(S.nodes[route[0]]["y"])))
axes.axis("off")
plt.show()
