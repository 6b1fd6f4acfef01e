"""A column of Shapely's geometries, which are made when they are asked for.

Value i has the form ``forms[i]``, and is number ``indices[i]`` of where that form is kept.
A point or a line is run r of the coordinates. That is in `steps`, or if there are none,
``xs`` and ``ys`` from ``starts[r]`` to ``starts[r + 1]``. The two arcs of a street share a run,
which one reads backwards.

Shapely makes many geometries in little more time than one. So the pool has *pages* of them: the
first that is asked for in a page is made alone, and the next with all the others. A page
serves a pass; what is wanted for longer stays in its dict.
"""

cimport cython
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memcpy

from nx_succinct.bits.compiled cimport PackedInts, damaged, item, pack
from nx_succinct.pool.compiled cimport Frames, use

import numpy as np

from nx_succinct._extras import require
from nx_succinct.columns.wkb import from_wkb

cpdef enum Form:
    POINT = 0
    LINE = 1
    BACKWARD_LINE = 2
    RING = 3
    WKB = 4
    AS_IT_IS = 5

cdef enum:
    PAGE = 16
    PAGE_BYTES = 192
    GEOMETRY_BYTES = 256  # in Python and in GEOS, without the points
    POINT_BYTES = 24

# Of WKB.
cdef enum:
    LITTLE_ENDIAN_MARK = 1
    WKB_POINT = 1
    WKB_LINE = 2

cdef object shapely = None


cdef inline uint64_t _missing(list page) noexcept:
    cdef uint64_t count = 0
    for geometry in page:
        count += geometry is None
    return count


cdef inline object _as_leaf(geometry):
    """It refers to nothing. Tracked, a graph's worth of them would start full collections."""
    if PyObject_GC_IsTracked(geometry) and (<PyObject*>geometry).ob_type.tp_dictoffset == 0:
        PyObject_GC_UnTrack(<void*>geometry)
    return geometry


