from libc.stdint cimport int64_t, uint32_t

from nx_succinct.columns.compiled cimport Column


cdef class Keys(Column):
    cdef int64_t find(self, object name) except -2
