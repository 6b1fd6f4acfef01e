"""The index of routes, beside NetworkX, RoutingKit with an order from METIS, and pandana.

Arguments choose the networks. `whole_scripts.py routes blocks` times unchanged scripts.
"""

import contextlib
import os
import random
import sys
from functools import partial
from statistics import median

import networkx as nx
import numpy as np
import pandana
import pandas as pd
import pymetis
import routingkit_cch as routingkit
from measure import heading, resident, row, timed
from scipy.sparse import coo_array
from workloads import public_path, wanted

import nx_succinct as nxs
from nx_succinct import arrays
from nx_succinct.algorithms.routing.building import _undirected
from nx_succinct.algorithms.routing.compiled import contract

ROUTES, TABLE, PLACES, RUNS = 300, 1000, 100, 5
WHOLE = 100  # RoutingKit takes only integers, and gets centimetres


def from_arcs(arcs, lengths):
    return nxs.from_edges(
        arcs, directed=True, multigraph=True, edge_attrs={"length": lengths}
    )


def arcs_of(S, weight="length"):
    nodes = arrays.nodes(S)
    order = np.argsort(nodes)
    ends = arrays.edges(S)
    return order[np.searchsorted(nodes, ends, sorter=order)], arrays.edge_values(
        S, weight
    )


def bremen():
    path = public_path("bremen_dist")
    return path and from_arcs(*arcs_of(nxs.read(path, multigraph=True), "weight"))


def andorra():
    path = public_path("andorra")
    return path and nxs.read(path)


def region(side=5, links=12):
    """A million nodes: copies of Bremen, with a few roads between neighbours."""
    if not (city := bremen()):
        return None
    (arcs, lengths), count = arcs_of(city), len(city)
    inner = np.array(list(max(nx.strongly_connected_components(city), key=len)))
    rng, copies = np.random.default_rng(1), range(side * side)
    roads = np.vstack(
        [
            rng.choice(inner, (links, 2)) + np.array([a, b]) * count
            for a, b in nx.convert_node_labels_to_integers(
                nx.grid_2d_graph(side, side)
            ).edges
        ]
    )
    return from_arcs(
        np.vstack([*(arcs + c * count for c in copies), roads, roads[:, ::-1]]),
        np.r_[np.tile(lengths, len(copies)), np.full(2 * len(roads), lengths.max())],
    )


def grid(side=1000):
    """A million crossings, which lack a quarter of their streets. A tenth are one-way."""
    rng, ids = np.random.default_rng(1), np.arange(side * side).reshape(side, side)
    streets = np.vstack(
        [np.column_stack([a[:-1].ravel(), a[1:].ravel()]) for a in (ids, ids.T)]
    )
    streets = streets[rng.random(len(streets)) > 0.25]
    lengths, both = 20 + 100 * rng.random(len(streets)), rng.random(len(streets)) > 0.1
    return from_arcs(
        np.vstack([streets, streets[both, ::-1]]), np.r_[lengths, lengths[both]]
    )


@contextlib.contextmanager
def quiet():
    """pandana prints from C++."""
    sys.stdout.flush()
    kept = os.dup(1)
    with open(os.devnull, "w") as null:
        os.dup2(null.fileno(), 1)
        try:
            yield
        finally:
            sys.stdout.flush()
            os.dup2(kept, 1)


def in_turns(*calls):
    """The median seconds of each call, and those of the first over each other's."""
    runs = []
    with quiet():
        while len(runs) < RUNS and sum(map(sum, runs)) < 90:
            runs.append([timed(call)[0] for call in calls])
    ratios = (median(run[0] / run[j] for run in runs) for j in range(1, len(calls)))
    return median(run[0] for run in runs), *ratios


def routes(G, pairs):
    for u, v in pairs:
        nx.shortest_path(G, u, v, "length")


class RoutingKit:
    def __init__(self, count, arcs, lengths):
        scale = WHOLE if lengths.dtype == float else 1
        self.count, self.arcs = count, arcs
        self.lists = *arcs.T.tolist(), np.rint(scale * lengths).astype(int).tolist()

    def build(self):
        u, v = self.arcs[self.arcs[:, 0] != self.arcs[:, 1]].T
        shape = self.count, self.count
        A = coo_array((np.ones(2 * len(u)), (np.r_[u, v], np.r_[v, u])), shape).tocsr()
        adjacency = pymetis.CSRAdjacency(A.indptr.astype(int), A.indices.astype(int))
        self.order = list(pymetis.nested_dissection(adjacency)[0])
        self.customize()

    def customize(self):
        self.metric = None
        self.cch = routingkit.CCH(self.order, *self.lists[:2], False)
        self.metric = routingkit.CCHMetric(self.cch, self.lists[2])

    def nbytes(self):
        self.metric = self.cch = None
        before = resident()
        self.customize()
        return resident() - before

    def routes(self, pairs):
        query = routingkit.CCHQuery(self.metric)
        for u, v in pairs:
            _ = query.run(u, v).node_path

    def table(self, sources, targets):
        query = routingkit.CCHOneToMany(self.metric, targets)
        return [query.distances_from(source) for source in sources]


