"""Depth-first search."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import partial
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.registry import lazy, local, native
from nx_succinct.algorithms.traversal.depths import depth_for, is_depth
from nx_succinct.algorithms.traversal.dfs import orders
from nx_succinct.classes.graph import SuccinctDiGraph
from nx_succinct.classes.opening import calling_graph, local_graph
from nx_succinct.kernel.compiled import Resumable

__all__ = ["dfs_edges", "dfs_postorder_nodes", "dfs_preorder_nodes", "dfs_tree"]


def _search(
    name: str,
    report: str,
    G: nx.Graph,
    source: Any,
    depth_limit: Any,
    sort_neighbors: Any,
) -> Iterator[Any]:
    usual = partial(
        in_place(name), G, source, depth_limit, sort_neighbors=sort_neighbors
    )
    if sort_neighbors is not None or not is_depth(depth_limit):
        return usual()
    if (graph := local_graph(G)) and (source is None or source in graph):
        items = orders(graph, report, source, depth_for(depth_limit))
        return Resumable(graph, items, usual)
    if not graph and (graph := calling_graph(G, by_methods=True)):
        depth = depth_for(len(G) if depth_limit is None else depth_limit)
        return orders(graph, report, source, depth)
    return usual()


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


@native(local)
def dfs_tree(
    G: nx.Graph,
    source: Hashable | None = None,
    depth_limit: float | None = None,
    *,
    sort_neighbors: Callable[[Iterator[Any]], Iterable[Any]] | None = None,
) -> nx.DiGraph:
    """Return the tree of a depth-first search, as NetworkX does."""
    tree = SuccinctDiGraph()
    if source is None:
        tree.add_nodes_from(G)
    else:
        tree.add_node(source)
    tree.add_edges_from(
        dfs_edges(G, source, depth_limit, sort_neighbors=sort_neighbors)
    )
    return tree
