"""Depth-first search."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.registry import lazy, native
from nx_succinct.algorithms.resuming import resumable, unedited
from nx_succinct.algorithms.traversal.bfs import depth_for, is_depth
from nx_succinct.algorithms.traversal.dfs import orders

__all__ = ["dfs_edges", "dfs_postorder_nodes", "dfs_preorder_nodes"]


def _search(
    name: str,
    report: str,
    G: nx.Graph,
    source: Any,
    depth_limit: Any,
    sort_neighbors: Any,
) -> Iterator[Any]:
    def usual(G: Any) -> Iterator[Any]:
        return in_place(name)(G, source, depth_limit, sort_neighbors=sort_neighbors)

    adjacency = unedited(G)
    if (
        adjacency is None
        or sort_neighbors is not None
        or not is_depth(depth_limit)
        or not (source is None or source in G)
    ):
        return usual(G)
    deepest = depth_for(len(G) if depth_limit is None else depth_limit)
    return resumable(G, orders(adjacency, report, source, deepest), usual)


@native(lazy)
def dfs_edges(
    G: nx.Graph,
    source: Hashable | None = None,
    depth_limit: float | None = None,
    *,
    sort_neighbors: Callable[[Iterator[Any]], Iterable[Any]] | None = None,
) -> Iterator[Any]:
    """Iterate over the edges of a depth-first search, as NetworkX does."""
    yield from _search("dfs_edges", "edges", G, source, depth_limit, sort_neighbors)


@native(lazy)
def dfs_preorder_nodes(
    G: nx.Graph,
    source: Hashable | None = None,
    depth_limit: float | None = None,
    *,
    sort_neighbors: Callable[[Iterator[Any]], Iterable[Any]] | None = None,
) -> Iterator[Any]:
    """Iterate over the nodes as a depth-first search enters them, as NetworkX does."""
    yield from _search(
        "dfs_preorder_nodes", "preorder", G, source, depth_limit, sort_neighbors
    )


@native(lazy)
def dfs_postorder_nodes(
    G: nx.Graph,
    source: Hashable | None = None,
    depth_limit: float | None = None,
    *,
    sort_neighbors: Callable[[Iterator[Any]], Iterable[Any]] | None = None,
) -> Iterator[Any]:
    """Iterate over the nodes as a depth-first search leaves them, as NetworkX does."""
    yield from _search(
        "dfs_postorder_nodes", "postorder", G, source, depth_limit, sort_neighbors
    )
