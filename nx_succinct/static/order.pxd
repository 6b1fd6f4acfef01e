from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport Bits, EliasFano, PackedInts, Structure
from nx_succinct.store.compiled cimport Piece, Reader


cdef class Order(Structure):
    cdef PackedInts exceptions, starts, hub_order
    cdef EliasFano hub_starts
    cdef object words, usual_codes
    cdef Bits bits, usual
    cdef void warm(self, const Piece* piece, uint32_t v) noexcept nogil
    cdef bint hub_places(
        self, Reader reader, uint32_t hub, int side, uint64_t first, uint64_t count, uint32_t* out
    ) noexcept nogil
    cdef int arrange(
        self, Reader reader, Names names, uint32_t v, int side, uint32_t* row, int count
    ) except -1 nogil
