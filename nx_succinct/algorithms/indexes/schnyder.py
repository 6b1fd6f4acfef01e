"""Schnyder woods, and the drawing that follows from one."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np

from nx_succinct._tags import reduce_to_state
from nx_succinct.algorithms.indexes.base import Index, attach
from nx_succinct.algorithms.indexes.realizer import coordinates, peel, traverse
from nx_succinct.algorithms.planarity.surfaces import both_halves, embedding_of, genus
from nx_succinct.bits.compiled import PackedInts, pack
from nx_succinct.classes.embedding import SuccinctPlanarEmbedding
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.classes.ownership import required_handle
from nx_succinct.dynamic.compiled import count_faces, list_rotations, list_vertices

__all__ = ["SchnyderWood", "Wood", "schnyder_layout", "schnyder_wood"]


class NotATriangulation(nx.NetworkXError, ValueError):
    pass


class Wood(Index):
    """`data` has each tree's parents, each order, and each order's inverse, by vertex.

    A vertex that has no parent is its own. One that an order lacks has the rank 0.
    """

    def build(self, S: SuccinctGraph) -> Any:
        dynamic = S._adj.handle.dynamic
        _check_triangulation(embedding_of(S))
        outer = [dynamic.vertex_of_node(node) for node in _outer_face(S, self.argument)]
        rotations = list_rotations(dynamic)
        parents = peel(rotations, *outer)
        orders = traverse(rotations, parents, *outer)
        parents[:, outer] = outer
        ranks = np.zeros_like(parents)
        for rank, order in zip(ranks, orders, strict=True):
            rank[order] = np.arange(len(order), dtype=np.int64)
        gone = parents >= rotations.count
        parents[gone] = np.nonzero(gone)[1]
        return tuple(tuple(map(pack, arrays)) for arrays in (parents, orders, ranks))


def _check_triangulation(E: SuccinctPlanarEmbedding) -> None:
    with both_halves():
        faces, _ = count_faces(E._adj.handle.dynamic)
        if 3 * faces != E.size() or len(E) < 3 or not nx.is_connected(E):
            for face in E.faces():
                if len(face) != 3:
                    shown = ", ".join(map(repr, face[:12])) + ", ..." * (len(face) > 12)
                    raise NotATriangulation(
                        f"the face [{shown}] has {len(face):,} sides, not 3"
                    )
    if len(E) < 3 or not nx.is_connected(E):
        raise NotATriangulation("a triangulation is connected and has at least 3 nodes")
    if faces != 2 * len(E) - 4:
        raise NotATriangulation(
            f"the face {next(E.faces())} lies on a surface of genus {genus(E)}, not 0"
        )


def _outer_face(E: SuccinctGraph, given: tuple[Any, ...] | None) -> list[Any]:
    if given is None:
        return next(E.faces())
    for u, v, w in (given, (given[0], *given[:0:-1])) if len(given) == 3 else ():
        if E.has_edge(u, v) and E.traverse_face(u, v) == [u, v, w]:
            return [u, v, w]
    raise NotATriangulation(
        f"the outer face {list(given)} is not a face of the embedding"
    )


class _View:
    __reduce_ex__ = reduce_to_state

    def __init__(self, E: SuccinctGraph, index: Wood, number: int) -> None:
        self._graph, self._index, self._number = E, index, number

    def _part(self, which: int) -> PackedInts:
        required_handle(self._graph, "an index")  # a wood may outlive an expansion
        return self._index.current(self._graph)[which][self._number]

    def _node(self, v: int) -> Any:
        return self._graph._adj.handle.dynamic.node_of(v)

    def _vertex(self, node: Hashable) -> int:
        if node not in self._graph:
            raise KeyError(node)
        return required_handle(self._graph, "an index").dynamic.vertex_of_node(node)


class Tree(_View, Mapping[Any, Any]):
    def __getitem__(self, node: Hashable) -> Any:
        v = self._vertex(node)
        if (parent := self._part(0)[v]) == v:
            raise KeyError(node)
        return self._node(parent)

    def __iter__(self) -> Iterator[Any]:
        return (node for node in self._graph if node in self)

    def __len__(self) -> int:
        return len(self._part(1)) + self._number - 3


class VertexOrder(_View, Sequence[Any]):
    def __getitem__(self, i: Any) -> Any:
        order = self._part(1)
        places = range(len(order))[i]
        if isinstance(places, range):
            return [self._node(order[j]) for j in places]
        return self._node(order[places])

    def __len__(self) -> int:
        return len(self._part(1))


class Ranks(_View, Mapping[Any, int]):
    def __getitem__(self, node: Hashable) -> int:
        v = self._vertex(node)
        if self._part(1)[rank := self._part(2)[v]] != v:
            raise KeyError(node)
        return rank

    def __iter__(self) -> Iterator[Any]:
        return iter(VertexOrder(self._graph, self._index, self._number))

    def __len__(self) -> int:
        return len(self._part(1))


class SchnyderWood:
    """A realizer of a plane triangulation. See `schnyder_wood`.

    Attributes
    ----------
    trees : three mappings
        From each inner node to its parent. Tree i is rooted at ``outer_face[i]``.
    orders : three sequences
        The nodes in the orders of Barbay et al. Order 0 has all nodes, order 1 lacks
        ``outer_face[0]``, and order 2 lacks ``outer_face[1]`` too.
    ranks : three mappings
        Their inverses: from a node to its index in the order.
    """

    __reduce_ex__ = reduce_to_state

    def __init__(self, E: SuccinctGraph, index: Wood) -> None:
        self.trees = tuple(Tree(E, index, i) for i in range(3))
        self.orders = tuple(VertexOrder(E, index, i) for i in range(3))
        self.ranks = tuple(Ranks(E, index, i) for i in range(3))

    @property
    def outer_face(self) -> tuple[Any, ...]:
        """The three outer nodes, counter-clockwise."""
        return tuple(order[0] for order in self.orders)


def _wood(
    E: nx.PlanarEmbedding, outer_face: Iterable[Any] | None
) -> tuple[SuccinctGraph, Wood]:
    return embedding_of(E), Wood(None if outer_face is None else tuple(outer_face))


def schnyder_wood(
    E: nx.PlanarEmbedding, outer_face: Iterable[Any] | None = None
) -> SchnyderWood:
    """Split the inner edges of a plane triangulation into three trees, in linear time.

    Counter-clockwise around an inner node come its parent in tree 0, its children in
    tree 2, its parent in tree 1, its children in tree 0, its parent in tree 2, and its
    children in tree 1. The wood stays with a succinct embedding, and follows its edits.

    Parameters
    ----------
    E : networkx.PlanarEmbedding
        All of its faces are triangles, the outer one too.
    outer_face : three nodes, optional
        By default the first of ``E.faces()``.

    Raises
    ------
    networkx.NetworkXError
        For anything but a plane triangulation. It names an offending face.

    Examples
    --------
    >>> E = nxs.from_faces([[0, 1, 3], [1, 2, 3], [2, 0, 3]])
    >>> wood = nxs.schnyder_wood(E, (0, 1, 2))
    >>> [tree[3] for tree in wood.trees], list(wood.orders[0])
    ([0, 1, 2], [0, 1, 3, 2])
    """
    whole, index = _wood(E, outer_face)
    return SchnyderWood(whole, attach(whole, index))


def schnyder_layout(
    E: nx.PlanarEmbedding, outer_face: Iterable[Any] | None = None
) -> dict[Any, tuple[int, int]]:
    """Draw a plane triangulation without crossings, on the grid from 0 to n - 2.

    Takes the arguments of `schnyder_wood`, and returns a `pos` dict.

    Examples
    --------
    >>> nxs.schnyder_layout(nxs.from_faces([[0, 1, 3], [1, 2, 3], [2, 0, 3]]), (0, 1, 2))
    {0: (1, 0), 1: (2, 1), 2: (0, 2), 3: (1, 1)}
    """
    whole, index = _wood(E, outer_face)
    dynamic = whole._adj.handle.dynamic
    packed = index.build(whole)
    parents, orders = (
        [a.unpack().astype(np.uint32) for a in part] for part in packed[:2]
    )
    _, x, y = coordinates(np.vstack(parents), orders)
    roots, side = [order[0] for order in orders], len(whole) - 2
    x[roots], y[roots] = (1, side, 0), (0, 1, side)
    vertices = list_vertices(dynamic)[0]
    places = zip(x[vertices].tolist(), y[vertices].tolist(), strict=True)
    return dict(zip(whole, places, strict=True))
