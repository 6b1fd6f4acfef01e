from cpython.object cimport PyObject
from libc.stdint cimport uint64_t

from nx_succinct.columns.table cimport Table
from nx_succinct.dynamic.graph cimport DynamicGraph


cdef struct Weight:
    double value
    int kind  # as columns/values.pxd has it


# Where the items of one layout have the attribute.
cdef struct Place:
    PyObject* column  # NULL if they lack it
    PyObject* presence  # NULL if all items are in the column
    bint sparse
    int kind


cdef class Weights:
    cdef DynamicGraph dynamic
    cdef Table table
    cdef object key
    cdef Place* places
    cdef readonly bint unit, packed, positive, never_negative
    cdef bint summed
    cdef int of_link(self, uint64_t link, Weight* weight) except -1 nogil
