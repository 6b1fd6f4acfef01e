"""Shortest paths from one source, where weights may be negative."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.registry import native
from nx_succinct.algorithms.shortest_paths.predecessors import BellmanFord
from nx_succinct.classes.opening import weighted_graph
from nx_succinct.kernel.compiled import Unsupported, recorded

__all__ = [
    "bellman_ford_path",
    "bellman_ford_path_length",
    "bellman_ford_predecessor_and_distance",
    "single_source_bellman_ford",
    "single_source_bellman_ford_path",
    "single_source_bellman_ford_path_length",
]


def _search(G: nx.Graph, weight: Any, source: Hashable, *targets: Any) -> BellmanFord:
    if not all(isinstance(target, Hashable) for target in targets) or source in targets:
        raise Unsupported  # NetworkX does not search then
    graph = weighted_graph(G, weight, source, signed=True)
    if not (graph.calls or all(target in graph for target in targets)):
        raise Unsupported
    return BellmanFord(graph, source, len(G), True)


def _loop_weights(G: nx.Graph, weight: Any) -> Iterator[Any]:
    for u, v, *key, data in nx.selfloop_edges(G, data=True, keys=True):
        if callable(weight):
            yield weight.ask(u, v, {key[0]: data} if key else data)
        else:
            yield data.get(weight, 1)


@native()
def bellman_ford_predecessor_and_distance(
    G: nx.Graph,
    source: Hashable,
    target: Hashable | None = None,
    weight: Any = "weight",
    heuristic: bool = False,
) -> tuple[dict[Any, list[Any]], dict[Any, Any]]:
    """Return the predecessors on shortest paths and the distances, as NetworkX does."""
    weight = recorded(weight)
    with suppress(Unsupported):
        graph = weighted_graph(G, weight, source, signed=True)
        # A negative loop counts even where it cannot be reached.
        if not graph.never_negative and any(x < 0 for x in _loop_weights(G, weight)):
            raise nx.NetworkXUnbounded("Negative cycle detected.")
        if len(G) == 1:
            return {source: []}, {source: 0}
        if graph.calls and source not in G:  # NetworkX asks again
            raise Unsupported
        search = BellmanFord(graph, source, len(G), heuristic)
        return search.predecessors(), search.distances()
    usual = in_place("bellman_ford_predecessor_and_distance")
    return usual(G, source, target, weight, heuristic)


@native()
def single_source_bellman_ford(
    G: nx.Graph,
    source: Hashable,
    target: Hashable | None = None,
    weight: Any = "weight",
) -> tuple[Any, Any]:
    """Return the distances and paths from a node, as NetworkX does."""
    weight = recorded(weight)
    with suppress(Unsupported):
        if target is None:
            search = _search(G, weight, source)
            return search.distances(), search.paths()
        search = _search(G, weight, source, target)
        return search.distance_to(target), next(search.paths_to(target))
    return in_place("single_source_bellman_ford")(G, source, target, weight)


@native()
def single_source_bellman_ford_path(
    G: nx.Graph, source: Hashable, weight: Any = "weight"
) -> dict[Any, list[Any]]:
    """Return the shortest paths from a node, as NetworkX does."""
    return single_source_bellman_ford(G, source, weight=weight)[1]


@native()
def single_source_bellman_ford_path_length(
    G: nx.Graph, source: Hashable, weight: Any = "weight"
) -> dict[Any, Any]:
    """Return the distances from a node, as NetworkX does."""
    weight = recorded(weight)
    with suppress(Unsupported):
        return _search(G, weight, source).distances()
    return in_place("single_source_bellman_ford_path_length")(G, source, weight)


@native()
def bellman_ford_path(
    G: nx.Graph, source: Hashable, target: Hashable, weight: Any = "weight"
) -> list[Any]:
    """Return a shortest path between two nodes, as NetworkX does."""
    return single_source_bellman_ford(G, source, target, weight)[1]


@native()
def bellman_ford_path_length(
    G: nx.Graph, source: Hashable, target: Hashable, weight: Any = "weight"
) -> Any:
    """Return the distance between two nodes, as NetworkX does."""
    weight = recorded(weight)
    with suppress(Unsupported):
        distance = _search(G, weight, source, target).distance_to(target)
        if distance is None:
            raise nx.NetworkXNoPath(f"node {target} not reachable from {source}")
        return distance
    return in_place("bellman_ford_path_length")(G, source, target, weight)
