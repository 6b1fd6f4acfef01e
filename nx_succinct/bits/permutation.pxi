"""Permutations that can be read in both directions.

With a stride of 1, ``back`` has each value's index without its last ``shift`` bits, and so
names a block of indices to scan. For that the values' lowest bytes lie apart, in ``lows``, and
``forward`` has the rest. Format 1 has neither: its ``back`` is the whole inverse.

With a stride of t, ``marks`` picks every t-th element of each cycle and ``back`` holds, by
rank, the mark before it. The inverse then takes 1/t of the bits and at most t + 1 steps along
the cycle.
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memchr

import numpy as np

from nx_succinct.scratch.passes import steps
from nx_succinct.scratch.windows import lookup_table, scatter

cdef enum:
    # A scan is short beside a query while the values are in the processor's cache. Beyond
    # that, each line of the block is a wait for memory.
    MOST_CACHED = 1 << 17
    CACHED_SHIFT = 8
    UNCACHED_SHIFT = 6
    SEEN = 1
    MARKED = 2


@cython.final
cdef class Permutation(Structure):
    def __cinit__(
        self,
        unsigned stride,
        PackedInts forward not None,
        PackedInts back not None,
        BitVector marks,
        lows=None,
        unsigned shift=0,
    ):
        self.stride, self.forward, self.back, self.marks = stride, forward, back, marks
        self.lows, self.shift, self.count = lows, shift, forward.c.count
        if not 1 <= stride <= 1024 or (marks is None) != (stride == 1):
            damaged("a permutation has a wrong stride")
        if lows is not None:
            self.low = <const uint8_t*>address(lows, "u1")
            if stride != 1 or shift > 16 or <uint64_t>len(lows) != self.count:
                damaged("the halves of a permutation do not match")

    cpdef tuple parts(self):
        return self.stride, self.forward, self.back, self.marks, self.lows, self.shift

    def unpack(self):
        """All values."""
        values = self.forward.unpack()
        if self.lows is not None:
            values <<= np.uint64(8)
            values |= self.lows
        return values

    def index(self, uint64_t value):
        """The index that holds `value`."""
        return self.invert(value)

    cdef int64_t invert(self, uint64_t value) except -1 nogil:
        cdef uint64_t at
        if self.low != NULL:
            at = _scan_block(self, value)
        elif self.stride == 1:
            at = item(&self.back.c, value)
        else:
            at = _follow_cycle(self, value)
        return <int64_t>at if at < self.count else damaged("a permutation has no inverse")


cdef inline uint64_t _scan_block(Permutation permutation, uint64_t value) noexcept nogil:
    cdef uint64_t at = item(&permutation.back.c, value) << permutation.shift
    cdef uint64_t stop = min(at + (1ULL << permutation.shift), permutation.count)
    cdef const void* found
    expect(&permutation.forward.c, at)
    expect(&permutation.forward.c, stop - 1)
    while at < stop:
        found = memchr(permutation.low + at, value & 255, stop - at)
        if found == NULL:
            break
        at = <const uint8_t*>found - permutation.low
        if item(&permutation.forward.c, at) == value >> 8:
            return at
        at += 1
    return permutation.count


cdef inline uint64_t _follow_cycle(Permutation permutation, uint64_t value) noexcept nogil:
    cdef uint64_t at = value, after
    cdef bint jumped = False
    cdef unsigned _step
    for _step in range(permutation.stride + 2):
        after = item(&permutation.forward.c, at)
        if after == value:
            return at
        if not jumped and is_set(&permutation.marks.c, at):
            after, jumped = item(&permutation.back.c, rank(&permutation.marks.c, at)), True
        at = after
    return permutation.count


def inverse(values):
    """The inverse of a permutation, both as arrays."""
    back = np.empty(len(values), np.uint32)
    scatter(back, values, np.arange(len(values), dtype=np.uint32))
    return back


def permutation(values, unsigned stride):
    """Encode an array that holds each of 0..n-1 once."""
    values = np.ascontiguousarray(values, np.uint32)
    if stride > 1:
        marked, earlier = _marks(values, stride)
        return Permutation(stride, pack(values), pack(earlier), bit_vector(marked))
    shift = CACHED_SHIFT if len(values) <= MOST_CACHED else UNCACHED_SHIFT
    blocks = inverse(values)
    blocks >>= shift
    highs = pack(values >> 8, True)
    return Permutation(1, highs, pack(blocks, True), None, values.astype(np.uint8), shift)


cdef tuple _marks(values, unsigned stride):
    """Which elements are marked, and for each of those the mark before it."""
    states, earlier = lookup_table(len(values), np.uint8), lookup_table(len(values), np.uint32)
    cdef const uint32_t* forward = <const uint32_t*>address(values, "u4")
    cdef uint8_t* state = <uint8_t*>address(states, "u1")
    cdef uint32_t* before = <uint32_t*>address(earlier, "u4")
    cdef uint32_t start = 0, at = 0, mark = 0, gone = 0, first, stop, _visit
    for first, stop in steps(len(values)):
        with nogil:
            for _visit in range(first, stop):
                while state[at]:  # on to the next cycle
                    start += 1
                    at, mark, gone = start, start, 0
                state[at] = SEEN
                if gone and gone % stride == 0:
                    state[at], before[at], mark = MARKED, mark, at
                at, gone = forward[at], gone + 1
                if at == start and mark != start:
                    state[start], before[start] = MARKED, mark
    marked = states == MARKED
    return marked, earlier[marked]
