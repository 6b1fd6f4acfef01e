"""Point queries on del1m, beside NetworkX, igraph, NetworKit and SciPy's CSR.

With ``plot`` it also draws docs/tradeoff.png.
"""

import random
import sys
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
from measure import best, call_each, heading, medians, per_item, resident, row, timed
from peers import Csr, Igraph, NetworKit
from workloads import MILLION, SHAPE_ONLY, mesh_edges, plain_graph, wanted

import nx_succinct as nxs

QUERIES = 200_000
COLUMNS = "`has_edge`", "`degree`", "`neighbors`"


def queries(G, edges, nodes):
    neighbors = G.neighbors
    return [
        partial(call_each, G.has_edge, edges),
        partial(call_each, G.degree, nodes),
        partial(call_each, lambda v: list(neighbors(v)), nodes),
    ]


def times(*asked):
    """Microseconds for the three queries, a row for each graph."""
    seconds = [medians(*calls, runs=5) for calls in zip(*asked, strict=True)]
    return 1e6 * np.transpose(seconds) / QUERIES


def at_random(count):
    rng = np.random.default_rng(2)
    return rng.choice(mesh_edges(count), QUERIES).tolist(), rng.integers(
        0, count, (QUERIES, 1)
    ).tolist()


def along_a_walk(S):
    rng, walk = random.Random(2), [0]
    for _ in range(QUERIES):
        walk.append(rng.choice(list(S[walk[-1]])))
    return list(pairwise(walk)), [(v,) for v in walk[1:]]


def beside_peers():
    edges = mesh_edges()
    ours = partial(nxs.from_edges, edges, num_nodes=MILLION)
    arguments = MILLION, edges, None, False
    makers = {
        "NetworkX": partial(plain_graph, edges, MILLION),
        "nx-succinct": ours,
        "nx-succinct, shape only": partial(ours, **SHAPE_ONLY),
        'nx-succinct, shape only, "space"': partial(
            ours, optimize="space", **SHAPE_ONLY
        ),
        "igraph": partial(Igraph, *arguments),
        "NetworKit": partial(NetworKit, *arguments),
        "SciPy CSR": partial(Csr, *arguments),
    }
    scattered, graphs, costs, asked = at_random(MILLION), {}, [], []
    for name, make in makers.items():
        before = resident()
        seconds, G = timed(make)
        bits = 8 * (resident() - before) / len(edges)
        own = scattered
        if name.startswith("nx-succinct"):
            bits = nxs.space(G).bits_per_edge
            if "shape" in name:  # its nodes have other names
                own = [(v, next(G.neighbors(v))) for [v] in scattered[1]], scattered[1]
        graphs[name] = G
        costs.append((bits, seconds))
        asked.append(queries(G, *own))
    title = "Microseconds at random nodes, and times NetworkX's"
    heading(title, "", "bits per edge", "build, s", *COLUMNS)
    measured, found = times(*asked), {}
    for name, (bits, seconds), own in zip(makers, costs, measured, strict=True):
        pairs = zip(own, measured[0], strict=True)
        row(name, bits, seconds, *(f"{t:.2f} ({t / base:.2f})" for t, base in pairs))
        found[name] = bits, own
    S, G = graphs["nx-succinct"], graphs["NetworkX"]
    walk = along_a_walk(S)
    heading("Along a random walk, times NetworkX's", *COLUMNS)
    row(*np.divide(*times(queries(S, *walk), queries(G, *walk))).tolist())
    return found


def growth():
    heading("Growth of the time", "", *COLUMNS)
    small, large = times(
        *(
            queries(nxs.from_edges(mesh_edges(n), num_nodes=n), *at_random(n))
            for n in (100_000, MILLION)
        )
    )
    row("100,000 to 1,000,000 nodes", *np.divide(large, small).tolist())
    found = []
    for n in (1000, MILLION):
        leaves = np.random.default_rng(1).permutation(n) + 1
        S = nxs.from_edges(np.column_stack([0 * leaves, leaves]), num_nodes=n + 1)
        found.append(
            [
                per_item(
                    S.has_edge, [(0, v) for v in np.resize(leaves, QUERIES).tolist()]
                ),
                per_item(S.degree, [(0,)] * QUERIES),
                best(lambda S=S: list(S.neighbors(0))) / n,
            ]
        )
    row(
        "a hub of degree 1,000 to 1,000,000, per neighbour",
        *np.divide(*found[::-1]).tolist(),
    )


def plot(found):
    from matplotlib import pyplot

    figure, axes = pyplot.subplots(figsize=(7, 3.8), layout="constrained")
    for name, (bits, (*_, microseconds)) in found.items():
        axes.scatter(bits, microseconds, color="C3" if name.startswith("nx-") else "C0")
        label = name.removeprefix("nx-succinct, ")
        side = {"NetworKit": (5, -10), "SciPy CSR": (-20, 6)}.get(name, (5, 5))
        axes.annotate(
            label, (bits, microseconds), side, textcoords="offset points", size=9
        )
    axes.set(xscale="log", yscale="log", xlim=(1, 8000), xlabel="bits per edge")
    axes.set(ylabel="µs for list(neighbors(v))", title="del1m, at random nodes")
    axes.margins(y=0.15)
    figure.savefig(Path(__file__).parents[1] / "docs" / "tradeoff.png", dpi=100)


if __name__ == "__main__":
    if wanted("peers") or "plot" in sys.argv:
        measured = beside_peers()
        if "plot" in sys.argv:
            plot(measured)
    if wanted("growth"):
        growth()
