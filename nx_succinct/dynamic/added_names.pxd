from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.columns.compiled cimport Buffer


cdef class AddedNames(Buffer):
    cdef uint64_t* places
    cdef uint64_t room
    cdef readonly uint32_t count
    cdef list dropped
    cdef object get(self, uint32_t i)
    cdef uint64_t* place(self, name, uint64_t trace) except NULL
    cdef int64_t find(self, name) except -2
    cdef int remove(self, uint32_t i) except -1
    cdef int append(self, name) except -1
