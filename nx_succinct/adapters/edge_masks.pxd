from libc.stdint cimport uint32_t, uint64_t

from nx_succinct.bits.compiled cimport Ids


cdef class Pairs:
    cdef tuple arrays
    cdef const uint64_t* sorted[2]
    cdef uint64_t count
    cdef bint has(self, uint32_t v, uint32_t w, bint backwards) noexcept nogil
    cdef void keep(self, uint32_t v, bint backwards, bint members, Ids* row) noexcept nogil


cdef class EdgeMask(Mask):
    cdef bint backwards[2]
    cdef dict memo
    cdef tuple state
    cdef Pairs links, split
    cdef bint consistent(self) except -1
    cdef bint may_split(self, uint32_t v, uint32_t w, int side) noexcept nogil
    cdef int keep(self, uint32_t v, int side, Ids* row) except -1 nogil
    cdef dict keep_keys(self, uint32_t v, uint32_t w, int side, dict edges)
