"""Bit vectors with rank and select.

Only the bits are parts. The constructor derives one count word for each block of
256 bits (the ones before the block in the high 40 bits, then one byte each for
those in its first one, two and three words) and, if select is wanted, the block of
every 256th zero and one.
"""

cimport cython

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
                self.sampled[j] = <const uint64_t*>address(self.samples[j], "u8")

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
        cdef unsigned count
        if self.sampled[bit] == NULL or k >= _total(&self.c, bit):
            return self.c.size
        low, high = self.sampled[bit][k >> 8], self.sampled[bit][(k >> 8) + 1]
        while low < high:
            middle = (low + high + 1) >> 1
            if _before(&self.c, bit, middle) <= k:
                low = middle
            else:
                high = middle - 1
        k -= _before(&self.c, bit, low)
        low *= 4
        while True:
            word = self.c.words[low] if bit else ~self.c.words[low]
            count = popcount(word)
            if k < count:
                return 64 * low + _select_in_word(word, k)
            k -= count
            low += 1


cdef inline uint64_t _total(const Ranked* vector, bint bit) noexcept nogil:
    return vector.ones if bit else vector.size - vector.ones


cdef inline uint64_t _before(
    const Ranked* vector, bint bit, uint64_t block
) noexcept nogil:
    cdef uint64_t ones = vector.counts[block] >> 24
    return ones if bit else 256 * block - ones


cdef inline unsigned _select_in_word(uint64_t word, unsigned k) noexcept nogil:
    cdef unsigned skipped = 0, half = 32, count
    while half >= 8:
        count = popcount(low_bits(word, half))
        if k >= count:
            k -= count
            word >>= half
            skipped += half
        half >>= 1
    while k:
        word &= word - 1
        k -= 1
    return skipped + lowest_one(word)


cdef object _sample(BitVector vector, bint bit):
    cdef uint64_t last = vector.c.size >> 8, block = 0, j
    cdef uint64_t count = (_total(&vector.c, bit) >> 8) + 2
    samples = np.empty(count, np.uint64)
    cdef uint64_t* out = <uint64_t*>address(samples, "u8")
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
