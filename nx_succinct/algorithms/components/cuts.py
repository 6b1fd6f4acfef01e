"""Strong components, articulation points and bridges."""

from collections.abc import Hashable, Iterator
from typing import Any

import networkx as nx
from networkx.utils import not_implemented_for

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.components import lowpoints
from nx_succinct.algorithms.registry import lazy, native
from nx_succinct.algorithms.resuming import resumable, unedited
from nx_succinct.classes.adjacency import RESIZED, Adjacency
from nx_succinct.dynamic.edits import Edits
from nx_succinct.dynamic.graph import DynamicGraph
from nx_succinct.dynamic.handle import Handle
from nx_succinct.records.records import Records

__all__ = ["articulation_points", "bridges", "strongly_connected_components"]


@native(lazy)
@not_implemented_for("undirected")
def strongly_connected_components(G: nx.Graph) -> Iterator[set[Any]]:
    """Iterate over the strongly connected components, as NetworkX does."""
    adjacency, usual = unedited(G), in_place("strongly_connected_components")
    if adjacency is None:
        yield from usual(G)
    else:
        yield from resumable(G, lowpoints.strong_components(adjacency), usual)


@native(lazy)
@not_implemented_for("directed")
def articulation_points(G: nx.Graph) -> Iterator[Any]:
    """Iterate over the nodes whose removal splits a component, as NetworkX does."""
    adjacency, usual = unedited(G), in_place("articulation_points")
    if adjacency is None or G._embedded:
        yield from usual(G)
    else:
        yield from resumable(G, lowpoints.articulation_points(adjacency), usual)


@native(lazy)
@not_implemented_for("directed")
def bridges(G: nx.Graph, root: Hashable | None = None) -> Iterator[tuple[Any, Any]]:
    """Iterate over the edges whose removal splits a component, as NetworkX does."""
    adjacency = unedited(G)
    if adjacency is None or root is not None or G._embedded:
        yield from in_place("bridges")(G, root)
        return
    # A copy, since NetworkX too goes on with what it has found if the graph changes.
    static = adjacency.handle.dynamic.static
    shape = DynamicGraph(
        Edits(static), Records(static.topology.size), Records(static.edges)
    )
    size = len(G)
    for u, v in lowpoints.bridges(Adjacency(Handle(shape), 0)):
        if not G.is_multigraph() or G.number_of_edges(u, v) == 1:
            yield u, v
            if len(G) != size and not G.is_multigraph():
                raise RuntimeError(RESIZED)
