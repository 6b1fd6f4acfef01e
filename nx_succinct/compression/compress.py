"""The one way from plain arrays to the static structures."""

from typing import NamedTuple

import numpy as np

from nx_succinct._memory import release
from nx_succinct._progress import stage, staged_bar
from nx_succinct.bits.compiled import elias_fano, inverse
from nx_succinct.columns.choose import Values
from nx_succinct.columns.compiled import Table
from nx_succinct.columns.excerpts import gather
from nx_succinct.columns.groups import (
    Group,
    Items,
    from_columns,
    moved,
    shared_containers,
    to_table,
)
from nx_succinct.compression.arrays import GraphArrays, Ids
from nx_succinct.compression.naming import by_rank, name_nodes
from nx_succinct.compression.options import Options
from nx_succinct.static.compiled import (
    Names,
    Order,
    StaticGraph,
    encode_order,
    encode_rotation,
)
from nx_succinct.store.build import (
    NumberedTopology,
    as_lists,
    build,
    choose_plan,
    separators_pay,
)
from nx_succinct.store.compiled import Topology
from nx_succinct.store.lists import number_pairs, renumber

__all__ = ["CompressionResult", "compress", "links_of", "number_edges"]


class CompressionResult(NamedTuple):
    static: StaticGraph
    node_table: Table | None
    edge_table: Table | None
    ids: Ids  # by position
    edges: Items | None  # the number that each of `ends` got, or -1


def compress(
    arrays: GraphArrays, options: Options, store: NumberedTopology | None = None
) -> CompressionResult:
    """Compress a graph, whose lists are let go as soon as they have been used.

    `store` is its topology, if that is not to be the separator store.
    """
    with staged_bar(options.progress, "compressing"):
        compressed = _compress(arrays, options, store)
    release(compressed.static.edges)
    return compressed


class Shape(NamedTuple):
    topology: Topology
    vertices: Ids
    names: Names
    orders: list[Order]

    @property
    def nbytes(self) -> int:
        """But for the nodes' names, which any store needs."""
        parts = self.topology, self.names, *self.orders
        return sum(part.nbytes for part in parts) - self.names.keys.nbytes


def _name_and_order(store: NumberedTopology, nodes: Values, options: Options) -> Shape:
    topology, vertices, sides = store
    names = name_nodes(nodes, vertices, options)
    orders = [encode_order(topology, names, s) for s in sides if options.keep_order]
    return Shape(topology, vertices, names, orders)


def _compress(
    arrays: GraphArrays, options: Options, store: NumberedTopology | None
) -> CompressionResult:
    directed = len(arrays.sides) == 2
    plan = choose_plan(options.optimize, options.keep_order, len(arrays.nodes.array))
    may_list = store is None and arrays.rotations is None
    store = store or build(arrays.sides, arrays.rotations, plan)
    stage(90 if arrays.ends else 98, 6)
    shape = _name_and_order(store, arrays.nodes, options)
    if may_list and not separators_pay(store.topology):
        store = as_lists(store, by_rank(arrays.nodes, options))
        listed = _name_and_order(store, arrays.nodes, options)
        if listed.nbytes <= plan.allowance * shape.nbytes:
            shape = listed
        del listed
    topology, vertices, names, orders = shape
    del store
    release(topology.links)
    rotation = None
    if arrays.rotations is not None:
        rotation = encode_rotation(topology, renumber(arrays.rotations, vertices))
    stage(100, 8)
    ids = inverse(vertices)

    node_data = arrays.node_data
    if options.label_attribute is not None:
        node_data = _with_labels(node_data, options.label_attribute, arrays.nodes)
    kept = None
    if options.copy:
        kept = shared_containers([*node_data, *arrays.edge_data], arrays.graph_data)
    node_table = to_table(moved(node_data, ids), len(ids), kept)

    edges = parallel = edge_keys = edge_table = None
    if arrays.ends is not None:
        edges, extra = number_edges(ids, *arrays.ends, directed, arrays.multigraph)
        parallel = elias_fano(extra) if len(extra) else None
        count = topology.links + len(extra)
        edge_keys = to_table(moved(arrays.edge_keys, edges), count)
        edge_table = _edge_table(arrays, edges, count, kept)
    out_order, in_order = [*orders, None, None][:2]
    static = StaticGraph(
        options.optimize, topology, names, out_order, in_order,
        arrays.multigraph, parallel, edge_keys, rotation,
    )  # fmt: skip
    return CompressionResult(static, node_table, edge_table, ids, edges)


def _edge_table(
    arrays: GraphArrays, edges: Items, count: int, kept: set[int] | None
) -> Table | None:
    if arrays.edge_records is None:
        return to_table(moved(arrays.edge_data, edges), count, kept)
    rows = np.empty(count + 1, np.uint32)  # the last is for the edges numbered -1
    rows[edges] = np.arange(len(edges), dtype=np.uint32)
    return gather(arrays.edge_records.take(rows[:count]), shares="values")


def number_edges(
    ids: Ids, sources: Ids, targets: Ids, directed: bool, multigraph: bool
) -> tuple[Items, Items]:
    """Each edge's number, and the link of each that is parallel to an earlier one."""
    sources, targets = ids[sources], ids[targets]
    if not directed:
        sources, targets = (
            np.minimum(sources, targets),
            np.maximum(sources, targets, out=targets),
        )
    return number_pairs(len(ids), sources, targets, multigraph)


def links_of(edges: Items, extra: Items) -> Items:
    """The link of each of some edges, given the links that `number_edges` lists."""
    if not len(extra):
        return edges
    steps = np.ones(int(edges.max()) + 1, edges.dtype)
    steps[0] = steps[extra + np.arange(1, len(extra) + 1, dtype=np.int64)] = 0
    return steps.cumsum(dtype=edges.dtype)[edges]


def _with_labels(groups: list[Group], key: object, nodes: Values) -> list[Group]:
    """Set one more attribute, the old name, on every node."""
    bare = np.ones(len(nodes.array), bool)
    result = []
    for keys, items, values in groups:
        bare[items] = False
        record = dict(zip(keys, values, strict=True)) | {key: nodes.take(items)}
        result.append(Group(tuple(record), items, list(record.values())))
    items = np.flatnonzero(bare)
    return result + moved(from_columns({key: nodes.take(items)}, len(items)), items)
