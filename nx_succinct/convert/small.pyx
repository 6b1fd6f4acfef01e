"""Compress a small graph in microseconds, for the harness of NetworkX's own tests.

Compression has fixed costs of most of a millisecond, and NetworkX's algorithms convert
the same few shapes again and again. So the stores of the last shapes are remembered,
and names and attributes, of which nothing is remembered, stay objects in their columns.
"""

from libc.stdlib cimport free

from nx_succinct.bits.packed cimport pack
from nx_succinct.bits.structure cimport Ids, push
from nx_succinct.classes.content cimport Content
from nx_succinct.classes.edits cimport Edits
from nx_succinct.classes.records cimport Records
from nx_succinct.columns.frozen cimport Frozen
from nx_succinct.columns.names cimport Names
from nx_succinct.columns.table cimport Table

import numpy as np

from nx_succinct.classes.drafting import graph_draft
from nx_succinct.columns.choose import Values
from nx_succinct.columns.freeze import freeze
from nx_succinct.columns.keys import HashedKeys
from nx_succinct.columns.options import Options
from nx_succinct.columns.values import Objects

__all__ = ["small_content"]

cdef enum:
    MOST_SHAPES = 128

cdef dict shapes = {}


def small_content(G):
    """The content of a graph of one of the four basic classes."""
    cdef bint directed = G.is_directed(), multigraph = G.is_multigraph()
    cdef list nodes = list(G._node), records = [], keys = []
    cdef dict positions = {node: j for j, node in enumerate(nodes)}
    cdef Ids shape = Ids(NULL, 0, 0)
    cdef Py_ssize_t u, v
    try:
        push(&shape, len(nodes) << 2 | directed << 1 | multigraph)
        for side, adjacency in enumerate((G._adj, G._pred) if directed else (G._adj,)):
            for u in range(len(nodes)):
                row = adjacency[nodes[u]]
                push(&shape, len(row))
                for neighbor, data in row.items():
                    v = positions.get(neighbor, -1)
                    push(&shape, v)
                    if side or (v < u and not directed):
                        continue
                    if not multigraph:
                        records.append(data)
                        continue
                    push(&shape, len(data))
                    for place, (key, record) in enumerate(data.items()):
                        keys.append({} if type(key) is int and key == place else {None: key})
                        records.append(record)
        signature = (<char*>shape.items)[:4 * shape.size]
    finally:
        free(shape.items)
    parts, ids, edges = shapes[signature] = shapes.pop(signature, None) or _compress(G)
    if len(shapes) > MOST_SHAPES:
        shapes.pop(next(iter(shapes)), None)
    parts = list(parts)
    parts[2] = Names(HashedKeys(Objects(nodes)), *parts[2])
    parts[7] = _table(keys, edges)
    return Content(
        Edits(Frozen(*parts)),
        Records(len(nodes), _table(list(G._node.values()), ids)),
        Records(len(records), _table(records, edges)),
    )


cdef tuple _compress(G):
    """The parts of the frozen graph without names, and the nodes' and edges' numbers."""
    draft = graph_draft(G, True)
    nodes = Values(int, np.arange(len(G)))
    bare = draft._replace(nodes=nodes, node_data=[], edge_data=[], edge_keys=())
    compressed = freeze(bare, Options())
    parts = list(compressed.frozen.parts())
    parts[2] = parts[2].parts()[1:]
    return parts, compressed.ids.tolist(), compressed.edges.tolist()


cdef Table _table(list records, list items):
    cdef dict layouts = {(): 0}, numbers = {}
    cdef list columns = [], layout = [0] * len(records), members, starts = [0], listed = []
    for record, item in zip(records, items):
        members = []
        for key, value in record.items():
            number = numbers.setdefault((key, type(key)), len(numbers))
            if number == len(columns):
                columns.append([None] * len(records))
            columns[number][item] = value
            members.append(number)
        layout[item] = layouts.setdefault(tuple(members), len(layouts))
    if not columns:
        return None
    for run in layouts:
        listed += run
        starts.append(len(listed))
    return Table(
        Objects([pair[0] for pair in numbers]),
        tuple([Objects(column) for column in columns]),
        (None,) * len(columns),
        pack(layout),
        np.array(starts, np.uint32),
        np.array(listed, np.uint32),
    )
