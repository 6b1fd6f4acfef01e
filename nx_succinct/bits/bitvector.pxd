from libc.stdint cimport uint32_t, uint64_t


cdef struct Ranked:
    const uint64_t* words
    const uint64_t* counts
    uint64_t size
    uint64_t ones


cdef class BitVector(Structure):
    cdef Ranked c
    cdef object words, counts, samples
    cdef const uint32_t* sampled[2]
    cdef uint64_t select(self, bint bit, uint64_t k) noexcept nogil


cpdef BitVector bit_vector(flags, bint selects=*)


cdef inline bint is_set(const Ranked* vector, uint64_t i) noexcept nogil:
    return i < vector.size and (vector.words[i >> 6] >> (i & 63)) & 1


cdef inline uint64_t rank(const Ranked* vector, uint64_t i) noexcept nogil:
    """The number of ones before position `i`."""
    if i >= vector.size:
        return vector.ones
    cdef uint64_t count = vector.counts[i >> 8]
    return (
        (count >> 24)
        + ((count << 8 >> (8 * ((i >> 6) & 3))) & 255)
        + popcount(low_bits(vector.words[i >> 6], i & 63))
    )
