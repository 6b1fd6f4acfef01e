from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport Ids, IdSet, IntMap, lookup
from nx_succinct.kernel.compiled cimport RowKernel


# What is known of a vertex that was reached.
cdef packed struct Label:
    double distance
    uint32_t vertex
    uint32_t parent  # its label; a source's is NOBODY
    unsigned char kind


# An entry of the heap. Among equals, the lower `serial` comes first.
cdef struct Waiting:
    uint32_t label
    uint32_t serial
    uint64_t priority  # a double's bits, made to sort as it does


cdef class Dijkstra(RowKernel):
    cdef Label* labels
    cdef Waiting* heap
    cdef uint64_t size, room, waiting, heap_room
    cdef uint32_t offers
    cdef IntMap few
    cdef uint32_t* many
    cdef IdSet settled
    cdef Ids order
    cdef double cutoff
    cdef int64_t target
    cdef bint ordered, sees_ties
    cdef int64_t add(self, uint32_t v) except -1 nogil
    cdef int offer(self, uint32_t label, double priority) except -1 nogil
    cdef Waiting take(self) noexcept nogil
    cdef int start(self, uint32_t v) except -1 nogil
    cdef void reset(self) noexcept nogil
    cdef int64_t settle(self) except -2 nogil
    cdef int relax(self, uint32_t label) except -1 nogil
    cdef int tie(self, uint32_t label, uint32_t parent) except -1 nogil
    cdef object distance(self, uint32_t label)
    cdef list path(self, uint32_t label)


cdef double bound_of(cutoff) except? -1


cdef inline int64_t label_of(Dijkstra search, uint32_t v) noexcept nogil:
    """A vertex's label, or -1."""
    if search.many:
        return <int64_t>search.many[v] - 1
    return <int64_t>lookup(&search.few, v, -1)
