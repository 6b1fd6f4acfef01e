"""Strong and biconnected components, articulation points and bridges."""

from collections.abc import Callable, Hashable, Iterator
from functools import partial
from typing import Any

import networkx as nx
from networkx.utils import not_implemented_for

from nx_succinct._networkx import TARJAN_ENDS_EARLY, in_place
from nx_succinct.algorithms.components import lowpoints
from nx_succinct.algorithms.registry import lazy, native, never
from nx_succinct.classes.graph import SuccinctDiGraph
from nx_succinct.classes.opening import whole_graph
from nx_succinct.kernel.compiled import Graph, Resumable

__all__ = [
    "articulation_points",
    "biconnected_components",
    "bridges",
    "condensation",
    "strongly_connected_components",
]


def _search(
    G: nx.Graph, kernel: Callable[[Graph], Iterator[Any]], name: str
) -> Iterator[Any]:
    graph, usual = whole_graph(G), partial(in_place(name), G)
    return usual() if graph is None else Resumable(graph, kernel(graph), usual)


@native(lazy)
@not_implemented_for("undirected")
def strongly_connected_components(G: nx.Graph) -> Iterator[set[Any]]:
    """Iterate over the strongly connected components, as NetworkX does."""
    kernel = partial(lowpoints.strong_components, ends_early=TARJAN_ENDS_EARLY)
    yield from _search(G, kernel, "strongly_connected_components")


@native(never)
@not_implemented_for("undirected")
def condensation(G: nx.Graph, scc: Any = None) -> nx.DiGraph:
    """Return the graph of the strongly connected components, as NetworkX does."""
    if scc is not None or whole_graph(G) is None:
        return in_place("condensation")(G, scc)
    mapping: dict[Any, int] = {}
    C = SuccinctDiGraph(mapping=mapping)
    for number, members in enumerate(strongly_connected_components(G)):
        C.add_node(number, members=members)
        mapping.update(dict.fromkeys(members, number))
    arcs = ((mapping[u], mapping[v]) for u, v in G.edges())
    C.add_edges_from(arc for arc in arcs if arc[0] != arc[1])
    return C


@native(lazy)
@not_implemented_for("directed")
def biconnected_components(G: nx.Graph) -> Iterator[set[Any]]:
    """Iterate over the biconnected components, as NetworkX does."""
    yield from _search(G, lowpoints.biconnected_components, "biconnected_components")


@native(lazy)
@not_implemented_for("directed")
def articulation_points(G: nx.Graph) -> Iterator[Any]:
    """Iterate over the nodes whose removal splits a component, as NetworkX does."""
    yield from _search(G, lowpoints.articulation_points, "articulation_points")


@native(lazy)
@not_implemented_for("directed")
def bridges(G: nx.Graph, root: Hashable | None = None) -> Iterator[tuple[Any, Any]]:
    """Iterate over the edges whose removal splits a component, as NetworkX does."""
    graph = whole_graph(G) if root is None else None
    if graph is None or G._embedded:  # which lists each edge twice
        yield from in_place("bridges")(G, root)
        return

    def usual() -> Iterator[tuple[Any, Any]]:
        # NetworkX finds them all first, and then goes through the edges or a copy of them.
        found = dict.fromkeys(lowpoints.bridges(graph))
        return iter(found) if graph.multigraph else filter(found.__contains__, G.edges)

    for u, v in Resumable(graph, lowpoints.bridges(graph), usual):
        if not graph.multigraph or len(G[u][v]) == 1:
            yield u, v
