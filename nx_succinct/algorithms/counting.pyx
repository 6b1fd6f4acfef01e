"""Kernels that count in passes over the store: degrees, triangles, cores.

All need an unedited graph. Their results are arrays by vertex.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.structure cimport Ids, address, push
from nx_succinct.classes.adjacency cimport Adjacency
from nx_succinct.dynamic.graph cimport DynamicGraph
from nx_succinct.kernel.base cimport Kernel, sized_dict
from nx_succinct.store.lists cimport ids_of

import numpy as np

__all__ = ["by_node", "cores", "triangles"]


def by_node(DynamicGraph dynamic not None, values, bint whole_zeros=False):
    """A dict in the order of the nodes, from int64 or float64 values by vertex."""
    cdef bint floats = values.dtype.kind == "f"
    cdef const void* items = address(values, "f8" if floats else "i8")
    cdef dict found = sized_dict(dynamic.edits.alive)
    cdef uint32_t position
    cdef int64_t v
    if len(values) < dynamic.edits.size:
        raise IndexError("a vertex has no value")
    for position in range(dynamic.edits.size):
        if position & 0xFFFF == 0xFFFF:
            PyErr_CheckSignals()
        if (v := dynamic.at(position)) < 0:
            continue
        node = dynamic.name_at(position, v)
        if not floats:
            found[node] = (<const int64_t*>items)[v]
        elif whole_zeros and (<const double*>items)[v] == 0:
            found[node] = 0
        else:
            found[node] = (<const double*>items)[v]
    return found


cdef class Pass(Kernel):
    """Visits each vertex in the store's order, and then goes on with `rest`."""

    cdef uint32_t next

    def __cinit__(self, *rest):
        if self.edits.changed:
            raise TypeError("the graph has edits")

    cdef int visit(self, uint32_t v) except -1 nogil:
        return 0

    cdef int rest(self, uint64_t work) except -1 nogil:
        return False

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint32_t v, stop = min(self.next + work, self.edits.size)
        self.spent += work
        if self.next == stop:
            return self.rest(work)
        for v in range(self.next, stop):
            self.visit(v)
        self.next = stop
        return True


@cython.final
cdef class Triangles(Pass):
    """A triangle is found at its last vertex, and counts the product of its arcs.

    Hubs come first, so only the start of a hub's row is read for each of its neighbours.
    """

    cdef object arrays
    cdef int64_t* count
    cdef int64_t* pairs
    cdef uint8_t* arcs  # from the vertex being visited
    cdef Ids own

    def __cinit__(self, *rest):
        size = self.edits.size + 1
        self.arrays = np.zeros(size, np.int64), np.zeros(size, np.int64), np.zeros(size, np.uint8)
        self.count = <int64_t*>address(self.arrays[0], "i8")
        self.pairs = <int64_t*>address(self.arrays[1], "i8")
        self.arcs = <uint8_t*>address(self.arrays[2], "u1")

    def __dealloc__(self):
        free(self.own.items)

    cdef int visit(self, uint32_t v) except -1 nogil:
        cdef int64_t degree = 0, mutual = 0
        cdef uint64_t j
        cdef uint32_t w
        cdef int side
        self.own.size = 0
        for side in range(1 + self.edits.directed):
            self.edits.any_row(self.reader, v, side, &self.row)
            for j in range(self.row.size):
                if (w := self.row.items[j]) != v:
                    degree, mutual = degree + 1, mutual + self.arcs[w]
                    self.arcs[w] += 1
                    push(&self.own, w)
        self.pairs[v] = degree * (degree - 1) - 2 * mutual
        for j in range(self.own.size):
            if self.own.items[j] < v:
                for side in range(1 + self.edits.directed):
                    self.close(v, self.own.items[j], side)
        for j in range(self.own.size):
            self.arcs[self.own.items[j]] = 0
        return 0

    cdef inline int close(self, uint32_t v, uint32_t w, int side) except -1 nogil:
        cdef bint hub = w < self.edits.hubs
        cdef int64_t j, found = 0
        cdef uint32_t x
        for j in range(self.reader.degree(w, side) if hub else self.reader.row(w, side)):
            x = self.reader.hub_neighbor(w, side, j) if hub else self.reader.ids[j]
            if x >= w:
                break
            self.count[x] += self.arcs[x]
            found += self.arcs[x]
        self.count[v] += found
        self.count[w] += found
        return 0


def triangles(Adjacency adjacency):
    """Each vertex's triangles, and its ordered pairs of arcs to different neighbours."""
    cdef Triangles counter = Triangles(adjacency)
    counter.finish()
    return counter.arrays[:2]


@cython.final
cdef class Cores(Pass):
    """Peels the vertices of degree `level`, in sweeps over those that are `left`."""

    cdef object arrays
    cdef int64_t* degree
    cdef uint32_t* left
    cdef uint8_t* gone
    cdef Ids stack
    cdef uint64_t count, at, kept
    cdef int64_t level

    def __cinit__(self, *rest):
        size = self.edits.size + 1
        self.arrays = (
            np.zeros(size, np.int64), np.arange(size, dtype=np.uint32), np.zeros(size, np.uint8)
        )
        self.degree = <int64_t*>address(self.arrays[0], "i8")
        self.left, self.gone = ids_of(self.arrays[1]), <uint8_t*>address(self.arrays[2], "u1")
        self.count = self.edits.size

    def __dealloc__(self):
        free(self.stack.items)

    cdef int visit(self, uint32_t v) except -1 nogil:
        cdef int side
        for side in range(1 + self.edits.directed):
            self.degree[v] += self.reader.degree(v, side)
        return 0

    cdef int rest(self, uint64_t work) except -1 nogil:
        cdef uint32_t v
        while work and self.count:
            work -= 1
            if self.stack.size:
                self.stack.size -= 1
                self.peel(self.stack.items[self.stack.size])
            elif self.at < self.count:
                v, self.at = self.left[self.at], self.at + 1
                if not self.gone[v] and self.degree[v] <= self.level:
                    self.gone[v] = True
                    self.peel(v)
                self.left[self.kept] = v
                self.kept += not self.gone[v]
            else:
                self.count, self.at, self.kept, self.level = self.kept, 0, 0, self.level + 1
        return self.count > 0

    cdef int peel(self, uint32_t v) except -1 nogil:
        cdef uint64_t j
        cdef uint32_t w
        cdef int side
        for side in range(1 + self.edits.directed):
            self.edits.any_row(self.reader, v, side, &self.row)
            for j in range(self.row.size):
                w = self.row.items[j]
                if self.degree[w] > self.level:
                    self.degree[w] -= 1
                    if self.degree[w] == self.level:
                        self.gone[w] = True
                        push(&self.stack, w)
        return 0


def cores(Adjacency adjacency):
    cdef Cores peeler = Cores(adjacency)
    peeler.finish()
    return peeler.arrays[0]
