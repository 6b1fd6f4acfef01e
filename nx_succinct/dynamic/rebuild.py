"""Make a dynamic graph: empty, from arrays, or anew from itself and its edits."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_succinct._memory import release
from nx_succinct.bits.compiled import DamagedError
from nx_succinct.columns.choose import Values, from_list, joined
from nx_succinct.columns.combinations import with_combinations
from nx_succinct.columns.compiled import Table
from nx_succinct.columns.excerpts import gather
from nx_succinct.columns.groups import Group, Items, item_type
from nx_succinct.compression.arrays import GraphArrays
from nx_succinct.compression.compress import CompressionResult, compress, links_of
from nx_succinct.compression.options import Options
from nx_succinct.compression.predictions import with_predictions
from nx_succinct.dynamic.compiled import (
    DynamicGraph,
    Edits,
    list_edges,
    list_links,
    list_rotations,
    list_sides,
    list_vertices,
)
from nx_succinct.records.compiled import Records
from nx_succinct.static.compiled import StaticGraph
from nx_succinct.store.lists import Lists, from_pairs, renumber, same_members

__all__ = [
    "Rebuilt",
    "arrays_of",
    "dynamic_graph",
    "empty_dynamic",
    "empty_static",
    "names_of",
    "rebuild",
]


def dynamic_graph(compressed: CompressionResult) -> DynamicGraph:
    static = compressed.static
    nodes = with_combinations(compressed.node_table)
    edges = with_predictions(static, nodes, with_combinations(compressed.edge_table))
    return DynamicGraph(
        Edits(static),
        Records(static.topology.size, nodes),
        Records(static.edges, edges),
    )


def empty_dynamic(
    directed: bool, multigraph: bool, embedded: bool, optimize: str
) -> DynamicGraph:
    static = empty_static(directed, multigraph, embedded, optimize)
    return DynamicGraph(Edits(static), Records(0), Records(0))


@cache
def empty_static(
    directed: bool, multigraph: bool, embedded: bool, optimize: str
) -> StaticGraph:
    sides = _no_edges(0, directed)
    rotations = sides[0] if embedded else None
    arrays = GraphArrays(from_list([]), sides, [], None, [], multigraph, (), rotations)
    return compress(arrays, Options(optimize=optimize)).static


def _no_edges(count: int, directed: bool) -> list[Lists]:
    none = np.empty(0, np.uint32)
    return [from_pairs(count, none, none, False) for _ in range(1 + directed)]


class Origins(NamedTuple):
    """What each part of the arrays was in the graph that they came from."""

    slots: NDArray[np.uint32]  # by position
    edges: NDArray[np.uint32] | None  # by place in the arrays' `ends`
    links: NDArray[np.uint32] | None  # likewise, for a multigraph


def arrays_of(dynamic: DynamicGraph, ends: bool = False) -> GraphArrays:
    """A graph as plain arrays; `ends` lists its edges even if they carry nothing."""
    dynamic.vacate()
    arrays, (slots, edges, _) = _shape_of(dynamic, ends)
    return arrays._replace(
        node_data=dynamic.nodes.excerpt(slots).groups(),
        edge_data=[] if edges is None else dynamic.edges.excerpt(edges).groups(),
    )


def _shape_of(dynamic: DynamicGraph, ends: bool) -> tuple[GraphArrays, Origins]:
    edits, static = dynamic.edits, dynamic.static
    vertices, slots = list_vertices(dynamic)
    names = names_of(dynamic, slots)
    sides = list_sides(edits)
    pairs = edges = links = None
    keys: tuple[Group, ...] = ()
    if ends or static.multigraph or not dynamic.edges.bare():
        sources, targets, edges = list_links(edits, sides[0])
        if dynamic.parallel_edges is not None:
            links = edges
            sizes, edges, keys = list_edges(dynamic.parallel_edges, links)
            sources, targets, links = (
                a.repeat(sizes) for a in (sources, targets, links)
            )
        positions = np.empty(edits.size, np.uint32)
        positions[vertices] = np.arange(len(vertices), dtype=np.uint32)
        pairs = positions[sources], positions[targets]
        del sources, targets
        release(edits.links)
    sides = [renumber(sides.pop(0), vertices) for _ in range(len(sides))]
    rotations = None
    if dynamic.rotation is not None:
        rotations = renumber(list_rotations(dynamic), vertices)
        if not same_members(rotations, sides[0]):
            raise DamagedError(
                "the compressed graph is damaged: a rotation is not its row"
            )
    arrays = GraphArrays(
        names, sides, [], pairs, [], static.multigraph, keys, rotations
    )
    return arrays, Origins(slots, edges, links)


def names_of(dynamic: DynamicGraph, slots: NDArray[np.uint32]) -> Values:
    names = Values(*dynamic.static.names.unpack())
    if dynamic.added_names:
        names = joined([names, dynamic.added_names.values()])
    if len(slots) < dynamic.edits.size:
        return names.thinned(slots)
    return names.take(slots)


def _index(count: int, old: NDArray[np.uint32], new: NDArray[np.integer]) -> Items:
    index: Items = np.full(count, -1, item_type(count))
    index[old] = new
    return index


class Rebuilt(NamedTuple):
    """A new graph, and the new number, or -1, of each old slot, edge and link."""

    dynamic: DynamicGraph
    slots: Items
    edges: Items | None
    links: Items | None


def rebuild(
    old: DynamicGraph,
    optimize: str,
    keep_edges: bool,
    check: Callable[[], None] = lambda: None,
) -> Rebuilt:
    """Compress a graph anew, with the same names and order. `old` is not changed.

    Compression trusts its input, so `check` can raise if another thread has spoilt that.
    """
    arrays, origins = _shape_of(old, False)
    check()
    edges = links = None
    if not keep_edges:
        sides = _no_edges(len(origins.slots), old.edits.directed)
        arrays = arrays._replace(
            sides=sides,
            ends=None,
            edge_keys=(),
            rotations=arrays.rotations and sides[0],
        )
        edges, links = (
            np.full(old.edges.count, -1, np.int64),
            np.full(old.edits.next_link, -1, np.int64),
        )
    compressed = compress(arrays, Options(optimize=optimize, copy=False))
    del arrays
    edge_table = None
    if origins.edges is not None and compressed.edges is not None:
        edge_table = _moved(old.edges, origins.edges, compressed.edges)
        edges = _index(old.edges.count, origins.edges, compressed.edges)
        if origins.links is not None:
            numbers, parallel = compressed.edges, compressed.static.parallel
            if parallel is not None:
                numbers = links_of(numbers, parallel.unpack())
            links = _index(old.edits.next_link, origins.links, numbers)
    slots = _index(old.edits.size, origins.slots, compressed.ids)
    compressed = compressed._replace(
        node_table=_moved(old.nodes, origins.slots, compressed.ids),
        edge_table=edge_table,
    )
    return Rebuilt(dynamic_graph(compressed), slots, edges, links)


def _moved(
    records: Records, old: NDArray[np.uint32], new: NDArray[Any]
) -> Table | None:
    if records.bare():
        return None
    items = np.empty_like(old)
    items[new] = old
    return gather(records.excerpt(items))
