"""Shortest paths with weights."""

from collections.abc import Callable, Collection, Container, Hashable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.parallel import all_lengths
from nx_succinct.algorithms.registry import (
    local,
    native,
    slow_in_networkx,
    unless_bounded,
)
from nx_succinct.algorithms.shortest_paths import dijkstra
from nx_succinct.algorithms.shortest_paths.predecessors import TiedDijkstra
from nx_succinct.classes.opening import searched_graph
from nx_succinct.kernel.compiled import Unsupported

__all__ = [
    "all_pairs_dijkstra_path_length",
    "astar_path",
    "bidirectional_dijkstra",
    "dijkstra_path_length",
    "dijkstra_predecessor_and_distance",
    "multi_source_dijkstra",
    "multi_source_dijkstra_path_length",
    "single_source_dijkstra",
    "single_source_dijkstra_path_length",
]


def _search(
    G: nx.Graph,
    sources: Any,
    target: Hashable | None,
    cutoff: Any,
    weight: Any,
    paths: bool,
) -> Any:
    graph = searched_graph(G, (weight, False))
    if not isinstance(sources, Collection) or isinstance(sources, np.ndarray):
        raise Unsupported
    if not sources or not all(source in graph for source in sources):
        raise Unsupported
    if target is not None and (target not in graph or target in sources):
        raise Unsupported
    return dijkstra.search(graph, sources, target, cutoff, paths)


@native(unless_bounded("cutoff", 2))
def multi_source_dijkstra_path_length(
    G: nx.Graph, sources: Any, cutoff: float | None = None, weight: Any = "weight"
) -> dict[Any, Any]:
    """Return the distances from the nearest source, as NetworkX does."""
    with suppress(Unsupported):
        return _search(G, sources, None, cutoff, weight, False)[0]
    return in_place("multi_source_dijkstra_path_length")(G, sources, cutoff, weight)


@native(unless_bounded("cutoff", 2))
def single_source_dijkstra_path_length(
    G: nx.Graph, source: Hashable, cutoff: float | None = None, weight: Any = "weight"
) -> dict[Any, Any]:
    """Return the distances from a node, as NetworkX does."""
    return multi_source_dijkstra_path_length(G, {source}, cutoff, weight)


@native(local)
def multi_source_dijkstra(
    G: nx.Graph,
    sources: Any,
    target: Hashable | None = None,
    cutoff: float | None = None,
    weight: Any = "weight",
) -> tuple[Any, Any]:
    """Return the distances and paths from the nearest source, as NetworkX does."""
    with suppress(Unsupported):
        found = _search(G, sources, target, cutoff, weight, True)
        if found is None:
            raise nx.NetworkXNoPath(f"No path to {target}.")
        return found
    return in_place("multi_source_dijkstra")(G, sources, target, cutoff, weight)


@native(local)
def single_source_dijkstra(
    G: nx.Graph,
    source: Hashable,
    target: Hashable | None = None,
    cutoff: float | None = None,
    weight: Any = "weight",
) -> tuple[Any, Any]:
    """Return the distances and paths from a node, as NetworkX does."""
    return multi_source_dijkstra(G, {source}, target, cutoff, weight)


@native(unless_bounded("cutoff", 2))
def dijkstra_predecessor_and_distance(
    G: nx.Graph, source: Hashable, cutoff: float | None = None, weight: Any = "weight"
) -> tuple[dict[Any, list[Any]], dict[Any, Any]]:
    """Return the predecessors on shortest paths and the distances, as NetworkX does."""
    with suppress(Unsupported):
        search = TiedDijkstra(
            searched_graph(G, (weight, False), source), source, cutoff
        )
        return search.predecessors(), search.distances()
    return in_place("dijkstra_predecessor_and_distance")(G, source, cutoff, weight)


def _two_nodes(G: Container[Any], source: Hashable, target: Hashable) -> bool:
    return source in G and target in G and source is not target and source != target


@native(local)
def dijkstra_path_length(
    G: nx.Graph, source: Hashable, target: Hashable, weight: Any = "weight"
) -> Any:
    """Return the distance between two nodes, as NetworkX does."""
    with suppress(Unsupported):
        if _two_nodes(G, source, target):
            found = _search(G, [source], target, None, weight, False)
            if found is None:
                raise nx.NetworkXNoPath(f"Node {target} not reachable from {source}")
            return found[0]
    return in_place("dijkstra_path_length")(G, source, target, weight)


@native(local)
def bidirectional_dijkstra(
    G: nx.Graph, source: Hashable, target: Hashable, weight: Any = "weight"
) -> tuple[Any, list[Any]]:
    """Return the distance and a path between two nodes, as NetworkX does."""
    with suppress(Unsupported):
        graph = searched_graph(G, (weight, False))
        if _two_nodes(graph, source, target):
            found = dijkstra.bidirectional(graph, source, target)
            if found is None:
                raise nx.NetworkXNoPath(f"No path between {source} and {target}.")
            return found
    return in_place("bidirectional_dijkstra")(G, source, target, weight)


@native(local)
def astar_path(
    G: nx.Graph,
    source: Hashable,
    target: Hashable,
    heuristic: Callable[[Any, Any], float] | None = None,
    weight: Any = "weight",
    *,
    cutoff: float | None = None,
) -> list[Any]:
    """Return a shortest path by the A* search, as NetworkX does."""
    with suppress(Unsupported):
        if _two_nodes(G, source, target):
            path = dijkstra.a_star(
                searched_graph(G, (weight, False)), source, target, heuristic, cutoff
            )
            if path is None:
                raise nx.NetworkXNoPath(f"Node {target} not reachable from {source}")
            return path
    return in_place("astar_path")(G, source, target, heuristic, weight, cutoff=cutoff)


@native(slow_in_networkx)
def all_pairs_dijkstra_path_length(
    G: nx.Graph, cutoff: float | None = None, weight: Any = "weight"
) -> Iterator[tuple[Any, dict[Any, Any]]]:
    """Iterate over each node's distances, as NetworkX does."""
    single = partial(
        single_source_dijkstra_path_length, G, cutoff=cutoff, weight=weight
    )
    yield from all_lengths(G, (weight, False), single, shared=cutoff is None)
