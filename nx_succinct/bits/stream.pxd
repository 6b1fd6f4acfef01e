from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memcpy

cdef extern from "portability.h" nogil:
    unsigned highest_one "nxs_highest_one"(uint64_t word)
    unsigned lowest_one "nxs_lowest_one"(uint64_t word)
    void prefetch "nxs_prefetch"(const void* at)
    bint sorts_before "nxs_sorts_before"(uint64_t, uint64_t, uint64_t, uint64_t)


cdef struct Bits:
    const uint8_t* data
    uint64_t end  # the last position at which eight bytes can be loaded


cdef Bits bits_of(object words) except *


cdef class BitWriter:
    cdef object array
    cdef uint64_t* words
    cdef uint64_t room
    cdef readonly uint64_t size
    cdef int grow(self) except -1
    cdef int put(self, uint64_t value, unsigned width) except -1 nogil
    cdef int append(
        self, BitWriter other, uint64_t at, uint64_t count
    ) except -1 nogil
    cdef void rewind(self) noexcept nogil
    cdef bytes content(self)
    cdef object finish(self)


cdef inline uint64_t peek(const Bits* bits, uint64_t at) noexcept nogil:
    """At least 57 bits from position `at`; zeros past the end."""
    cdef uint64_t word
    if at > bits.end:
        return 0
    memcpy(&word, bits.data + (at >> 3), 8)
    return word >> (at & 7)


cdef inline uint64_t low_bits(uint64_t word, unsigned width) noexcept nogil:
    """For widths up to 63."""
    return word & ((<uint64_t>1 << width) - 1)


cdef inline uint64_t field(
    const Bits* bits, uint64_t at, unsigned width
) noexcept nogil:
    if width <= 57:
        return low_bits(peek(bits, at), width)
    return (
        low_bits(peek(bits, at), 32)
        | low_bits(peek(bits, at + 32), (width - 32) & 63) << 32
    )


cdef inline unsigned bit_length(uint64_t value) noexcept nogil:
    return highest_one(value) + 1 if value else 0


cdef inline uint64_t byte_counts(uint64_t word) noexcept nogil:
    """Each byte's number of ones, in that byte."""
    word -= (word >> 1) & 0x5555555555555555ULL
    word = (word & 0x3333333333333333ULL) + ((word >> 2) & 0x3333333333333333ULL)
    return (word + (word >> 4)) & 0x0F0F0F0F0F0F0F0FULL


cdef inline unsigned popcount(uint64_t word) noexcept nogil:
    # Portable x86-64 has no such instruction, and the builtin is a slow call.
    return (byte_counts(word) * 0x0101010101010101ULL) >> 56


cdef inline uint64_t zigzag(int64_t value) noexcept nogil:
    """Number 0, -1, 1, -2, ... as 0, 1, 2, 3, ..."""
    return (<uint64_t>value << 1) ^ <uint64_t>(value >> 63)


cdef inline int64_t unzigzag(uint64_t code) noexcept nogil:
    return <int64_t>(code >> 1) ^ -<int64_t>(code & 1)


cdef inline uint64_t scramble(uint64_t value) noexcept nogil:
    """Spread similar values over the high bits, for hash tables."""
    return (value ^ (value >> 32)) * 0x9E3779B97F4A7C15ULL
