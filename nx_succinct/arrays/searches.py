"""Distances, reach and components."""

import math
from typing import Any

import networkx as nx
import numpy as np
from bitarray import bitarray
from networkx.utils import UnionFind
from numpy.typing import NDArray

from nx_succinct.algorithms.components import union_find
from nx_succinct.arrays import order, reach
from nx_succinct.arrays.arguments import as_cutoff
from nx_succinct.arrays.lengths import general_search, length_of
from nx_succinct.arrays.naming import Naming, given_nodes
from nx_succinct.arrays.opening import RUN, Opened, open_whole
from nx_succinct.arrays.ordering import Ordering
from nx_succinct.compression.arrays import Ids

__all__ = ["component_labels", "distances", "within"]


def distances(
    S: nx.Graph, sources: Any, *, weight: Any = None, cutoff: float | None = None
) -> NDArray[np.float64]:
    """Return each node's distance from the nearest source, along the edges' directions.

    That is what `scipy.sparse.csgraph.dijkstra` gives with ``min_only=True``.

    Parameters
    ----------
    S : graph
    sources : array or iterable of nodes, or one node
    weight : hashable or function, optional
        The edge attribute to add up, or a function as in NetworkX. An edge without it
        weighs 1, one with None or infinity leads nowhere, and of parallel edges the
        lightest counts. By default the edges are counted.
    cutoff : number, optional
        The greatest distance to look for.

    Returns
    -------
    ndarray of float64
        In the order of ``S.nodes``, with ``inf`` for a node that is out of reach.

    Raises
    ------
    networkx.NodeNotFound
        For a source that is not in the graph.
    ValueError
        If the cutoff, or a weight that the search meets, is negative or NaN.
    TypeError
        If one of them is no number.

    Examples
    --------
    >>> S = nxs.from_edges([[0, 1], [1, 2]], num_nodes=4, edge_attrs={"km": [2, 0.5]})
    >>> nxs.arrays.distances(S, 0, weight="km")
    array([0. , 2. , 2.5, inf])
    """
    opened, limit = open_whole(S, weight), as_cutoff(cutoff)
    if opened is None:
        return _general_distances(S, sources, weight, limit)
    graph, starts = opened.graph, Naming(S, opened).given(sources, "sources")[0]
    if not graph.unit:
        vertices, lengths = reach.by_weight(graph, starts, limit, length_of(opened))
        found = np.full(graph.count, np.inf)
        return Ordering(opened).put(found, vertices, lengths, np.inf)
    return _by_hops(opened, starts, limit)


def within(
    S: nx.Graph, sources: Any, cutoff: float | None, *, weight: Any = None
) -> bitarray:
    """Return which nodes are at most `cutoff` from a source.

    It takes what `distances` does, and raises likewise.

    Returns
    -------
    bitarray
        A bit for each node, in the order of ``S.nodes``. `subgraph` takes it.

    Examples
    --------
    >>> nxs.arrays.within(nxs.from_networkx(nx.path_graph(6)), [0, 5], 1)
    bitarray('110011')
    """
    opened, limit = open_whole(S, weight), as_cutoff(cutoff)
    if opened is None:
        flags = np.isfinite(_general_distances(S, sources, weight, limit))
    else:
        graph, starts = opened.graph, Naming(S, opened).given(sources, "sources")[0]
        if graph.unit:
            queue = np.empty(graph.count, np.uint32)
            reached = reach.by_hops(graph, starts, limit, queue, None)
        else:
            reached = reach.by_weight(graph, starts, limit, length_of(opened))[0]
        flags = Ordering(opened).put(np.zeros(graph.count, bool), reached, True, False)
    bits = bitarray()
    bits.pack(flags.tobytes())
    return bits


def component_labels(S: nx.Graph) -> NDArray[np.int32]:
    """Return each node's connected component, or in a directed graph its weak one.

    Returns
    -------
    ndarray of int32
        In the order of ``S.nodes``. The components are numbered from 0, in the order of
        their first nodes.

    Examples
    --------
    >>> nxs.arrays.component_labels(nxs.from_edges([[0, 3], [1, 2]], num_nodes=5))
    array([0, 1, 1, 0, 2], dtype=int32)
    """
    opened = open_whole(S)
    if opened is None or not opened.graph.consistent:
        sets, numbers = UnionFind(), dict[Any, int]()
        for u, v in S.edges():
            sets.union(u, v)
        return np.fromiter(
            (numbers.setdefault(sets[v], len(numbers)) for v in S), np.int32
        )
    graph = opened.graph
    labels = np.zeros(graph.count, np.uint32)
    Ordering(opened).fill(labels, union_find.roots(graph).take)
    order.number_as_they_come(labels, graph.size)
    return labels.view(np.int32)


def _by_hops(opened: Opened, starts: Ids, limit: float) -> NDArray[np.float64]:
    """The halves of the result serve as the queue and the layers, which are half as wide."""
    graph = opened.graph
    found = np.zeros(graph.count)
    low, high = found.view(np.uint32).reshape(2, graph.count)
    layers = high if graph.size == graph.count else np.zeros(graph.size, np.uint32)
    reach.by_hops(graph, starts, limit, low, layers)
    Ordering(opened).fill(low, layers.take)
    for first in reversed(
        range(0, graph.count, RUN)
    ):  # so it overwrites only what is done
        run = slice(first, first + RUN)
        found[run] = np.where(low[run], low[run] - 1.0, np.inf)
    return found


def _general_distances(
    S: nx.Graph, sources: Any, weight: Any, limit: float
) -> NDArray[np.float64]:
    starts = given_nodes(S, sources, "sources")[0].tolist()
    found = general_search(S, starts, weight, limit)
    return np.fromiter((found.get(node, math.inf) for node in S), np.float64)
