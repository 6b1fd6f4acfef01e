"""
OSMnx on a compressed graph
===========================

Call OSMnx's functions on a compressed street network, and check each result against the
plain graph's. It needs OSMnx, SciPy and Matplotlib.

Put :download:`town.osm.bz2 </../examples/town.osm.bz2>` beside the script, or name your
own file of XML::

    python osm_routing.py oakland.osm
"""

import sys
from io import BytesIO
from pathlib import Path

import networkx as nx
import osmnx as ox

import nx_succinct as nxs

extract = sys.argv[1] if sys.argv[1:] else Path(sys.argv[0]).with_name("town.osm.bz2")
G = ox.graph_from_xml(extract)
roads = [edge[:3] for edge in G.edges(keys=True, data="highway") if edge[3]]
G = ox.project_graph(G.edge_subgraph(roads).copy())  # without rivers and the like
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
    figure, _ = ox.plot_graph(graph, show=False, close=True, figsize=(3, 3))
    figure.savefig(pixels := BytesIO(), format="raw")
    return pixels.getvalue()


x, y = G.nodes[goal]["x"] + 10, G.nodes[goal]["y"]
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
figure, axes = ox.plot_graph_route(
    S, route(S), node_size=0, figsize=(7, 5), close=False
)
