"""Time and peak memory of building, reading and loading. Each runs in a fresh process.

``huge`` builds 100 million edges, and ``billion`` ten times as many, for which it needs
47 GB of disk. These run only when they are asked for.
"""

import shutil
import sys
import threading
import time
from functools import partial
from statistics import median

import networkx as nx
import numpy as np
from measure import alone, best, heading, resident, row, status, timed, watched
from workloads import (
    MILLION,
    cached,
    grid_chunks,
    mesh_edges,
    plain_graph,
    scratch,
    shuffled_grid,
    wanted,
)

import nx_succinct as nxs

# Of triangulated grids with 20 million, 100 million and a billion edges.
SIDES = {"large": 2583, "huge": 5775, "billion": 18259}
FORMS = (
    "an array",
    "chunks, without `num_nodes`",
    "directed",
    "with weights",
    "a text file",
)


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


def build_large(form, in_memory):
    """The seconds, the edges, and the bytes of their attributes."""
    side, options = SIDES["large"], {"scratch": False} if in_memory else {}
    edges, make = shuffled_grid(side), partial(nxs.from_edges, num_nodes=side**2)
    if form == "a text file":
        edges, make = scratch("large.txt"), nxs.read
    elif form.startswith("chunks"):
        edges, make = grid_chunks(side), nxs.from_edges
    elif form == "with weights":
        options["edge_attrs"] = {"weight": random_weights()}
    seconds, S = timed(make, edges, directed=form == "directed", **options)
    return seconds, S.size(), nxs.space(S).attributes


def random_weights():
    count = len(shuffled_grid(SIDES["large"]))
    return cached("weights", lambda: np.random.default_rng(1).random(count), "r")


def large():
    columns = (
        "s",
        "in memory",
        "ratio",
        "private bytes an edge",
        "in memory",
        "resident",
    )
    heading("20 million edges", "", *columns)
    for form in FORMS:
        runs = [
            [watched(build_large, form, flag) for flag in (False, True)]
            for _ in range(3)
        ]
        _, edges, attributes = runs[0][0][2]
        seconds = [median(run[j][2][0] for run in runs) for j in (0, 1)]
        private = [max(run[j][3] for run in runs) - attributes for j in (0, 1)]
        peaks = np.divide([*private, runs[0][0][1] - attributes], edges).tolist()
        row(form, *seconds, seconds[0] / seconds[1], *peaks)


def build_huge(name):
    """The seconds, the edges, and the most bytes of disk."""
    free = [shutil.disk_usage(scratch("")).free]

    def watch():
        while time.sleep(0.2) is None:
            free.append(shutil.disk_usage(scratch("")).free)

    threading.Thread(target=watch, daemon=True).start()
    side, show = SIDES[name], sys.stderr.isatty()
    seconds, S = timed(
        nxs.from_edges, grid_chunks(side), num_nodes=side**2, progress=show
    )
    nxs.save(S, scratch(f"{name}.nxs"))
    return seconds, S.size(), free[0] - min(free)


def query_huge(name):
    """The seconds for loading, and for a query."""
    seconds, S = timed(nxs.load, scratch(f"{name}.nxs"))
    for u, v in next(grid_chunks(SIDES[name]))[:1000].tolist():
        assert v in S[u] and u in S[v]
    start = time.perf_counter()
    for u in np.random.default_rng(1).integers(0, len(S), 20_000).tolist():
        v = next(S.neighbors(next(S.neighbors(u))))
        assert nx.shortest_path_length(S, u, v, cutoff=6) <= 2
    return seconds, (time.perf_counter() - start) / 20_000


def huge(name):
    _, _, (seconds, edges, disk), private = watched(build_huge, name)
    _, _, (loading, each), querying = watched(query_huge, name)
    megabytes = private, disk, scratch(f"{name}.nxs").stat().st_size, querying
    row(
        edges,
        seconds,
        private / edges,
        *(size / 1e6 for size in megabytes),
        loading,
        1e6 * each,
    )


def make_workloads():
    if wanted("growth"):
        mesh_edges(10 * MILLION)
    if wanted("large") and not scratch("large.txt").exists():
        random_weights()
        np.savetxt(scratch("large.txt"), shuffled_grid(SIDES["large"]), "%d")
    for name in {"huge", "billion"} & {*sys.argv}:
        next(grid_chunks(SIDES[name]))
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
        larger = alone(build, 10 * MILLION)[2]
        each = 1e6 * larger[0] / larger[2], 1e6 * ours[0] / ours[2]
        row("10 million nodes, µs per edge; beside 1 million", *each, each[0] / each[1])
        row("the same, peak bytes per edge", larger[1], ours[1], larger[1] / ours[1])
    if wanted("large"):
        large()
    if names := [name for name in ("huge", "billion") if name in sys.argv]:
        heading(
            "A shuffled grid in chunks", "edges", "build, s", "private bytes an edge",
            "private MB", "scratch files, MB", "file, MB", "private MB to query it",
            "load, s", "query, µs",
        )  # fmt: skip
        for name in names:
            huge(name)


if __name__ == "__main__":
    main()
