"""Arrays of unsigned integers in as few bits as their range needs.

Flat layout: value ``i`` is ``base`` plus the ``width`` bits at ``i * width``.

Blocked layout, for values that are close to their neighbours: every 64 values have
two words in ``blocks``, their own base and ``position << 7 | width``.
"""

cimport cython
from libc.stdint cimport uint32_t

import numpy as np

from nx_succinct.scratch.passes import steps


ctypedef fused Unsigned:
    unsigned int
    uint64_t


@cython.final
cdef class PackedInts(Structure):
    def __cinit__(self, uint64_t count, uint64_t base, unsigned width, words, blocks):
        self.words, self.blocks = words, blocks
        self.c = Packed(bits_of(words), NULL, count, base, width)
        if width > 64 or count >> 48:
            damaged("packed integers are too wide or too many")
        if blocks is not None:
            self.c.blocks = <const uint64_t*>address(blocks, "u8")
            if <uint64_t>len(blocks) != 2 * ((count + 63) >> 6):
                damaged("packed integers have the wrong number of blocks")

    cpdef tuple parts(self):
        return self.c.count, self.c.base, self.c.width, self.words, self.blocks

    @property
    def constant(self):
        return self.c.width == 0 and self.blocks is None

    def __len__(self):
        return self.c.count

    def __getitem__(self, uint64_t i):
        if i >= self.c.count:
            raise IndexError(i)
        return item(&self.c, i)

    def unpack(self, at=None):
        """All values, or those at an array of indices."""
        cdef const uint32_t* index = NULL if at is None else <uint32_t*>address(at, "u4")
        cdef uint64_t count = self.c.count if at is None else len(at), i
        values = np.empty(count, np.uint64)
        cdef uint64_t* out = <uint64_t*>address(values, "u8")
        for i in range(count):
            out[i] = item(&self.c, i if index == NULL else index[i])
        return values


cpdef PackedInts pack(values):
    """Pack a sequence of non-negative integers in the smaller layout."""
    if getattr(values, "dtype", None) == "u4":
        values = np.ascontiguousarray(values)
        return _pack(<const unsigned int*>address(values, "u4"), len(values))
    values = np.ascontiguousarray(values, np.uint64)
    return _pack(<const uint64_t*>address(values, "u8"), len(values))


cdef PackedInts _pack(const Unsigned* values, uint64_t count):
    blocks = np.empty(2 * ((count + 63) >> 6), np.uint64)
    cdef uint64_t* block = <uint64_t*>address(blocks, "u8")
    cdef uint64_t least = values[0] if count else 0, most = least
    cdef uint64_t b, i, first, stop, low, high, position = 0
    cdef unsigned width
    cdef BitWriter out = BitWriter()
    for b in range((count + 63) >> 6):
        stop = min(count, 64 * b + 64)
        low = high = values[64 * b]
        for i in range(64 * b, stop):
            low, high = min(low, values[i]), max(high, values[i])
        least, most = min(least, low), max(most, high)
        width = bit_length(high - low)
        block[2 * b], block[2 * b + 1] = low, position << 7 | width
        position += width * (stop - 64 * b)
    width = bit_length(most - least)
    # Blocks cost a second memory access and a second buffer, so they must pay.
    if position + 2 * count + 1024 < count * width * 15 // 16:
        for first, stop in steps(count):
            with nogil:
                for i in range(first, stop):
                    b = i >> 6
                    out.put(values[i] - block[2 * b], block[2 * b + 1] & 127)
        return PackedInts(count, 0, 0, out.finish(), blocks)
    for first, stop in steps(count if width else 0):
        with nogil:
            for i in range(first, stop):
                out.put(values[i] - least, width)
    return PackedInts(count, least, width, out.finish(), None)
