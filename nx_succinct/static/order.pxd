from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.packed cimport PackedInts
from nx_succinct.bits.stream cimport Bits
from nx_succinct.bits.structure cimport Structure
from nx_succinct.static.names cimport Names
from nx_succinct.store.piece cimport Piece
from nx_succinct.store.reader cimport Reader


cdef class Order(Structure):
    cdef PackedInts exceptions, starts, hub_order
    cdef object words, usual_codes
    cdef Bits bits, usual
    cdef void warm(self, const Piece* piece, uint32_t v) noexcept nogil
    cdef int arrange(
        self, Reader reader, Names names, uint32_t v, int side, uint32_t* row, int count
    ) except -1 nogil
