from cpython.object cimport PyObject
from libc.stdint cimport uint32_t, uint64_t

from nx_succinct.pool.compiled cimport Seat


cdef struct Neighbor:
    PyObject* name  # NULL until it is asked for
    uint32_t vertex
    uint32_t link  # likewise NOBODY


cdef class Neighbors:
    cdef Seat seat
    cdef PyObject* row  # the mapping that shows it, while there is one
    cdef Neighbor* items
    cdef uint64_t epoch  # the graph's, if `items` is the row as it is
    cdef uint32_t size, readers, last, charged


cdef Neighbors new_neighbors(DynamicGraph dynamic, uint32_t slot, int side)
cdef Neighbors missed_neighbors(DynamicGraph dynamic, uint32_t v, int side, int scanning)
cdef bint is_scattered(DynamicGraph dynamic, uint32_t key) except -1
cdef bint decode_row(DynamicGraph dynamic, Neighbors row, uint32_t v, int side) except -1
cdef object name_in_row(DynamicGraph dynamic, Neighbors row, uint32_t j)
