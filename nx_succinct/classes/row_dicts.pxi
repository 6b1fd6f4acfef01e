"""Rows as real dicts, for ``G.adjacency()``.

They are entries of the pool until the graph's shape changes, and so do not refer to their graph.
"""

cimport cython
from cpython.dict cimport PyDict_Clear, PyDict_Update

from nx_succinct.records.compiled cimport Dicts, LiveDict, dict_bytes

import weakref


@cython.final
@cython.no_gc_clear
cdef class RowDict(LiveDict):
    """If it is written to, it becomes the row."""

    cdef object handle, node  # the first is a weak reference, or None once that has happened
    cdef int side

    cdef int write(self, key, value) except -1:
        self.become_row()
        return LiveDict.write(self, key, value)

    cdef int become_row(self) except -1:
        cdef Handle handle = None if self.handle is None else self.handle()
        row = None if handle is None else Adjacency(handle, self.side).get(self.node)
        if row is not None:
            plain = (<Row>row).writable() if type(row) is Row else row
            PyDict_Clear(self)
            PyDict_Update(self, plain)
            handle.dicts[1 + self.side][self.node] = self
            if type(row) is Row:
                (<Row>row).detached = self
        self.handle = None
        return 0


@cython.final
@cython.internal
cdef class RowDicts(ByNode):
    cdef int side
    cdef object reference

    cdef dict plain(self):
        return self.handle.dicts[1 + self.side]

    cdef object value(self, DynamicGraph dynamic, uint32_t v, name, bint scanning):
        cdef PyObject* found = NULL
        if dynamic.row_dicts is not None:
            found = hit(dynamic.row_dicts, row_key(dynamic, slot_for(dynamic, v), self.side))
        return <object>found if found else _new_row_dict(self, dynamic, v, name)


cdef RowDict _new_row_dict(RowDicts rows, DynamicGraph dynamic, uint32_t v, node):
    cdef Handle handle = rows.handle
    cdef uint64_t begun = handle.begun, nbytes
    cdef RowDict row = RowDict.__new__(RowDict)
    row.handle, row.node, row.side = rows.reference, node, rows.side
    copy_items(iterate_row(handle, dynamic, node, v, rows.side, ITEMS, True), row)
    # A half-edge's dict is brought up to date as it is asked for.
    if begun != handle.begun or dynamic.rotation is not None or not _is_scanned_often(dynamic):
        return row
    cdef Dicts held = dynamic.edges if dynamic.parallel_edges is None else dynamic.edges.holders
    if dynamic.row_dicts is None:
        held.holders = dynamic.row_dicts = Dicts()
    # With its share of the edges' dicts, which it may keep after the pool has let go.
    nbytes = len(row) * held.pooled_bytes // max(held.size, 1) // (2 - dynamic.edits.directed)
    dynamic.row_dicts.add(
        row_key(dynamic, slot_for(dynamic, v), rows.side), row, nbytes + dict_bytes(len(row)),
        &row.seat, dynamic.edits.size, False,
    )
    return row


cdef inline bint _is_scanned_often(DynamicGraph dynamic) noexcept:
    """Whether this is the second scan or later, and the pool has the edges' dicts."""
    dynamic.rows_copied += 1
    return dynamic.rows_copied > max(dynamic.edits.alive, <uint32_t>ROWS_BEFORE_SPARES) and (
        2 * <uint64_t>dynamic.edges.size > dynamic.edits.links
    )


def row_dicts(Adjacency adjacency not None):
    """Iterate over each node with a real dict of its row."""
    cdef RowDicts rows = RowDicts(adjacency.handle)
    rows.side, rows.reference = adjacency.side, weakref.ref(adjacency.handle)
    return rows.iterate(ITEMS)
