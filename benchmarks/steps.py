"""The steps that scripts are made of, on NetworkX and after `enable`, in turns.

Each run has a process of its own, so that neither side collects the other's garbage. A step
that makes a graph includes a first query of it. Arguments choose the groups of steps.
"""

import itertools
import random
import sys
from collections import deque
from statistics import median

import networkx as nx
import numpy as np
from measure import alone, heading, row, timed
from workloads import lengths, mesh_edges, rows_of

import nx_succinct as nxs

NODES = 100_000
SIDE = 120
RUNS = 3


def queried(G):
    """So that work which a step puts off is not left out."""
    nx.single_source_shortest_path_length(G, next(iter(G)), cutoff=2)
    return G


def weighted(kind, edges, weights):
    G = kind()
    for (u, v), weight in zip(edges, weights, strict=True):
        G.add_edge(u, v, weight=weight)
    return queried(G)


def counted(edges):
    G = nx.Graph()
    for u, v in edges:
        if G.has_edge(u, v):
            G[u][v]["w"] += 1
        else:
            G.add_edge(u, v, w=1)
    return queried(G)


def mesh():
    edges = mesh_edges(NODES)
    return list(rows_of(edges)), lengths(edges, NODES).tolist()


def grid():
    """Small, and added in order: NetworkX's dicts then stay in the processor's cache."""
    steps = itertools.product(range(SIDE * (SIDE - 1) - 1), (1, SIDE, SIDE + 1))
    edges = [(u, u + step) for u, step in steps]
    return edges, np.random.default_rng(1).random(len(edges)).tolist()


def street_rows(side=SIDE):
    """Nodes and arcs as OSMnx has them: large ids, and up to ten attributes of mixed types."""
    rng = random.Random(1)
    ids = rng.sample(range(10**7, 10**10), side * side)
    nodes = [
        (v, {"y": rng.random(), "x": rng.random(), "street_count": 4}) for v in ids
    ]
    arcs = []
    for i, step in itertools.product(range(len(ids)), (1, side)):
        j = i + step
        for u, v in [(i, j), (j, i)] * (j < len(ids)) * rng.choice([1] * 49 + [2]):
            data = {
                "osmid": [i, j] if rng.random() < 0.1 else 10**8 + i // 5,
                "highway": rng.choice(["residential", "service", "primary"]),
                "lanes": rng.choice("123"),
                "maxspeed": rng.choice(["30", "50", ["30", "50"]]),
                "name": f"Street {i // 20}",
                "ref": f"B {i // side}",
                "oneway": False,
                "reversed": u > v,
                "length": 100 * rng.random(),
                "access": "yes",
            }
            data.pop(rng.choice(["lanes", "ref", "access", *[None] * 7]), None)
            arcs.append((ids[u], ids[v], data))
    return nodes, arcs


def streets(nodes, arcs):
    G = nx.MultiDiGraph(crs="epsg:4326")
    for v, data in nodes:
        G.add_node(v, **data)
    for u, v, data in arcs:
        G.add_edge(u, v, **data)
    return queried(G)


def building():
    edges, weights = mesh()
    yield "a mesh", lambda: weighted(nx.Graph, edges, weights)
    ordered = grid()
    yield "a grid", lambda: weighted(nx.Graph, *ordered)
    dense = list(rows_of(np.random.default_rng(1).integers(0, 15_000, (len(edges), 2))))
    yield "a random graph of degree 40", lambda: weighted(nx.Graph, dense, weights)
    named = [(f"node {u}", f"node {v}") for u, v in edges]
    yield "string names", lambda: weighted(nx.Graph, named, weights)
    rows = street_rows()
    yield "streets", lambda: streets(*rows)
    twice = random.Random(1).choices(edges, k=2 * len(edges))
    yield 'with `has_edge` and `G[u][v]["w"] += 1`', lambda: counted(twice)


