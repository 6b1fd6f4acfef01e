from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport Cells, Ids, IntMap
from nx_succinct.columns.compiled cimport Buffer, Table


cdef class Field(Buffer):
    cdef readonly object key
    cdef uint32_t number
    cdef uint64_t writes, turn
    cdef bint in_table


# A change of one value, for which all room has been made.
cdef struct Write:
    uint64_t item
    uint64_t shape  # plus one, or zero if it stays
    uint64_t code


cdef class Overlay:
    cdef Table table
    cdef readonly dict fields
    cdef list numbered
    cdef bint has_objects, has_mortals, is_full
    cdef Cells shapes
    cdef Ids tree, spare
    cdef list emptied
    cdef uint64_t items, stranded, most_writes, turn
    cdef IntMap steps, of_layout, of_column
    cdef Field field(self, key)
    cdef int64_t shape(self, uint64_t item) except -2
    cdef int64_t extended(self, uint32_t shape, uint32_t field) except -2
    cdef int list_fields(self, uint32_t shape, uint32_t* fields) noexcept
    cdef int64_t column(self, uint64_t item, uint32_t field, uint32_t* passed) except -2
    cdef uint64_t encode(self, Field field, value) except 0
    cdef Field prepare(self, uint64_t item, key, value, Write* write)
    cdef object commit(self, Field field, const Write* write)
    cdef int retire(self) except -1
    cdef void start_counting(self) noexcept
    cdef int give_up(self, uint64_t item, list dropped) except -1
    cdef list store(self, uint64_t item, record, list keys)
    cdef uint64_t wasted_bytes(self) noexcept
    cdef int64_t fill(self, object record, uint64_t item, tuple known) except -1
    cdef uint64_t estimated_bytes(self) noexcept
