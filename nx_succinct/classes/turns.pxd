from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.mutable cimport IntMap, Marks
from nx_succinct.bits.structure cimport Ids
from nx_succinct.classes.edits cimport Edits
from nx_succinct.columns.rotation cimport Rotation
from nx_succinct.store.reader cimport Reader


# The neighbours on either side of a half-edge, around its source.
cdef struct Turn:
    uint32_t cw
    uint32_t ccw


cdef class Turns:
    cdef Edits edits
    cdef Rotation rotation
    cdef IntMap changed
    cdef Marks turned
    cdef dict listed
    cdef Turn get(self, Reader reader, uint32_t v, uint32_t w) except *
    cdef int put(self, uint32_t v, uint32_t w, Turn turn) except -1
    cdef int forget(self, uint32_t v, uint32_t w) except -1
    cdef int around(self, Reader reader, uint32_t v, Ids* out) except -1
    cdef int64_t place(self, Reader reader, uint32_t v, uint32_t w) except -1
    cdef int64_t at(self, Reader reader, uint32_t v, uint64_t place) except -1
    cdef uint64_t weight(self) noexcept
    cdef object state(self)
