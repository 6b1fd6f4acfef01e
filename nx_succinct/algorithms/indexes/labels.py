"""Queries by label, after Barbay, Castelli Aleardi, He and Munro.

A short row is scanned, which is bounded work, so the attribute's own column is all that
it needs. A long row has its neighbours listed label by label.
"""

from bisect import bisect_left
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, groupby
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_succinct._tags import reduce_to_state
from nx_succinct.algorithms.indexes.base import Index, attach
from nx_succinct.bits.compiled import EliasFano, PackedInts, elias_fano, pack
from nx_succinct.classes.compiled import leftmost
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.classes.ownership import own_handle
from nx_succinct.columns.choose import from_list
from nx_succinct.columns.groups import any_column
from nx_succinct.dynamic.compiled import long_rows
from nx_succinct.dynamic.watching import Watch
from nx_succinct.records.compiled import Records
from nx_succinct.static.compiled import HashedKeys

__all__ = [
    "EdgeLabelIndex",
    "EdgeLabels",
    "NodeLabelIndex",
    "NodeLabels",
    "edge_label_index",
    "node_label_index",
]

LONG_ROW = 256


def labels_of(value: Any) -> Collection[Hashable]:
    if isinstance(value, set | frozenset):
        return value
    return () if value is None else set(value) if isinstance(value, list) else (value,)


class Postings(NamedTuple):
    """The labels in one long row."""

    labels: HashedKeys
    starts: PackedInts  # by label, in `members`
    members: PackedInts  # vertices, in the row's order
    places_around: (
        EliasFano | None
    )  # label * degree + place, counter-clockwise from the last

    def span(self, label: Hashable) -> range:
        code = self.labels.position(label)
        return range(0) if code < 0 else range(self.starts[code], self.starts[code + 1])


class Labels(Index):
    """`data` is the vertices with long rows, ascending, and the postings of each."""

    _watch: Watch | None = None

    @property
    def key(self) -> Hashable:
        return super().key, self.argument

    def records(self, S: SuccinctGraph) -> Records:
        raise NotImplementedError

    def values(self, S: SuccinctGraph, x: Hashable) -> Iterator[tuple[Any, Any]]:
        """Each neighbour or edge in x's row, as the neighbour and the attribute's value."""
        raise NotImplementedError

    def stamp(self, S: SuccinctGraph) -> Any:
        records, watch = self.records(S), self._watch
        if watch is None or not watch.is_current(records):
            watch = self._watch = Watch(records, self.argument)
        labels = {at: frozenset(labels_of(v)) for at, v in watch.values().items()}
        return S._adj.handle.version, records.journal(self.argument).writes, labels

    def build(self, S: SuccinctGraph) -> Any:
        dynamic = S._adj.handle.dynamic
        long = long_rows(dynamic.edits, LONG_ROW)
        return tuple(long), tuple(tuple(self.post(S, dynamic.node_of(v))) for v in long)

    def post(self, S: SuccinctGraph, x: Hashable) -> Postings:
        dynamic = S._adj.handle.dynamic
        lists: dict[Hashable, list[int]] = {}
        for w, value in self.values(S, x):
            vertex = dynamic.vertex_of_node(w)
            try:
                for label in labels_of(value):
                    lists.setdefault(label, []).append(vertex)
            except TypeError:
                raise TypeError(f"the label {value!r:.60} is not hashable") from None
        sizes = [len(members) for members in lists.values()]
        members = np.fromiter(chain.from_iterable(lists.values()), np.int64)
        places_around = None
        if S._embedded and isinstance(self, NodeLabels):
            around = np.array(
                [dynamic.vertex_of_node(w) for w in S.neighbors_cw_order(x)]
            )
            order = np.argsort(around)
            places = -order[np.searchsorted(around[order], members)] % len(around)
            codes = np.arange(len(sizes), dtype=np.int64).repeat(sizes)
            places_around = elias_fano(np.sort(codes * len(around) + places))
        labels = HashedKeys(any_column(from_list(list(lists))))
        return Postings(
            labels, pack(np.cumsum([0, *sizes])), pack(members), places_around
        )

    def postings(self, S: SuccinctGraph, x: Hashable) -> Postings | None:
        """Those of a long row."""
        if x not in S:
            raise nx.NetworkXError(f"The node {x} is not in the graph.")
        if len(S._adj[x]) <= LONG_ROW or own_handle(S) is None:
            return None
        vertices, postings = self.current(S)
        vertex = S._adj.handle.dynamic.vertex_of_node(x)
        return Postings(*postings[bisect_left(vertices, vertex)])

    def count(self, S: SuccinctGraph, label: Hashable, x: Hashable) -> int:
        postings = self.postings(S, x)
        if postings is None:
            return sum(label in labels_of(value) for _, value in self.values(S, x))
        return len(postings.span(label))

    def members(self, S: SuccinctGraph, label: Hashable, x: Hashable) -> Iterator[Any]:
        postings = self.postings(S, x)
        if postings is None:
            return iter(
                [w for w, value in self.values(S, x) if label in labels_of(value)]
            )
        dynamic = S._adj.handle.dynamic
        return (dynamic.node_of(postings.members[j]) for j in postings.span(label))


