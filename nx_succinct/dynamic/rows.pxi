"""Rows as entries of the pool: the neighbours in order, with their names and links.

Such an entry does not refer to its graph, so that the graph can go while the pool has it.
"""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.ref cimport Py_INCREF, Py_XDECREF

from nx_succinct.pool.compiled cimport Frames, leave, peek
from nx_succinct.static.compiled cimport int_name

cdef enum:
    LONGEST_DECODED = 256  # so that a row's first neighbour comes in constant time
    NAMED_AT_ONCE = 16
    NEIGHBORS_BYTES = 96
    FIRST_ROWS = 32  # of a graph are not worth frames, which a small one would then keep
    BYTES_PER_NEIGHBOR = 32  # with its share of a name

cdef Frames NO_FRAMES = Frames()  # until a graph needs its own


@cython.final
@cython.freelist(8)
cdef class Neighbors:
    """It is never decoded anew while it has `readers`.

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


cdef inline PyObject* _rival(DynamicGraph dynamic, uint32_t key) except? NULL:
    """The entry that another thread has made, if the collector has let one run."""
    if dynamic.rows is NO_FRAMES:
        rows = Frames()
        dynamic.rows = rows if dynamic.rows is NO_FRAMES else dynamic.rows
    return peek(dynamic.rows, key)


cdef Neighbors new_neighbors(DynamicGraph dynamic, uint32_t slot, int side):
    """An entry that is neither decoded nor admitted, so that no other code runs."""
    cdef Neighbors row = Neighbors.__new__(Neighbors)
    cdef PyObject* rival = _rival(dynamic, row_key(dynamic, slot, side))
    if rival:
        return <Neighbors>rival
    dynamic.rows.enter(row_key(dynamic, slot, side), row, NEIGHBORS_BYTES, &row.seat)
    return row


cdef Neighbors missed_neighbors(DynamicGraph dynamic, uint32_t v, int side, int scanning):
    """It may have no seat."""
    cdef Neighbors row = Neighbors.__new__(Neighbors)
    if dynamic.rows is NO_FRAMES and dynamic.questions < FIRST_ROWS:
        dynamic.questions += 1
        return row
    cdef uint32_t key = row_key(dynamic, slot_for(dynamic, v), side)
    cdef PyObject* rival = _rival(dynamic, key)
    if rival:
        return <Neighbors>rival
    _decode(dynamic, row, v, side)
    row.charged = row.size
    dynamic.rows.add(
        key, row, NEIGHBORS_BYTES + BYTES_PER_NEIGHBOR * row.size, &row.seat,
        dynamic.edits.size, scanning,
    )
    return row


cdef bint is_scattered(DynamicGraph dynamic, uint32_t key) except -1:
    """Whether a row that the pool lacks is one of many that are each asked for once."""
    cdef uint64_t degree = (2 - dynamic.edits.directed) * dynamic.edits.links // dynamic.edits.size
    return dynamic.rows.passes_over(key, NEIGHBORS_BYTES + BYTES_PER_NEIGHBOR * degree)


cdef bint decode_row(DynamicGraph dynamic, Neighbors row, uint32_t v, int side) except -1:
    """Say whether that could be, and still holds."""
    cdef uint64_t more
    if row.readers or not _decode(dynamic, row, v, side):
        return False
    if row.size > row.charged and row.seat.frames:
        more, row.charged = row.size - row.charged, row.size
        (<Frames>row.seat.frames).grow(row.seat.key, BYTES_PER_NEIGHBOR * more)
    return row.epoch == dynamic.epoch


cdef bint _decode(DynamicGraph dynamic, Neighbors row, uint32_t v, int side) except -1:
    cdef uint32_t ids[2 * MOST_DEGREE]
    cdef Ids listed = Ids(&ids[0], 0, 2 * MOST_DEGREE)  # which is ample, so it never moves
    cdef uint64_t j
    if tail_stop(tail_of(&dynamic.edits.tails, v, side)) > LONGEST_DECODED or (
        v < dynamic.edits.hubs and dynamic.reader.degree(v, side) > LONGEST_DECODED
    ):
        return False
    dynamic.edits.row(dynamic.reader, v, side, &listed)
    cdef Neighbor* items = <Neighbor*>PyMem_Malloc(listed.size * sizeof(Neighbor))
    if items == NULL:
        raise MemoryError()
    for j in range(listed.size):
        items[j] = Neighbor(NULL, ids[j], NOBODY)
    if row.items:
        _free_items(row)
    row.items, row.size, row.last, row.epoch = items, listed.size, 0, dynamic.epoch
    return True


cdef object name_in_row(DynamicGraph dynamic, Neighbors row, uint32_t j):
    """Of a place that has none yet. The next few are named with it."""
    cdef object name
    cdef uint32_t count = min(row.size - j, <uint32_t>NAMED_AT_ONCE), k
    if row.seat.frames == NULL and dynamic.names.are_ints and not dynamic.edits.changed and (
        dynamic.edits.size > READILY_NAMED
    ):  # the table of names would be as useless as the pool
        for k in range(j + count, j, -1):
            name = int_name(dynamic.names, row.items[k - 1].vertex)
            if row.items[k - 1].name == NULL:
                Py_INCREF(name)
                row.items[k - 1].name = <PyObject*>name
        return name
    row.readers += 1  # since any code may run
    try:
        for k in range(j + count, j, -1):
            name = neighbor_name(dynamic, row.items[k - 1].vertex)
            if row.items[k - 1].name == NULL and _is_plain(name):
                Py_INCREF(name)
                row.items[k - 1].name = <PyObject*>name
    finally:
        row.readers -= 1
    return name


cdef inline void _outdate_row(DynamicGraph dynamic, uint32_t v, int side) noexcept:
    cdef PyObject* row
    if dynamic.rows.size and (row := peek(dynamic.rows, row_key(dynamic, dynamic.slot(v), side))):
        (<Neighbors>row).epoch = 0
