"""Build a street grid edge by edge, give it travel times, and cut a district out of it."""

import networkx as nx

import nx_succinct as nxs

SIDE = 100
SPEEDS = {"residential": 30, "primary": 60}  # km/h


def show(step, G):
    print(f"{step}: {G.size():,} arcs, {nxs.space(G).bits_per_edge:.0f} bits each")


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

for _, _, data in G.edges(data=True):  # only the new column is written
    data["time"] = round(3.6 * data["length"] / SPEEDS[data["highway"]], 1)
show("with times", G)

district = nx.ego_graph(G, SIDE * SIDE // 2 + SIDE // 2, 300, distance="time")
show("within five minutes", district)