class NodeLabels(Labels):
    def records(self, S: SuccinctGraph) -> Records:
        return S._adj.handle.dynamic.nodes

    def values(self, S: SuccinctGraph, x: Hashable) -> Iterator[tuple[Any, Any]]:
        return ((w, S._node[w].get(self.argument)) for w in S._adj[x])


class EdgeLabels(Labels):
    def records(self, S: SuccinctGraph) -> Records:
        return S._adj.handle.dynamic.edges

    def values(self, S: SuccinctGraph, x: Hashable) -> Iterator[tuple[Any, Any]]:
        row: Iterable[tuple[Any, Any]] = S._adj[x].items()
        if S.is_multigraph():
            row = ((w, data) for w, keydict in row for data in keydict.values())
        return ((w, data.get(self.argument)) for w, data in row)


class NodeLabelIndex:
    """The neighbours of a node by their labels. See `node_label_index`."""

    __reduce_ex__ = reduce_to_state

    def __init__(self, S: SuccinctGraph, index: NodeLabels) -> None:
        self._graph, self._index = S, index

    def degree(self, label: Hashable, x: Hashable) -> int:
        """Count the neighbours of x that have a label."""
        return self._index.count(self._graph, label, x)

    def neighbors(self, label: Hashable, x: Hashable) -> Iterator[Any]:
        """Iterate over the neighbours of x that have a label, in the graph's order."""
        return self._index.members(self._graph, label, x)

    def _around(
        self, label: Hashable, x: Hashable, y: Hashable
    ) -> tuple[Sequence[int], range, int, int]:
        """Sorted numbers whose remainders are the places of the label around x, the part
        of them that is the label's, y's number, and the degree."""
        E = self._graph
        if not E._embedded:
            raise TypeError("counting counter-clockwise needs a planar embedding")
        postings, degree = self._index.postings(E, x), len(E._adj[x])
        around = E.neighbors_cw_order(x)
        own = E.rank_neighbor_ccw(x, leftmost(E, x), y) - 1
        if postings is None or postings.places_around is None:
            values = (E._node[w].get(self._index.argument) for w in around)
            places = sorted(
                -j % degree for j, v in enumerate(values) if label in labels_of(v)
            )
            return places, range(len(places)), own, degree
        base = max(postings.labels.position(label), 0) * degree
        return postings.places_around, postings.span(label), base + own, degree  # type: ignore[return-value]

    def select_ccw(self, label: Hashable, x: Hashable, y: Hashable, r: int) -> Any:
        """Return the r-th neighbour of x with a label, counter-clockwise from y on.

        Raises `networkx.NetworkXError` if y is no neighbour, or there is no such one.
        """
        places, span, own, degree = self._around(label, x, y)
        if not 1 <= r <= len(span):
            raise nx.NetworkXError(
                f"The node {x} has {len(span)} neighbors labeled {label!r}, so no number {r}."
            )
        place = places[span[(_below(places, own) - span.start + r - 1) % len(span)]]
        return self._graph.select_neighbor_ccw(x, y, (place - own) % degree + 1)

    def rank_ccw(self, label: Hashable, x: Hashable, y: Hashable, z: Hashable) -> int:
        """Count the neighbours of x with a label, counter-clockwise from y to z inclusive."""
        places, span, own, degree = self._around(label, x, y)
        steps = self._graph.rank_neighbor_ccw(x, y, z)
        if not span:
            return 0
        if own % degree + steps <= degree:
            return _below(places, own + steps) - _below(places, own)
        return len(span) - _below(places, own) + _below(places, own + steps - degree)


