"""Permutations that can be read in both directions.

With a stride of 1, ``back`` is the whole inverse. With a stride of t, ``marks`` picks
every t-th element of each cycle and ``back`` holds, by rank, the mark before it. The
inverse then takes 1/t of the bits and at most t + 1 steps along the cycle.
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t

import numpy as np


@cython.final
cdef class Permutation(Structure):
    def __cinit__(
        self,
        unsigned stride,
        PackedInts forward not None,
        PackedInts back not None,
        BitVector marks,
    ):
        self.stride, self.forward, self.back, self.marks = stride, forward, back, marks
        if not 1 <= stride <= 1024 or (marks is None) != (stride == 1):
            damaged("a permutation has a wrong stride")

    cpdef tuple parts(self):
        return self.stride, self.forward, self.back, self.marks

    def index(self, uint64_t value):
        """The index that holds `value`."""
        return self.invert(value)

    cdef int64_t invert(self, uint64_t value) except -1 nogil:
        cdef uint64_t at = value, after
        cdef bint jumped = False
        cdef unsigned _step
        if self.stride == 1:
            at = item(&self.back.c, value)
            if at < self.forward.c.count:
                return at
        else:
            for _step in range(self.stride + 2):
                after = item(&self.forward.c, at)
                if after == value and at < self.forward.c.count:
                    return at
                if not jumped and is_set(&self.marks.c, at):
                    after, jumped = item(&self.back.c, rank(&self.marks.c, at)), True
                at = after
        return damaged("a permutation has no inverse")


def inverse(values):
    """The inverse of a permutation, both as arrays."""
    back = np.empty(len(values), np.uint32)
    back[values] = np.arange(len(values), dtype=np.uint32)
    return back


def permutation(values, unsigned stride):
    """Encode an array that holds each of 0..n-1 once."""
    values = np.ascontiguousarray(values, np.uint32)
    if stride == 1:
        return Permutation(1, pack(values), pack(inverse(values)), None)
    cdef uint32_t count = len(values), start, at, mark, steps
    states, earlier = np.zeros(count, np.uint8), np.empty(count, np.uint32)
    cdef const uint32_t* forward = <const uint32_t*>address(values, "u4")
    cdef uint8_t* state = <uint8_t*>address(states, "u1")  # 1 seen, 2 marked
    cdef uint32_t* before = <uint32_t*>address(earlier, "u4")
    with nogil:
        for start in range(count):
            at, mark, steps = start, start, 0
            while not state[at]:
                state[at] = 1
                if steps and steps % stride == 0:
                    state[at], before[at], mark = 2, mark, at
                at, steps = forward[at], steps + 1
            if mark != start:
                state[start], before[start] = 2, mark
    marked = states == 2
    return Permutation(stride, pack(values), pack(earlier[marked]), bit_vector(marked))
