from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.mutable cimport IntMap, Marks, lookup, marked
from nx_succinct.bits.structure cimport Ids
from nx_succinct.dynamic.edits cimport Cursor
from nx_succinct.kernel.base cimport Kernel


cdef class Search(Kernel):
    cdef Ids queue, parents, levels
    cdef IntMap few
    cdef Marks many
    cdef Cursor cursor
    cdef uint64_t head, deepest
    cdef bint with_parents, ordered
    cdef Search other
    cdef int64_t met
    cdef int add(self, uint32_t v, uint32_t parent) except -1 nogil
    cdef int start(self, uint32_t v) except -1
    cdef list names(self, uint64_t first, uint64_t stop)


cdef inline bint seen(Search search, uint32_t v) noexcept nogil:
    if search.many.room:
        return marked(&search.many, v)
    return lookup(&search.few, v, 0)
