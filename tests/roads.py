"""Street grids, and ways to see what the index of routes does."""

import random
from collections import Counter
from contextlib import contextmanager
from importlib import import_module
from itertools import pairwise
from unittest.mock import patch

import networkx as nx
import numpy as np

from nx_succinct.algorithms.indexes.accounts import Account
from nx_succinct.algorithms.shortest_paths import between

# The values that a grid's streets are drawn from. None is a missing attribute.
WEIGHTS = {
    "ones": [1],
    "missing": [None],
    "blocks": [1, 2, 3],
    "zeros": [0, 0, 1, 2],
    "tenths": [0.1, 0.2, 0.3, 0.7],
    "tiny": [1.0, 1.0, 1e-17, 3e-16, 5e-324, 0.0, -0.0],
    "mixed": [1, 1.0, 2, 0.5, True, None, np.float64(1), np.int64(2)],
    "closed": [1.5, 2.5, 1.0, float("inf"), 1e9, 1e308],
    "large": [2**50, 2**51 + 1, 3],
    "wide": [2**24 + 1, 2**30, 7],
    "numpy": [np.float64(0.1), np.float64(0.2), np.float64(0.3)],
    "lengths": [20 + 100 * random.Random(j).random() for j in range(500)],
}


def street(rng, weights):
    weight = rng.choice(WEIGHTS[weights])
    return {} if weight is None else {"w": weight}


def town(kind=nx.MultiDiGraph, side=8, weights="lengths", seed=0):
    """A grid with gaps, one-way and parallel streets, bends, loops, and an island."""
    rng, G = random.Random(seed), kind()
    edges = list(nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)).edges)
    G.add_nodes_from(rng.sample(range(side * side), side * side))
    for u, v in [*rng.sample(edges, len(edges) * 9 // 10), (-1, -2), (0, 0)]:
        bends = [side * side + len(G) + j for j in range(rng.choice([0, 0, 0, 1, 3]))]
        for ends in pairwise([u, *bends, v]):
            for _ in range(rng.choice([1, 1, 1, 2])):
                G.add_edge(*ends, **(data := street(rng, weights)))
            if G.is_directed() and rng.random() < 0.9:
                G.add_edge(*ends[::-1], **rng.choice([data, street(rng, weights)]))
    return G


def pairs(G, count, seed=0):
    rng, nodes = random.Random(seed), list(G)
    return [(rng.choice(nodes), rng.choice(nodes)) for _ in range(count)]


def routes(S):
    return S._adj.handle.indexes.get("Routes")


@contextmanager
def eagerly():
    """Every graph indexes itself after its first search, and follows each change at once."""
    with (
        patch.object(between, "LOCAL", -1),
        patch.object(Account, "pay", lambda *_: True),
    ):
        yield


@contextmanager
def counting():
    """How often there is a plain search, a new hierarchy, and a whole new metric."""
    counts = Counter()

    def counted(module, name, label):
        own = getattr(import_module(module), name)

        def call(*args, **kwargs):
            counts[label] += 1
            return own(*args, **kwargs)

        return patch(f"{module}.{name}", call)

    dijkstra = "nx_succinct.algorithms.shortest_paths.dijkstra"
    with (
        counted(dijkstra, "search", "searches"),
        counted(dijkstra, "bidirectional", "searches"),
        counted("nx_succinct.algorithms.indexes.routes", "hierarchy_of", "hierarchies"),
        counted("nx_succinct.algorithms.indexes.accounts", "customize", "metrics"),
    ):
        yield counts
