"""Copy a dynamic graph, sharing all that is immutable.

NetworkX copies by adding the edges node after node. That lists the earlier nodes first
in an undirected row, and sorts the predecessors, so a copy may need an order of its own.
"""

from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Ids, address
from nx_succinct.records.compiled cimport Records
from nx_succinct.static.compiled cimport Names, StaticGraph
from nx_succinct.store.lists cimport Lists, ids_of, sort_keys

import weakref

import numpy as np

from nx_succinct.static.compiled import encode_order


def copy_dynamic(DynamicGraph dynamic not None, Names names=None):
    """A copy in the order of NetworkX's copy. No names may have been swapped.

    A graph that keeps its order and has no edits of shape can get other `names`.
    """
    edits, nodes, edges, *rest = dynamic.parts()
    cdef StaticGraph static = _copied(dynamic.static) if names is None else _renamed(
        dynamic.static, names
    )
    cdef DynamicGraph copy = DynamicGraph(
        Edits(static, edits.parts()[1]),
        Records(*nodes.parts()),
        Records(*edges.parts()),
        *rest,
    )
    if static.out_order is not None:
        for v, side in tailed_rows(&copy.edits.tails):
            if side == copy.edits.directed:
                _reorder_row(copy, v, side)
    return copy


cdef inline uint64_t _key(
    uint64_t own, uint64_t other, uint64_t place, bint directed
) noexcept nogil:
    """Sorts a neighbour by its position, or if it is no earlier by its place."""
    return (other if directed or other < own else own) << 32 | place


cdef StaticGraph _copied(StaticGraph static):
    if static.out_order is None or static.copied is True:
        return static
    cdef StaticGraph copy = static.copied() if static.copied else None
    if copy is not None:
        return copy
    cdef int side = static.topology.directed
    cdef Lists rows = list_rows(Edits(static), side)
    if not _sort_rows(static, rows):
        static.copied = True
        return static
    parts = list(static.parts())
    parts[3 + side] = encode_order(static.topology, static.names, rows)
    copy = StaticGraph(*parts)
    copy.copied, static.copied = True, weakref.ref(copy)
    return copy


cdef StaticGraph _renamed(StaticGraph static, Names names):
    """An order is coded by the ranks of the names, so it is coded anew."""
    parts = list(static.parts())
    parts[2] = names
    for side in range(1 + static.topology.directed):
        rows = list_rows(Edits(static), side)
        if side == static.topology.directed:
            _sort_rows(static, rows)
        parts[3 + side] = encode_order(static.topology, names, rows)
    cdef StaticGraph copy = StaticGraph(*parts)
    copy.copied = True
    return copy


cdef bint _sort_rows(StaticGraph static, Lists rows) except -1:
    """Put the neighbours, or the predecessors, in a copy's order. Say if that is another."""
    cdef bint directed = static.topology.directed, changed = False
    positions = np.empty(rows.count, np.uint32)
    longest = rows.degrees().max(initial=0)
    scratch = np.empty(longest, np.uint64)
    cdef uint32_t* position = ids_of(positions)
    cdef uint64_t* keys = <uint64_t*>address(scratch, "u8")
    cdef uint32_t* row
    cdef uint32_t v, j, count
    for j in range(rows.count):
        position[static.names.at(j)] = j
    with nogil:
        for v in range(rows.count):
            row, count = rows.target + rows.start[v], rows.start[v + 1] - rows.start[v]
            for j in range(count):
                keys[j] = _key(position[v], position[row[j]], j, directed)
            sort_keys(keys, count)
            for j in range(count):
                changed |= <uint32_t>keys[j] != j
                keys[j] = row[<uint32_t>keys[j]]
            for j in range(count):
                row[j] = keys[j]
    return changed


cdef int _reorder_row(DynamicGraph dynamic, uint32_t v, int side) except -1:
    cdef Ids row = Ids(NULL, 0, 0)
    cdef uint64_t own = dynamic.position(v), j
    cdef bint moving = False
    cdef Change change = Change.__new__(Change, dynamic)
    try:
        dynamic.edits.row(dynamic.reader, v, side, &row)
        keys = sorted([
            _key(own, dynamic.position(row.items[j]), j, dynamic.edits.directed)
            for j in range(row.size)
        ])
        # What is in order already stays where it is.
        last = -1
        for key in keys:
            j = key & 0xFFFFFFFF
            moving, last = moving or j < last, j
            if moving:
                change.move_to_end(v, row.items[j], side)
    finally:
        free(row.items)
    change.commit()
    return change.tidy()
