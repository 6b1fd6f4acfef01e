"""Bit streams.

Bit ``i`` of a stream is bit ``i % 64`` of its little-endian word ``i // 64``, and a
field's lowest bit comes first. A spare word ends the stream, so that any field is
one unaligned load.
"""

cimport cython
from libc.string cimport memset

import numpy as np


cdef Bits bits_of(object words) except *:
    cdef Bits bits
    bits.data = <const uint8_t*>address(words, "u8")
    if len(words) == 0:
        damaged("a bit stream lacks its spare word")
    bits.end = 64 * <uint64_t>(len(words) - 1) + 7
    return bits


@cython.final
cdef class BitWriter:
    """Its words are an array, and so go to a scratch file if others do."""

    cdef int grow(self) except -1:
        cdef uint64_t room = 2 * self.room + 64
        if self.array is None:
            self.array = np.zeros(room, np.uint64)
        else:
            self.array.resize(room, refcheck=False)
        self.words, self.room = <uint64_t*>address(self.array, "u8"), room
        return 0

    cdef int put(self, uint64_t value, unsigned width) except -1 nogil:
        """Append `value`, which must fit in `width` bits."""
        cdef uint64_t word = self.size >> 6
        cdef unsigned used = self.size & 63
        if word + 3 > self.room:
            with gil:
                self.grow()
        self.words[word] |= value << used
        self.words[word + 1] = value >> 1 >> (63 - used)
        self.size += width
        return 0

    cdef int append(
        self, BitWriter other, uint64_t at, uint64_t count
    ) except -1 nogil:
        """Append the `count` bits that `other` has from position `at`."""
        cdef Bits bits = Bits(<const uint8_t*>other.words, other.size)
        cdef unsigned width
        while count:
            width = min(count, 56)
            self.put(low_bits(peek(&bits, at), width), width)
            at, count = at + width, count - width
        return 0

    cdef void rewind(self) noexcept nogil:
        if self.room:
            memset(self.words, 0, 8 * ((self.size >> 6) + 1))
        self.size = 0

    cdef bytes content(self):
        """The bits and then a one, so that equal bytes mean equal length too."""
        cdef uint64_t size = self.size
        self.put(1, 1)
        content = (<char*>self.words)[:(size >> 3) + 1]
        self.words[size >> 6] ^= <uint64_t>1 << (size & 63)
        self.size = size
        return content

    cdef object finish(self):
        cdef uint64_t count = (self.size + 63) >> 6
        words = np.zeros(count + 1, np.uint64)
        if count:
            memcpy(address(words, "u8"), self.words, 8 * count)
        return words
