from libc.stdint cimport uint64_t

from nx_succinct.columns.compiled cimport Table


cdef class Records(Registry):
    cdef readonly Table table
    cdef readonly uint64_t base, count
    cdef readonly Overlay overlay
    cdef readonly dict pinned
    cdef Py_ssize_t most_pinned
    cdef bint halves, overdue
    cdef object existing(self, uint64_t item)
    cdef int hold_half_edges(self) except -1
    cdef object get(self, uint64_t item)
    cpdef object value(self, uint64_t item, key, default)
    cdef bint has_written(self, key) except -1
    cdef int fill(self, object record, uint64_t item) except -1
    cdef int append(self, record) except -1
    cdef int set(self, uint64_t item, key, value) except -1
    cdef int update(self, uint64_t item, dict record) except -1
    cdef int put(self, uint64_t item, record) except -1
    cpdef int replace(self, uint64_t item, record) except -1
    cdef bint has_objects(self) noexcept
    cdef int forget(self, uint64_t item, list dropped) except -1
    cpdef bint ragged(self) noexcept
    cdef uint64_t estimated_bytes(self) noexcept
    cpdef bint bare(self)
    cpdef int take_back(self) except -1
    cpdef int settle(self) except -1
    cpdef int fold(self) except -1


cdef list moves(Registry source, Registry target, index)
cdef int apply_moves(Registry target, list moves) except -1
cdef dict still_held(Records records, index)
