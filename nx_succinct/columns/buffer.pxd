from libc.stdint cimport int64_t, uint64_t

from nx_succinct.bits.compiled cimport Cells, Ids

cdef enum:
    UNSET = 0
    REMOVED = 4


cdef class Buffer:
    cdef Cells cells
    cdef readonly list objects
    cdef readonly list packs
    cdef dict texts
    cdef uint64_t unsized
    cdef bint repeats
    cdef Ids vacant
    cdef object float_type, integer_type
    cdef int64_t integer_code(self, value) except -1
    cdef uint64_t encode(self, value) except 0
    cdef object decode(self, uint64_t code)
    cdef object kind(self, uint64_t code)
    cdef int prepare(self, uint64_t i, uint64_t code) except -1
    cdef object put(self, uint64_t i, uint64_t code)
    cdef int give_up(self, uint64_t i, list dropped) except -1
    cdef int pack(self, uint64_t start, uint64_t stop, packer) except -1
    cdef bint as_float(self, uint64_t i, double* number) noexcept nogil
    cdef uint64_t estimated_bytes(self) noexcept
