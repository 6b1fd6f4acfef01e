"""Damage saved graphs, recompute the checksums, and use whatever opens.

Any exception will do; a crash or a hang will not. ``python -m tests.fuzz FIRST STOP``
tries a range of seeds, and ``tox -e fuzz`` does that under AddressSanitizer.
"""

import faulthandler
import random
import sys
import tempfile
import warnings
from collections import Counter
from contextlib import suppress
from itertools import islice, permutations
from pathlib import Path

import networkx as nx

import nx_succinct as nxs
from nx_succinct.readwrite.nxs.container import read_container, write_container
from nx_succinct.readwrite.nxs.verify import verify
from tests.samples import SAMPLES

MOST = 3000  # items of any iteration; damage can make a valid graph of any size


def read_all(S):
    for u in islice(S, MOST):
        with suppress(Exception):
            S.degree(u), S.nodes[u]
            for v in islice(S.neighbors(u), 20):
                S.has_edge(v, u), S[u][v]
            if S.is_directed():
                list(islice(S.pred[u].items(), 20))


def route(S):
    nodes = list(islice(S, 0, 140, 9))
    for weight in ("w", "hops") if "Routes" in S._adj.handle.indexes else ():
        for u, v in permutations(nodes, 2):
            with suppress(Exception):
                nx.shortest_path(S, u, v, weight), nx.dijkstra_path(S, u, v, weight)
        with suppress(Exception):
            nxs.arrays.distance_matrix(S, nodes, nodes, weight)
            S[nodes[1]][next(iter(S[nodes[1]]))][weight] = 0.25
            nxs.arrays.pair_distances(S, nodes, nodes[::-1], weight)


def edit(S):
    u, v, w = islice(S, 3)
    if isinstance(S, nx.PlanarEmbedding):
        S.connect_components(u, "added")
    else:
        S.add_edge(u, "added", weight=1)
    S.remove_edge(v, next(iter(S[v])))
    S.remove_node(w)
    nxs.contract_edge(S, v, next(iter(S[v])))


USES = [
    read_all,
    verify,
    lambda S: str(nxs.space(S)),
    lambda S: list(islice(S.edges(data=True), MOST)),
    lambda S: nx.single_source_shortest_path(S, next(iter(S))),
    lambda S: nx.shortest_path(S, *islice(S, 0, 40, 39)),
    lambda S: S.copy(),
    lambda S: S.get_data(),
    nxs.dual,
    nx.check_planarity,
    nxs.is_outerplanar,
    lambda S: [nx.has_path(S, 0, v, cutoff=3) for v in islice(S, 50)],
    lambda S: list(nxs.node_label_index(S, "tag").neighbors("a", 0)),
    lambda S: dict(nxs.schnyder_wood(S).trees[0]),
    nxs.schnyder_layout,
    lambda S: nx.single_source_dijkstra(S, next(iter(S)), weight="w"),
    lambda S: nx.single_source_dijkstra(S, next(iter(S)), weight="length"),
    lambda S: nxs.arrays.edge_values(S, "flat"),
    lambda S: nx.betweenness_centrality(S, 2, weight="w", seed=1),
    lambda S: list(islice(nx.dfs_postorder_nodes(S), MOST)),
    lambda S: list(
        nx.strongly_connected_components(S) if S.is_directed() else nx.bridges(S)
    ),
    lambda S: list(
        nx.topological_sort(S) if S.is_directed() else nx.connected_components(S)
    ),
    nx.clustering,
    nx.core_number,
    nx.minimum_spanning_tree,
    lambda S: nx.minimum_cut(S, *islice(S, 0, 40, 39), "w"),
    lambda S: nx.edge_betweenness_centrality(S, 2, seed=1),
    lambda S: nx.community.louvain_communities(S, max_level=2, seed=1),
    lambda S: nx.single_source_bellman_ford(S, next(iter(S)), weight="w"),
    lambda S: list(nx.biconnected_components(S)),
    nx.greedy_color,
    nx.transitivity,
    route,
    edit,
    route,
    read_all,
    lambda S: S.compact(),
]


def damage(sections, rng):
    damaged = {name: bytearray(data) for name, data in sections.items()}
    for _ in range(rng.choice([1, 1, 2, 5])):
        data = rng.choice(list(damaged.values()))
        at = rng.randrange(len(data))
        if rng.random() < 0.6:
            data[at] ^= 1 << rng.randrange(8)
        else:
            size = min(rng.choice([1, 1, 4, 8]), len(data) - at)
            data[at : at + size] = rng.choice(
                [bytes(size), b"\xff" * size, rng.randbytes(size)]
            )
    return {name: [data] for name, data in damaged.items()}


def fuzz(name, seeds, folder, announce=None):
    path, outcomes = Path(folder, "fuzzed.nxs"), Counter()
    nxs.save(SAMPLES[name](), path)
    with open(path, "rb") as file:
        sections = read_container(file, False).sections
    for seed in seeds:
        if announce:
            announce(name, seed)
        with open(path, "wb") as file:
            write_container(file, damage(sections, random.Random(seed)))
        try:
            # Unmapped, since AddressSanitizer watches only the heap.
            S = nxs.load(path, mmap=False)
        except nxs.FormatError:
            outcomes["refused"] += 1
            continue
        outcomes["opened"] += 1
        for use in USES if len(S) < 10**6 else USES[:1]:
            with suppress(Exception):
                use(S)
    return outcomes


def announce(name, seed):
    print(f"\r{name} {seed} ", end="", file=sys.stderr, flush=True)
    faulthandler.dump_traceback_later(30, exit=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        for name in SAMPLES:
            print(dict(fuzz(name, range(*map(int, sys.argv[1:])), folder, announce)))
