from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport PackedInts, Structure


cdef class Table(Structure):
    cdef readonly uint64_t count
    cdef readonly tuple keys, columns, presence
    cdef Column key_column
    cdef readonly PackedInts layout
    cdef readonly object starts, members
    cdef const uint32_t* start
    cdef const uint32_t* member
    cdef uint64_t layouts
    cdef list models
    cdef uint32_t misses
    cdef bint has_objects
    cdef object hashes
    cdef const int64_t* hashed
    cdef int64_t layout_of(self, uint64_t i) except -1 nogil
    cdef int64_t place(self, uint32_t c, uint64_t i) except -1
    cdef int has_key(self, uint32_t c, key, Py_hash_t hashed) except -1
    cdef object lookup(self, uint64_t i, key, default)
    cdef int give_up(self, uint64_t i, key, list dropped) except -1
    cdef int fill(self, object record, uint64_t i) except -1
    cdef object first(self, uint64_t i, object default)
    cdef object value(self, uint32_t c, uint64_t i)