@cython.final
cdef class Geometries(Column):
    """`wkb` has the other geometries, and `rest` the values that stay objects."""

    cdef readonly PackedInts forms, indices
    cdef readonly Steps steps
    cdef PackedInts starts
    cdef Column xs, ys, wkb
    cdef readonly Column rest
    cdef Frames pages

    def __cinit__(
        self,
        PackedInts forms not None,
        PackedInts indices not None,
        PackedInts starts,
        Column xs,
        Column ys,
        Column wkb not None,
        Column rest not None,
        Steps steps=None,
    ):
        self.forms, self.indices, self.starts, self.count = forms, indices, starts, forms.c.count
        self.xs, self.ys, self.wkb, self.rest, self.steps = xs, ys, wkb, rest, steps
        if indices.c.count != self.count or (
            steps is None and (None in (starts, xs, ys) or xs.count != ys.count)
        ):
            damaged("a column of geometries is malformed")
        points, runs = (xs.count, starts.c.count) if steps is None else (steps.points, steps.count)
        self.pages = Frames()
        self.pages.is_transient = True
        self.unsized = GEOMETRY_BYTES + POINT_BYTES * points // max(runs, 1)
        self.unsized += 2 * wkb.unsized * wkb.count // max(self.count, 1)

    cpdef tuple parts(self):
        return (
            self.forms, self.indices, self.starts, self.xs, self.ys, self.wkb, self.rest, self.steps
        )

    def take(self, at):
        """The column of the values at some indices, which shares what they are made of."""
        forms, indices = pack(self.forms.unpack(at)), pack(self.indices.unpack(at), True)
        return Geometries(forms, indices, *self.parts()[2:])

    def contents(self, at):
        """Of the values at some indices: their forms, the sizes and points of the runs, the WKB."""
        cdef const uint32_t* index = <const uint32_t*>address(at, "u4")
        forms, indices = self.forms.unpack(at), self.indices.unpack(at)
        listed = np.flatnonzero(forms < Form.WKB).tolist()
        sizes = np.array([self.length(index[j]) for j in listed], np.int64)
        points = np.empty(2 * sizes.sum())
        cdef char* out = <char*>address(points, "f8")
        for j in listed:
            self.write_points(index[j], out)
            out += 16 * <uint64_t>self.length(index[j])
        forms[forms == Form.BACKWARD_LINE] = Form.LINE
        wkb = self.wkb.unpack(indices[forms == Form.WKB].astype(np.uint32))[1]
        return forms.astype(np.uint32), sizes, points.reshape(-1, 2), wkb

    def frames(self):
        return [self.pages]

    cdef object get(self, uint64_t i):
        global shapely
        if item(&self.forms.c, i) >= Form.AS_IT_IS:
            return self.rest[item(&self.indices.c, i)]
        cdef PyObject* found = use(self.pages, i // PAGE)
        cdef list page = <list>found if found else [None] * PAGE
        if page[i % PAGE] is not None:
            self.pages.hits += 1
            return page[i % PAGE]
        self.pages.misses += 1
        if shapely is None:
            shapely = require("shapely", "a graph with geometries")
        cdef uint64_t before = PAGE - _missing(page)
        if before:
            self.fill(page, i - i % PAGE)
        if page[i % PAGE] is None:
            page[i % PAGE] = _as_leaf(self.made(i))
        if not found:
            self.pages.enter(i // PAGE, page, PAGE_BYTES, NULL)
            self.pages.admit(i // PAGE)
        self.pages.grow(i // PAGE, (PAGE - _missing(page) - before) * self.unsized)
        return page[i % PAGE]

    cdef object made(self, uint64_t i):
        cdef uint64_t form = item(&self.forms.c, i)
        if form == Form.WKB:
            return from_wkb(shapely, self.wkb[item(&self.indices.c, i)])
        if form != Form.RING:
            return shapely.from_wkb(self.as_wkb(i))
        run = np.empty((self.length(i), 2))
        self.write_points(i, <char*>address(run.reshape(-1), "f8"))
        return shapely.linearrings(run)

    cdef int fill(self, list page, uint64_t first) except -1:
        """Make the points and lines that a page lacks, by way of WKB."""
        cdef uint64_t j
        cdef list places = [
            j for j in range(min(<uint64_t>PAGE, self.count - first))
            if page[j] is None and item(&self.forms.c, first + j) <= Form.BACKWARD_LINE
        ]
        if places:
            made = shapely.from_wkb(object_array([self.as_wkb(first + j) for j in places]))
            for j, geometry in zip(places, made.tolist()):
                page[j] = _as_leaf(geometry)
        return 0

    cdef bytes as_wkb(self, uint64_t i):
        cdef bint is_point = item(&self.forms.c, i) == Form.POINT
        cdef uint32_t[2] header = [WKB_POINT if is_point else WKB_LINE, self.length(i)]
        cdef uint64_t header_bytes = 4 if is_point else 8
        cdef bytes wkb = PyBytes_FromStringAndSize(NULL, 1 + header_bytes + 16ULL * header[1])
        cdef char* out = PyBytes_AS_STRING(wkb)
        out[0] = LITTLE_ENDIAN_MARK
        memcpy(out + 1, header, header_bytes)
        self.write_points(i, out + 1 + header_bytes)
        return wkb

    cdef uint32_t length(self, uint64_t i) except 0:
        """The number of points in a value's run."""
        cdef uint64_t r = item(&self.indices.c, i), size = 0, start, stop
        if self.steps is not None:
            size = self.steps.size(r)
        else:
            start, stop = item(&self.starts.c, r), item(&self.starts.c, r + 1)
            size = stop - start if start < stop <= self.xs.count else 0
        if size == 0 or size >> 32:
            damaged("a geometry lies outside its column")
        return size

    cdef int write_points(self, uint64_t i, char* out) except -1:
        """So many pairs of doubles as its `length` is."""
        cdef uint64_t r = item(&self.indices.c, i), size = self.length(i), start, j
        cdef int64_t stride = 16
        cdef double[2] point
        if item(&self.forms.c, i) == Form.BACKWARD_LINE:
            out, stride = out + 16 * (size - 1), -16
        if self.steps is not None:
            self.steps.write(r, out, stride)
            return 0
        start = item(&self.starts.c, r)
        for j in range(size):
            point[0], point[1] = self.xs.number(start + j), self.ys.number(start + j)
            memcpy(out + <int64_t>j * stride, point, 16)
        return 0
