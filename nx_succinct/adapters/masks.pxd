from libc.stdint cimport uint8_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport Ids, IntMap
from nx_succinct.kernel.compiled cimport Graph


cdef class Mask:
    cdef Graph graph
    cdef object listed
    cdef bint shows, resolved
    cdef uint64_t size, tests
    cdef int resolve(self) except -1
    cdef int spend(self, uint64_t tests) except -1


cdef class NodeMask(Mask):
    cdef Ids members
    cdef list objects
    cdef IntMap few
    cdef object many
    cdef const uint8_t* bits
    cdef bint passes(self, uint32_t v) except -1 nogil
    cdef int keep(self, Ids* row) except -1 nogil
