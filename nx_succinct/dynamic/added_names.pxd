from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.columns.compiled cimport Buffer


# What was reserved for a name, while there were so many names and places.
cdef struct Naming:
    uint64_t count
    uint64_t room
    uint64_t* place
    uint64_t trace
    uint64_t code


cdef class AddedNames(Buffer):
    cdef uint64_t* places
    cdef uint64_t room
    cdef readonly uint32_t count
    cdef object get(self, uint32_t i)
    cdef uint64_t* place(self, name, uint64_t trace) except NULL
    cdef int64_t find(self, name) except -2
    cdef int reserve(self, name, Naming* naming) except -1
    cdef int append(self, name, Naming* naming) except -1
