from libc.stdint cimport int64_t, uint64_t


cdef class Permutation(Structure):
    cdef readonly PackedInts forward
    cdef PackedInts back
    cdef BitVector marks
    cdef unsigned stride
    cdef int64_t invert(self, uint64_t value) except -1 nogil
