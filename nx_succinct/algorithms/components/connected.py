"""Connected components."""

from collections.abc import Hashable, Iterator
from typing import Any

import networkx as nx
from networkx.utils import not_implemented_for

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.components import union_find as kernels
from nx_succinct.algorithms.registry import lazy, native, stored
from nx_succinct.classes.adjacency import Adjacency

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


def _symmetric(G: nx.Graph) -> Adjacency | None:
    """An embedding is undirected, but its rows lack the half-edges not yet added."""
    adjacency = stored(G)
    if adjacency is not None and not G.is_directed():
        dynamic = adjacency.handle.dynamic
        if dynamic.edits.directed and (
            dynamic.edits.changed or not dynamic.static.topology.mutual
        ):
            return None
    return adjacency


def _components(G: nx.Graph, name: str) -> Iterator[set[Any]]:
    adjacency = _symmetric(G)
    if adjacency is None:
        yield from in_place(name)(G)
        return
    nodes, seen = (yield from kernels.components(adjacency)) or ((), set())
    for node in nodes:
        if node not in seen:
            either = G.to_undirected(as_view=True) if G.is_directed() else G
            component = node_connected_component(either, node)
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
    adjacency = _symmetric(G)
    if adjacency is None:
        return in_place("number_connected_components")(G)
    return kernels.count(adjacency)


@native()
@not_implemented_for("directed")
def is_connected(G: nx.Graph) -> bool:
    """Return True if the graph is connected, as NetworkX does."""
    adjacency = _symmetric(G)
    if adjacency is None or not len(G):
        return in_place("is_connected")(G)
    return kernels.count(adjacency) == 1


@native()
@not_implemented_for("directed")
def node_connected_component(G: nx.Graph, n: Hashable) -> set[Any]:
    """Return the nodes of n's component, as NetworkX does."""
    adjacency = stored(G)
    if adjacency is None or n not in G:
        return in_place("node_connected_component")(G, n)
    return kernels.component(adjacency, n)
