"""Triangles and clustering."""

from typing import Any

import networkx as nx
import numpy as np
from networkx.utils import not_implemented_for

from nx_succinct._networkx import in_place
from nx_succinct.algorithms import counting
from nx_succinct.algorithms.registry import native
from nx_succinct.algorithms.resuming import unedited
from nx_succinct.classes.ownership import own_handle

__all__ = ["clustering", "triangles"]


@native()
@not_implemented_for("directed")
def triangles(G: nx.Graph, nodes: Any = None) -> Any:
    """Return the number of triangles at each node, as NetworkX does."""
    adjacency = unedited(G)
    if adjacency is None or nodes is not None or G._embedded:
        return in_place("triangles")(G, nodes)
    return counting.by_node(adjacency.handle.dynamic, counting.triangles(adjacency)[0])


@native()
def clustering(G: nx.Graph, nodes: Any = None, weight: Any = None) -> Any:
    """Return each node's clustering coefficient, as NetworkX does."""
    handle = own_handle(G) if unedited(G) is not None else None
    if (
        handle is None
        or nodes is not None
        or weight is not None
        or G.is_multigraph()
        or G._embedded
    ):
        return in_place("clustering")(G, nodes, weight)
    closed, pairs = counting.triangles(G._adj)
    shares = (closed if G.is_directed() else 2 * closed) / np.maximum(pairs, 1)
    return counting.by_node(handle.dynamic, shares, whole_zeros=True)
