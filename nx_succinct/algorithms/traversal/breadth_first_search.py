"""Breadth-first search."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import partial
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.registry import lazy, local, native
from nx_succinct.algorithms.traversal import bfs
from nx_succinct.algorithms.traversal.depths import depth_for, is_depth
from nx_succinct.classes.graph import SuccinctDiGraph
from nx_succinct.classes.opening import calling_graph, local_graph
from nx_succinct.kernel.compiled import Resumable

__all__ = ["bfs_edges", "bfs_layers", "bfs_tree", "descendants_at_distance"]


@native(lazy)
def bfs_edges(
    G: nx.Graph,
    source: Hashable,
    reverse: bool = False,
    depth_limit: float | None = None,
    sort_neighbors: Callable[[Iterator[Any]], Iterable[Any]] | None = None,
) -> Iterator[tuple[Any, Any]]:
    """Iterate over the edges of a breadth-first search, as NetworkX does."""
    usual = partial(
        in_place("bfs_edges"), G, source, reverse, depth_limit, sort_neighbors
    )
    if sort_neighbors is not None or not is_depth(depth_limit):
        yield from usual()
    elif (graph := local_graph(G)) and source in graph:
        edges = bfs.edges(graph, reverse, source, depth_for(depth_limit))
        yield from Resumable(graph, edges, usual)
    elif not graph and (graph := calling_graph(G, by_methods=True)):
        depth = depth_for(len(G) if depth_limit is None else depth_limit)
        yield from bfs.edges(graph.whole(), reverse, source, depth)
    else:
        yield from usual()


@native(local)
def bfs_tree(
    G: nx.Graph,
    source: Hashable,
    reverse: bool = False,
    depth_limit: float | None = None,
    sort_neighbors: Callable[[Iterator[Any]], Iterable[Any]] | None = None,
) -> nx.DiGraph:
    """Return the tree of a breadth-first search, as NetworkX does."""
    tree = SuccinctDiGraph()
    tree.add_node(source)
    tree.add_edges_from(bfs_edges(G, source, reverse, depth_limit, sort_neighbors))
    return tree


@native(lazy)
def bfs_layers(G: nx.Graph, sources: Any) -> Iterator[list[Any]]:
    """Iterate over the layers of a breadth-first search, as NetworkX does."""
    graph = local_graph(G)
    if graph is None:
        yield from in_place("bfs_layers")(G, sources)
        return
    first = list({sources} if sources in graph else set(sources))
    for source in first:
        if source not in graph:
            raise nx.NetworkXError(f"The node {source} is not in the graph.")
    stopped = (yield from bfs.layers(graph, first)) if first else None
    if stopped is None:
        return
    layer, seen = stopped
    while layer := [*dict.fromkeys(w for v in layer for w in G[v] if w not in seen)]:
        seen.update(layer)
        yield layer


@native(local)
def descendants_at_distance(G: nx.Graph, source: Hashable, distance: int) -> set[Any]:
    """Return the nodes at a distance, as NetworkX does."""
    graph = local_graph(G)
    if (
        graph is None
        or source not in graph
        or type(distance) is not int
        or distance < 1
    ):
        return in_place("descendants_at_distance")(G, source, distance)
    return set(bfs.layer_at(graph, source, depth_for(distance)))
