"""Many queries at once."""

from itertools import chain
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_succinct.arrays import rows
from nx_succinct.arrays.arguments import check_length
from nx_succinct.arrays.batches import by_piece, read_rows
from nx_succinct.arrays.naming import Naming, given_nodes, node_type
from nx_succinct.arrays.opening import Opened, open_local, open_whole
from nx_succinct.arrays.ordering import Ordering
from nx_succinct.compression.arrays import Ids

__all__ = ["degrees", "has_edges", "neighbors"]


def degrees(S: nx.Graph, nodes: Any = None) -> Any:
    """Return the degrees of nodes, as ``S.degree`` counts them.

    Parameters
    ----------
    S : graph
    nodes : array or iterable of nodes, or one node, optional
        By default all, in the order of ``S.nodes``.

    Returns
    -------
    ndarray of int64
        For one node, a scalar.

    Raises
    ------
    networkx.NodeNotFound
        For a node that is not in the graph.
    TypeError, ValueError
        For an array of a wrong dtype or shape.

    Examples
    --------
    >>> S = nxs.from_edges([[0, 1], [1, 2], [2, 2]])
    >>> nxs.arrays.degrees(S), nxs.arrays.degrees(S, [2, 0])
    (array([1, 2, 3]), array([3, 1]))
    """
    opened = open_whole(S) if nodes is None else open_local(S)
    if opened is None:
        asked, single = (S, False) if nodes is None else given_nodes(S, nodes, "nodes")
        found = np.fromiter(map(S.degree.__getitem__, asked), np.int64)
    elif nodes is None:
        ordering, by_vertex = Ordering(opened), np.zeros(opened.graph.size, np.int64)
        for vertices in ordering.by_id():
            by_vertex[vertices] = _degrees(opened, vertices)
        return ordering.fill(np.zeros(opened.graph.count, np.int64), by_vertex.take)
    else:
        vertices, single = Naming(S, opened).given(nodes, "nodes")
        found = _degrees(opened, vertices)
    return found[0] if single else found


def _degrees(opened: Opened, vertices: Ids) -> NDArray[np.int64]:
    return by_piece(
        opened,
        vertices,
        lambda graph, at: rows.degrees(graph, vertices[at], opened.split),
        np.int64,
    )


def has_edges(S: nx.Graph, sources: Any, targets: Any) -> Any:
    """Return for each pair of nodes whether an edge leads from the one to the other.

    Parameters
    ----------
    S : graph
    sources, targets : arrays or iterables of nodes, of one length
        Either may be one node, which goes with each of the other.

    Returns
    -------
    ndarray of bool
        For two single nodes, a scalar.

    Raises
    ------
    networkx.NodeNotFound
        For a node that is not in the graph, for which ``S.has_edge`` says False.
    TypeError, ValueError
        For an array of a wrong dtype, shape or length.

    Examples
    --------
    >>> S = nxs.from_edges([[0, 1], [1, 2]])
    >>> nxs.arrays.has_edges(S, [0, 0], [1, 2])
    array([ True, False])
    """
    opened = open_local(S)
    if opened is None:
        us, one_source = given_nodes(S, sources, "sources")
        vs, one_target = given_nodes(S, targets, "targets")
    else:
        naming = Naming(S, opened)
        us, one_source = naming.given(sources, "sources")
        vs, one_target = naming.given(targets, "targets")
    if not (one_source or one_target):
        check_length("targets", len(vs), len(us), "sources")
    us, vs = np.broadcast_arrays(us, vs)
    if opened is None:
        found = np.fromiter(map(S.has_edge, us, vs), bool)
    else:
        found = by_piece(
            opened,
            vs if opened.backwards else us,  # the end whose piece is decoded
            lambda graph, at: rows.adjacent(graph, us[at], vs[at]),
            bool,
        )
    return found[0] if one_source and one_target else found


def neighbors(S: nx.Graph, nodes: Any) -> tuple[NDArray[np.int64], NDArray[Any]]:
    """Return the neighbours of nodes, or in a directed graph their successors.

    Parameters
    ----------
    S : graph
    nodes : array or iterable of nodes, or one node

    Returns
    -------
    offsets : ndarray of int64
        One more than there are nodes.
    neighbours : ndarray
        ``neighbours[offsets[i] : offsets[i + 1]]`` is ``list(S[nodes[i]])``.

    Raises
    ------
    networkx.NodeNotFound, TypeError, ValueError
        As `degrees` does.

    Examples
    --------
    >>> nxs.arrays.neighbors(nxs.from_edges([[0, 1], [1, 2]]), [1, 0])
    (array([0, 2, 3]), array([0, 2, 1]))
    """
    opened = open_local(S)
    if opened is None:
        found = [list(S.neighbors(node)) for node in given_nodes(S, nodes, "nodes")[0]]
        offsets = np.cumsum([0, *map(len, found)], dtype=np.int64)
        return offsets, np.fromiter(chain.from_iterable(found), node_type(S))
    naming = Naming(S, opened)
    offsets, targets, _ = read_rows(opened, naming.given(nodes, "nodes")[0])
    return offsets, naming.nodes(targets)
