"""How likely two nodes are to be joined, by their common neighbours."""

from collections.abc import Callable, Iterator
from math import log
from typing import Any

import networkx as nx
from networkx.utils import not_implemented_for

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.neighborhoods import Neighborhoods
from nx_succinct.algorithms.registry import lazy, native
from nx_succinct.classes.opening import local_graph

__all__ = ["adamic_adar_index", "jaccard_coefficient", "resource_allocation_index"]

Scores = Iterator[tuple[Any, Any, Any]]
# From two nodes, their common neighbours, and the number of neighbours of either.
Score = Callable[[Any, Any, list[Any], int], Any]


def _predict(name: str, G: nx.Graph, ebunch: Any, score: Score) -> Scores:
    graph = local_graph(G)
    if graph is None:
        return in_place(name)(G, ebunch)
    for u, v in () if ebunch is None else ebunch:
        if u not in graph or v not in graph:
            raise nx.NodeNotFound(f"Node {v if u in graph else u} not in G.")
    pairs = iter(nx.non_edges(G) if ebunch is None else ebunch)
    return _scores(name, G, pairs, score)


def _scores(name: str, G: nx.Graph, pairs: Iterator[Any], score: Score) -> Scores:
    handle = version = None
    for u, v in pairs:
        if handle is None or handle.version != version:
            if (graph := local_graph(G)) is None:  # it has been expanded
                yield from in_place(name)(G, [(u, v)])
                continue
            handle, version = graph.handle, graph.handle.version
            common = Neighborhoods(graph).common
        yield u, v, score(u, v, *common(u, v))


def _summed(G: nx.Graph, term: Callable[[int], float]) -> Score:
    degree = G.degree

    def score(u: Any, v: Any, common: Any, _: int) -> Any:
        if len(common) > 2:  # the order of NetworkX's set then decides the rounding
            common = nx.common_neighbors(G, u, v)
        return sum(map(term, map(degree, common)))

    return score


@native(lazy)
@not_implemented_for("directed")
@not_implemented_for("multigraph")
def jaccard_coefficient(G: nx.Graph, ebunch: Any = None) -> Scores:
    """Iterate over pairs with Jaccard's coefficient, as NetworkX does."""
    return _predict(
        "jaccard_coefficient",
        G,
        ebunch,
        lambda u, v, common, either: either and len(common) / either,
    )


@native(lazy)
@not_implemented_for("directed")
@not_implemented_for("multigraph")
def adamic_adar_index(G: nx.Graph, ebunch: Any = None) -> Scores:
    """Iterate over pairs with Adamic and Adar's index, as NetworkX does."""
    score = _summed(G, lambda degree: 1 / log(degree))
    return _predict("adamic_adar_index", G, ebunch, score)


@native(lazy)
@not_implemented_for("directed")
@not_implemented_for("multigraph")
def resource_allocation_index(G: nx.Graph, ebunch: Any = None) -> Scores:
    """Iterate over pairs with their resource allocation index, as NetworkX does."""
    score = _summed(G, lambda degree: 1 / degree)
    return _predict("resource_allocation_index", G, ebunch, score)
