from libc.stdint cimport uint32_t, uint64_t

from nx_succinct.bits.compiled cimport Ids


cdef class Sheet:
    cdef tuple keys, kinds
    cdef list cells
    cdef uint32_t number
    cdef bint fits(self, dict record) except -1
    cdef object column(self, Py_ssize_t j)


cdef class Collector:
    cdef list sheets
    cdef dict by_signature
    cdef Sheet last
    cdef Ids sheet_of
    cdef uint64_t cells
    cpdef int add(self, record) except -1
    cdef Sheet sheet_for(self, dict record)
