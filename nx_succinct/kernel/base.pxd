from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.structure cimport Ids
from nx_succinct.classes.adjacency cimport Adjacency
from nx_succinct.dynamic.edits cimport Edits
from nx_succinct.dynamic.graph cimport DynamicGraph
from nx_succinct.dynamic.handle cimport Handle
from nx_succinct.kernel.weights cimport Weight, Weights
from nx_succinct.store.reader cimport Reader


cdef class Kernel:
    cdef Handle handle
    cdef DynamicGraph dynamic
    cdef Edits edits
    cdef Reader reader
    cdef uint64_t version, spent
    cdef int side
    cdef bint alone, comes_back
    cdef Ids row
    cdef Weights weights
    cdef Weight* costs
    cdef uint64_t cost_room
    cdef int weigh(self, uint32_t v, int side) except -1 nogil
    cdef int64_t find(self, node) except -2
    cdef list names_of(self, const uint32_t* ids, uint64_t count)
    cdef int step(self, uint64_t work) except -1 nogil
    cdef int advance(self, uint64_t work) except -1
    cdef int finish(self) except -1
    cdef bint stale(self) noexcept
    cdef int go_alone(self) except -1


cdef class Rows(Kernel):
    cdef const uint32_t* targets
    cdef const Weight* lengths
    cdef uint64_t count
    cdef bint upper
    cdef Ids kept
    cdef Weight* kept_costs
    cdef uint64_t kept_room, budget
    cdef uint32_t* places[2]
    cdef int keep_rows(self) except -1
    cdef int fetch(self, uint32_t v, int side, bint ordered) except -1 nogil


cdef inline int read(Rows rows, uint32_t v, int side, bint ordered) except -1 nogil:
    """Point `targets`, `lengths` and `count` at a row, until the next is read."""
    cdef uint32_t at = rows.places[side][v] if rows.places[0] else 0
    if not at:
        return rows.fetch(v, side, ordered)
    rows.count, rows.targets = rows.kept.items[at - 1], rows.kept.items + at
    rows.lengths = rows.kept_costs + at
    return 0


cdef dict sized_dict(Py_ssize_t size)
