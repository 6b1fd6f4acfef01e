from libc.stdint cimport int64_t, uint8_t, uint64_t


cdef class Permutation(Structure):
    cdef PackedInts forward, back
    cdef BitVector marks
    cdef object lows
    cdef const uint8_t* low
    cdef unsigned stride, shift
    cdef readonly uint64_t count
    cdef int64_t invert(self, uint64_t value) except -1 nogil


cdef inline uint64_t image(Permutation permutation, uint64_t i) noexcept nogil:
    """The value at index `i`; zero past the end."""
    cdef uint64_t high = item(&permutation.forward.c, i)
    if permutation.low == NULL or i >= permutation.count:
        return high
    return high << 8 | permutation.low[i]


cdef inline void expect_image(Permutation permutation, uint64_t i) noexcept nogil:
    expect(&permutation.forward.c, i)
    if permutation.low != NULL:
        prefetch(permutation.low + i)


cdef inline void expect_inverses(
    Permutation permutation, uint64_t later, uint64_t sooner
) noexcept nogil:
    """Start the first fetch for a value that is to be inverted, and the second for another."""
    cdef uint64_t at
    if permutation.low != NULL:
        expect(&permutation.back.c, later)
        at = item(&permutation.back.c, sooner) << permutation.shift
        expect_image(permutation, at)
        expect_image(permutation, at + (1ULL << permutation.shift) - 1)
