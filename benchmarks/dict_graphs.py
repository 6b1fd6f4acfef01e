"""Which of NetworkX's functions build a plain graph of their input's size.

Each is called on a weighted mesh, in a process of its own and for a second at most. If it
refuses that, it gets the mesh with arcs both ways, and then with arcs one way. A function whose
arguments are not in `ARGUMENTS` is left out.
"""

import contextlib
import inspect
import multiprocessing
import resource
import signal
import tracemalloc
import warnings
from collections.abc import Iterator
from functools import cache
from itertools import islice

import networkx as nx
import numpy as np
import scipy.sparse.linalg  # noqa: F401  so that no function's peak has its import
from measure import drain, heading, row
from networkx.utils.backends import _registered_algorithms
from workloads import mesh_edges

import nx_succinct as nxs

NODES = 2000
LARGE = 400  # bytes an edge, about what a plain graph takes
ARGUMENTS = {
    **dict.fromkeys(["s", "_s", "source", "u", "n", "node", "root", "start"], 0),
    **dict.fromkeys(["t", "_t", "target", "v"], 5),
    **dict.fromkeys(["sources", "nodes", "nbunch", "terminal_nodes", "S"], (0, 1, 2)),
    "targets": (3, 4),
    "k": 2,
}


class Late(BaseException):
    pass


def give_up(*_):
    raise Late


@cache
def meshes(count=NODES):
    edges = np.sort(mesh_edges(count))
    numbers = np.random.default_rng(1).integers(1, 100, len(edges))
    attributes = {"weight": numbers, "capacity": numbers}
    S, one_way = (
        nxs.from_edges(edges, num_nodes=count, directed=directed, edge_attrs=attributes)
        for directed in (False, True)
    )
    return S, S.to_directed(), one_way


def arguments_of(function):
    """Those after the graph, or None."""
    parameters = inspect.signature(function.orig_func).parameters.values()
    needed = [
        p.name for p in parameters if p.default is p.empty and p.kind < p.VAR_POSITIONAL
    ]
    if list(function.graphs.values()) != [0] or not set(needed[1:]) <= set(ARGUMENTS):
        return None
    return [ARGUMENTS[name] for name in needed[1:]]


def probe(name):
    """The edges of the largest plain graph that it makes and its peak bytes, per input edge."""
    function, made = _registered_algorithms[name], []
    nx.Graph.__new__ = lambda cls, *_, **__: (
        made.append(object.__new__(cls)) or made[-1]
    )
    nx.DiGraph.__new__ = nx.MultiGraph.__new__ = nx.MultiDiGraph.__new__ = (
        nx.Graph.__new__
    )
    resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
    warnings.simplefilter("ignore")
    signal.signal(signal.SIGALRM, give_up)
    for S in meshes():
        made.clear()
        tracemalloc.start()
        signal.alarm(1)
        try:
            with contextlib.suppress(Late):
                result = function(S, *arguments_of(function))
                drain(islice(result, 3) if isinstance(result, Iterator) else ())
        except Exception:
            continue
        finally:
            signal.alarm(0)
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
        plain = [G for G in made if type(getattr(G, "_adj", None)) is dict]
        edges = max(
            (sum(map(len, G._adj.values())) / (2 - G.is_directed()) for G in plain),
            default=0,
        )
        return edges / S.number_of_edges(), peak / S.number_of_edges()
    return None


def callable_names():
    return [
        name
        for name, function in sorted(_registered_algorithms.items())
        if "networkx" in function.backends and arguments_of(function) is not None
    ]


def main():
    names = callable_names()
    meshes()
    with multiprocessing.get_context("fork").Pool(maxtasksperchild=1) as pool:
        found = dict(zip(names, pool.map(probe, names, 1), strict=True))
    found = {name: result for name, result in found.items() if result}
    print(f"{len(found)} functions could be called")
    builders = [name for name, (edges, _) in found.items() if edges >= 0.25]
    large = [name for name in found if name not in builders and found[name][1] > LARGE]
    for title, listed in ("With a plain graph", builders), ("With other dicts", large):
        heading(
            f"{title}: {len(listed)}",
            "",
            "its edges / the input's",
            "peak bytes an edge",
        )
        for name in listed:
            row(f"`{name}`", *found[name])


if __name__ == "__main__":
    main()
