"""The genus and the dual of an embedding."""

from collections.abc import Hashable, Iterator
from contextlib import contextmanager

import networkx as nx
import numpy as np

from nx_succinct.classes.embedding import SuccinctPlanarEmbedding
from nx_succinct.classes.graph import SuccinctMultiGraph
from nx_succinct.classes.ownership import own_handle
from nx_succinct.classes.wrapping import wrap
from nx_succinct.columns.choose import Values, from_list
from nx_succinct.columns.groups import from_columns
from nx_succinct.compression.arrays import GraphArrays
from nx_succinct.compression.compress import compress
from nx_succinct.compression.options import Options
from nx_succinct.dynamic.compiled import OneWayError, number_faces
from nx_succinct.dynamic.rebuild import dynamic_graph, names_of
from nx_succinct.store.lists import from_pairs

__all__ = ["dual", "embedding_of", "genus"]


def embedding_of(E: nx.PlanarEmbedding) -> SuccinctPlanarEmbedding:
    """A succinct embedding with no self-loop."""
    if not isinstance(E, nx.PlanarEmbedding):
        raise TypeError(
            f"expected a planar embedding, not {type(E).__name__}: see check_planarity, "
            "from_faces and from_positions"
        )
    whole = E if own_handle(E) else SuccinctPlanarEmbedding(E)
    dynamic = whole._adj.handle.dynamic
    if dynamic.static.topology.loops or dynamic.edits.changed:
        for node in nx.nodes_with_selfloops(whole):
            raise nx.NetworkXError(
                f"the self-loop at node {node!r} has only one half-edge"
            )
    return whole


@contextmanager
def both_halves() -> Iterator[None]:
    try:
        yield
    except OneWayError as err:
        raise nx.NetworkXError(
            f"the half-edge {err.half_edge} has no opposite"
        ) from None


def genus(E: nx.PlanarEmbedding) -> int:
    """Return the genus of the surface of an embedding, summed over its components.

    It is 0 exactly if the embedding is planar.

    Examples
    --------
    >>> torus = [[i, (i + a) % 7, (i + b) % 7] for i in range(7) for a, b in [(1, 3), (3, 2)]]
    >>> nxs.genus(nxs.from_faces(torus))
    1
    """
    whole = embedding_of(E)
    with both_halves():
        return whole._genus(whole._adj.handle.dynamic)


def dual(
    E: nx.PlanarEmbedding,
    *,
    primal_attribute: Hashable | None = None,
    keep_order: bool = True,
    relabel: bool = False,
    label_attribute: Hashable | None = None,
    optimize: str = "balanced",
    progress: bool = False,
) -> SuccinctMultiGraph:
    """Return the dual graph: a node for each face, and an edge across each edge.

    Node i is face i of ``E.faces()``. A bridge gives a self-loop.

    Parameters
    ----------
    E : networkx.PlanarEmbedding
    primal_attribute : hashable, optional
        The edge attribute that keeps the edge of `E` that each edge crosses.
    keep_order, relabel, label_attribute, optimize, progress
        As in `from_networkx`.

    Examples
    --------
    >>> list(nxs.dual(nxs.from_faces([[0, 1, 2]])).edges)
    [(0, 1, 0), (0, 1, 1), (0, 1, 2)]
    """
    options = Options(keep_order, relabel, label_attribute, optimize, progress)
    dynamic = embedding_of(E)._adj.handle.dynamic
    with both_halves():
        count, edges = number_faces(dynamic)
    columns = {}
    if primal_attribute is not None:
        names = names_of(dynamic, np.arange(dynamic.edits.size, dtype=np.uint32))
        columns[primal_attribute] = from_list(
            list(zip(*(names.take(edges[:, j]).tolist() for j in (2, 3)), strict=True))
        )
    ends = edges[:, 0].copy(), edges[:, 1].copy()
    sides, data = [from_pairs(count, *ends, True)], from_columns(columns, len(edges))
    arrays = GraphArrays(
        Values(int, np.arange(count, dtype=np.int64)), sides, [], ends, data, True
    )
    return wrap(dynamic_graph(compress(arrays, options)))
