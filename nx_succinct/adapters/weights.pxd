from cpython.object cimport PyObject
from libc.stdint cimport uint64_t

from nx_succinct.columns.compiled cimport Buffer, Table
from nx_succinct.dynamic.compiled cimport DynamicGraph
from nx_succinct.kernel.compiled cimport Weight


# What a column of the table has of the attribute.
cdef struct Place:
    PyObject* column  # NULL if it has another, or objects
    PyObject* presence
    PyObject* memo
    bint combined
    int kind


cdef class Weights:
    cdef DynamicGraph dynamic
    cdef Table table
    cdef Buffer written  # has the key's values, as long as the edges have had so many `writes`
    cdef uint64_t writes
    cdef object key, default
    cdef Weight absent
    cdef Place* places  # by column
    cdef Place* universal  # if every edge is in one column, that one's
    cdef list memos
    cdef bint unit, packed, never_negative, summed
    cdef int of_link(self, uint64_t link, Weight* weight) except -1 nogil
    cdef int of_edges(self, dict edges, Weight* weight) except -1
