"""Find the native functions whose work on a small component grows with the rest of the graph.

Each one that takes nodes is called at two sizes. Work is the bytes that it asks for, and how
often it looks for signals, as each loop of Python's and each step of a kernel does. Where
NetworkX's own work grows, ours may. Run it as ``python -m tests.locality``.
"""

import gc
import signal
from collections.abc import Iterator
from contextlib import suppress
from inspect import signature
from itertools import islice

import networkx as nx
import numpy as np

import nx_succinct as nxs
from nx_succinct._info import FUNCTIONS
from tests.failures import with_faults
from tests.graphs import mesh_edges
from tests.oracle import function_of

PART = 12
OURS, THEIRS = (3000, 80_000), (30, 300)
SLACK = 3000, 20
NODES = {
    **dict.fromkeys(["source", "s", "_s", "n", "u", "root"], 0),
    **dict.fromkeys(["target", "t", "_t", "v"], 7),
    **dict.fromkeys(["sources", "nodes", "center_nodes", "nbunch1"], (0, 1)),
    "nbunch": (2, 3),
    "ebunch": [(0, 7)],
}
OTHERS = {"distance": 2, "attribute": "kind"}
NOT_OF_NODES = {"to_pandas_edgelist", "from_pandas_edgelist", "grid_2d_graph"}
WEIGHTS = None, "weight", lambda u, v, data: 1


def edited(G):
    G.add_edge(0, 5, weight=0.5)
    G.remove_node(len(G) - 1)
    return G


FORMS = {
    "whole": (nx.Graph, lambda G: G),
    "edited": (nx.DiGraph, edited),
    "restricted": (nx.Graph, lambda G: nx.restricted_view(G, [3], [(1, 2)])),
    "filtered": (nx.Graph, lambda G: nx.subgraph_view(G, filter_node=lambda v: v != 3)),
    "turned": (nx.MultiDiGraph, lambda G: G.reverse(copy=False)),
}


def graph(form, count, compressed):
    kind, derive = FORMS[form]
    edges = np.vstack([mesh_edges(PART), mesh_edges(count) + PART])
    weights = {"weight": 1 + edges.sum(axis=1) % 7 / 4}
    S = nxs.from_edges(edges, edge_attrs=weights)
    S = S if kind is nx.Graph else S.to_directed()
    S = nxs.SuccinctMultiDiGraph(S) if kind is nx.MultiDiGraph else S
    return derive(S if compressed else nxs.to_networkx(S))


def calls():
    """Each function that takes a graph and nodes, with each kind of weight."""
    for name in sorted(FUNCTIONS.keys() - NOT_OF_NODES):
        first, *rest = signature(function_of(name)).parameters.values()
        given = {p.name: NODES[p.name] for p in rest if p.name in NODES}
        if not given or first.name not in ("G", "flowG"):
            continue
        needed = [p.name for p in rest if p.default is p.empty and p.name in OTHERS]
        given |= {key: OTHERS[key] for key in needed}
        keys = {p.name for p in rest} & {"weight", "distance", "capacity"} - {*needed}
        for weight in WEIGHTS if keys else [None]:
            yield name, given | dict.fromkeys(keys, weight)


def work(G, name, arguments):
    import faults

    def call():
        with suppress(nx.NetworkXException):
            result = function_of(name)(G, **arguments)
            return list(islice(result, 30)) if isinstance(result, Iterator) else None

    # What is done once for a graph does not count.
    return np.min([faults.work(call) for _ in range(3)], axis=0)


def grows(graphs, name, arguments):
    small, large = (work(G, name, arguments) for G in graphs)
    return (large > 1.2 * small + SLACK).any()


def main():
    import faults

    signal.signal(signal.SIGINT, faults.handle)
    gc.disable()
    for form in FORMS:
        ours = [graph(form, count, True) for count in OURS]
        theirs = [graph(form, count, False) for count in THEIRS]
        for name, arguments in calls():
            if grows(theirs, name, arguments):
                verdict = "not local"
            else:
                verdict = "GROWS" if grows(ours, name, arguments) else "is local"
            print(f"{name}; {form}; {arguments}: {verdict}", flush=True)


if __name__ == "__main__":
    with_faults("tests.locality")
    main()
