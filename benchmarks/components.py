"""Components beside NetworkX's, by the shape of the graph and the type of its nodes.

Arguments choose the graphs. Times are the process's own, as medians of runs in turns.
NetworkX's rows hold the very objects that are its nodes, which is its fastest case.
"""

import random
import time
from functools import partial
from statistics import median

import networkx as nx
from measure import heading, row
from workloads import mesh_edges, public, wanted

import nx_succinct as nxs


def rings(count, size):
    """In each, a node is joined to the next two."""
    return nx.Graph(
        (v, v - v % size + (v + step) % size)
        for v in range(count * size)
        for step in (1, 2)
    )


GRAPHS = {
    "grid of 3,600": lambda: nx.grid_2d_graph(60, 60),
    "grid of 40,000": lambda: nx.grid_2d_graph(200, 200),
    "mesh of 50,000": lambda: nx.Graph(mesh_edges(50_000).tolist()),
    "4,000 parts of 10": lambda: rings(4000, 10),
    "bremen_dist": lambda: public("bremen_dist"),
    "PGPgiantcompo": lambda: public("PGPgiantcompo"),
}
NAMINGS = {
    "0..n-1": lambda count: range(count),
    "scattered": lambda count: random.Random(1).sample(range(10**10), count),
    "pairs": lambda count: [divmod(i, 200) for i in range(count)],
    "strings": lambda count: [f"node {i}" for i in range(count)],
}


def speedup(call, S, G, runs=5):
    seconds = [], []
    for _ in range(runs):
        for own, graph in zip(seconds, (S, G), strict=True):
            start = time.process_time()
            result = call(graph)
            own.append(time.process_time() - start)
            del result
    return median(seconds[1]) / median(seconds[0])


def listed(function, G):
    return list(function(G))


def speedups(shape, naming):
    """Without a direction of their own, a fifth of the edges are one-way."""
    names, rng = dict(zip(shape, naming(len(shape)), strict=True)), random.Random(1)
    G, D = nx.Graph(), nx.DiGraph()
    G.add_nodes_from(names.values())
    D.add_nodes_from(names.values())
    for u, v in shape.edges():
        G.add_edge(names[u], names[v])
        D.add_edge(names[u], names[v])
        if not shape.is_directed() and rng.random() < 0.8:
            D.add_edge(names[v], names[u])
    S, R = nxs.from_networkx(G), nxs.from_networkx(D)
    return (
        speedup(partial(listed, nx.connected_components), S, G),
        speedup(partial(listed, nx.weakly_connected_components), R, D),
        speedup(partial(listed, nx.strongly_connected_components), R, D),
        speedup(partial(listed, nx.biconnected_components), S, G, runs=3),
    )


def main():
    columns = "connected", "weak", "strong", "biconnected"
    heading("Times as fast as NetworkX", "graph", "nodes", *columns)
    for name in filter(wanted, GRAPHS):
        if (shape := GRAPHS[name]()) is not None:
            for label, naming in NAMINGS.items():
                row(name, label, *speedups(shape, naming))


if __name__ == "__main__":
    main()
