from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport Bits, Codebook, EliasFano, PackedInts, Structure


cdef class Pieces(Structure):
    cdef readonly PackedInts starts
    cdef PackedInts offsets, guide
    cdef object words
    cdef Bits bits
    cdef Codebook shapes, numbers, directions
    cdef readonly uint32_t count, most_vertices
    cdef uint32_t stop  # one more than the last vertex
    cdef uint32_t most_others, most_outer, most_chunks
    cdef unsigned length_bits, guide_shift
    cdef bint repeats, directed


cdef class HubRows(Structure):
    cdef uint64_t count
    cdef uint64_t start(self, uint32_t hub) noexcept nogil
    cdef int64_t neighbor(self, uint32_t hub, uint64_t j, uint64_t size) except -1 nogil
    cdef int read(
        self, uint32_t hub, uint64_t first, uint64_t count, uint64_t size, uint32_t* out
    ) except -1 nogil
    cdef int64_t index(self, uint32_t hub, uint32_t v, uint64_t size) except -2 nogil
    cdef int64_t first_link(self, uint32_t hub) noexcept nogil


cdef class Hubs(HubRows):
    cdef PackedInts starts
    cdef EliasFano entries, first_links


cdef class Topology(Structure):
    cdef readonly uint32_t size, hubs
    cdef readonly uint64_t links, loops
    cdef readonly bint directed
    cdef readonly Pieces pieces
    cdef PackedInts first_links
    cdef HubRows hub_out, hub_in
    cdef uint64_t first_link(self, uint64_t owner) noexcept nogil
