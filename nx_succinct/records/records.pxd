from cpython.object cimport PyObject
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t

from nx_succinct.columns.compiled cimport Table
from nx_succinct.pool.compiled cimport Frames, hit

cdef enum:
    PACKED_AT_ONCE = 1 << 14  # added items


cdef class Records(Dicts):
    cdef readonly Table table
    cdef readonly uint64_t base, count
    cdef readonly Overlay overlay
    cdef Frames models
    cdef list written_keys
    cdef uint32_t pending  # what any dirty dict may have `written`
    cdef uint32_t last_widened
    cdef uint64_t widenings
    cdef uint32_t packed
    cdef uint16_t busy
    cdef uint8_t folds, halves
    cdef object existing(self, uint64_t item)
    cdef dict copy_of(self, uint64_t item)
    cdef int hold_half_edges(self) except -1
    cdef object fetch(self, uint64_t item, bint scanning)
    cpdef object value(self, uint64_t item, key, default)
    cdef bint is_pending(self, key) except -1
    cdef bint has_written(self, key) except -1
    cdef int append(self, record) except -1
    cdef int set(self, uint64_t item, key, value) except -1
    cdef int update(self, uint64_t item, dict record) except -1
    cdef int put(self, uint64_t item, record) except -1
    cpdef int replace(self, uint64_t item, record) except -1
    cdef bint has_objects(self) noexcept
    cdef int forget(self, uint64_t item, list dropped) except -1
    cpdef bint ragged(self) noexcept
    cdef uint64_t estimated_bytes(self) noexcept
    cpdef bint bare(self) except -1
    cpdef int take_back(self) except -1
    cdef int tidy(self) except -1
    cdef int pack(self) except -1
    cpdef int settle(self) except -1
    cpdef int fold(self) except -1


cdef inline object record_of(Records records, uint64_t item, bint scanning):
    """An item's dict. A caller that is `scanning` goes through all items."""
    cdef PyObject* found = hit(records, item)
    if found and type(<object>found) is not dict:
        return <object>found
    return records.fetch(item, scanning)
