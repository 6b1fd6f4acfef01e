from libc.stdint cimport int64_t, uint64_t


cdef class LeanBits(Structure):
    cdef object words
    cdef const uint64_t* word
    cdef PackedInts counts
    cdef uint64_t size, ones
    cdef uint64_t rank(self, uint64_t i) noexcept nogil
    cdef uint64_t select(self, bint bit, uint64_t k) noexcept nogil


cdef class Parentheses(Structure):
    cdef LeanBits opens
    cdef object planes
    cdef const uint64_t* plane
    cdef PackedInts excess, lowest
    cdef uint64_t kinds, width, block, blocks, levels
    cdef uint64_t level_start[18]
    cdef int64_t match(self, uint64_t i) except -1 nogil
