from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport PackedInts, Permutation, Structure, expect_image, image


cdef class Names(Structure):
    cdef readonly uint32_t count
    cdef readonly Keys keys
    cdef readonly Permutation ranks
    cdef readonly PackedInts sequence, positions
    cdef readonly bint named_by_rank, ordered_by_rank
    cdef int64_t find(self, object name) except -2
    cdef object name(self, uint32_t v)
    cdef int64_t at(self, uint32_t position) except -1 nogil
    cdef int64_t position(self, uint32_t v) except -1


cdef inline uint64_t rank_of(Names names, uint32_t v) noexcept nogil:
    return v if names.ranks is None else image(names.ranks, v)


cdef inline void expect_name(Names names, const uint32_t* ids, uint64_t left) noexcept nogil:
    """While naming a list of ids, of which so many are left, fetch a later one's rank."""
    if left > 12 and names.ranks is not None:
        expect_image(names.ranks, ids[12])
