from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport Ids, IntMap, Marks, Structure
from nx_succinct.static.compiled cimport StaticGraph
from nx_succinct.store.compiled cimport Reader
from nx_succinct.store.lists cimport Cursor


cdef class Edits(Structure):
    cdef readonly StaticGraph static
    cdef readonly bint directed, changed
    cdef readonly uint32_t base, hubs, size, alive
    cdef readonly uint64_t links, next_link
    cdef Marks gone, cut, touched
    cdef IntMap lost, skips
    cdef Tails tails

    cdef uint64_t estimated_bytes(self) noexcept nogil
    cdef int fill(
        self, Reader reader, uint32_t v, int side, Cursor* cursor, Ids* out, uint64_t most
    ) except -1 nogil
    cdef int row(self, Reader reader, uint32_t v, int side, Ids* out) except -1 nogil
    cdef int any_row(
        self, Reader reader, uint32_t v, int side, uint32_t below, Ids* out
    ) except -1 nogil
    cdef bint has_added(self, uint32_t v, int side) noexcept nogil
    cdef int64_t last(self, Reader reader, uint32_t v, int side) except -1 nogil
    cdef int64_t degree(self, Reader reader, uint32_t v, int side) except -1 nogil
    cdef int adjacent(
        self, Reader reader, uint32_t v, uint32_t w, int side
    ) except -1 nogil
    cdef int64_t link(
        self, Reader reader, uint32_t v, uint32_t w, int side
    ) except -2 nogil

    cdef int64_t known_link(
        self, Reader reader, uint32_t v, uint32_t w, int side
    ) except -1 nogil

    cdef uint32_t add_vertex(self) noexcept
    cdef int reserve_removal(self, uint32_t v) except -1
    cdef int remove_vertex(self, uint32_t v) except -1
    cdef int reserve_link(self, uint32_t u, uint32_t v) except -1
    cdef int add_link(self, uint32_t u, uint32_t v) except -1
    cdef void clear_added_links(self) noexcept
    cdef int reserve_cut(self, uint32_t v, uint32_t w, int side) except -1
    cdef int drop(self, uint32_t v, uint32_t w, int side, uint32_t link) except -1
    cdef int append(self, uint32_t v, uint32_t w, int side, uint32_t link) except -1
