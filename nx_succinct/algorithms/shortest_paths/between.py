"""A route between two nodes: from the index, or else by a search that counts towards one."""

from collections.abc import Hashable
from typing import Any

import networkx as nx

from nx_succinct.algorithms.indexes.accounts import Account
from nx_succinct.algorithms.indexes.routes import routes_of
from nx_succinct.algorithms.routing.compiled import Metric, Undecided, locate, route
from nx_succinct.algorithms.shortest_paths import dijkstra
from nx_succinct.kernel.compiled import Graph

__all__ = ["from_both_ends", "from_source"]

LOCAL = 64  # rows; a search of fewer is as quick as the index
NODES_PER_ROW = 4  # of the least part that has both ends


def from_source(
    G: nx.Graph,
    graph: Graph,
    weight: Any,
    source: Hashable,
    target: Hashable,
    cutoff: Any,
    with_path: bool,
) -> tuple[Any, Any] | None:
    """The length and path of NetworkX's plain search between two different nodes, or None."""
    if not (indexed := _look_up(G, graph, weight, source, target)):
        found = dijkstra.search(graph, [source], target, cutoff, with_path)
        _count(G, graph, weight)
        return found
    account, metric, s, t = indexed
    try:
        found = route(
            metric, graph, s, t, cutoff, True, with_path, False, account.asked
        )
    except Undecided:
        ties = account.ties(graph)
        found = dijkstra.search(graph, [source], target, cutoff, with_path, ties.rows)
        ties.count(graph)
        return found
    if found and with_path:
        # The caller's own objects, which may only equal the graph's.
        found[1][0], found[1][-1] = source, target
    return found


def from_both_ends(
    G: nx.Graph,
    graph: Graph,
    weight: Any,
    source: Hashable,
    target: Hashable,
    with_length: bool,
) -> tuple[Any, Any] | None:
    """Those of its bidirectional search."""
    if not (indexed := _look_up(G, graph, weight, source, target)):
        found = dijkstra.bidirectional(graph, source, target)
        _count(G, graph, weight)
        return found
    account, metric, s, t = indexed
    try:
        found = route(metric, graph, s, t, None, with_length, True, True, account.asked)
    except Undecided:
        ties = account.ties(graph)
        found = dijkstra.bidirectional(graph, source, target, rows=ties.rows)
        ties.count(graph)
        return found
    if found:
        path = found[1]
        path[0] = source
        if len(path) > 2:  # or the two have met at the graph's own target
            path[-1] = target
    return found


def _look_up(
    G: nx.Graph, graph: Graph, weight: Any, source: Hashable, target: Hashable
) -> tuple[Account, Metric, int, int] | None:
    if (
        (routes := routes_of(G, graph, False))
        and (account := routes.accounts.get(weight))
        and (ends := locate(routes.tree, graph, source, target))
        and (metric := routes.metric(graph, account, ends[2] // NODES_PER_ROW))
    ):
        return account, metric, ends[0], ends[1]
    return None


def _count(G: nx.Graph, graph: Graph, weight: Any) -> None:
    if graph.spent > LOCAL and (routes := routes_of(G, graph, True)):
        routes.account(weight).credit += graph.spent