def deriving(G, D, other, weight, radius):
    most = [v for j, v in enumerate(G) if j % 5]
    names = {v: f"n{v}" for v in G}
    centres = random.Random(1).sample(list(G), 50)
    steps = {
        "`subgraph(...).copy()`": lambda: G.subgraph(most).copy(),
        "`to_directed`": G.to_directed,
        "`to_undirected`": D.to_undirected,
        "`reverse`": D.reverse,
        "one class from another": lambda: nx.DiGraph(G),
        "`relabel_nodes`": lambda: nx.relabel_nodes(G, names),
        "`convert_node_labels_to_integers`": lambda: nx.convert_node_labels_to_integers(
            G
        ),
        "`compose`": lambda: nx.compose(G, other),
        "`union`": lambda: nx.union(G, other, rename=("a", "b")),
        "`k_core`": lambda: nx.k_core(G, 3),
        "`line_graph`": lambda: nx.line_graph(G),
        "`ego_graph` with `distance`": lambda: max(
            (nx.ego_graph(G, v, radius, distance=weight) for v in centres), key=len
        ),
    }
    if G.is_multigraph():
        del steps["`k_core`"]
    for name, step in steps.items():
        yield name, lambda step=step: queried(step())


def attributes(G, weight):
    by_edge = {edge: j / 7 for j, edge in enumerate(G.edges)}
    by_node = {v: j / 7 for j, v in enumerate(G)}

    def write_each():
        for _, _, data in G.edges(data=True):
            data["time"] = data[weight] / 14

    yield f'`G.edges[e]["{weight}"]`', lambda: [G.edges[e][weight] for e in by_edge]
    yield '`edges(data="key")`', lambda: deque(G.edges(data=weight), 0)
    yield "`get_edge_attributes`", lambda: nx.get_edge_attributes(G, weight)
    yield "`size(weight)`", lambda: G.size(weight)
    yield "weighted `degree`", lambda: dict(G.degree(weight=weight))
    nx.to_pandas_edgelist(nx.path_graph(2))  # imports
    yield "`to_pandas_edgelist`", lambda: nx.to_pandas_edgelist(G)
    yield "`set_edge_attributes`", lambda: nx.set_edge_attributes(G, by_edge, "new")
    yield "`set_node_attributes`", lambda: nx.set_node_attributes(G, by_node, "new")
    yield "a loop that writes to each `data`", write_each


def on_edges(edges, weights, radius):
    G, D = (weighted(kind, edges, weights) for kind in (nx.Graph, nx.DiGraph))
    shifted = [(u + len(G) // 2, v + len(G) // 2) for u, v in edges[::2]]
    other = weighted(nx.Graph, shifted, weights[::2])
    yield from deriving(G, D, other, "weight", radius)
    yield from attributes(G, "weight")


def on_streets():
    nodes, arcs = street_rows()
    G, other = streets(nodes, arcs), streets(nodes[::2], arcs[::2])
    del nodes, arcs
    yield from deriving(G, G, other, "length", 400)
    yield from attributes(G, "length")


def small():
    def many():
        for _ in range(3000):
            G = nx.Graph()
            for u, v in itertools.combinations(range(12), 2):
                if (u + v) % 3 == 0:
                    G.add_edge(u, v, weight=u)
            sum(G[u][v]["weight"] for u in G for v in G[u])
            nx.shortest_path(G, 0, 9), nx.is_connected(G), dict(G.degree)

    yield "building and reading graphs of a dozen nodes", many


GROUPS = {
    "building": building,
    "mesh": lambda: on_edges(*mesh(), 0.04),
    "grid": lambda: on_edges(*grid(), 4),
    "streets": on_streets,
    "small": small,
}


def times(group, succinct):
    if succinct:
        nxs.enable()
        queried(nx.path_graph(2))  # imports
    return {name: timed(step)[0] for name, step in GROUPS[group]()}


def main():
    for group in sys.argv[1:] or GROUPS:
        runs = [
            [alone(times, group, succinct)[2] for succinct in (False, True)]
            for _ in range(RUNS)
        ]
        heading(group, "", "NetworkX, s", "ours, s", "ratio")
        for name in runs[0][0]:
            pairs = [(theirs[name], ours[name]) for theirs, ours in runs]
            ratio = median(ours / theirs for theirs, ours in pairs)
            row(name, *map(median, zip(*pairs, strict=True)), ratio)


if __name__ == "__main__":
    main()
