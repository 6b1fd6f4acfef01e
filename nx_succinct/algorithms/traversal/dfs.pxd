from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.mutable cimport IntMap, Marks
from nx_succinct.bits.structure cimport Ids
from nx_succinct.dynamic.edits cimport Cursor
from nx_succinct.kernel.base cimport Kernel


cdef struct Frame:
    uint32_t vertex
    uint64_t pending  # where its neighbours begin among the pending ones
    Cursor cursor


cdef class Dive(Kernel):
    cdef Frame* frames
    cdef uint64_t depth, room, deepest
    cdef Ids pending, events
    cdef IntMap few
    cdef Marks many
    cdef uint32_t position
    cdef int64_t source
    cdef bint sees_all
    cdef int enter(self, uint32_t v, uint32_t parent) except -1 nogil
    cdef int leave(self, uint32_t v, uint32_t parent) except -1 nogil
    cdef int meet(self, uint32_t v, uint32_t w) except -1 nogil
