"""Shortest paths without weights."""

import math
from collections.abc import Hashable, Iterator
from functools import partial
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.indexes.landmarks import connect
from nx_succinct.algorithms.indexes.paths import path_index
from nx_succinct.algorithms.parallel import all_lengths
from nx_succinct.algorithms.registry import (
    local,
    native,
    slow_in_networkx,
    unless_bounded,
)
from nx_succinct.algorithms.traversal import bfs
from nx_succinct.algorithms.traversal.depths import ANY_DEPTH, depth_for
from nx_succinct.classes.opening import calling_graph, local_graph
from nx_succinct.kernel.compiled import Graph
from nx_succinct.store.lists import IN, OUT

__all__ = [
    "all_pairs_shortest_path",
    "all_pairs_shortest_path_length",
    "bidirectional_shortest_path",
    "single_source_shortest_path",
    "single_source_shortest_path_length",
    "single_target_shortest_path",
    "single_target_shortest_path_length",
]

CUTOFF = {
    "cutoff : number, optional": (
        "The greatest length of a path. Nodes that are further apart have none."
    )
}


def _searched_from(G: nx.Graph, node: Hashable) -> Graph | None:
    graph = local_graph(G) or calling_graph(G)
    if graph is None or node not in graph:
        return None
    return graph.whole() if graph.calls else graph  # NetworkX counts the nodes


@native(unless_bounded("cutoff", 2))
def single_source_shortest_path_length(
    G: nx.Graph, source: Hashable, cutoff: float | None = None
) -> dict[Any, int]:
    """Return the distances from a node, as NetworkX does."""
    if (graph := _searched_from(G, source)) is None:
        return in_place("single_source_shortest_path_length")(G, source, cutoff)
    return bfs.lengths(graph, OUT, source, depth_for(cutoff))


@native(unless_bounded("cutoff", 2))
def single_target_shortest_path_length(
    G: nx.Graph, target: Hashable, cutoff: float | None = None
) -> dict[Any, int]:
    """Return the distances to a node, as NetworkX does."""
    if (graph := _searched_from(G, target)) is None:
        return in_place("single_target_shortest_path_length")(G, target, cutoff)
    return bfs.lengths(graph, IN, target, depth_for(cutoff))


@native(unless_bounded("cutoff", 2))
def single_source_shortest_path(
    G: nx.Graph, source: Hashable, cutoff: float | None = None
) -> dict[Any, list[Any]]:
    """Return the shortest paths from a node, as NetworkX does."""
    if (graph := _searched_from(G, source)) is None:
        return in_place("single_source_shortest_path")(G, source, cutoff)
    return bfs.paths(graph, OUT, source, depth_for(cutoff))


@native(unless_bounded("cutoff", 2))
def single_target_shortest_path(
    G: nx.Graph, target: Hashable, cutoff: float | None = None
) -> dict[Any, list[Any]]:
    """Return the shortest paths to a node, as NetworkX does."""
    if (graph := _searched_from(G, target)) is None:
        return in_place("single_target_shortest_path")(G, target, cutoff)
    return bfs.paths(graph, IN, target, depth_for(cutoff))


@native(slow_in_networkx)
def all_pairs_shortest_path_length(
    G: nx.Graph, cutoff: float | None = None
) -> Iterator[tuple[Any, dict[Any, int]]]:
    """Iterate over each node's distances, as NetworkX does."""
    single = partial(single_source_shortest_path_length, G, cutoff=cutoff)
    yield from all_lengths(G, None, single, shared=cutoff is None)


@native(slow_in_networkx)
def all_pairs_shortest_path(
    G: nx.Graph, cutoff: float | None = None
) -> Iterator[tuple[Any, dict[Any, list[Any]]]]:
    """Iterate over each node's shortest paths, as NetworkX does."""
    for node in G:
        yield node, single_source_shortest_path(G, node, cutoff)


def most_edges(cutoff: float | None) -> int:
    """The most edges that a path within `cutoff` can have, or -1."""
    if cutoff is None:
        return ANY_DEPTH
    if cutoff != cutoff:
        raise ValueError("cutoff is not a number")
    return -1 if cutoff < 0 else math.floor(min(cutoff, ANY_DEPTH))


def no_path(source: Hashable, target: Hashable, cutoff: float | None) -> Exception:
    within = "" if cutoff is None else f" within {cutoff}"
    return nx.NetworkXNoPath(f"No path between {source} and {target}{within}.")


@native(local, CUTOFF)
def bidirectional_shortest_path(
    G: nx.Graph, source: Hashable, target: Hashable, *, cutoff: float | None = None
) -> list[Any]:
    """Return a shortest path, as `networkx.bidirectional_shortest_path` does.

    Raises `networkx.NetworkXNoPath` if it has more than `cutoff` edges, without
    searching further than that.
    """
    graph, most = local_graph(G) or calling_graph(G), most_edges(cutoff)
    nodes = G if graph is None else graph
    if source not in nodes or target not in nodes:
        return in_place("bidirectional_shortest_path")(G, source, target)
    if most < 0:
        raise no_path(source, target, cutoff)
    if source is target or source == target:
        return [source]
    if graph is None:
        near = cutoff is None or target in single_source_shortest_path_length(
            G, source, most
        )
        path = (
            in_place("bidirectional_shortest_path")(G, source, target) if near else None
        )
    elif cutoff is not None and not graph.calls and (index := path_index(G, most)):
        path = connect(graph, index[0], index[1], source, target, most)
    else:
        path = bfs.between(graph, source, target, most)
    if path is None:
        raise no_path(source, target, cutoff)
    return path
