"""Shortest paths with weights."""

from collections.abc import Callable, Collection, Hashable, Iterator
from contextlib import suppress
from functools import partial
from itertools import pairwise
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
from nx_succinct.algorithms.shortest_paths import between, dijkstra
from nx_succinct.algorithms.shortest_paths.predecessors import TiedDijkstra
from nx_succinct.classes.opening import local_graph, searched_graph, weighted_graph
from nx_succinct.kernel.compiled import Graph, Unsupported, recorded

__all__ = [
    "all_pairs_dijkstra_path_length",
    "astar_path",
    "astar_path_length",
    "bidirectional_dijkstra",
    "dijkstra_path_length",
    "dijkstra_predecessor_and_distance",
    "multi_source_dijkstra",
    "multi_source_dijkstra_path_length",
    "single_source_dijkstra",
    "single_source_dijkstra_path_length",
    "voronoi_cells",
]


def _from(G: nx.Graph, weight: Any, sources: Any, target: Any = None) -> Graph:
    if not isinstance(sources, Collection) or isinstance(sources, np.ndarray):
        raise Unsupported
    graph = weighted_graph(G, weight, *sources)
    if not sources or (target is not None and target in sources):
        raise Unsupported
    return graph


def _search(
    G: nx.Graph,
    sources: Any,
    target: Hashable | None,
    cutoff: Any,
    weight: Any,
    paths: bool,
) -> Any:
    graph = _from(G, weight, sources, target)
    if target is not None and len(sources) == 1:
        [source] = sources
        return between.from_source(G, graph, weight, source, target, cutoff, paths)
    return dijkstra.search(graph, sources, target, cutoff, paths)


@native(unless_bounded("cutoff", 2))
def multi_source_dijkstra_path_length(
    G: nx.Graph, sources: Any, cutoff: float | None = None, weight: Any = "weight"
) -> dict[Any, Any]:
    """Return the distances from the nearest source, as NetworkX does."""
    weight = recorded(weight)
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
    weight = recorded(weight)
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
    weight = recorded(weight)
    with suppress(Unsupported):
        search = TiedDijkstra(weighted_graph(G, weight, source), source, cutoff)
        return search.predecessors(), search.distances()
    return in_place("dijkstra_predecessor_and_distance")(G, source, cutoff, weight)


def length_within(
    G: nx.Graph, source: Hashable, target: Hashable, weight: Any, cutoff: float
) -> Any:
    """The distance between two nodes, or None if it is above the cutoff; or `Unsupported`."""
    graph = searched_graph(G, (weight, False), source, target)
    if source is target or source == target:
        raise Unsupported
    found = between.from_source(G, graph, weight, source, target, cutoff, False)
    return found and found[0]


def _between(G: nx.Graph, weight: Any, source: Hashable, target: Hashable) -> Graph:
    if type(source).__hash__ is None or type(target).__hash__ is None:
        raise Unsupported
    if source is target or source == target:
        raise Unsupported
    return weighted_graph(G, weight, source, target)


@native(local)
def dijkstra_path_length(
    G: nx.Graph, source: Hashable, target: Hashable, weight: Any = "weight"
) -> Any:
    """Return the distance between two nodes, as NetworkX does."""
    weight = recorded(weight)
    with suppress(Unsupported):
        if target is not None and isinstance(target, Hashable):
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
    return bidirectional(G, source, target, weight, True)


def bidirectional(
    G: nx.Graph, source: Hashable, target: Hashable, weight: Any, with_length: bool
) -> tuple[Any, list[Any]]:
    """The same. The index can give the path alone more often than with its length."""
    weight = recorded(weight)
    try:  # `suppress` would take a twentieth of an indexed route
        graph = _between(G, weight, source, target)
        found = between.from_both_ends(G, graph, weight, source, target, with_length)
        if found is None:
            raise nx.NetworkXNoPath(f"No path between {source} and {target}.")
        return found
    except Unsupported:
        pass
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
    weight, heuristic = recorded(weight), recorded(heuristic)
    with suppress(Unsupported):
        if heuristic is None or callable(heuristic):
            graph = _between(G, weight, source, target)
            path = dijkstra.a_star(graph, source, target, heuristic, cutoff)
            if path is None:
                raise nx.NetworkXNoPath(f"Node {target} not reachable from {source}")
            return path
    return in_place("astar_path")(G, source, target, heuristic, weight, cutoff=cutoff)


@native(local)
def astar_path_length(
    G: nx.Graph,
    source: Hashable,
    target: Hashable,
    heuristic: Callable[[Any, Any], float] | None = None,
    weight: Any = "weight",
    *,
    cutoff: float | None = None,
) -> Any:
    """Return the length of the path that the A* search finds, as NetworkX does."""
    # NetworkX's code would make a function of the weight, for which each edge needs its dict.
    graph = local_graph(G, (weight, False))
    if graph is None or source not in graph or target not in graph:
        usual = in_place("astar_path_length")
        return usual(G, source, target, heuristic, weight, cutoff=cutoff)
    path = astar_path(G, source, target, heuristic, weight, cutoff=cutoff)
    steps = [G._adj[u][v] for u, v in pairwise(path)]
    if graph.multigraph:
        return sum(min(data.get(weight, 1) for data in step.values()) for step in steps)
    return sum(data.get(weight, 1) for data in steps)


@native()
def voronoi_cells(
    G: nx.Graph, center_nodes: Any, weight: Any = "weight"
) -> dict[Any, set[Any]]:
    """Return for each centre the nodes to which it is the nearest, as NetworkX does."""
    weight = recorded(weight)
    with suppress(Unsupported):
        graph = _from(G, weight, center_nodes)
        cells = dijkstra.cells(graph, center_nodes)
        if graph.calls or sum(map(len, cells.values())) < len(G):
            unreachable = set(G) - set().union(*cells.values())
            cells |= {"unreachable": unreachable} if unreachable else {}
        return cells
    return in_place("voronoi_cells")(G, center_nodes, weight)


@native(slow_in_networkx)
def all_pairs_dijkstra_path_length(
    G: nx.Graph, cutoff: float | None = None, weight: Any = "weight"
) -> Iterator[tuple[Any, dict[Any, Any]]]:
    """Iterate over each node's distances, as NetworkX does."""
    single = partial(
        single_source_dijkstra_path_length, G, cutoff=cutoff, weight=weight
    )
    yield from all_lengths(G, (weight, False), single, shared=cutoff is None)
