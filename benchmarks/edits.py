"""Contraction, deletion and outerplanarity, each in a fresh process."""

import time
from array import array
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from measure import alone, heading, resident, row, status, timed
from workloads import (
    MILLION,
    cached,
    mesh_edges,
    plain_graph,
    rows_of,
    wanted,
)

import nx_succinct as nxs


def graph(count, plain):
    edges = mesh_edges(count)
    return (
        plain_graph(edges, count) if plain else nxs.from_edges(edges, num_nodes=count)
    )


def contractions(count):
    """Random edges until one node is left, each with the node that has absorbed more first.

    That order spares NetworkX, which moves all edges of the second, quadratic time.
    """
    parents, sizes, pairs = list(range(count)), [1] * count, array("i")
    for ends in map(list, rows_of(mesh_edges(count))):
        for j, v in enumerate(ends):
            while parents[v] != v:
                parents[v] = parents[parents[v]]
                v = parents[v]
            ends[j] = v
        u, v = sorted(ends, key=sizes.__getitem__, reverse=True)
        if u != v:
            parents[v], sizes[u] = u, sizes[u] + sizes[v]
            pairs.extend((u, v))
    return np.array(pairs).reshape(-1, 2)


def steps(count, contract):
    if contract:
        return cached(f"contractions{count}", partial(contractions, count))
    return np.random.default_rng(1).permutation(count)[:, None]


def shrink(count, contract, plain):
    """Microseconds for each step, and the most bits of edits for each original edge."""
    G, most = graph(count, plain), 0
    edges, step = G.size(), G.remove_node
    if contract and plain:
        step = partial(nx.contracted_nodes, G, self_loops=False, copy=False)
    elif contract:
        step = partial(nxs.contract_edge, G)
    start = time.perf_counter()
    for j, nodes in enumerate(rows_of(steps(count, contract))):
        step(*nodes)
        if j % 1000 == 0 and not plain:
            most = max(most, nxs.space(G).edits)
    assert len(G) == contract
    return 1e6 * (time.perf_counter() - start) / count, 8 * most / edges


def swallow(count):
    S = nxs.from_edges(np.column_stack([np.zeros(count, int), np.arange(1, count + 1)]))
    return (
        1e6
        * timed(lambda: [nxs.contract_edge(S, v + 1, v) for v in range(count)])[0]
        / count
    )


def reduce_strip(count):
    """A triangulated polygon with shuffled ids."""
    ids = np.random.default_rng(1).permutation(count)
    S = nxs.from_edges(
        np.vstack([np.column_stack([ids[:-j], ids[j:]]) for j in (1, 2)])
    )
    before = resident()
    Path("/proc/self/clear_refs").write_text("5")  # forget the peak so far
    seconds, answer = timed(nxs.is_outerplanar, S)
    assert answer
    return 1e6 * seconds / S.size(), 8 * (status("VmHWM") - before) / S.size()


def main():
    heading("Edits", "", "ours", "beside", "ratio")
    for name, contract in [("contraction", True), ("deletion", False)]:
        if not wanted(name):
            continue
        for count in (100_000, MILLION):
            alone(steps, count, contract)
        small = alone(shrink, 100_000, contract, False)[2][0]
        _, peak, (each, bits) = alone(shrink, MILLION, contract, False)
        _, their_peak, (theirs, _) = alone(shrink, MILLION, contract, True)
        row(
            f"{name} of all of del1m, µs each; beside NetworkX",
            each,
            theirs,
            each / theirs,
        )
        row("the same; beside 100,000 nodes", each, small, each / small)
        row(
            "the same, peak MB; beside NetworkX",
            peak / 1e6,
            their_peak / 1e6,
            peak / their_peak,
        )
        row("the same, most bits of edits per original edge", bits, None, None)
    if wanted("hub"):
        large, small = swallow(MILLION), swallow(100_000)
        row(
            "a hub into each of 1,000,000 leaves, µs each; beside 100,000",
            large,
            small,
            large / small,
        )
        large, small = (alone(reduce_strip, count)[2] for count in (MILLION, 100_000))
        row(
            "`is_outerplanar`, 1,000,000 nodes, µs per edge; beside 100,000",
            large[0],
            small[0],
            large[0] / small[0],
        )
        row("the same, bits of working memory per edge", large[1], None, None)


if __name__ == "__main__":
    main()
