"""Use OSMnx on a compressed street network, and check it against the plain one.

    pip install osmnx scikit-learn matplotlib
    python examples/osm_routing.py FILE.osm [PICTURE.png]

OpenStreetMap's data is © its contributors, under the ODbL.
"""

import sys

import networkx as nx
import osmnx as ox
from matplotlib import pyplot

import nx_succinct as nxs

if len(sys.argv) not in (2, 3):
    sys.exit(__doc__)
pyplot.switch_backend("Agg")

G = ox.graph_from_xml(sys.argv[1])
# Streets are counted at download, which a file skips.
nx.set_node_attributes(G, ox.stats.count_streets_per_node(G), "street_count")
S = nxs.from_networkx(G)
print(nxs.space(S), end="\n\n")

drivable = sorted(max(nx.strongly_connected_components(G), key=len))
start, goal = drivable[0], drivable[-1]


def content(graph):
    return list(graph.nodes(data=True)), list(graph.edges(keys=True, data=True))


def speeds(graph):
    ox.routing.add_edge_speeds(graph, fallback=40)
    return content(ox.routing.add_edge_travel_times(graph))


def route(graph):
    return ox.routing.shortest_path(graph, start, goal, weight="travel_time")


def picture(graph):
    figure, _ = ox.plot_graph(graph, show=False, close=False)
    figure.canvas.draw()
    return bytes(figure.canvas.buffer_rgba())


x, y = G.nodes[goal]["x"] + 1e-4, G.nodes[goal]["y"]
tasks = {
    "round trip": lambda graph: content(nxs.to_networkx(S) if graph is S else graph),
    "add_edge_speeds": speeds,
    "shortest_path": route,
    "graph_to_gdfs": lambda graph: [
        table.to_csv() for table in ox.graph_to_gdfs(graph)
    ],
    "nearest_nodes": lambda graph: ox.distance.nearest_nodes(graph, x, y),
    "basic_stats": ox.stats.basic_stats,
    "plot_graph": picture,
}
for name, task in tasks.items():
    print(f"{name}: {'same' if task(S) == task(G) else 'DIFFERENT'}")

print("\nThe fastest route has", len(route(S)), "nodes")
if len(sys.argv) == 3:
    figure, _ = ox.plot_graph_route(S, route(S), show=False)
    figure.savefig(sys.argv[2])
