"""Compress a draft: the one way from plain arrays to the immutable structures."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_succinct._memory import release
from nx_succinct._progress import progress_bar
from nx_succinct.bits.eliasfano import elias_fano
from nx_succinct.bits.permutation import inverse
from nx_succinct.columns.choose import Values
from nx_succinct.columns.frozen import Frozen
from nx_succinct.columns.groups import (
    Group,
    Items,
    from_columns,
    moved,
    shared_containers,
    to_table,
)
from nx_succinct.columns.naming import name_nodes
from nx_succinct.columns.options import Options
from nx_succinct.columns.order import encode_order
from nx_succinct.columns.rotation import encode_rotation
from nx_succinct.columns.table import Table
from nx_succinct.store.build import Store, build, choose_plan
from nx_succinct.store.lists import Lists, number_pairs, renumber

__all__ = ["Compressed", "Draft", "freeze"]

Ids = NDArray[np.uint32]


class Draft(NamedTuple):
    """A graph on the positions 0..n-1 of its nodes.

    `ends` lists the edges, parallel ones in the order of their keys. In a simple graph
    the last of repeated edges counts, and `ends` may be None if `edge_data` is empty.
    """

    nodes: Values
    sides: list[Lists]  # the neighbours; or the successors and the predecessors
    node_data: list[Group]
    ends: tuple[Ids, Ids] | None
    edge_data: list[Group]
    multigraph: bool = False
    edge_keys: tuple[Group, ...] = ()  # those other than 0, 1, 2... in turn
    rotations: Lists | None = None  # an embedding's successors, clockwise
    graph_data: Any = None  # is not compressed, but may share values with the rest


class Compressed(NamedTuple):
    frozen: Frozen
    node_table: Table | None
    edge_table: Table | None
    ids: Ids  # by position
    edges: Items | None  # the number that each of `ends` got, or -1


def freeze(draft: Draft, options: Options, store: Store | None = None) -> Compressed:
    """Compress a draft, whose lists are let go as soon as they have been used.

    `store` is its topology, if that is not to be the separator store.
    """
    with progress_bar(options.progress, "compressing", 100) as report:
        compressed = _freeze(draft, options, store, report)
    release(compressed.frozen.edges)
    return compressed


def _freeze(
    draft: Draft, options: Options, store: Store | None, report: Callable[[int], object]
) -> Compressed:
    directed = len(draft.sides) == 2
    plan = choose_plan(options.optimize, options.keep_order, len(draft.nodes.array))
    topology, vertices, sides = store or build(
        draft.sides, draft.rotations, plan, report
    )
    names = name_nodes(draft.nodes, vertices, options)
    orders = [encode_order(topology, names, s) for s in sides if options.keep_order]
    del sides
    release(topology.links)
    rotation = None
    if draft.rotations is not None:
        rotation = encode_rotation(topology, renumber(draft.rotations, vertices))
    report(90)
    ids = inverse(vertices)

    node_data = draft.node_data
    if options.label_attribute is not None:
        node_data = _with_labels(node_data, options.label_attribute, draft.nodes)
    kept = None
    if options.copy:
        kept = shared_containers([*node_data, *draft.edge_data], draft.graph_data)
    node_table = to_table(moved(node_data, ids), len(ids), kept)

    edges = parallel = edge_keys = edge_table = None
    if draft.ends is not None:
        edges, extra = _number_edges(ids, *draft.ends, directed, draft.multigraph)
        parallel = elias_fano(extra) if len(extra) else None
        count = topology.links + len(extra)
        edge_keys = to_table(moved(draft.edge_keys, edges), count)
        edge_table = to_table(moved(draft.edge_data, edges), count, kept)
    out_order, in_order = [*orders, None, None][:2]
    frozen = Frozen(
        options.optimize, topology, names, out_order, in_order,
        draft.multigraph, parallel, edge_keys, rotation,
    )  # fmt: skip
    return Compressed(frozen, node_table, edge_table, ids, edges)


def _number_edges(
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
