"""Trace the faces of an embedding.

The face to the right of (v, w) goes on with w's half-edge counter-clockwise of (w, v).
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free

from nx_succinct.bits.mutable cimport Marks, mark, marked
from nx_succinct.bits.structure cimport Ids, damaged, push
from nx_succinct.classes.content cimport Content, Core
from nx_succinct.store.lists cimport NOBODY, OUT, ids_of
from nx_succinct.store.reader cimport Reader

import numpy as np

__all__ = ["OneWayError", "all_faces", "count_faces", "face_of", "number_faces"]


class OneWayError(KeyError):
    """A half-edge has no opposite. NetworkX fails to look its source up."""

    half_edge = None


@cython.final
cdef class Tracer:
    """`face` and `links` have the last face's vertices and the half-edges into them."""

    cdef Content content
    cdef Reader reader
    cdef Ids face, links, row
    cdef Marks done
    cdef uint8_t* left  # by vertex: one more than its corners still to trace, or 0

    def __cinit__(self, Content content not None, bint whole):
        if content.turns is None:
            raise TypeError("the graph is no embedding")
        self.content, self.reader = content, content.reader
        if whole:
            self.reader = Reader(content.frozen.topology, 1 << 20, False)
            self.left = <uint8_t*>calloc(content.edits.size + 1, 1)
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
            link = self.content.edits.link(self.reader, at, before, OUT)
            if link < 0:
                error = OneWayError(self.content.name(before))
                error.half_edge = self.content.name(before), self.content.name(at)
                raise error
            if self.left:
                self.count_corner(at)
            push(&self.face, before)
            push(&self.links, link)
            if at == v and before == last:
                return 0
            before, at = at, self.content.turns.get(self.reader, at, before).ccw
            if self.face.size > self.content.edits.links:
                damaged("a face does not close")

    cdef inline int count_corner(self, uint32_t v) except -1:
        """Counting spares decoding, later and far away, a vertex whose faces are done."""
        cdef int64_t degree
        if self.left[v]:
            self.left[v] -= 1
        else:
            degree = self.content.edits.degree(self.reader, v, OUT)
            self.left[v] = degree if degree < 256 else 0
        return 0

    cdef uint64_t open(self, uint32_t v) except? 0:
        """List v's rotation in `row`, and return the place that NetworkX starts from."""
        cdef uint64_t j
        self.row.size = 0
        if self.left[v] != 1:
            self.content.turns.around(self.reader, v, &self.row)
        if self.row.size > 1:
            last = self.content.edits.last(self.reader, v, OUT)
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
        if marked(&self.done, self.content.edits.link(self.reader, v, following, OUT)):
            return False
        self.trace(v, self.row.items[j % size], following)
        for k in range(self.links.size):
            mark(&self.done, self.links.items[k])
        return True

    cdef list names(self):
        return [self.content.name(self.face.items[j]) for j in range(self.face.size)]


def face_of(Content content not None, u, v):
    """The nodes of the face right of a half-edge that exists."""
    cdef Tracer tracer = Tracer(content, False)
    cdef int64_t source = content.find(u), target = content.find(v)
    if source < 0 or target < 0:
        raise KeyError(u if source < 0 else v)
    tracer.trace(source, target, content.turns.get(content.reader, source, target).cw)
    return tracer.names()


def all_faces(Core core not None):
    """Yield the faces in NetworkX's order."""
    cdef Content content = core.content
    cdef Tracer tracer = Tracer(content, True)
    cdef uint64_t version = core.version, first, j
    cdef uint32_t position
    cdef int64_t v
    for position in range(content.edits.size):
        if (v := content.at(position)) < 0:
            continue
        first = tracer.open(v)
        for j in range(first, first + tracer.row.size):
            if tracer.fresh(v, j):
                yield tracer.names()
                if core.version != version:
                    raise RuntimeError("the embedding was changed while its faces were listed")


def count_faces(Content content not None):
    """The numbers of faces and of nodes without a half-edge."""
    cdef Tracer tracer = Tracer(content, True)
    cdef uint64_t faces = 0, lone = 0, j
    cdef uint32_t v
    for v in range(content.edits.size):
        if v & 0xFFF == 0xFFF:
            PyErr_CheckSignals()
        if not marked(&content.edits.gone, v):
            content.turns.around(tracer.reader, v, &tracer.row)
            lone += tracer.row.size == 0
            for j in range(tracer.row.size):
                faces += tracer.fresh(v, j)
    return faces, lone


def number_faces(Content content not None):
    """The number of faces, and for each edge the two beside it and its ends' slots.

    The faces are numbered as `all_faces` yields them.
    """
    cdef Tracer tracer = Tracer(content, True)
    sides = np.full(content.edits.next_link, NOBODY, np.uint32)
    edges = np.empty((content.edits.links, 4), np.uint32)
    cdef uint32_t* side = ids_of(sides)
    cdef uint32_t* edge = ids_of(edges.ravel())
    cdef uint32_t position, faces = 0, u, w
    cdef uint64_t first, j, k, count = 0
    cdef int64_t v, link
    for position in range(content.edits.size):
        if position & 0xFFF == 0xFFF:
            PyErr_CheckSignals()
        if (v := content.at(position)) < 0:
            continue
        first = tracer.open(v)
        for j in range(first, first + tracer.row.size):
            if not tracer.fresh(v, j):
                continue
            for k in range(tracer.face.size):
                u, w = tracer.face.items[k], tracer.face.items[(k + 1) % tracer.face.size]
                side[tracer.links.items[k]] = faces
                link = content.edits.link(tracer.reader, u, w, OUT)
                if link < 0 or count == content.edits.links:
                    damaged("a face has a half-edge that does not exist")
                if side[link] != NOBODY:
                    edge[0], edge[1] = side[link], faces
                    edge[2], edge[3] = content.slot(w), content.slot(u)
                    edge, count = edge + 4, count + 1
            faces += 1
    return faces, edges[:count]
