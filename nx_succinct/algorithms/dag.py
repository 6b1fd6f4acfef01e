"""Topological orders, ancestors and descendants."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain
from typing import Any

import networkx as nx
from networkx.utils import not_implemented_for

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.components import flooding
from nx_succinct.algorithms.generations import generations, longest_path
from nx_succinct.algorithms.registry import lazy, local, native
from nx_succinct.classes.opening import local_graph, whole_graph
from nx_succinct.kernel.compiled import Resumable, Unsupported
from nx_succinct.store.lists import IN, OUT

__all__ = [
    "ancestors",
    "dag_longest_path",
    "descendants",
    "topological_generations",
    "topological_sort",
]


@native(lazy)
def topological_generations(G: nx.Graph) -> Iterator[list[Any]]:
    """Iterate over the generations of an acyclic graph, as NetworkX does."""
    graph = whole_graph(G) if G.is_directed() else None
    usual = partial(in_place("topological_generations"), G)
    if graph is None:
        yield from usual()
        return
    cycle = nx.NetworkXUnfeasible(
        "Graph contains a cycle or graph changed during iteration"
    )
    yield from Resumable(graph, generations(graph, cycle), usual)


@native(lazy)
def topological_sort(G: nx.Graph) -> Iterator[Any]:
    """Iterate over the nodes so that each arc points forwards, as NetworkX does."""
    yield from chain.from_iterable(topological_generations(G))


@native()
@not_implemented_for("undirected")
def dag_longest_path(
    G: nx.Graph, weight: Any = "weight", default_weight: Any = 1, topo_order: Any = None
) -> list[Any]:
    """Return a longest path of an acyclic graph, as NetworkX does."""
    with suppress(Unsupported):
        usual = topo_order is None and type(default_weight) in (int, float)
        graph = whole_graph(G, (weight, False, default_weight)) if usual else None
        if graph is None or graph.multigraph or not graph.count:
            raise Unsupported
        return longest_path(graph, topological_sort(G))
    return in_place("dag_longest_path")(G, weight, default_weight, topo_order)


@native(local)
def descendants(G: nx.Graph, source: Hashable) -> set[Any]:
    """Return the other nodes to which a node has a path, as NetworkX does."""
    graph = local_graph(G)
    if graph is None or source not in graph:
        return in_place("descendants")(G, source)
    return flooding.reached(graph, OUT, source)


@native(local)
def ancestors(G: nx.Graph, source: Hashable) -> set[Any]:
    """Return the other nodes that have a path to a node, as NetworkX does."""
    graph = local_graph(G)
    if graph is None or source not in graph:
        return in_place("ancestors")(G, source)
    return flooding.reached(graph, IN, source)
