"""The entry points for shortest paths, with a `cutoff` that NetworkX's lack."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.adapters.opening import least
from nx_succinct.algorithms.parallel import Searches
from nx_succinct.algorithms.registry import local, native, slow_in_networkx
from nx_succinct.algorithms.shortest_paths.predecessors import TiedDijkstra
from nx_succinct.algorithms.shortest_paths.unweighted import (
    CUTOFF,
    bidirectional_shortest_path,
    most_edges,
    no_path,
    single_source_shortest_path,
    single_source_shortest_path_length,
)
from nx_succinct.algorithms.shortest_paths.weighted import (
    bidirectional,
    dijkstra_path_length,
    length_within,
)
from nx_succinct.classes.opening import searched_graph
from nx_succinct.kernel.compiled import Unsupported

__all__ = [
    "all_shortest_paths",
    "average_shortest_path_length",
    "has_path",
    "shortest_path",
    "shortest_path_length",
]

METHODS = ("dijkstra", "bellman-ford")


@native(local, CUTOFF)
def has_path(
    G: nx.Graph, source: Hashable, target: Hashable, *, cutoff: float | None = None
) -> bool:
    """Return True if there is a path, of at most `cutoff` edges if that is given."""
    try:
        shortest_path(G, source, target, cutoff=cutoff)
    except nx.NetworkXNoPath:
        return False
    return True


@native(local, CUTOFF)
def shortest_path(
    G: nx.Graph,
    source: Hashable | None = None,
    target: Hashable | None = None,
    weight: Any = None,
    method: str = "dijkstra",
    *,
    cutoff: float | None = None,
) -> Any:
    """Return shortest paths, as `networkx.shortest_path` does.

    Parameters
    ----------
    G, source, target, weight, method
        As in NetworkX.
    cutoff : number, optional
        The greatest length, in edges or by `weight`. Longer paths are left out, and
        the search goes no further.

    Raises
    ------
    networkx.NetworkXNoPath
        If `source` and `target` are given, and no path within `cutoff` joins them.

    Examples
    --------
    >>> S = nxs.from_networkx(nx.path_graph(9))
    >>> nx.shortest_path(S, 0, 3, cutoff=3)
    [0, 1, 2, 3]
    >>> nx.shortest_path(S, 0, 4, cutoff=3)
    Traceback (most recent call last):
    networkx.exception.NetworkXNoPath: No path between 0 and 4 within 3.
    """
    pair = source is not None and target is not None
    if pair and weight is None and method in METHODS:
        return bidirectional_shortest_path(G, source, target, cutoff=cutoff)
    if pair and cutoff is not None and method in METHODS:
        shortest_path_length(G, source, target, weight, method, cutoff=cutoff)
    if pair and method == "dijkstra":
        return bidirectional(G, source, target, weight, False)[1]
    if pair or cutoff is None or method not in METHODS:
        return in_place("shortest_path")(G, source, target, weight, method)
    if source is not None:
        return _within(G, source, weight, method, cutoff, paths=True)
    if target is not None:
        found = _within(_reversed(G), target, weight, method, cutoff, paths=True)
        return {node: path[::-1] for node, path in found.items()}
    return ((n, _within(G, n, weight, method, cutoff, paths=True)) for n in G)


@native(local, CUTOFF)
def shortest_path_length(
    G: nx.Graph,
    source: Hashable | None = None,
    target: Hashable | None = None,
    weight: Any = None,
    method: str = "dijkstra",
    *,
    cutoff: float | None = None,
) -> Any:
    """Return path lengths, as `networkx.shortest_path_length` does.

    `cutoff` is as in `shortest_path`.
    """
    pair = source is not None and target is not None
    if pair and weight is None and method in METHODS:
        return len(bidirectional_shortest_path(G, source, target, cutoff=cutoff)) - 1
    if pair and cutoff is None and method == "dijkstra":
        return dijkstra_path_length(G, source, target, weight)
    if cutoff is None or method not in METHODS:
        return in_place("shortest_path_length")(G, source, target, weight, method)
    if source is None and target is None:
        return ((n, _within(G, n, weight, method, cutoff, paths=False)) for n in G)
    if source is None:
        return _within(_reversed(G), target, weight, method, cutoff, paths=False)
    if pair and method == "dijkstra":
        most_edges(cutoff)  # which checks it
        with suppress(Unsupported):
            if (length := length_within(G, source, target, weight, cutoff)) is None:
                raise no_path(source, target, cutoff)
            return length
    lengths = _within(G, source, weight, method, cutoff, paths=False)
    if not pair:
        return lengths
    if target not in G:
        raise nx.NodeNotFound(f"Target {target} is not in G")
    if target not in lengths:
        raise no_path(source, target, cutoff)
    return lengths[target]


@native()
def all_shortest_paths(
    G: nx.Graph,
    source: Hashable,
    target: Hashable,
    weight: Any = None,
    method: str = "dijkstra",
) -> Iterator[list[Any]]:
    """Iterate over all shortest simple paths between two nodes, as NetworkX does."""
    with suppress(Unsupported):
        if weight is None or method == "dijkstra":
            graph = searched_graph(G, least(weight), source, target)
            search = TiedDijkstra(graph, source, None, target)
            if search.returns_to_source:
                raise Unsupported  # NetworkX repeats paths then, each version in its way
            graph.handle.tell_of_change(search)
            return search.paths_to(target)
    return in_place("all_shortest_paths")(G, source, target, weight, method)


@native(slow_in_networkx)
def average_shortest_path_length(
    G: nx.Graph, weight: Any = None, method: str | None = None
) -> Any:
    """Return the mean distance over all pairs: NetworkX's, on a large graph up to rounding."""
    with suppress(Unsupported):
        if method not in (None, "unweighted", "dijkstra"):
            raise Unsupported
        unweighted = method == "unweighted" or (method is None and weight is None)
        weighting = None if unweighted else (weight, False)
        searches = Searches(G, weighting, ordered=not unweighted)
        count = searches.graph.count
        connected = nx.is_strongly_connected if G.is_directed() else nx.is_connected
        if count > 1 and connected(G):
            return sum(searches.run("total", None)) / (count * (count - 1))
    return in_place("average_shortest_path_length")(G, weight, method)


def _reversed(G: nx.Graph) -> nx.Graph:
    return G.reverse(copy=False) if G.is_directed() else G


def _within(
    G: nx.Graph, source: Hashable, weight: Any, method: str, cutoff: float, paths: bool
) -> dict[Any, Any]:
    """The paths or lengths from `source` that are no longer than `cutoff`."""
    most = most_edges(cutoff)
    if weight is None:
        search = (
            single_source_shortest_path if paths else single_source_shortest_path_length
        )
        found: dict[Any, Any] = search(G, source, most)
        return found if most >= 0 else {}
    if method == "bellman-ford":
        lengths, found = nx.single_source_bellman_ford(G, source, weight=weight)
    elif paths:
        lengths, found = nx.single_source_dijkstra(G, source, None, cutoff, weight)
    else:
        lengths = nx.single_source_dijkstra_path_length(G, source, cutoff, weight)
    wanted = found if paths else lengths
    return {node: value for node, value in wanted.items() if lengths[node] <= cutoff}