def _below(numbers: Any, bound: int) -> int:
    return (
        bisect_left(numbers, bound)
        if type(numbers) is list
        else numbers.count_below(bound)
    )


class EdgeLabelIndex:
    """The edges at a node by their labels. See `edge_label_index`."""

    __reduce_ex__ = reduce_to_state

    def __init__(self, S: SuccinctGraph, index: EdgeLabels) -> None:
        self._graph, self._index = S, index

    def _has(self, label: Hashable, data: Mapping[Any, Any]) -> bool:
        return label in labels_of(data.get(self._index.argument))

    def has_edge(self, label: Hashable, u: Hashable, v: Hashable) -> bool:
        """Return True if an edge from u to v has a label."""
        data = self._graph.get_edge_data(u, v)
        if data is not None and self._graph.is_multigraph():
            return any(self._has(label, record) for record in data.values())
        return data is not None and self._has(label, data)

    def degree(self, label: Hashable, x: Hashable) -> int:
        """Count the edges at x that have a label. A self-loop counts once."""
        return self._index.count(self._graph, label, x)

    def edges(self, label: Hashable, x: Hashable) -> Iterator[tuple[Any, ...]]:
        """Iterate over the edges at x that have a label, with keys in a multigraph."""
        S, members = self._graph, self._index.members(self._graph, label, x)
        if not S.is_multigraph():
            return ((x, w) for w in members)
        parallel_edges = ((w, S._adj[x][w].items()) for w, _ in groupby(members))
        return (
            (x, w, key)
            for w, items in parallel_edges
            for key, d in items
            if self._has(label, d)
        )


def node_label_index(S: SuccinctGraph, attr: Hashable) -> NodeLabelIndex:
    """Index the nodes' labels, which are the values of an attribute.

    A set or a list gives several labels, and None gives none. In a directed graph the
    neighbours are the successors. The index stays with the graph, and follows its edits.

    Examples
    --------
    >>> L = nxs.node_label_index(nxs.from_networkx(nx.karate_club_graph()), "club")
    >>> L.degree("Officer", 0), list(L.neighbors("Officer", 0))
    (1, [31])
    """
    return NodeLabelIndex(S, attach(S, NodeLabels(attr)))


def edge_label_index(S: SuccinctGraph, attr: Hashable) -> EdgeLabelIndex:
    """Index the edges' labels, as `node_label_index` does the nodes'.

    In a directed graph the edges at a node are those that leave it.

    Examples
    --------
    >>> roads = {"highway": ["motorway", "service", ["motorway", "bridge"]]}
    >>> S = nxs.from_edges([[0, 1], [0, 2], [0, 3]], edge_attrs=roads)
    >>> list(nxs.edge_label_index(S, "highway").edges("motorway", 0))
    [(0, 1), (0, 3)]
    """
    return EdgeLabelIndex(S, attach(S, EdgeLabels(attr)))
