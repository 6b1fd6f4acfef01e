"""Floats that other values predict, and the predictions.

A file must give the same bits on every machine. So a prediction uses only what IEEE 754 rounds
in one way: the four operations and the square root, in a fixed order and never fused.
"""

cimport cython
from libc.math cimport sqrt
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

from nx_succinct.bits.compiled cimport PackedInts, address, damaged, item
from nx_succinct.pool.compiled cimport FRAME_BYTES, Frames, largest_entry, use

import numpy as np

from nx_succinct.scratch.passes import steps

cdef enum:
    MOST_AXES = 3
    SCATTERED = 4  # so many values are worked out in order, in the time of one out of order
    MEMO_SHARE = 16  # once one value in so many was worked out, a memo costs less than that did

cdef double RADIANS = 0.017453292519943295  # in a degree


cpdef bint is_plain(column) noexcept:
    """Whether it is a column of numbers that rests on no prediction. Only those are shared."""
    if type(column) is Categories:
        column = (<Categories>column).values
    return type(column) is Decimals or type(column) is Floats or type(column) is Integers


cdef inline uint64_t bits_of_float(double value) noexcept nogil:
    cdef uint64_t bits
    memcpy(&bits, &value, 8)
    return bits


cdef inline double float_of_bits(uint64_t bits) noexcept nogil:
    cdef double value
    memcpy(&value, &bits, 8)
    return value


@cython.final
cdef class Memo:
    """A column's numbers, as far as they were worked out. Zero is none."""

    def __dealloc__(self):
        free(self.values)


@cython.final
cdef class Residuals(Column):
    """Floats whose bits, as an integer, are those of a prediction plus ``low + offsets[i]``.

    None is below `least`. The pool may have a memo of those that were asked for.
    """

    cdef Column predictions
    cdef PackedInts offsets
    cdef int64_t low
    cdef double least
    cdef str name
    cdef Frames memos
    cdef uint64_t worked_out  # since the last memo was made

    def __cinit__(
        self,
        str kind,
        double least,
        Column predictions not None,
        int64_t low,
        PackedInts offsets not None,
    ):
        self.name, self.kind, self.least = kind, scalar_type(kind), least
        self.predictions, self.low, self.offsets = predictions, low, offsets
        self.count, self.memos = offsets.c.count, Frames()
        if np.dtype(self.kind).kind != "f" or predictions.count != self.count:
            damaged("a column of residuals is malformed")

    cpdef tuple parts(self):
        return self.name, self.least, self.predictions, self.low, self.offsets

    cdef object get(self, uint64_t i):
        cdef double value = recalled(self, self.memo(), i)
        return shared_float(value) if self.kind is float else self.kind(value)

    def unpack(self, at=None, lend=False):
        if at is None or SCATTERED * len(at) < self.count or at.max(initial=0) >= self.count:
            return self.kind, numbers(self, at)
        return self.kind, numbers(self, None).take(at)

    cdef double number(self, uint64_t i) noexcept nogil:
        if self.worked_out < self.count:  # then threads no longer contend for it
            self.worked_out += 1
        cdef uint64_t residual = self.low + item(&self.offsets.c, i)
        return float_of_bits(bits_of_float(self.predictions.number(i)) + residual)

    cdef tuple number_range(self):
        return self.kind, self.least

    cdef Memo memo(self):
        cdef PyObject* found = use(self.memos, 0)
        if found:
            return <Memo>found
        cdef uint64_t nbytes = self.count * sizeof(double)
        if nbytes + FRAME_BYTES > largest_entry() or self.worked_out < self.count // MEMO_SHARE:
            return None
        if type(self.predictions) is Integers:  # nothing has to be worked out
            return None
        cdef Memo memo = Memo.__new__(Memo)
        memo.values = <double*>calloc(self.count + 1, sizeof(double))
        if memo.values == NULL:
            return None
        self.worked_out = 0
        self.memos.enter(0, memo, nbytes, NULL)
        self.memos.admit(0, True)
        return memo

    def frames(self):
        return [self.memos]


cpdef object numbers(Column column, at):
    """All of a column's, or those at some indices, as an array of doubles."""
    cdef const uint32_t* index = NULL if at is None else <uint32_t*>address(at, "u4")
    cdef uint64_t count = column.count if at is None else len(at), i, j, stop
    values = np.empty(count)
    cdef double* out = <double*>address(values, "f8")
    cdef Memo memo = column.memo()
    for j, stop in steps(count):
        for j in range(j, stop):
            i = j if index == NULL else index[j]
            if i >= column.count:
                damaged("a value is missing from its column")
            out[j] = recalled(column, memo, i)
    return values


