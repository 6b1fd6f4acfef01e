from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport Cells, Ids, IntMap
from nx_succinct.columns.compiled cimport Buffer, Table


cdef class Field(Buffer):
    cdef readonly object key
    cdef uint32_t number
    cdef uint64_t writes


cdef class Overlay:
    cdef Table table
    cdef readonly dict fields
    cdef list numbered
    cdef bint has_objects
    cdef Cells shapes
    cdef Ids tree
    cdef IntMap steps, of_layout, of_column
    cdef Field field(self, key)
    cdef int64_t shape(self, uint64_t item) except -2
    cdef int64_t extended(self, uint32_t shape, uint32_t field) except -2
    cdef int list_fields(self, uint32_t shape, uint32_t* fields) noexcept
    cdef int64_t column(self, uint64_t item, uint32_t field, uint32_t* passed) except -2
    cdef Field put(self, uint64_t item, key, value)
    cdef int write(self, Field field, uint64_t item, value) except -1
    cdef Field remove(self, uint64_t item, key)
    cdef int give_up(self, uint64_t item, list dropped) except -1
    cdef bint rewrite(self, uint64_t item, dict record) except -1
    cdef int fill(self, object record, uint64_t item) except -1
    cdef uint64_t estimated_bytes(self) noexcept
