"""Breadth-first search."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import islice
from typing import Any

import networkx as nx

from nx_succinct.algorithms.registry import (
    in_place,
    local,
    native,
    stored,
    unless_bounded,
)
from nx_succinct.algorithms.traversal import kernels
from nx_succinct.algorithms.traversal.search import depth_for
from nx_succinct.classes.adjacency import RESIZED, Adjacency
from nx_succinct.classes.content import Content, Core
from nx_succinct.classes.edits import Edits
from nx_succinct.classes.records import Records

__all__ = ["bfs_edges", "bfs_layers", "descendants_at_distance"]


@native(unless_bounded("depth_limit", 3))
def bfs_edges(
    G: nx.Graph,
    source: Hashable,
    reverse: bool = False,
    depth_limit: float | None = None,
    sort_neighbors: Callable[[Iterator[Any]], Iterable[Any]] | None = None,
) -> Iterator[tuple[Any, Any]]:
    """Iterate over the edges of a breadth-first search, as NetworkX does."""
    adjacency = stored(G, reverse)
    if (
        adjacency is None
        or adjacency.core.content.edits.changed
        or sort_neighbors is not None
        or source not in G
    ):
        yield from in_place("bfs_edges")(
            G, source, reverse, depth_limit, sort_neighbors
        )
        return
    frozen = adjacency.core.content.frozen
    done = yield from kernels.edges(adjacency, source, depth_for(depth_limit))
    if done is not None:
        before = Content(
            Edits(frozen), Records(frozen.topology.size), Records(frozen.edges)
        )
        old = Adjacency(Core(before), adjacency.side)
        successors = G.predecessors if reverse and G.is_directed() else G.neighbors
        yield from _go_on(old, adjacency, successors, source, depth_limit, done)


def _go_on(
    old: Adjacency,
    new: Adjacency,
    successors: Callable[[Any], Iterator[Any]],
    source: Hashable,
    depth_limit: float | None,
    done: int,
) -> Iterator[tuple[Any, Any]]:
    """Bring NetworkX's search to where ours was when the graph changed, and go on."""
    replaying = True

    def opened_before(node: Hashable) -> Iterator[Any]:
        row = old[node]
        for neighbor in (*row, None):
            if not replaying and node in new and len(new[node]) != len(row):
                raise RuntimeError(RESIZED)
            if neighbor is not None and (replaying or neighbor in new):
                yield neighbor

    def neighbors(node: Hashable) -> Iterator[Any]:
        return opened_before(node) if replaying else successors(node)

    search = in_place("generic_bfs_edges")(old, source, neighbors, depth_limit)
    for _ in islice(search, done):
        pass
    replaying = False
    yield from search


@native()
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
