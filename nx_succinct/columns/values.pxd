from libc.stdint cimport int64_t, uint64_t

from nx_succinct.bits.packed cimport PackedInts
from nx_succinct.bits.structure cimport Structure


cdef class Column(Structure):
    cdef readonly uint64_t count
    cdef object get(self, uint64_t i)


cdef object scalar_type(str name)
