"""
A graph that is built edge by edge
==================================

Build a street grid, give it travel times, and cut a district out of it. It compresses
itself at the first query. It needs Matplotlib.
"""

import matplotlib.pyplot as plt
import networkx as nx

import nx_succinct as nxs

SIDE = 100
SPEEDS = {"residential": 30, "primary": 60}  # km/h

bits = {}


def show(step, G):
    bits[step] = nxs.space(G).bits_per_edge
    print(f"{step}: {G.size():,} arcs, {bits[step]:.0f} bits each")


nxs.enable()
G = nx.MultiDiGraph()
for u in range(SIDE * (SIDE - 1)):
    for v in u + 1, u + SIDE:
        street = {
            "highway": "residential" if u % 10 else "primary",
            "length": 80 + u % 41,
        }
        G.add_edge(u, v, **street)
        G.add_edge(v, u, **street)
show("built", G)

nx.shortest_path(G, 0, SIDE, "length")  # the first query compresses it
show("queried", G)

for _, _, data in G.edges(data=True):
    data["time"] = round(3.6 * data["length"] / SPEEDS[data["highway"]], 1)
show("with times", G)

district = nx.ego_graph(G, SIDE * SIDE // 2 + SIDE // 2, 300, distance="time")
show("within five minutes", district)

figure, axes = plt.subplots(figsize=(6, 3), layout="constrained")
axes.bar_label(axes.barh(list(bits), list(bits.values())), fmt=" {:.0f}")
axes.set(xlabel="bits for each arc")
axes.invert_yaxis()
axes.margins(x=0.1)
plt.show()
