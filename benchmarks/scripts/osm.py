"""A study of a town with OSMnx. The argument is a file of OpenStreetMap XML.

It prints what it finds. `steps` gets the seconds of each step, and those of them that went into
full garbage collections, which fall on one step or another by chance.
"""

import gc
import hashlib
import random
import sys
import time
from contextlib import contextmanager

import networkx as nx
import osmnx as ox

steps, collecting = {}, [0]


def note_collection(phase, info):
    if info["generation"] == 2:
        collecting[0] += time.perf_counter() * (1 if phase == "stop" else -1)


@contextmanager
def step(name):
    start, collecting[0] = time.perf_counter(), 0
    gc.callbacks.append(note_collection)
    yield
    gc.callbacks.remove(note_collection)
    steps[name] = time.perf_counter() - start, collecting[0]


def digest(value):
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]


with step("`graph_from_xml`"):
    G = ox.graph_from_xml(sys.argv[1], simplify=False, retain_all=True)
with step("`simplify_graph`"):
    G = ox.simplify_graph(G)
with step("speeds and travel times"):
    G = ox.add_edge_travel_times(ox.add_edge_speeds(G))
with step("`project_graph`"):
    G = ox.project_graph(G)
with step("`largest_component`"):
    G = ox.truncate.largest_component(G, strongly=True)
rng, nodes = random.Random(1), list(G)
with step("200 routes"):
    routes = [
        ox.shortest_path(G, *rng.sample(nodes, 2), weight="travel_time")
        for _ in range(200)
    ]
with step("50 isochrones"):
    isochrones = [
        nx.ego_graph(G, node, 300, distance="travel_time").number_of_edges()
        for node in rng.sample(nodes, 50)
    ]
with step("`k_shortest_paths`"):
    detours = list(ox.k_shortest_paths(G, *rng.sample(nodes, 2), 10))
with step("`to_digraph`"):
    D = ox.convert.to_digraph(G)
with step("`to_undirected`"):
    U = ox.convert.to_undirected(G)
with step("`graph_to_gdfs`"):
    points, lines = ox.graph_to_gdfs(G)
with step("`basic_stats`"):
    nx.set_node_attributes(G, ox.stats.count_streets_per_node(G), "street_count")
    stats = ox.basic_stats(G)
print(G, D, U, digest(nodes), digest(routes), digest(isochrones), digest(detours))
print(digest(list(D.edges)), digest(list(U.edges(data="length"))), stats)
print(digest(points.index.tolist()), digest(lines["travel_time"].to_dict()))
