"""Breadth-first search."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.registry import lazy, local, native, stored
from nx_succinct.algorithms.resuming import resumable, unedited
from nx_succinct.algorithms.traversal import kernels
from nx_succinct.algorithms.traversal.bfs import depth_for, is_depth

__all__ = ["bfs_edges", "bfs_layers", "descendants_at_distance"]


@native(lazy)
def bfs_edges(
    G: nx.Graph,
    source: Hashable,
    reverse: bool = False,
    depth_limit: float | None = None,
    sort_neighbors: Callable[[Iterator[Any]], Iterable[Any]] | None = None,
) -> Iterator[tuple[Any, Any]]:
    """Iterate over the edges of a breadth-first search, as NetworkX does."""

    def usual(G: Any) -> Iterator[tuple[Any, Any]]:
        return in_place("bfs_edges")(G, source, reverse, depth_limit, sort_neighbors)

    adjacency = unedited(G, reverse)
    if (
        adjacency is None
        or sort_neighbors is not None
        or source not in G
        or not is_depth(depth_limit)
    ):
        yield from usual(G)
    else:
        yield from resumable(
            G, kernels.edges(adjacency, source, depth_for(depth_limit)), usual
        )


@native(lazy)
def bfs_layers(G: nx.Graph, sources: Any) -> Iterator[list[Any]]:
    """Iterate over the layers of a breadth-first search, as NetworkX does."""
    adjacency = stored(G)
    if adjacency is None:
        yield from in_place("bfs_layers")(G, sources)
        return
    first = list({sources} if sources in G else set(sources))
    for source in first:
        if source not in G:
            raise nx.NetworkXError(f"The node {source} is not in the graph.")
    stopped = (yield from kernels.layers(adjacency, first)) if first else None
    if stopped is None:
        return
    layer, seen = stopped
    while layer := [*dict.fromkeys(w for v in layer for w in G[v] if w not in seen)]:
        seen.update(layer)
        yield layer


@native(local)
def descendants_at_distance(G: nx.Graph, source: Hashable, distance: int) -> set[Any]:
    """Return the nodes at a distance, as NetworkX does."""
    adjacency = stored(G)
    if (
        adjacency is None
        or source not in G
        or type(distance) is not int
        or distance < 1
    ):
        return in_place("descendants_at_distance")(G, source, distance)
    return set(kernels.layer_at(adjacency, source, depth_for(distance)))
