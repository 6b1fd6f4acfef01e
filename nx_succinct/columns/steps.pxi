"""Runs of two points or more, as their ends and the steps between the others.

A coordinate is taken for an integer: in units of its last decimal, or else its bits. A step is
expected to be much like the one before, and like the mean step from end to end. What it differs
by is written in a code like Elias's gamma, whose shortest length follows the recent differences.
"""

cimport cython
from libc.math cimport fabs, rint
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

from nx_succinct.bits.compiled cimport (
    Bits,
    BitWriter,
    PackedInts,
    Structure,
    address,
    bit_length,
    bits_of,
    damaged,
    field,
    item,
    lowest_one,
    pack,
    unzigzag,
    zigzag,
)

import numpy as np

from nx_succinct.scratch.passes import steps

cdef enum:
    SIZE_BITS = 1  # the shortest code's, for the number of inner points
    RUNS_A_STEP = 1 << 16


# One coordinate on its way along a run. All arithmetic wraps round.
cdef struct Course:
    uint64_t at, step, mean, spread


cdef inline void _set_out(
    Course* courses, const uint64_t* firsts, const uint64_t* lasts, uint64_t inner
) noexcept nogil:
    cdef int k
    for k in range(2):
        courses[k].at = firsts[k]
        courses[k].step = courses[k].mean = <int64_t>(lasts[k] - firsts[k]) // <int64_t>(inner + 1)
    courses[0].spread = courses[1].spread = (
        (zigzag(courses[0].mean) >> 2) + (zigzag(courses[1].mean) >> 2)
    )


cdef inline uint64_t _expected(const Course* course) noexcept nogil:
    return course.step + <uint64_t>(<int64_t>(course.mean - course.step) >> 2)


cdef inline unsigned _shortest(const Course* course) noexcept nogil:
    return bit_length(course.spread >> 1)


cdef inline void _advance(Course* course, uint64_t code) noexcept nogil:
    course.step = _expected(course) + unzigzag(code)
    course.at += course.step
    course.spread = (course.spread >> 1) + (code >> 1)


cdef inline int _put_code(BitWriter out, uint64_t code, unsigned shortest) except -1 nogil:
    """A zero for each bit beyond the shortest, a one, and the bits that are not known by then."""
    cdef unsigned more = bit_length(code >> shortest), width = shortest + more - (more > 0)
    out.put(0, more)
    out.put(1, 1)
    return out.put(code ^ <uint64_t>(more > 0) << width, width)


cdef inline uint64_t _take_code(const Bits* bits, uint64_t* at, unsigned shortest) noexcept nogil:
    cdef uint64_t word = field(bits, at[0], 56) or field(bits, at[0], 64)
    cdef unsigned more = lowest_one(word) if word else 64
    cdef unsigned width = (shortest + more - (more > 0)) & 63
    at[0] += more + 1 + width
    return field(bits, at[0] - width, width) | <uint64_t>(more > 0) << width


@cython.final
cdef class Steps(Structure):
    """Run r is at bit ``starts[r]`` of `words`: how many inner points it has, and their codes.

    `ends` are the columns of the first x and y, and of the last. `digits` has the decimals of x
    and of y, or -1 for bits. There are so many `points` in all.
    """

    cdef readonly tuple ends
    cdef readonly uint64_t count, points
    cdef tuple digits
    cdef PackedInts starts
    cdef object words
    cdef Bits bits
    cdef double scale[2]  # zero for bits

    def __cinit__(
        self,
        tuple ends not None,
        tuple digits not None,
        uint64_t points,
        PackedInts starts not None,
        words,
    ):
        self.ends, self.digits, self.points, self.starts = ends, digits, points, starts
        self.words, self.bits, self.count = words, bits_of(words), starts.c.count
        if not (
            len(ends) == 4
            and all([isinstance(end, Column) and len(end) == self.count for end in ends])
            and len(digits) == 2
            and all([type(own) is int and -1 <= own <= 18 for own in digits])
        ):
            damaged("the steps of some lines are malformed")
        for k in range(2):
            self.scale[k] = _scale_of(digits[k])

    cpdef tuple parts(self):
        return self.ends, self.digits, self.points, self.starts, self.words

    cdef uint64_t size(self, uint64_t r) noexcept:
        """The points of a run, or zero if it cannot be."""
        cdef uint64_t at = item(&self.starts.c, r), inner = _take_code(&self.bits, &at, SIZE_BITS)
        return inner + 2 if r < self.count and inner <= self.bits.end else 0

    cdef void write(self, uint64_t r, char* out, int64_t stride) noexcept:
        """The points of a run that has a size, as pairs of doubles."""
        cdef uint64_t at = item(&self.starts.c, r), inner = _take_code(&self.bits, &at, SIZE_BITS)
        cdef double ends[4]
        cdef double point[2]
        cdef uint64_t whole[4]
        cdef Course courses[2]
        cdef int64_t j
        cdef int k
        for k in range(4):
            ends[k] = (<Column>PyTuple_GET_ITEM(self.ends, k)).number(r)
            whole[k] = _as_integer(ends[k], self.scale[k & 1])
        memcpy(out, ends, 16)
        memcpy(out + <int64_t>(inner + 1) * stride, ends + 2, 16)
        _set_out(courses, whole, whole + 2, inner)
        for j in range(1, inner + 1):
            for k in range(2):
                _advance(courses + k, _take_code(&self.bits, &at, _shortest(courses + k)))
                point[k] = _as_float(courses[k].at, self.scale[k])
            memcpy(out + j * stride, point, 16)


cdef double _scale_of(digits) except? 0:
    return 0 if digits < 0 else int(10) ** digits


cdef inline uint64_t _as_integer(double value, double scale) noexcept nogil:
    if scale == 0:
        return bits_of_float(value)
    return <int64_t>rint(value * scale) if fabs(value * scale) < 9e18 else 0


cdef inline double _as_float(uint64_t whole, double scale) noexcept:
    return <int64_t>whole / scale if scale else float_of_bits(whole)


def encode_steps(xs, ys, tuple digits not None, sizes):
    """The `starts` and `words` for runs of these sizes, whose coordinates have so many digits."""
    cdef const double* axis[2]
    axis[0], axis[1] = <double*>address(xs, "f8"), <double*>address(ys, "f8")
    cdef double[2] scale = [_scale_of(digits[0]), _scale_of(digits[1])]
    cdef const int64_t* size = <const int64_t*>address(sizes, "i8")
    starts = np.empty(len(sizes), np.uint64)
    cdef uint64_t* start = <uint64_t*>address(starts, "u8")
    cdef uint64_t first = 0, last, r, stop, j, step, code
    cdef uint64_t ends[4]
    cdef Course courses[2]
    cdef BitWriter out = BitWriter()
    cdef int k
    for r, stop in steps(len(sizes), RUNS_A_STEP):
        with nogil:
            for r in range(r, stop):
                start[r], last = out.size, first + size[r] - 1
                for k in range(2):
                    ends[k] = _as_integer(axis[k][first], scale[k])
                    ends[2 + k] = _as_integer(axis[k][last], scale[k])
                _put_code(out, size[r] - 2, SIZE_BITS)
                _set_out(courses, ends, ends + 2, size[r] - 2)
                for j in range(first + 1, last):
                    for k in range(2):
                        step = _as_integer(axis[k][j], scale[k]) - courses[k].at
                        code = zigzag(step - _expected(courses + k))
                        _put_code(out, code, _shortest(courses + k))
                        _advance(courses + k, code)
                first = last + 1
    return pack(starts), out.finish()
