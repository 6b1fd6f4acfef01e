from libc.stdint cimport int64_t, uint64_t

from nx_succinct.bits.bitvector cimport BitVector
from nx_succinct.bits.packed cimport PackedInts
from nx_succinct.bits.structure cimport Structure


cdef class Permutation(Structure):
    cdef readonly PackedInts forward
    cdef PackedInts back
    cdef BitVector marks
    cdef unsigned stride
    cdef int64_t invert(self, uint64_t value) except -1 nogil
