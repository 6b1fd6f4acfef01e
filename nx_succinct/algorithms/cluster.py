"""Triangles and clustering."""

from typing import Any

import networkx as nx
import numpy as np
from networkx.utils import not_implemented_for

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.registry import native
from nx_succinct.algorithms.triangle_count import count_transitive, count_triangles
from nx_succinct.classes.opening import whole_graph

__all__ = ["clustering", "transitivity", "triangles"]


@native()
@not_implemented_for("directed")
def triangles(G: nx.Graph, nodes: Any = None) -> Any:
    """Return the number of triangles at each node, as NetworkX does."""
    graph = whole_graph(G) if nodes is None else None
    if graph is None:
        return in_place("triangles")(G, nodes)
    return graph.node_dict(count_triangles(graph)[0])


@native()
def clustering(G: nx.Graph, nodes: Any = None, weight: Any = None) -> Any:
    """Return each node's clustering coefficient, as NetworkX does."""
    simple = nodes is None and weight is None and not G.is_multigraph()
    graph = whole_graph(G) if simple else None
    if graph is None:
        return in_place("clustering")(G, nodes, weight)
    closed, pairs = count_triangles(graph)
    shares = (closed if G.is_directed() else 2 * closed) / np.maximum(pairs, 1)
    return graph.node_dict(shares, whole_zeros=True)


@native()
def transitivity(G: nx.Graph) -> float:
    """Return the share of pairs of neighbours that are joined, as NetworkX does."""
    graph = None if G.is_multigraph() else whole_graph(G)
    if graph is None:
        return in_place("transitivity")(G)
    closed, pairs = count_transitive(graph)
    return closed and closed / pairs
