"""Connected components."""

from collections.abc import Hashable, Iterator
from functools import partial
from itertools import islice
from typing import Any

import networkx as nx
from networkx.utils import not_implemented_for

from nx_succinct._networkx import in_place, is_view
from nx_succinct.algorithms.components import flooding, union_find
from nx_succinct.algorithms.registry import lazy, native
from nx_succinct.algorithms.traversal import bfs
from nx_succinct.classes.opening import calling_graph, local_graph, whole_graph
from nx_succinct.kernel.compiled import Graph, Resumable

__all__ = [
    "connected_components",
    "is_connected",
    "node_connected_component",
    "number_connected_components",
    "weakly_connected_components",
]


@native(lazy)
@not_implemented_for("directed")
def connected_components(G: nx.Graph) -> Iterator[set[Any]]:
    """Iterate over the components, as NetworkX does."""
    yield from _components(G, "connected_components")


def _components(G: nx.Graph, name: str) -> Iterator[set[Any]]:
    if graph := whole_graph(G):
        usual = in_place(name) if graph.directed else _one_by_one
        return Resumable(graph, flooding.components(graph), partial(usual, G))
    if graph := calling_graph(G):
        return _one_by_one(G, graph.whole())
    return in_place(name)(G)


def _one_by_one(G: nx.Graph, graph: Graph | None = None) -> Iterator[set[Any]]:
    """As NetworkX finds them, and so follows changes; but each with a kernel."""
    seen: set[Any] = set()
    for node in G:
        if node not in seen:
            if graph is None:
                component = node_connected_component(G, node)
            else:
                component = flooding.component(graph, node, len(seen))
            seen |= component
            yield component


@native(lazy)
@not_implemented_for("undirected")
def weakly_connected_components(G: nx.Graph) -> Iterator[set[Any]]:
    """Iterate over the components without regard to direction, as NetworkX does."""
    yield from _components(G, "weakly_connected_components")


@native()
@not_implemented_for("directed")
def number_connected_components(G: nx.Graph) -> int:
    """Return the number of components."""
    graph = whole_graph(G)
    if graph is None:
        return in_place("number_connected_components")(G)
    return union_find.count(graph)


@native()
@not_implemented_for("directed")
def is_connected(G: nx.Graph) -> bool:
    """Return True if the graph is connected, as NetworkX does."""
    if is_view(G):
        # It often falls apart, and then one search costs less than reading its masks.
        if (graph := local_graph(G)) and (first := next(iter(G), None)) is not None:
            reached = bfs.component_size(graph, first)
            return next(islice(G, reached, None), None) is None
    elif (graph := whole_graph(G)) is not None and graph.count:
        return flooding.is_connected(graph)
    return in_place("is_connected")(G)


@native()
@not_implemented_for("directed")
def node_connected_component(G: nx.Graph, n: Hashable) -> set[Any]:
    """Return the nodes of n's component, as NetworkX does."""
    if (graph := local_graph(G)) and n in graph:
        return flooding.component(graph, n)
    if not graph and (graph := calling_graph(G)):
        return flooding.component(graph.whole(), n)
    return in_place("node_connected_component")(G, n)
