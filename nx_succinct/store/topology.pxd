from libc.stdint cimport uint32_t, uint64_t

from nx_succinct.bits.eliasfano cimport EliasFano
from nx_succinct.bits.packed cimport PackedInts
from nx_succinct.bits.prefix cimport Codebook
from nx_succinct.bits.stream cimport Bits
from nx_succinct.bits.structure cimport Structure


cdef class Pieces(Structure):
    cdef readonly PackedInts starts
    cdef PackedInts offsets, guide
    cdef object words
    cdef Bits bits
    cdef Codebook shapes, numbers, directions
    cdef readonly uint32_t count, most_vertices
    cdef uint32_t most_others, most_outer, most_chunks
    cdef unsigned length_bits, guide_shift
    cdef bint repeats, directed


cdef class Hubs(Structure):
    cdef PackedInts starts
    cdef EliasFano entries


cdef class Topology(Structure):
    cdef readonly uint32_t size, hubs
    cdef readonly uint64_t links, loops
    cdef readonly bint directed
    cdef readonly Pieces pieces
    cdef PackedInts first_links
    cdef Hubs hub_out, hub_in
