"""A column of Shapely's geometries, which are made when they are asked for.

Value i has the form ``forms[i]``, and is number ``indices[i]`` of where that form is kept.
A point or a line is run r of the coordinates, which is ``xs`` and ``ys`` from ``starts[r]``
to ``starts[r + 1]``. The two arcs of a street share a run, which one reads backwards.
"""

cimport cython
from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport uint64_t

from nx_succinct.bits.compiled cimport PackedInts, damaged, item, pack

import inspect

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

cdef object shapely = None, make_line, empty = np.empty


cdef int _import_shapely() except -1:
    global shapely, make_line
    module = require("shapely", "a graph with geometries")
    # Its wrapper only warns of arguments that are not passed here, and takes a fifth of the time.
    make_line, shapely = inspect.unwrap(module.linestrings), module
    return 0


@cython.final
cdef class Geometries(Column):
    """`wkb` has the other geometries, and `rest` the values that stay objects."""

    cdef PackedInts forms, indices, starts
    cdef Column xs, ys, wkb
    cdef readonly Column rest

    def __cinit__(
        self,
        PackedInts forms not None,
        PackedInts indices not None,
        PackedInts starts not None,
        Column xs not None,
        Column ys not None,
        Column wkb not None,
        Column rest not None,
    ):
        self.forms, self.indices, self.starts, self.count = forms, indices, starts, forms.c.count
        self.xs, self.ys, self.wkb, self.rest = xs, ys, wkb, rest
        if indices.c.count != self.count or xs.count != ys.count:
            damaged("a column of geometries is malformed")

    cpdef tuple parts(self):
        return self.forms, self.indices, self.starts, self.xs, self.ys, self.wkb, self.rest

    def take(self, at):
        """The column of the values at some indices, which shares what they are made of."""
        forms, indices = pack(self.forms.unpack(at)), pack(self.indices.unpack(at))
        return Geometries(forms, indices, *self.parts()[2:])

    cdef object get(self, uint64_t i):
        cdef uint64_t form = item(&self.forms.c, i), index = item(&self.indices.c, i)
        if form >= Form.AS_IT_IS:
            return self.rest[index]
        if shapely is None:
            _import_shapely()
        if form == Form.WKB:
            return from_wkb(shapely, self.wkb[index])
        run = self.run(index, form == Form.BACKWARD_LINE)
        if form == Form.POINT:
            return shapely.points(run[0])
        return shapely.linearrings(run) if form == Form.RING else make_line(run)

    cdef object run(self, uint64_t r, bint backwards):
        """Its coordinates, with a row for each point."""
        cdef Py_buffer view
        cdef uint64_t start = item(&self.starts.c, r), stop = item(&self.starts.c, r + 1), j, at
        if not start < stop <= self.xs.count:
            damaged("a geometry lies outside its column")
        run = empty((stop - start, 2))
        PyObject_GetBuffer(run, &view, PyBUF_SIMPLE)
        cdef double* out = <double*>view.buf
        PyBuffer_Release(&view)
        for j in range(stop - start):
            at = stop - 1 - j if backwards else start + j
            out[2 * j], out[2 * j + 1] = self.xs.number(at), self.ys.number(at)
        return run