def shortcuts_beside_metis(S):
    """Those of our order, over those of METIS's in the same contraction."""
    handle = S._adj.handle
    lists = _undirected(handle.dynamic.edits)
    rows = lists.offsets.astype(int), lists.targets.astype(int)
    order = pymetis.nested_dissection(pymetis.CSRAdjacency(*rows))[0]
    theirs = contract(lists, np.array(order, np.uint32), len(S), 2**30)
    return handle.indexes["Routes"].tree.arcs / theirs.arcs


def network(count, arcs, lengths):
    x, weights = (
        pd.Series(np.arange(count, dtype=float)),
        pd.DataFrame({"length": lengths}),
    )
    return pandana.Network(x, x, *map(pd.Series, arcs.T), weights.astype(float), False)


def compare(name, S):
    nodes, rng = arrays.nodes(S), random.Random(1)
    inner = max(nx.strongly_connected_components(S), key=len)
    inner = np.flatnonzero(np.isin(nodes, list(inner))).tolist()
    pairs = [rng.sample(inner, 2) for _ in range(ROUTES)]
    sources, targets = rng.sample(inner, TABLE), rng.sample(inner, TABLE)
    named, (arcs, lengths) = nodes[pairs].tolist(), arcs_of(S)
    G, kit = nxs.to_networkx(S), RoutingKit(len(S), arcs, lengths)
    few = ROUTES // 3 if len(S) < 100_000 else 10
    with quiet():
        contracting, net = timed(network, len(S), arcs, lengths)

    title = f"{name}: {len(S):,} nodes, {S.size():,} arcs"
    heading(title, "", "ours", "of RoutingKit's", "of pandana's", "of NetworkX's")
    copies = [S.copy() for _ in range(RUNS)]
    seconds, of_kit, of_few = in_turns(
        lambda: nxs.index_routes(copies.pop(), "length"),
        kit.build,
        partial(routes, G, named[:few]),
    )
    row(
        "Building, s",
        seconds,
        of_kit,
        seconds / contracting,
        f"{of_few * few:.2g} routes",
    )
    nxs.index_routes(S, "length")
    nbytes = nxs.space(S).indexes
    row("Bytes an arc", nbytes / S.size(), nbytes / kit.nbytes(), None, None)
    row("Shortcuts", None, shortcuts_beside_metis(S), None, None)

    seconds, *ratios, of_few = in_turns(
        partial(routes, S, named),
        partial(kit.routes, pairs),
        lambda: [net.shortest_path(u, v) for u, v in pairs],
        partial(routes, G, named[:few]),
    )
    row("A route, ms", 1e3 * seconds / ROUTES, *ratios, of_few * few / ROUTES)

    # pandana has no table, so it gets the pairs of a few rows.
    some = np.repeat(sources[:10], TABLE), np.tile(targets, 10)
    seconds, of_kit, of_some = in_turns(
        partial(arrays.distance_matrix, S, nodes[sources], nodes[targets], "length"),
        partial(kit.table, sources, targets),
        partial(net.shortest_path_lengths, *some),
    )
    row("A table, s", seconds, of_kit, of_some * 10 / TABLE, None)
    if len(S) < 100_000:  # or pandana takes many minutes
        accessibility(S, net, nodes, targets[:PLACES], float(np.mean(lengths)))
    closures(S, named, rng)


def accessibility(S, net, nodes, places, street):
    x, far = pd.Series(places, dtype=float), 2000 * round(street)

    def nearest_pois():
        net.set_pois("places", far, 3, x, x)
        return net.nearest_pois(far, "places", 3)

    ours = partial(arrays.nearest_places, S, nodes[places], 3, "length", cutoff=far)
    seconds, ratio = in_turns(ours, nearest_pois)
    row("The 3 nearest of 100 places, s", seconds, None, ratio, None)

    arrays.set_node_values(S, "jobs", jobs := np.arange(len(S)) % 7)
    net.set(pd.Series(net.node_ids), pd.Series(jobs))
    seconds, ratio = in_turns(
        partial(arrays.sums_within, S, "jobs", 15 * street, "length"),
        partial(net.aggregate, 15 * street, "sum", "flat"),
    )
    row("Sums within 15 mean arcs, s", seconds, None, ratio, None)


def closures(S, pairs, rng):
    def close_one(pair):
        path = nx.shortest_path(S, *pair, "length")
        j = rng.randrange(len(path) - 1)
        [(key, data), *_] = S[path[j]][path[j + 1]].items()
        seconds = timed(S.remove_edge, *path[j : j + 2], key)[0]
        with contextlib.suppress(nx.NetworkXNoPath):
            times.append(seconds + timed(routes, S, [pair])[0])
        S.add_edge(*path[j : j + 2], key, **data)

    times = []
    for pair in pairs[:100]:
        close_one(pair)
    row(
        "Closing a road of a route, and the detour, ms",
        1e3 * median(times),
        *[None] * 3,
    )


if __name__ == "__main__":
    for make in (bremen, andorra, region, grid):
        if wanted(make.__name__) and (S := make()):
            compare(make.__name__, S)
