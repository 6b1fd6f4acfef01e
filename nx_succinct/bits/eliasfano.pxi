"""Sorted sequences in Elias-Fano form: about 2 + log2(range / count) bits a value.

``lows[i]`` holds the low ``shift`` bits of value ``i``, and ``highs`` has a one at
``(value >> shift) + i``. A zero thus closes each bucket of equal high bits.
"""

cimport cython

import numpy as np


@cython.final
cdef class EliasFano(Structure):
    def __cinit__(
        self, unsigned shift, PackedInts lows not None, BitVector highs not None
    ):
        self.shift, self.lows, self.highs = shift, lows, highs
        if shift > 63 or lows.c.count != highs.c.ones:
            damaged("the halves of a sorted sequence do not match")

    cpdef tuple parts(self):
        return self.shift, self.lows, self.highs

    def __len__(self):
        return self.lows.c.count

    def __getitem__(self, uint64_t i):
        if i >= self.lows.c.count:
            raise IndexError(i)
        return self.get(i)

    def unpack(self):
        """All values, as an array of int64."""
        highs = (self.highs.unpack() - np.arange(len(self), dtype=np.int64)).view(np.uint64)
        return (highs << np.uint64(self.shift) | self.lows.unpack()).view(np.int64)

    def index(self, uint64_t value):
        """The first index of `value`, or -1."""
        return self.find(value)

    def count_below(self, uint64_t value):
        cdef bint found
        return self.below(value, &found)

    cdef uint64_t get(self, uint64_t i) noexcept nogil:
        return (self.highs.select(1, i) - i) << self.shift | item(&self.lows.c, i)

    cdef bint repeats(self, uint64_t i, uint64_t* value) noexcept nogil:
        """Get value i, and say whether the next is the same."""
        cdef uint64_t at = self.highs.select(1, i), low = item(&self.lows.c, i)
        value[0] = (at - i) << self.shift | low
        return is_set(&self.highs.c, at + 1) and item(&self.lows.c, i + 1) == low

    cdef uint64_t read(
        self, uint64_t first, uint64_t count, uint64_t base, uint32_t* out
    ) noexcept nogil:
        """Write `count` values from index `first` on, less `base`, and return the greatest.

        It is quickest if just those before `first` are below `base`.
        """
        cdef Packed lows = self.lows.c
        cdef const uint64_t* words = self.highs.c.words
        cdef uint64_t at = (base >> self.shift) + first, last = self.highs.c.size >> 6
        cdef uint64_t word, value, most = 0, i
        cdef unsigned shift = self.shift
        if count > lows.count or first > lows.count - count:
            return <uint64_t>-1
        if at > self.highs.c.size or rank(&self.highs.c, at) != first:
            at = self.highs.select(1, first)
        word, at = words[at >> 6] >> (at & 63) << (at & 63), at >> 6
        for i in range(first, first + count):
            if not word:
                at = min(at + 1, last)
                if not words[at]:  # the gap may be long
                    at = self.highs.select(1, i) >> 6
                word = words[at]
            value = ((64 * at + lowest_one(word) - i) << shift | item(&lows, i)) - base
            out[i - first], most, word = value, max(most, value), word & (word - 1)
        return most

    cdef uint64_t below(self, uint64_t value, bint* found) noexcept nogil:
        """How many values are smaller; `found` says if the next one is equal."""
        cdef uint64_t bucket = value >> self.shift, low = low_bits(value, self.shift)
        cdef uint64_t first = 0, stop
        found[0] = False
        if bucket >= self.highs.c.size - self.highs.c.ones:
            return self.lows.c.count
        if bucket:
            first = self.highs.select(0, bucket - 1) - (bucket - 1)
        # A bucket mostly ends in the word where it starts.
        cdef uint64_t zeros = ~self.highs.c.words[(first + bucket) >> 6] >> ((first + bucket) & 63)
        stop = first + lowest_one(zeros) if zeros else self.highs.select(0, bucket) - bucket
        if first >= stop:
            return first
        cdef Packed lows = self.lows.c
        cdef uint64_t count = stop - first, half
        while count > 1:  # without a branch to guess
            half = count >> 1
            first += half * (item(&lows, first + half - 1) < low)
            count -= half
        value = item(&lows, first)
        found[0], first = value == low, first + (value < low)
        return first

    cdef int64_t find(self, uint64_t value) noexcept nogil:
        cdef bint found
        cdef int64_t index = self.below(value, &found)
        return index if found else -1


def elias_fano(values):
    """Encode a non-decreasing sequence of non-negative integers."""
    values = np.asarray(values, np.uint64)
    count = len(values)
    top = int(values[-1]) if count else 0
    shift = max((top // max(count, 1)).bit_length() - 1, 0)
    flags = np.zeros((top >> shift) + count + 1, bool)
    flags[(values >> np.uint64(shift)) + np.arange(count, dtype=np.uint64)] = True
    lows = pack(values & np.uint64(2**shift - 1))
    return EliasFano(shift, lows, bit_vector(flags, True))
