from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport (
    PackedInts,
    Permutation,
    Structure,
    damaged,
    expect_image,
    image,
)


cdef class Names(Structure):
    cdef readonly uint32_t count
    cdef readonly Keys keys
    cdef readonly Permutation ranks
    cdef readonly PackedInts sequence, positions
    cdef readonly bint named_by_rank, ordered_by_rank
    cdef bint are_ints  # Python's own, and kept as integers
    cdef int64_t find(self, object name) except -2
    cdef object name(self, uint32_t v)
    cdef int64_t at(self, uint32_t position) except -1 nogil
    cdef int64_t position(self, uint32_t v) except -1


cdef inline uint64_t rank_of(Names names, uint32_t v) noexcept nogil:
    return v if names.ranks is None else image(names.ranks, v)


cdef inline int64_t find_int(Names names, int64_t name) except -2 nogil:
    """`find`, if the names `are_ints`."""
    cdef int64_t index = names.keys.find_integer(name)
    return names.ranks.invert(index) if index >= 0 and names.named_by_rank else index


cdef inline int64_t int_name(Names names, uint32_t v) except? -1 nogil:
    """`name`, if they are kept as integers."""
    cdef uint64_t index = image(names.ranks, v) if names.named_by_rank else v
    return names.keys.integer_at(index) if index < names.count else damaged("a node has no name")


cdef inline void expect_name(Names names, const uint32_t* ids, uint64_t left) noexcept nogil:
    """While naming a list of ids, of which so many are left, fetch a later one's rank."""
    if left > 12 and names.ranks is not None:
        expect_image(names.ranks, ids[12])
