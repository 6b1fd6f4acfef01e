"""The class for embeddings."""

from collections.abc import Hashable, Iterator
from itertools import pairwise
from typing import Any

import networkx as nx

from nx_succinct._networkx import forbidden_in_embeddings
from nx_succinct.classes import compiled
from nx_succinct.classes.arrays import graph_arrays
from nx_succinct.classes.graph import SuccinctDiGraph
from nx_succinct.classes.ownership import own_handle
from nx_succinct.compression.compress import compress
from nx_succinct.compression.options import Options
from nx_succinct.dynamic.compiled import (
    DynamicGraph,
    OneWayError,
    all_faces,
    count_faces,
    face_of,
)
from nx_succinct.dynamic.rebuild import dynamic_graph

__all__ = ["SuccinctPlanarEmbedding"]


class SuccinctPlanarEmbedding(SuccinctDiGraph, nx.PlanarEmbedding):
    """A rotation system in a few bits per edge: a `networkx.PlanarEmbedding`.

    Like that class it can hold an embedding in any orientable surface, and half-edges
    whose opposites have not been added yet. ``E[u][v]["cw"]`` and ``["ccw"]`` show the
    order around each node, which is always one cycle. Writing to them expands the graph.

    Examples
    --------
    >>> E = nxs.from_faces([[0, 1, 2], [0, 2, 3]])
    >>> list(E.neighbors_cw_order(0)), E[0][2]
    ([3, 2, 1], {'cw': 1, 'ccw': 3})
    >>> list(E.faces())
    [[0, 3, 2], [0, 2, 1], [0, 1, 2, 3]]
    >>> E.select_neighbor_ccw(0, 1, 3), E.rank_neighbor_ccw(0, 1, 3)
    (3, 3)
    """

    _plain = nx.PlanarEmbedding
    _embedded = True

    def __init__(self, incoming_graph_data: Any = None, **attr: Any) -> None:
        super().__init__()
        if incoming_graph_data is not None:
            given = incoming_graph_data
            if not isinstance(given, nx.PlanarEmbedding):
                given = nx.PlanarEmbedding(given)
            self._start(
                dynamic_graph(compress(graph_arrays(given), Options(copy=False)))
            )
            self.graph.update(given.graph)
        attr.pop("backend", None)
        self.graph.update(attr)

    add_edge = add_edges_from = add_weighted_edges_from = forbidden_in_embeddings
    add_half_edge = compiled.add_half_edge
    remove_edge = compiled.remove_half_edges
    remove_edges_from = nx.PlanarEmbedding.remove_edges_from
    neighbors_cw_order = compiled.neighbors_cw_order
    next_face_half_edge = compiled.next_face_half_edge
    select_neighbor_ccw = compiled.select_neighbor_ccw
    rank_neighbor_ccw = compiled.rank_neighbor_ccw

    def remove_node(self, n: Hashable) -> None:
        """Remove node n, and close the rotations of its neighbours."""
        if n not in self._node:
            raise nx.NetworkXError(f"The node {n} is not in the planar embedding.")
        super().remove_node(n)

    def add_half_edge_first(self, start_node: Hashable, end_node: Hashable) -> None:
        """Add a half-edge, as the first clockwise."""
        self.add_half_edge(start_node, end_node, cw=compiled.leftmost(self, start_node))

    def connect_components(self, v: Hashable, w: Hashable) -> None:
        """Add both half-edges between two components."""
        self.add_half_edge_first(v, w)
        self.add_half_edge_first(w, v)

    def traverse_face(
        self, v: Hashable, w: Hashable, mark_half_edges: set[Any] | None = None
    ) -> list[Any]:
        """Return the nodes of the face to the right of the half-edge (v, w)."""
        handle = own_handle(self)
        if handle is None or not self.has_edge(v, w):
            return super().traverse_face(v, w, mark_half_edges)
        face = face_of(handle.dynamic, v, w)
        if mark_half_edges is not None:
            mark_half_edges.add((v, w))
            for half_edge in pairwise([*face[1:], v]):
                if half_edge in mark_half_edges:
                    raise nx.NetworkXException("Bad planar embedding. Impossible face.")
                mark_half_edges.add(half_edge)
        return face

    def faces(self) -> Iterator[list[Any]]:
        """Iterate over the faces, each as a list of nodes."""
        handle = own_handle(self)
        if handle is not None:
            return all_faces(handle)
        done: set[Any] = set()
        edges = ((v, w) for v in self for w in self.neighbors_cw_order(v))
        return (self.traverse_face(*edge, done) for edge in edges if edge not in done)

    def check_structure(self) -> None:
        """Raise `networkx.NetworkXException` unless this is a whole, planar embedding."""
        handle = own_handle(self)
        if handle is None or nx.number_of_selfloops(self):
            return super().check_structure()
        try:
            planar = self._genus(handle.dynamic) == 0
        except OneWayError:
            raise nx.NetworkXException(
                "Bad embedding. Opposite half-edge is missing."
            ) from None
        if not planar:
            raise nx.NetworkXException(
                "Bad embedding. The graph does not match Euler's formula"
            )
        return None

    def _genus(self, dynamic: DynamicGraph) -> int:
        faces, lone = count_faces(dynamic)
        euler = len(self) - dynamic.edge_count // 2 + faces + lone
        return nx.number_connected_components(self) - euler // 2

    def copy(self, as_view: bool = False) -> Any:
        """Return a copy of the embedding. It shares the immutable store."""
        if as_view is True:
            return nx.graphviews.generic_graph_view(self)
        if own_handle(self) is not None:
            return super().copy()
        # Part of an embedding names neighbours that it lacks, which only dicts can hold.
        plain = nx.PlanarEmbedding()
        plain.graph.update(self.graph)
        plain.add_nodes_from(self.nodes(data=True))
        nx.DiGraph.add_edges_from(plain, self.edges(data=True))
        return plain
