"""Rows as entries of the pool: the neighbours in order, with their names and links.

Such an entry does not refer to its graph, so that the graph can go while the pool has it.
"""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.ref cimport Py_INCREF, Py_XDECREF

from nx_succinct.pool.compiled cimport Frames, leave, peek

cdef enum:
    LONGEST_DECODED = 256  # so that a row's first neighbour comes in constant time
    NEIGHBORS_BYTES = 96
    BYTES_PER_NEIGHBOR = 32  # with its share of a name

cdef Frames NO_FRAMES = Frames()  # until a graph needs its own


@cython.final
@cython.freelist(8)
cdef class Neighbors:
    """It is decoded once it is iterated or `asked` twice, and never while it has `readers`.

    The `last` place that was read is likely to be asked for next.
    """

    def __dealloc__(self):
        leave(&self.seat)
        _free_items(self)


cdef void _free_items(Neighbors row) noexcept:
    cdef uint32_t j
    for j in range(row.size):
        Py_XDECREF(row.items[j].name)
    PyMem_Free(row.items)
    row.items, row.size = NULL, 0


cdef Neighbors new_neighbors(DynamicGraph dynamic, uint32_t slot, int side):
    """For a row that has no entry. It is not admitted yet."""
    cdef Neighbors row = Neighbors.__new__(Neighbors)
    if dynamic.rows is NO_FRAMES:
        rows = Frames()
        dynamic.rows = rows if dynamic.rows is NO_FRAMES else dynamic.rows
    cdef PyObject* rival = peek(dynamic.rows, row_key(dynamic, slot, side))
    if rival:  # the collector has let another thread run
        return <Neighbors>rival
    dynamic.rows.enter(row_key(dynamic, slot, side), row, NEIGHBORS_BYTES, &row.seat)
    return row


cdef bint decode_row(DynamicGraph dynamic, Neighbors row, uint32_t v, int side) except -1:
    """Say whether that could be, and still holds."""
    cdef uint32_t ids[2 * MOST_DEGREE]
    cdef Ids listed = Ids(&ids[0], 0, 2 * MOST_DEGREE)  # which is ample, so it never moves
    cdef Edits edits = dynamic.edits
    cdef uint64_t j
    if row.readers or tail_stop(tail_of(&edits.tails, v, side)) > LONGEST_DECODED or (
        v < edits.base and dynamic.reader.degree(v, side) > LONGEST_DECODED
    ):
        return False
    edits.row(dynamic.reader, v, side, &listed)
    cdef Neighbor* items = <Neighbor*>PyMem_Malloc(listed.size * sizeof(Neighbor))
    if items == NULL:
        raise MemoryError()
    for j in range(listed.size):
        items[j] = Neighbor(NULL, ids[j], NOBODY)
    _free_items(row)
    row.items, row.size, row.last, row.epoch = items, listed.size, 0, dynamic.epoch
    if row.size > row.charged and row.seat.frames:
        j, row.charged = row.size - row.charged, row.size
        (<Frames>row.seat.frames).grow(row.seat.key, BYTES_PER_NEIGHBOR * j)
    return row.epoch == dynamic.epoch


cdef object name_in_row(DynamicGraph dynamic, Neighbors row, uint32_t j):
    """Of a place that has none yet."""
    row.readers += 1  # since any code may run
    try:
        name = neighbor_name(dynamic, row.items[j].vertex)
    finally:
        row.readers -= 1
    if row.items[j].name == NULL and _is_plain(name):
        Py_INCREF(name)
        row.items[j].name = <PyObject*>name
    return name


cdef inline void _outdate_row(DynamicGraph dynamic, uint32_t v, int side) noexcept:
    cdef PyObject* row
    if dynamic.rows.size and (row := peek(dynamic.rows, row_key(dynamic, dynamic.slot(v), side))):
        (<Neighbors>row).epoch, (<Neighbors>row).asked = 0, False
