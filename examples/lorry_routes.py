"""
Routes by your own rules
========================

A function gives a lorry's weights, and a filter closes the market's streets. It needs
Matplotlib.
"""

import random

import matplotlib.pyplot as plt
import networkx as nx

import nx_succinct as nxs

rng = random.Random(1)
city = nxs.grid_2d_graph(60, 60)
for _, _, street in city.edges(data=True):
    street["metres"] = rng.randrange(80, 200)
    street["tonnes"] = rng.choice([7.5, 40, 40, 40, 40])
depot, shop = (4, 4), (56, 48)


def for_a_lorry(u, v, street):
    return street["metres"] if street["tonnes"] >= 18 else None  # None forbids it


def outside_the_market(junction):
    return not all(14 <= x < 44 for x in junction)


def at_least(u, v):
    return 80 * (abs(u[0] - v[0]) + abs(u[1] - v[1]))


print("By car:", nx.dijkstra_path_length(city, depot, shop, "metres"), "m")
print("By lorry:", nx.dijkstra_path_length(city, depot, shop, for_a_lorry), "m")

saturday = nx.subgraph_view(city, filter_node=outside_the_market)
metres = nx.astar_path_length(saturday, depot, shop, at_least, for_a_lorry)
print("On market day:", metres, "m")

cells = nx.voronoi_cells(saturday, [depot, shop], for_a_lorry)
print("Nearer to the depot:", len(cells[depot]), "junctions")
print("Out of a lorry's reach:", len(cells["unreachable"]))

routes = {
    "by car": nx.dijkstra_path(city, depot, shop, "metres"),
    "by lorry": nx.dijkstra_path(city, depot, shop, for_a_lorry),
    "on market day": nx.dijkstra_path(saturday, depot, shop, for_a_lorry),
}
figure, axes = plt.subplots(figsize=(6, 5), layout="constrained")
axes.fill([14, 43, 43, 14], [14, 14, 43, 43], color="0.9", label="the market")
for label, route in routes.items():
    axes.plot(*zip(*route, strict=True), linewidth=2.5, label=label)
axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
axes.set_aspect("equal")
axes.axis("off")
plt.show()
