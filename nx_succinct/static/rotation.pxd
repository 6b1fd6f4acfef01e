from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport Bits, Codebook, PackedInts, Structure
from nx_succinct.store.compiled cimport Reader


cdef class Rotation(Structure):
    cdef Codebook book
    cdef PackedInts starts, hub_order, hub_place
    cdef object words
    cdef Bits bits
    cdef int row(self, Reader reader, uint32_t v, uint32_t* out) except -1 nogil
    cdef int64_t place(self, Reader reader, uint32_t hub, uint32_t w) except -2 nogil
    cdef int64_t at(self, Reader reader, uint32_t hub, uint64_t place) except -1 nogil
