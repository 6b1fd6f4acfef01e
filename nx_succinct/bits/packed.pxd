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


# Where the fields of a block's second word begin. Its width has the lowest bits.
cdef enum:
    POSITION_AT = 7
    PATCH_WIDTH_AT = 51
    PATCHES_AT = 57


cpdef PackedInts pack(values, bint patched=*)
cdef uint64_t patch(const Packed* ints, const uint64_t* block, uint64_t code) noexcept nogil


cdef inline uint64_t position_of(const uint64_t* block) noexcept nogil:
    return block[1] << (64 - PATCH_WIDTH_AT) >> (64 - PATCH_WIDTH_AT + POSITION_AT)


cdef inline uint64_t item(const Packed* ints, uint64_t i) noexcept nogil:
    """The value at index `i`; zero past the end."""
    cdef const uint64_t* block
    cdef unsigned width
    cdef uint64_t code
    if i >= ints.count:
        return 0
    if ints.blocks == NULL:
        return ints.base + field(&ints.bits, i * ints.width, ints.width)
    block = ints.blocks + 2 * (i >> 6)
    width = block[1] & 127
    code = field(&ints.bits, position_of(block) + (i & 63) * width, width)
    return block[0] + code if code >= block[1] >> PATCHES_AT else patch(ints, block, code)


cdef inline void expect(const Packed* ints, uint64_t i) noexcept nogil:
    """Start fetching the value at `i` from memory."""
    if ints.blocks == NULL:
        prefetch(ints.bits.data + (i * ints.width >> 3))
    else:
        prefetch(ints.blocks + 2 * (i >> 6))
