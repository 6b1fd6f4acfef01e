from libc.stdint cimport uint32_t, uint64_t

from nx_succinct.bits.compiled cimport Ids
from nx_succinct.store.lists cimport DONE, Cursor


cdef class Kernel:
    cdef Graph graph
    cdef int side
    cdef uint64_t spent  # rows read; after enough, the kernel lets go of the GIL
    cdef bint detached, comes_back
    cdef Ids row  # room to read one into
    cdef Weight* weights
    cdef uint64_t weight_room
    cdef int weigh(self, uint32_t v) except -1 nogil
    cdef int step(self, uint64_t work) except -1 nogil
    cdef int advance(self, uint64_t work) except -1  # one step
    cdef int finish(self) except -1  # all steps
    cdef int detach(self, bint needed) except -1


cdef class RowKernel(Kernel):
    cdef const uint32_t* targets
    cdef const Weight* lengths
    cdef uint64_t count
    cdef bint weighted, upper
    cdef Ids kept
    cdef Weight* kept_weights
    cdef uint64_t kept_room, budget
    cdef uint32_t* places
    cdef RowKernel lender
    cdef int keep_rows(self) except -1
    cdef void drop_rows(self) noexcept
    cdef int borrow_rows(self, RowKernel lender) except -1
    cdef int fetch(self, uint32_t v, bint ordered) except -1 nogil


cdef class Sweep(RowKernel):
    cdef uint32_t next
    cdef int visit(self, uint32_t v) except -1 nogil
    cdef int sweep(self) except -1


cdef inline int read(RowKernel rows, uint32_t v, bint ordered) except -1 nogil:
    """Point `targets`, `lengths` and `count` at a row, until the next is read."""
    cdef uint32_t at = rows.places[v] if rows.places else 0
    if not at:
        return rows.fetch(v, ordered)
    rows.count, rows.targets = rows.kept.items[at - 1], rows.kept.items + at
    rows.lengths = rows.kept_weights + at
    return 0


cdef inline int read_on(RowKernel rows, uint32_t v, Cursor* cursor) except -1 nogil:
    """The same in order, for a kernel that may stop or call a function between two entries."""
    if not rows.graph.calls:
        cursor.stage = DONE
        return read(rows, v, True)
    rows.graph.scan(v, rows.side, cursor, 1, NULL, &rows.row)
    rows.weigh(v)
    rows.targets, rows.lengths, rows.count = rows.row.items, rows.weights, rows.row.size
    return 0
