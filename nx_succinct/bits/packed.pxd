from libc.stdint cimport uint64_t


cdef struct Packed:
    Bits bits
    const uint64_t* blocks
    uint64_t count
    uint64_t base
    unsigned width


cdef class PackedInts(Structure):
    cdef Packed c
    cdef object words, blocks


cpdef PackedInts pack(values)


cdef inline uint64_t item(const Packed* ints, uint64_t i) noexcept nogil:
    """The value at index `i`; zero past the end."""
    cdef const uint64_t* block
    cdef unsigned width
    if i >= ints.count:
        return 0
    if ints.blocks == NULL:
        return ints.base + field(&ints.bits, i * ints.width, ints.width)
    block = ints.blocks + 2 * (i >> 6)
    width = block[1] & 127
    return block[0] + field(&ints.bits, (block[1] >> 7) + (i & 63) * width, width)


cdef inline void expect(const Packed* ints, uint64_t i) noexcept nogil:
    """Start fetching the value at `i` from memory."""
    if ints.blocks == NULL:
        prefetch(ints.bits.data + (i * ints.width >> 3))
    else:
        prefetch(ints.blocks + 2 * (i >> 6))
