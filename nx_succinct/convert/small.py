"""Compress a small graph in microseconds, for the harness of NetworkX's own tests.

Compression has fixed costs of most of a millisecond, and NetworkX's algorithms convert
the same few shapes again and again. So the stores of the last shapes are remembered,
and names and attributes, of which nothing is remembered, stay objects in their columns.
"""

from typing import Any

import networkx as nx
import numpy as np

from nx_succinct.bits.compiled import pack
from nx_succinct.columns.choose import Values
from nx_succinct.columns.compiled import Objects, Table
from nx_succinct.compression.compress import compress
from nx_succinct.compression.options import Options
from nx_succinct.dynamic.compiled import DynamicGraph, Edits
from nx_succinct.plain.arrays import extract_arrays
from nx_succinct.records.compiled import Records
from nx_succinct.static.compiled import HashedKeys, Names, StaticGraph

__all__ = ["convert_small"]

MOST_SHAPES = 128
SHAPES: dict[Any, Any] = {}

Record = dict[Any, Any]


def convert_small(G: nx.Graph) -> DynamicGraph:
    """For a graph of one of the four basic classes."""
    directed, multigraph, nodes = G.is_directed(), G.is_multigraph(), list(G._node)
    position = {node: j for j, node in enumerate(nodes)}.get
    sides = (G._adj, G._pred) if directed else (G._adj,)
    rows = [tuple(map(position, side[node])) for side in sides for node in nodes]
    records = [
        data
        for u, node in enumerate(nodes)
        for v, data in zip(rows[u], G._adj[node].values(), strict=True)
        if directed or v is None or u <= v
    ]
    shape = directed, multigraph, *rows, multigraph and tuple(map(len, records))
    keys = []
    if multigraph:
        keys = [
            {} if type(key) is int and key == place else {None: key}
            for keydict in records
            for place, key in enumerate(keydict)
        ]
        records = [record for keydict in records for record in keydict.values()]
    parts, ids, edges = SHAPES[shape] = SHAPES.pop(shape, None) or _compress(G)
    if len(SHAPES) > MOST_SHAPES:
        SHAPES.pop(next(iter(SHAPES)), None)
    parts = list(parts)
    parts[2] = Names(HashedKeys(Objects(nodes)), *parts[2])
    parts[7] = _table(keys, edges)
    return DynamicGraph(
        Edits(StaticGraph(*parts)),
        Records(len(nodes), _table(list(G._node.values()), ids)),
        Records(len(records), _table(records, edges)),
    )


def _compress(G: nx.Graph) -> tuple[list[Any], list[int], list[int]]:
    """The parts of the static graph without names, and the nodes' and edges' numbers."""
    nodes = Values(int, np.arange(len(G), dtype=np.int64))
    arrays = extract_arrays(G, True)
    bare = arrays._replace(nodes=nodes, node_data=[], edge_data=[], edge_keys=())
    compressed = compress(bare, Options())
    assert compressed.edges is not None
    parts = list(compressed.static.parts())
    parts[2] = parts[2].parts()[1:]
    return parts, compressed.ids.tolist(), compressed.edges.tolist()


def _table(records: list[Record], items: list[int]) -> Table | None:
    if not any(records):
        return None
    layouts: dict[tuple[int, ...], int] = {(): 0}
    numbers: dict[tuple[Any, type], int] = {}
    columns: list[list[Any]] = []
    layout = [0] * len(records)
    for record, item in zip(records, items, strict=True):
        members = []
        for key, value in record.items():
            number = numbers.setdefault((key, type(key)), len(numbers))
            if number == len(columns):
                columns.append([None] * len(records))
            columns[number][item] = value
            members.append(number)
        layout[item] = layouts.setdefault(tuple(members), len(layouts))
    return Table(
        Objects([key for key, _ in numbers]),
        tuple(map(Objects, columns)),
        (None,) * len(columns),
        pack(layout),
        np.cumsum([0, *map(len, layouts)], dtype=np.uint32),
        np.array([member for run in layouts for member in run], np.uint32),
    )
