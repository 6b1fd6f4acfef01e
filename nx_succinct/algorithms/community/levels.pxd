from libc.stdint cimport uint8_t, uint32_t


# The rows on one side. Node v's entries are those from ``start[v]`` to ``start[v + 1]``.
cdef struct Rows:
    uint32_t* start
    uint32_t* target
    double* weight
    uint8_t* kind
    double* degree  # by node


cdef class Level:
    cdef readonly uint32_t count
    cdef readonly bint whole
    cdef bint directed
    cdef uint32_t edges
    cdef list arrays
    cdef Rows rows[2]
    cdef int fill(self, uint32_t count, edges) except -1
