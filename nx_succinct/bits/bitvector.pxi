"""Bit vectors with rank and select.

Only the bits are parts. The constructor derives one count word for each block of
256 bits (the ones before the block in the high 40 bits, then one byte each for
those in its first one, two and three words) and, if select is wanted, the block of
every 256th zero and one.
"""

cimport cython
from libc.stdint cimport uint8_t

import numpy as np


@cython.final
cdef class BitVector(Structure):
    def __cinit__(self, uint64_t size, words, bint selects):
        cdef const uint64_t* word = <const uint64_t*>address(words, "u8")
        cdef uint64_t blocks = (size >> 8) + 1, b, j, ones = 0, inside
        if size >> 40 or <uint64_t>len(words) != 4 * blocks:
            damaged("a bit vector has the wrong length")
        self.words, self.counts = words, np.empty(blocks, np.uint64)
        cdef uint64_t* counts = <uint64_t*>address(self.counts, "u8")
        for b in range(blocks):
            counts[b], inside = ones << 24, 0
            for j in range(3):
                inside += popcount(word[4 * b + j])
                counts[b] |= inside << (8 * j)
            ones += inside + popcount(word[4 * b + 3])
        self.c = Ranked(word, counts, size + 1, ones)
        if rank(&self.c, size) != ones:
            damaged("a bit vector has ones past its end")
        self.c.size = size
        if selects:
            self.samples = _sample(self, 0), _sample(self, 1)
            for j in range(2):
                self.sampled[j] = <const uint32_t*>address(self.samples[j], "u4")

    cpdef tuple parts(self):
        return self.c.size, self.words, self.samples is not None

    cdef object derived(self):
        return self.counts, self.samples

    def __len__(self):
        return self.c.size

    def unpack(self):
        """The positions of the ones."""
        return np.flatnonzero(np.unpackbits(self.words.view(np.uint8), bitorder="little"))

    cdef uint64_t select(self, bint bit, uint64_t k) noexcept nogil:
        """The position of the `bit` that has `k` of its kind before it, or the size."""
        cdef uint64_t low, high, middle, word
        cdef unsigned counts, ones, before = 0, j, words = 0
        if self.sampled[bit] == NULL or k >= _total(&self.c, bit):
            return self.c.size
        low, high = self.sampled[bit][k >> 8], self.sampled[bit][(k >> 8) + 1]
        while high - low > 3:
            middle = (low + high + 1) >> 1
            if _before(&self.c, bit, middle) <= k:
                low = middle
            else:
                high = middle - 1
        for j in range(2, 0, -1):  # mostly all there is to do, so without a branch to guess
            middle = min(low + j, high)
            low = middle if _before(&self.c, bit, middle) <= k else low
        k -= _before(&self.c, bit, low)
        counts = self.c.counts[low]
        for j in range(1, 4):
            ones = counts >> (8 * j - 8) & 255
            ones = ones if bit else 64 * j - ones
            words, before = words + (ones <= k), ones if ones <= k else before
        word = self.c.words[4 * low + words]
        return 256 * low + 64 * words + select_in_word(word if bit else ~word, k - before)


cdef inline uint64_t _total(const Ranked* vector, bint bit) noexcept nogil:
    return vector.ones if bit else vector.size - vector.ones


cdef inline uint64_t _before(
    const Ranked* vector, bint bit, uint64_t block
) noexcept nogil:
    cdef uint64_t ones = vector.counts[block] >> 24
    return ones if bit else 256 * block - ones


cdef uint8_t IN_BYTE[8][256]  # where a byte has the one with so many before it


cdef void _tabulate_bytes() noexcept:
    cdef unsigned byte, place
    for byte in range(256):
        for place in range(8):
            if byte >> place & 1:
                IN_BYTE[popcount(low_bits(byte, place))][byte] = place


_tabulate_bytes()


cdef inline unsigned select_in_word(uint64_t word, unsigned k) noexcept nogil:
    """After Vigna's "Broadword implementation of rank/select queries"."""
    cdef uint64_t each = 0x0101010101010101ULL, sums = byte_counts(word) * each
    cdef unsigned skipped = ((((k | 128) * each - sums) >> 7 & each) * each >> 53) & 56
    return skipped + IN_BYTE[(k - (sums << 8 >> skipped)) & 7][word >> skipped & 255]


cdef object _sample(BitVector vector, bint bit):
    cdef uint64_t last = vector.c.size >> 8, block = 0, j
    cdef uint64_t count = (_total(&vector.c, bit) >> 8) + 2
    samples = np.empty(count, np.uint32)
    cdef uint32_t* out = <uint32_t*>address(samples, "u4")
    for j in range(count):
        while block < last and _before(&vector.c, bit, block + 1) <= 256 * j:
            block += 1
        out[j] = block
    return samples


cpdef BitVector bit_vector(flags, bint selects=False):
    """A bit vector of an array of truth values."""
    words = np.zeros(4 * (len(flags) // 256 + 1), np.uint64)
    packed = np.packbits(flags, bitorder="little")
    words.view(np.uint8)[:len(packed)] = packed
    return BitVector(len(flags), words, selects)
