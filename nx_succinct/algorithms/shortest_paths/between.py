"""A route between two nodes: from the index if there is one, and else by a search that counts
towards building it."""

from collections.abc import Hashable
from typing import Any

import networkx as nx

from nx_succinct.algorithms.indexes.routes import CAP, Account, routes_of
from nx_succinct.algorithms.routing.compiled import Metric, Undecided, reach, route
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
    account, metric, ends = _look_up(G, graph, weight, source, target)
    if account and metric:
        try:
            found = route(
                metric, graph, *ends, cutoff, True, with_path, False, account.asked
            )
        except Undecided:
            pass
        else:
            if (
                found and with_path
            ):  # the caller's own objects, which may only equal the graph's
                found[1][0], found[1][-1] = source, target
            return found
    found = dijkstra.search(graph, [source], target, cutoff, with_path)
    _count(G, graph, weight)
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
    account, metric, ends = _look_up(G, graph, weight, source, target)
    if account and metric:
        try:
            found = route(
                metric, graph, *ends, None, with_length, True, True, account.asked
            )
        except Undecided:
            return dijkstra.bidirectional(
                graph, source, target, rows=account.rows(graph)
            )
        if found:
            path = found[1]
            path[0] = source
            if len(path) > 2:  # or the searches have met at the graph's own
                path[-1] = target
        return found
    found = dijkstra.bidirectional(graph, source, target)
    _count(G, graph, weight)
    return found


def _look_up(
    G: nx.Graph, graph: Graph, weight: Any, source: Hashable, target: Hashable
) -> tuple[Account | None, Metric | None, tuple[int, int]]:
    routes = routes_of(G, graph, False)
    account = routes and routes.accounts.get(weight)
    if (
        not routes
        or not account
        or not (account.asked or CAP.value)
        or target not in graph
    ):
        return None, None, (0, 0)
    s, t = graph.vertices_of((source, target))
    worth = reach(routes.tree, s, t) // NODES_PER_ROW if routes.tree else 0
    return account, routes.metric(graph, account, worth), (s, t)


def _count(G: nx.Graph, graph: Graph, weight: Any) -> None:
    if graph.spent > LOCAL and (routes := routes_of(G, graph, True)):
        routes.account(weight).credit += graph.spent
