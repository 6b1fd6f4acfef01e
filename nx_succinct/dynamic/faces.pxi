"""Trace the faces of an embedding.

The face to the right of (v, w) goes on with w's half-edge counter-clockwise of (w, v).
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free

from nx_succinct.bits.compiled cimport Ids, Marks, damaged, mark, marked, push
from nx_succinct.store.compiled cimport Reader
from nx_succinct.store.lists cimport NOBODY, OUT, ids_of

import numpy as np


class OneWayError(KeyError):
    """A half-edge has no opposite. NetworkX fails to look its source up."""

    half_edge = None


@cython.final
cdef class Tracer:
    """`face` and `links` have the last face's vertices and the half-edges into them."""

    cdef DynamicGraph dynamic
    cdef Reader reader
    cdef Ids face, links, row
    cdef Marks done
    cdef uint8_t* left  # by vertex: one more than its corners still to trace, or 0

    def __cinit__(self, DynamicGraph dynamic not None, bint whole):
        if dynamic.rotation is None:
            raise TypeError("the graph is no embedding")
        self.dynamic, self.reader = dynamic, dynamic.reader
        if whole:
            self.reader = Reader(dynamic.static.topology, 1 << 20, False)
            self.left = <uint8_t*>calloc(dynamic.edits.size + 1, 1)
            if self.left == NULL:
                raise MemoryError()

    def __dealloc__(self):
        free(self.face.items)
        free(self.links.items)
        free(self.row.items)
        free(self.done.words)
        free(self.left)

    cdef int trace(self, uint32_t v, uint32_t w, uint32_t last) except -1:
        """The face right of (v, w), which comes back from `last`.

        `links` gets the opposite half-edges.
        """
        cdef uint32_t before = v, at = w
        cdef int64_t link
        self.face.size = self.links.size = 0
        while True:
            link = self.dynamic.edits.link(self.reader, at, before, OUT)
            if link < 0:
                error = OneWayError(self.dynamic.name(before))
                error.half_edge = self.dynamic.name(before), self.dynamic.name(at)
                raise error
            if self.left:
                self.count_corner(at)
            push(&self.face, before)
            push(&self.links, link)
            if at == v and before == last:
                return 0
            before, at = at, self.dynamic.rotation.get(self.reader, at, before).ccw
            if self.face.size > self.dynamic.edits.links:
                damaged("a face does not close")

    cdef inline int count_corner(self, uint32_t v) except -1:
        """Counting spares decoding, later and far away, a vertex whose faces are done."""
        cdef int64_t degree
        if self.left[v]:
            self.left[v] -= 1
        else:
            degree = self.dynamic.edits.degree(self.reader, v, OUT)
            self.left[v] = degree if degree < 256 else 0
        return 0

    cdef uint64_t open(self, uint32_t v) except? 0:
        """List v's rotation in `row`, and return the place that NetworkX starts from."""
        cdef uint64_t j
        self.row.size = 0
        if self.left[v] != 1:
            self.dynamic.rotation.around(self.reader, v, &self.row)
        if self.row.size > 1:
            last = self.dynamic.edits.last(self.reader, v, OUT)
            for j in range(self.row.size):
                if self.row.items[j] == last:
                    return j
        return 0

    cdef bint fresh(self, uint32_t v, uint64_t j) except -1:
        """Trace the face right of the half-edge at a place in `row`, unless it is done.

        That face comes to v against the next half-edge clockwise, whose mark is at hand.
        """
        cdef uint64_t size = self.row.size, k
        cdef uint32_t following = self.row.items[(j + 1) % size]
        if marked(&self.done, self.dynamic.edits.link(self.reader, v, following, OUT)):
            return False
        self.trace(v, self.row.items[j % size], following)
        for k in range(self.links.size):
            mark(&self.done, self.links.items[k])
        return True

    cdef list names(self):
        return [self.dynamic.name(self.face.items[j]) for j in range(self.face.size)]


def face_of(DynamicGraph dynamic not None, u, v):
    """The nodes of the face right of a half-edge that exists."""
    cdef Tracer tracer = Tracer(dynamic, False)
    cdef int64_t source = dynamic.find(u), target = dynamic.find(v)
    if source < 0 or target < 0:
        raise KeyError(u if source < 0 else v)
    tracer.trace(source, target, dynamic.rotation.get(dynamic.reader, source, target).cw)
    return tracer.names()


def all_faces(Handle handle not None):
    """Yield the faces in NetworkX's order."""
    cdef DynamicGraph dynamic = handle.dynamic
    cdef Tracer tracer = Tracer(dynamic, True)
    cdef uint64_t version = handle.version, first, j
    cdef uint32_t position
    cdef int64_t v
    for position in range(dynamic.edits.size):
        if (v := dynamic.at(position)) < 0:
            continue
        first = tracer.open(v)
        for j in range(first, first + tracer.row.size):
            if tracer.fresh(v, j):
                yield tracer.names()
                if handle.version != version:
                    raise RuntimeError("the embedding was changed while its faces were listed")


def count_faces(DynamicGraph dynamic not None):
    """The numbers of faces and of nodes without a half-edge."""
    cdef Tracer tracer = Tracer(dynamic, True)
    cdef uint64_t faces = 0, lone = 0, j
    cdef uint32_t v
    for v in range(dynamic.edits.size):
        if v & 0xFFF == 0xFFF:
            PyErr_CheckSignals()
        if not marked(&dynamic.edits.gone, v):
            dynamic.rotation.around(tracer.reader, v, &tracer.row)
            lone += tracer.row.size == 0
            for j in range(tracer.row.size):
                faces += tracer.fresh(v, j)
    return faces, lone


def number_faces(DynamicGraph dynamic not None):
    """The number of faces, and for each edge the two beside it and its ends' slots.

    The faces are numbered as `all_faces` yields them.
    """
    cdef Tracer tracer = Tracer(dynamic, True)
    sides = np.full(dynamic.edits.next_link, NOBODY, np.uint32)
    edges = np.empty((dynamic.edits.links, 4), np.uint32)
    cdef uint32_t* side = ids_of(sides)
    cdef uint32_t* edge = ids_of(edges.ravel())
    cdef uint32_t position, faces = 0, u, w
    cdef uint64_t first, j, k, count = 0
    cdef int64_t v, link
    for position in range(dynamic.edits.size):
        if position & 0xFFF == 0xFFF:
            PyErr_CheckSignals()
        if (v := dynamic.at(position)) < 0:
            continue
        first = tracer.open(v)
        for j in range(first, first + tracer.row.size):
            if not tracer.fresh(v, j):
                continue
            for k in range(tracer.face.size):
                u, w = tracer.face.items[k], tracer.face.items[(k + 1) % tracer.face.size]
                side[tracer.links.items[k]] = faces
                link = dynamic.edits.link(tracer.reader, u, w, OUT)
                if link < 0 or count == dynamic.edits.links:
                    damaged("a face has a half-edge that does not exist")
                if side[link] != NOBODY:
                    edge[0], edge[1] = side[link], faces
                    edge[2], edge[3] = dynamic.slot(w), dynamic.slot(u)
                    edge, count = edge + 4, count + 1
            faces += 1
    return faces, edges[:count]
