from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport Ids, IntMap, Marks
from nx_succinct.static.compiled cimport Rotation
from nx_succinct.store.compiled cimport Reader


# The neighbours on either side of a half-edge, around its source.
cdef struct CwCcw:
    uint32_t cw
    uint32_t ccw


cdef class DynamicRotation:
    cdef Edits edits
    cdef Rotation stored
    cdef IntMap changed
    cdef Marks edited
    cdef dict listed
    cdef CwCcw get(self, Reader reader, uint32_t v, uint32_t w) except *
    cdef int prepare(self, uint32_t v) except -1
    cdef int take(self, const IntMap* turns) except -1
    cdef int around(self, Reader reader, uint32_t v, Ids* out) except -1
    cdef int64_t place(self, Reader reader, uint32_t v, uint32_t w) except -1
    cdef int64_t at(self, Reader reader, uint32_t v, uint64_t place) except -1
    cdef uint64_t estimated_bytes(self) noexcept
    cdef object state(self)
