from libc.stdint cimport int64_t, uint32_t, uint64_t


cdef class EliasFano(Structure):
    cdef unsigned shift
    cdef PackedInts lows
    cdef BitVector highs
    cdef uint64_t get(self, uint64_t i) noexcept nogil
    cdef bint repeats(self, uint64_t i, uint64_t* value) noexcept nogil
    cdef uint64_t read(
        self, uint64_t first, uint64_t count, uint64_t base, uint32_t* out
    ) noexcept nogil
    cdef uint64_t below(self, uint64_t value, bint* found) noexcept nogil
    cdef int64_t find(self, uint64_t value) noexcept nogil
