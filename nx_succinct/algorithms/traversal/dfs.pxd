from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport Ids, IdSet
from nx_succinct.kernel.compiled cimport Kernel
from nx_succinct.store.lists cimport Cursor


cdef struct Frame:
    uint32_t vertex
    uint64_t pending  # where its neighbours begin among the pending ones
    Cursor cursor


cdef class DepthFirst(Kernel):
    cdef Frame* frames
    cdef uint64_t depth, room, deepest
    cdef Ids pending, events
    cdef IdSet seen, roots
    cdef uint32_t position
    cdef int64_t source
    cdef object source_name
    cdef bint sees_all, in_turn
    cdef int enter(self, uint32_t v, uint32_t parent) except -1 nogil
    cdef int leave(self, uint32_t v, uint32_t parent) except -1 nogil
    cdef int meet(self, uint32_t v, uint32_t w) except -1 nogil
    cdef object name(self, uint32_t v)
