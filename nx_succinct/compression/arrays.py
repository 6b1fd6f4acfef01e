"""A graph as plain arrays: what every way into the compressed form goes through."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_succinct._progress import stage
from nx_succinct.columns.choose import Values
from nx_succinct.columns.excerpts import Excerpt
from nx_succinct.columns.groups import Group
from nx_succinct.store.lists import Lists, from_pairs, renumber, union

__all__ = [
    "Ends",
    "GraphArrays",
    "Ids",
    "edge_arrays",
    "embedding_arrays",
    "pair_codes",
    "simple_lists",
]

Ids = NDArray[np.uint32]
Ends = tuple[Ids, Ids]


def pair_codes(ends: Ends, directed: bool) -> NDArray[np.int64]:
    """A number for each edge, which only parallel ones share."""
    low, high = ends if directed else (np.minimum(*ends), np.maximum(*ends))
    return low.astype(np.int64) << 32 | high


class GraphArrays(NamedTuple):
    """A graph on the positions 0..n-1 of its nodes.

    `ends` lists the edges, parallel ones in the order of their keys. In a simple graph
    the last of repeated edges counts, and `ends` may be None if `edge_data` is empty.
    """

    nodes: Values
    sides: list[Lists]  # the neighbours; or the successors and the predecessors
    node_data: list[Group]
    ends: Ends | None
    edge_data: list[Group]
    multigraph: bool = False
    edge_keys: tuple[Group, ...] = ()  # those other than 0, 1, 2... in turn
    rotations: Lists | None = None  # an embedding's successors, clockwise
    graph_data: Any = None  # is not compressed, but may share values with the rest
    # In place of `edge_data`: a record for each edge, read a column at a time in less memory.
    edge_records: Excerpt | None = None


def edge_arrays(
    nodes: Values,
    ends: Ends,
    directed: bool,
    multigraph: bool,
    node_data: list[Group],
    edge_data: list[Group],
) -> GraphArrays:
    """The graph that adding the nodes and then the edges, in order, would give."""
    count = len(nodes.array)
    stage(20, 6 + 4 * directed)
    sides = [from_pairs(count, *ends, not directed)]
    if directed:
        sides.append(from_pairs(count, ends[1], ends[0], False))
    listed = ends if edge_data or multigraph else None
    return GraphArrays(nodes, sides, node_data, listed, edge_data, bool(multigraph))


def embedding_arrays(
    nodes: Values, rotations: Lists, node_data: list[Group]
) -> GraphArrays:
    """Rows list the neighbours as the nodes are listed, an order that costs no bits."""
    rows = from_pairs(rotations.count, rotations.targets, rotations.sources(), False)
    return GraphArrays(nodes, [rows, rows], node_data, None, [], rotations=rotations)


def simple_lists(sides: list[Lists]) -> Lists:
    """Each node's neighbours, without direction and without self-loops."""
    rows = union(*sides) if len(sides) == 2 else sides[0]
    return renumber(rows, np.arange(rows.count, dtype=np.uint32), loops=False)