@cython.final
cdef class Distances(Column):
    """``scale`` times the distance between two points, whose coordinates other columns have.

    Those `axes` are Cartesian, or else latitude and longitude in degrees on the unit sphere.
    The first points ascend, so point ``(i * slope >> 24) + low + firsts[i]`` is that of value i.
    The second is ``seconds[i] - reach`` further on. It serves only as a prediction.
    """

    cdef tuple axes
    cdef PyObject* axis[MOST_AXES]
    cdef PackedInts firsts, seconds
    cdef uint64_t points, slope, reach
    cdef int64_t low
    cdef double scale
    cdef int dimensions
    cdef bint spherical

    def __cinit__(
        self,
        tuple axes not None,
        bint spherical,
        double scale,
        uint64_t slope,
        int64_t low,
        PackedInts firsts not None,
        uint64_t reach,
        PackedInts seconds not None,
    ):
        self.axes, self.spherical, self.scale = axes, spherical, scale
        self.slope, self.low, self.firsts = slope, low, firsts
        self.reach, self.seconds, self.count = reach, seconds, firsts.c.count
        if not (
            2 <= len(axes) <= (2 if spherical else MOST_AXES)
            and all([is_plain(axis) and len(axis) == len(axes[0]) for axis in axes])
            and seconds.c.count == self.count
        ):
            damaged("a column of distances is malformed")
        self.dimensions, self.points = len(axes), len(axes[0])
        for k in range(self.dimensions):
            self.axis[k] = PyTuple_GET_ITEM(axes, k)

    cpdef tuple parts(self):
        return (
            self.axes, self.spherical, self.scale, self.slope, self.low, self.firsts,
            self.reach, self.seconds,
        )

    cdef double number(self, uint64_t i) noexcept nogil:
        cdef uint64_t u = (i * self.slope >> 24) + self.low + item(&self.firsts.c, i)
        cdef uint64_t v = u + item(&self.seconds.c, i) - self.reach
        cdef double start[MOST_AXES]
        cdef double stop[MOST_AXES]
        cdef int k
        if u >= self.points or v >= self.points:
            return 0
        for k in range(self.dimensions):
            start[k] = (<Column>self.axis[k]).number(u)
            stop[k] = (<Column>self.axis[k]).number(v)
        cdef double value = _distance(start, stop, self.dimensions, self.spherical) * self.scale
        return value if value == value else 0  # machines differ in the bits of a NaN


def distances(starts, stops, bint spherical):
    """What `Distances` gives with a scale of 1, between the rows of two arrays."""
    cdef int dimensions = starts.shape[1]
    cdef Py_ssize_t j
    starts, stops = starts.ravel(), stops.ravel()
    cdef const double* start = <const double*>address(starts, "f8")
    cdef const double* stop = <const double*>address(stops, "f8")
    found = np.empty(len(starts) // dimensions)
    cdef double* out = <double*>address(found, "f8")
    for j in range(len(found)):
        out[j] = _distance(start + j * dimensions, stop + j * dimensions, dimensions, spherical)
    return found


cdef inline double _distance(
    const double* start, const double* stop, int dimensions, bint spherical
) noexcept nogil:
    cdef double total = 0
    cdef int k
    if spherical:
        return _great_circle(start, stop)
    for k in range(dimensions):
        total += (stop[k] - start[k]) * (stop[k] - start[k])
    return sqrt(total)


cdef inline double _great_circle(const double* start, const double* stop) noexcept nogil:
    """The haversine formula by Taylor's series. It is right to a few bits for up to 40 km."""
    cdef double north = start[0] * RADIANS, to_north = stop[0] * RADIANS
    cdef double along = _small_sine((to_north - north) * 0.5)
    cdef double across = _small_sine((stop[1] * RADIANS - start[1] * RADIANS) * 0.5)
    cdef double middle = _cosine((north + to_north) * 0.5)
    along *= along
    # The product of the two cosines is that.
    cdef double square = along + (middle * middle - along) * (across * across)
    cdef double sine = sqrt(square)
    return 2 * (sine + sine * square * (1.0 / 6 + square * (3.0 / 40)))


cdef inline double _small_sine(double x) noexcept nogil:
    return x - x * (x * x) * (1.0 / 6 - x * x * (1.0 / 120))


cdef inline double _cosine(double x) noexcept nogil:
    """Up to a right angle. The terms are paired, so that few wait for one another."""
    cdef double x2 = x * x, x4 = x2 * x2, x8 = x4 * x4
    cdef double early = (1.0 / 24 - x2 * (1.0 / 720)) + x4 * (1.0 / 40320 - x2 * (1.0 / 3628800))
    cdef double late = (1.0 / 479001600 - x2 * (1.0 / 87178291200.0)) + x4 * (
        1.0 / 20922789888000.0 - x2 * (1.0 / 6402373705728000.0)
    )
    return (1 - x2 * 0.5) + x4 * (early + x8 * (late + x8 * (1.0 / 2432902008176640000.0)))
