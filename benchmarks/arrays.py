"""`nx_succinct.arrays` on del1m, beside loops over NetworkX and NetworKit, and SciPy's csgraph.

``huge`` measures `distances` on the graph that ``construction.py huge`` has saved, and runs
only when it is asked for.
"""

import sys
from functools import partial

import numpy as np
from measure import (
    alone,
    call_each,
    drain,
    heading,
    medians,
    row,
    timed,
    working_memory,
)
from workloads import (
    MILLION,
    lengths,
    mesh_edges,
    plain_graph,
    scratch,
    shuffled_grid,
    wanted,
)

import nx_succinct as nxs
from nx_succinct import arrays

BATCHES = 10_000, 200_000, MILLION
SIDE = 1826  # of a triangulated grid of 10 million edges


def loops(G, pairs, nodes):
    """A peer is given Python's integers, made beforehand, and need not keep its answers."""
    neighbors, nodes = G.neighbors, nodes[:, None].tolist()
    return [
        partial(call_each, G.has_edge, pairs.tolist()),
        partial(call_each, G.degree, nodes),
        partial(call_each, lambda v: list(neighbors(v)), nodes),
    ]


def queries():
    from peers import NetworKit  # not in the processes whose memory is measured

    edges, rng = mesh_edges(), np.random.default_rng(2)
    S = nxs.from_edges(edges, num_nodes=MILLION)
    peers = plain_graph(edges, MILLION), NetworKit(MILLION, edges, None, False)
    columns = "queries", "ours", "NetworkX", "ratio", "NetworKit", "ratio"
    heading("Random queries, microseconds for each", "", *columns)
    for count in BATCHES:
        pairs, nodes = rng.choice(edges, count), rng.integers(0, MILLION, count)
        ours = [
            partial(arrays.has_edges, S, *pairs.T),
            partial(arrays.degrees, S, nodes),
            partial(arrays.neighbors, S, nodes),
        ]
        for calls in zip(ours, *(loops(G, pairs, nodes) for G in peers), strict=True):
            own, plain, kit = (1e6 * t / count for t in medians(*calls, runs=5))
            name = f"`{calls[0].func.__name__}`"
            row(name, count, own, plain, own / plain, kit, own / kit)


def weighted_mesh(**options):
    edges = mesh_edges()
    return nxs.from_edges(edges, edge_attrs={"weight": lengths(edges)}, **options)


def searches():
    from scipy.sparse import csgraph, csr_array

    edges = mesh_edges()
    A = csr_array((lengths(edges), edges.T), (MILLION, MILLION))
    A = A + A.T  # so that csgraph need not transpose it for each search
    dijkstra = partial(csgraph.dijkstra, A, indices=0, min_only=True)
    heading("Whole searches, s", "", "nodes", "ours", "csgraph", "ratio")
    for order, count in ("0..n-1", MILLION), ("as they come", None):
        S = weighted_mesh(num_nodes=count)
        nodes = arrays.nodes(S)
        for name, ours, theirs in [
            (
                "`distances`",
                partial(arrays.distances, S, 0),
                partial(dijkstra, unweighted=True),
            ),
            (
                "`distances`, weighted",
                partial(arrays.distances, S, 0, weight="weight"),
                dijkstra,
            ),
            (
                "`component_labels`",
                partial(arrays.component_labels, S),
                lambda: csgraph.connected_components(A, directed=False)[1],
            ),
        ]:
            assert np.allclose(ours(), theirs()[nodes])
            own, other = medians(ours, theirs, runs=5)
            row(name, order, own, other, own / other)


def columns():
    S = weighted_mesh(num_nodes=MILLION)
    weights, mask = arrays.edge_values(S, "weight"), arrays.within(S, 0, 200)
    heading("The rest", "", "s")
    for name, call in {
        "`nodes`": partial(arrays.nodes, S),
        "`edges`": partial(arrays.edges, S),
        "`edge_batches` of 100,000, with weights": lambda: drain(
            arrays.edge_batches(S, 100_000, "weight")
        ),
        "`degrees` of all": partial(arrays.degrees, S),
        "`edge_values`": partial(arrays.edge_values, S, "weight"),
        "`set_edge_values`": partial(arrays.set_edge_values, S, "time", weights / 3),
        "`within` 10 edges": partial(arrays.within, S, 0, 10),
        f"`subgraph` of {mask.count():,} nodes": partial(arrays.subgraph, S, mask),
    }.items():
        row(name, *medians(call))


def save_grid(path, count):
    nxs.save(nxs.from_edges(shuffled_grid(SIDE), num_nodes=count), path)


def search_saved(path):
    """The first search also brings in the mapped graph's own pages."""
    S = nxs.load(path)
    first, again = (working_memory(arrays.distances, S, 0) / len(S) for _ in range(2))
    return S.size(), timed(arrays.distances, S, 0)[0], again, first


def memory():
    title = "Unweighted `distances` on a shuffled grid"
    taken = "bytes per node beside the result", "with the file's pages"
    heading(title, "nodes", "edges", "s", *taken)
    if wanted("memory"):
        for order, count in ("0..n-1", SIDE**2), ("as they come", None):
            alone(save_grid, scratch("arrays.nxs"), count)
            row(order, *alone(search_saved, scratch("arrays.nxs"))[2])
    if "huge" in sys.argv:
        row("0..n-1", *alone(search_saved, scratch("huge.nxs"))[2])


if __name__ == "__main__":
    if "huge" in sys.argv and not scratch("huge.nxs").exists():
        sys.exit("run construction.py huge first")
    for part in queries, searches, columns:
        if wanted(part.__name__):
            part()
    if wanted("memory") or "huge" in sys.argv:
        memory()
