"""Route a lorry by your own rules: a function gives the weights, a filter closes roads."""

import random

import networkx as nx

import nx_succinct as nxs

rng = random.Random(1)
city = nxs.grid_2d_graph(150, 150)
for _, _, street in city.edges(data=True):
    street["metres"] = rng.randrange(80, 200)
    street["tonnes"] = rng.choice([7.5, 40, 40, 40, 40])
depot, shop = (10, 10), (140, 120)


def for_a_lorry(u, v, street):
    return street["metres"] if street["tonnes"] >= 18 else None  # None forbids it


def outside_the_market(junction):
    return not all(30 <= x < 110 for x in junction)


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
