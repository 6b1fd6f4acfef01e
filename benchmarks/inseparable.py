"""Graphs without small separators, with random weights: bits, and our time over NetworkX's.

Arguments choose the graphs. Searches start at the node with the most neighbours.
"""

from functools import partial
from unittest.mock import patch

import networkx as nx
import numpy as np
from measure import call_each, heading, medians, row
from workloads import MILLION, public, rows_of, wanted

import nx_succinct as nxs

QUERIES = 50_000


def edges_of(name):
    if name == "random":
        return np.random.default_rng(1).integers(0, MILLION // 20, (MILLION, 2))
    if name == "preferential":
        return np.array(nx.barabasi_albert_graph(100_000, 5, seed=1).edges)
    S = public(name, directed=True)
    return None if S is None else np.array(S.edges)


def tasks(G, edges):
    rng, source = np.random.default_rng(2), max(G, key=lambda v: len(G[v]))
    pairs = rng.choice(edges, QUERIES).tolist()
    nodes = rng.choice(np.unique(edges), (QUERIES, 1)).tolist()
    components = (
        nx.weakly_connected_components if G.is_directed() else nx.connected_components
    )
    return {
        "BFS lengths": lambda G: nx.single_source_shortest_path_length(G, source),
        "Dijkstra lengths": lambda G: nx.single_source_dijkstra_path_length(G, source),
        "components": lambda G: list(components(G)),
        "`pagerank`": nx.pagerank,
        "`has_edge`": lambda G: call_each(G.has_edge, pairs),
        "`degree`": lambda G: call_each(G.degree, nodes),
        "`neighbors`": lambda G: call_each(lambda v: list(G.neighbors(v)), nodes),
        '`G[u][v]["weight"]`': lambda G: call_each(
            lambda u, v: G[u][v]["weight"], pairs
        ),
        "a row's weights": lambda G: call_each(
            lambda v: [data["weight"] for data in G[v].values()], nodes[:5000]
        ),
    }


def measure(edges, directed):
    weights = np.random.default_rng(3).random(len(edges))
    bare = partial(nxs.from_edges, edges, directed=directed)
    found = {"bits per edge, without weights": nxs.space(bare()).bits_per_edge}
    with patch("nx_succinct.compression.compress.separators_pay", lambda _: True):
        found["the same in pieces"] = nxs.space(bare()).bits_per_edge
    S, G = (
        bare(edge_attrs={"weight": weights}),
        nx.DiGraph() if directed else nx.Graph(),
    )
    for (u, v), weight in zip(rows_of(edges), weights.tolist(), strict=True):
        G.add_edge(u, v, weight=weight)
    for label, task in tasks(G, edges).items():
        ours, theirs = medians(partial(task, S), partial(task, G), runs=5)
        found[label] = ours / theirs
    return found


def main():
    found = {}
    for name in filter(wanted, ["random", "preferential", "wiki-Vote"]):
        if (edges := edges_of(name)) is not None:
            found[name] = measure(edges, name == "wiki-Vote")
    heading("Bits, and our time over NetworkX's", "", *found)
    for label in next(iter(found.values())):
        row(label, *(figures[label] for figures in found.values()))


if __name__ == "__main__":
    main()
