"""Minimum spanning trees."""

from contextlib import suppress
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.registry import native
from nx_succinct.algorithms.tree.kruskal import spanning_forest
from nx_succinct.classes.deriving import fill
from nx_succinct.classes.graph import SuccinctGraph, compacted
from nx_succinct.classes.inventory import Inventory, list_nodes
from nx_succinct.classes.opening import whole_graph
from nx_succinct.kernel.compiled import Graph, Unsupported

__all__ = ["minimum_spanning_tree"]


@native()
def minimum_spanning_tree(
    G: nx.Graph,
    weight: Any = "weight",
    algorithm: str = "kruskal",
    ignore_nan: bool = False,
) -> nx.Graph:
    """Return the minimum spanning forest that NetworkX does, compressed."""
    if type(G) is SuccinctGraph and algorithm == "kruskal":
        graph = whole_graph(G, (weight, False))
        if graph is not None:
            with suppress(Unsupported):
                return _kruskal(G, graph)
    return compacted(
        in_place("minimum_spanning_tree")(G, weight, algorithm, ignore_nan), G
    )


def _kruskal(G: SuccinctGraph, graph: Graph) -> SuccinctGraph:
    vertices = graph.vertices()
    edges = spanning_forest(graph, vertices)
    ends = edges["source"].copy(), edges["target"].copy()
    nodes, tree = list_nodes(graph, vertices), SuccinctGraph()
    tree.graph.update(G.graph)
    fill(
        tree,
        [Inventory(graph.handle.dynamic, *nodes, ends, edges["link"].copy(), None)],
    )
    return tree
