"""Time and peak memory of building, reading and loading. Each runs in a fresh process.

``huge`` builds 100 million edges, and runs only when it is asked for.
"""

import sys
from functools import partial

import networkx as nx
import numpy as np
from measure import alone, best, heading, resident, row, status, timed
from workloads import MILLION, mesh_edges, plain_graph, scratch, shuffled_grid, wanted

import nx_succinct as nxs

SIDE = 5775  # of a triangulated grid of 100 million edges


def build(count, plain=False):
    edges = mesh_edges(count)
    before = resident()
    make = (
        partial(plain_graph, edges, count)
        if plain
        else partial(nxs.from_edges, edges, num_nodes=count)
    )
    return timed(make)[0], (status("VmHWM") - before) / len(edges), len(edges)


def read(path, plain):
    (partial(nx.read_edgelist, nodetype=int) if plain else nxs.read)(path)


def build_huge():
    edges = shuffled_grid(SIDE)
    seconds, S = timed(nxs.from_edges, edges, num_nodes=SIDE**2)
    nxs.save(S, scratch("huge.nxs"))
    return seconds, S.size()


def query_huge():
    seconds, S = timed(nxs.load, scratch("huge.nxs"))
    for u in np.random.default_rng(1).integers(0, len(S), 20_000).tolist():
        v = next(S.neighbors(next(S.neighbors(u))))
        assert nx.shortest_path_length(S, u, v, cutoff=6) <= 2
    return seconds


def make_workloads():
    if wanted("growth"):
        mesh_edges(10 * MILLION)
    if "huge" in sys.argv:
        shuffled_grid(SIDE)
    if not scratch("del1m.txt").exists():
        np.savetxt(scratch("del1m.txt"), mesh_edges(), "%d")


def main():
    alone(make_workloads)
    if wanted("del1m") or wanted("growth"):
        heading("Construction", "", "ours", "beside", "ratio")
        ours = alone(build, MILLION)[2]
    if wanted("del1m"):
        theirs = alone(build, MILLION, True)[2]
        row("del1m, s; beside NetworkX", ours[0], theirs[0], ours[0] / theirs[0])
        nxs.save(nxs.from_edges(mesh_edges(), num_nodes=MILLION), scratch("del1m.nxs"))
        seconds = best(nxs.load, scratch("del1m.nxs"))
        row("loading del1m, s; beside building it", seconds, ours[0], seconds / ours[0])
        mine, other = (
            alone(read, scratch("del1m.txt"), plain) for plain in (False, True)
        )
        row(
            "reading del1m as text, s; beside NetworkX",
            mine[0],
            other[0],
            mine[0] / other[0],
        )
        row("the same, peak MB", mine[1] / 1e6, other[1] / 1e6, mine[1] / other[1])
    if wanted("growth"):
        large = alone(build, 10 * MILLION)[2]
        each = 1e6 * large[0] / large[2], 1e6 * ours[0] / ours[2]
        row("10 million nodes, µs per edge; beside 1 million", *each, each[0] / each[1])
        row("the same, peak bytes per edge", large[1], ours[1], large[1] / ours[1])
    if "huge" in sys.argv:
        _, peak, (seconds, edges) = alone(build_huge)
        columns = "edges", "build, s", "peak bytes per edge", "file, MB", "load, s"
        heading("A shuffled grid", *columns, "process that queries it, MB")
        _, querying, loading = alone(query_huge)
        row(
            edges,
            seconds,
            peak / edges,
            scratch("huge.nxs").stat().st_size / 1e6,
            loading,
            querying / 1e6,
        )


if __name__ == "__main__":
    main()
