from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.columns.compiled cimport Column


cdef class Keys(Column):
    cdef int64_t find(self, object name) except -2
    # For keys that are integers, and no tuples.
    cdef int64_t find_integer(self, int64_t name) noexcept nogil
    cdef int64_t integer_at(self, uint64_t i) noexcept nogil
