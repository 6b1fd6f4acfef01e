"""Accessibility: what is near each node."""

from collections.abc import Hashable
from numbers import Integral
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_succinct.arrays import reach
from nx_succinct.arrays.arguments import as_cutoff, is_number
from nx_succinct.arrays.attributes import node_values
from nx_succinct.arrays.lengths import general_search, length_of, survey
from nx_succinct.arrays.naming import Naming, given_nodes
from nx_succinct.arrays.opening import open_whole
from nx_succinct.arrays.ordering import Ordering

__all__ = ["nearest_places", "sums_within"]

MOST_SOURCES, TASK_WORK = 1024, 1 << 24  # of one task; its rows, if all are in reach


def nearest_places(
    S: nx.Graph,
    places: Any,
    k: int = 1,
    weight: Any = "weight",
    *,
    cutoff: float | None = None,
) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """Return how far each node is from its k nearest places, and which those are.

    The way leads from the node to the place. One search serves all nodes, and needs no index.

    Parameters
    ----------
    S : graph
    places : array or iterable of nodes, or one node
        A node that is given twice counts as two places.
    k : int, default 1
    weight : hashable or function, default "weight"
        As in `distances`. With None the edges are counted.
    cutoff : number, optional
        The greatest distance to look for.

    Returns
    -------
    distances : ndarray of float64
        With a row for each node, in the order of ``S.nodes``, and k columns from the nearest
        on. It has ``inf`` where fewer places are in reach.
    indices : ndarray of int64
        Likewise: the indices in `places`, or -1. Of equally near places the first comes first.

    Examples
    --------
    >>> S = nxs.from_networkx(nx.path_graph(4))
    >>> distances, indices = nxs.arrays.nearest_places(S, [0, 3])
    >>> distances[:, 0], indices[:, 0]
    (array([0., 1., 1., 0.]), array([0, 0, 1, 1]))
    """
    if not isinstance(k, Integral):
        raise TypeError(f"k must be a number of places, not {k!r:.40}")
    if k < 1:
        raise ValueError(f"k must be 1 or more, not {k}")
    opened, limit = open_whole(S, weight), as_cutoff(cutoff)
    distances, indices = (
        np.full((len(S), k), np.inf),
        np.full((len(S), k), -1, np.int64),
    )
    if opened is None:
        for j, place in enumerate(given_nodes(S, places, "places")[0].tolist()):
            found = general_search(S, [place], weight, limit, backwards=True)
            far = np.fromiter((found.get(node, np.inf) for node in S), np.float64)
            both = np.column_stack([distances, far])
            order = np.argsort(both, kind="stable")[:, :k]
            distances = np.take_along_axis(both, order, 1)
            both = np.column_stack([indices, np.full(len(S), j)])
            indices = np.take_along_axis(both, order, 1).astype(np.int64)
        return distances, indices
    vertices, ordering = Naming(S, opened).given(places, "places")[0], Ordering(opened)
    lengths, numbers = reach.nearest_places(
        opened.graph, vertices, k, limit, length_of(opened)
    )
    ordering.fill(distances, lengths.__getitem__)
    return distances, ordering.fill(indices, numbers.__getitem__)


def sums_within(
    S: nx.Graph, name: Hashable, cutoff: float | None, weight: Any = "weight"
) -> NDArray[np.float64]:
    """Return for each node the sum of an attribute over the nodes within a distance of it.

    The node itself counts too. The searches run on all cores, and need no index.

    Parameters
    ----------
    S : graph
    name : hashable
        The nodes' attribute. A node without it, or with None or NaN, adds nothing.
    cutoff : number or None
        The greatest distance, from the node to the others.
    weight : hashable or function, default "weight"
        As in `distances`. With None the edges are counted.

    Returns
    -------
    ndarray of float64
        In the order of ``S.nodes``.

    Raises
    ------
    KeyError
        If there are nodes, and none has the attribute.
    TypeError
        If one of its values is no number.

    Examples
    --------
    >>> S = nxs.from_edges([[0, 1], [1, 2]], node_attrs={"jobs": [5, 0, 20]})
    >>> nxs.arrays.sums_within(S, "jobs", 1)
    array([ 5., 25., 20.])
    """
    values, limit = _numbers(node_values(S, name), name), as_cutoff(cutoff)
    opened = open_whole(S, weight)
    if opened is None:
        value = dict(zip(S, values.tolist(), strict=True))
        near = (general_search(S, [node], weight, limit) for node in S)
        return np.fromiter((sum(value[w] for w in found) for found in near), np.float64)
    ordering, size = Ordering(opened), opened.graph.size
    vertices = ordering.fill(np.zeros(len(values), np.uint32), lambda run: run)
    by_vertex, sums = np.zeros(size), np.zeros(size)
    by_vertex[vertices] = values

    def task(kernel: reach.Survey, run: NDArray[np.uint32]) -> None:
        sums[run] = kernel.sums(run, by_vertex)

    step = min(max(TASK_WORK // (size + 1), 16), MOST_SOURCES)
    runs = np.split(np.sort(vertices), range(step, len(vertices), step))
    survey(opened, limit, task, runs)
    return sums[vertices]


def _numbers(values: NDArray[Any], name: Hashable) -> NDArray[np.float64]:
    if values.dtype == object:
        for value in values:
            if value is not None and not is_number(value):
                raise TypeError(
                    f"a node has {name!r} of {value!r:.40}, which is no number"
                )
    numbers = values.astype(np.float64)
    return np.where(np.isnan(numbers), 0, numbers)
