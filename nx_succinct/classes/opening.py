"""From NetworkX's graph or view to the graph that a kernel reads.

Each function gives None where a kernel cannot: for a plain or an expanded graph, a view with
a filter function of the user's, an undirected view of a directed graph, and a subclass that
answers in its own way. Searches can read such views too, and take a weight function: through a
`calling_graph`.
"""

from functools import partial
from operator import getitem
from typing import Any
from weakref import ref

import networkx as nx

from nx_succinct._networkx import unfiltered, viewed
from nx_succinct.adapters.compiled import CallingGraph
from nx_succinct.adapters.opening import Filter, Selection, Weighting, open_graph
from nx_succinct.classes.compiled import is_compressed, settle
from nx_succinct.classes.ownership import is_succinct, own_handle
from nx_succinct.dynamic.compiled import Handle
from nx_succinct.kernel.compiled import Graph, Unsupported

__all__ = [
    "calling_graph",
    "is_attribute",
    "local_graph",
    "searched_graph",
    "selection_of",
    "weighted_graph",
    "whole_graph",
]

# By edge filter. A WeakKeyDictionary's own callback could swallow Ctrl-C.
MEMOS: dict[ref[Any], dict[str, Any]] = {}


def is_attribute(weight: Any) -> bool:
    """Whether a weight is the name of a stored attribute, which a kernel can read."""
    return (
        not callable(weight)
        and type(weight).__hash__ is not None
        and weight not in ("cw", "ccw")
    )


def selection_of(
    G: nx.Graph, weighting: Weighting | None
) -> tuple[Handle, Selection] | None:
    if weighting and not is_attribute(weighting[0]):
        return None
    directed, nodes, out = G.is_directed(), G._node, G._adj
    into = G._pred if directed else out
    filters: tuple[Filter, ...] = ()
    while not is_compressed(out):
        if (inner := unfiltered(nodes, out, into)) is None:
            return None
        nodes, out, into, (*sets, function, backwards) = inner
        memo = MEMOS.setdefault(ref(function, MEMOS.pop), {})
        filters = (Filter._make([*sets, memo, backwards]), *filters)
    if into is not out and not (is_compressed(into) and into.handle is out.handle):
        return None
    if not is_succinct(G) or getattr(G, "_has_own_readers", False):
        return None
    settle(out.handle)
    if weighting:
        out.handle.dynamic.edges.store_key(weighting[0])
    return out.handle, (directed, out.side, into.side, filters)


def local_graph(G: nx.Graph, weighting: Weighting | None = None) -> Graph | None:
    """For a search from given nodes. It costs nothing until rows are read."""
    found = selection_of(G, weighting)
    return None if found is None else open_graph(found[0], found[1], weighting)


def searched_graph(G: nx.Graph, weighting: Weighting | None, *nodes: Any) -> Graph:
    """The same, but it raises `Unsupported`, also if one of the nodes is not there."""
    graph = local_graph(G, weighting)
    if graph is None or not graph.has_all(nodes):
        raise Unsupported
    return graph


def whole_graph(G: nx.Graph, weighting: Weighting | None = None) -> Graph | None:
    """For a kernel that reads all of it, and finds each edge at both of its ends."""
    graph = local_graph(G, weighting)
    if graph is not None:
        graph = graph.whole()
    return graph if graph is not None and graph.consistent else None


def calling_graph(
    G: nx.Graph,
    weight: tuple[Any] | None = None,
    signed: bool = False,
    by_methods: bool = False,
) -> Graph | None:
    """For a search that calls a user's functions just as NetworkX's does.

    A weight function has to be `recorded`. NetworkX's traversals get their rows `by_methods`,
    such as ``G.neighbors``, and so have other errors.
    """
    handle = own_handle(viewed(G))
    if handle is None or getattr(G, "_has_own_readers", False):
        return None
    settle(handle)
    if weight is not None:
        handle.dynamic.expect_searches()
    if by_methods:
        rows = G.neighbors, G.predecessors if G.is_directed() else G.neighbors
    else:
        sides = G._adj, G._pred if G.is_directed() else G._adj
        rows = partial(getitem, sides[0]), partial(getitem, sides[1])
    return CallingGraph(G, rows, weight, signed)


def weighted_graph(
    G: nx.Graph, weight: Any, *nodes: Any, signed: bool = False
) -> Graph:
    """As `searched_graph`, but a `calling_graph` will do."""
    graph = local_graph(G, (weight, False)) or calling_graph(G, (weight,), signed)
    if graph is None or not graph.has_all(nodes):
        raise Unsupported
    return graph
