"""Count the triangles at each vertex of a whole graph."""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Ids, address, push
from nx_succinct.kernel.compiled cimport Graph, Sweep, read
from nx_succinct.store.lists cimport NOBODY, OUT

import numpy as np

__all__ = ["count_transitive", "count_triangles"]

cdef enum:
    FAR_MORE_PAIRS = 256
    FEW_PAIRS = 256


@cython.final
cdef class Triangles(Sweep):
    """A triangle is found at its last vertex, and counts the product of its arcs."""

    cdef object arrays
    cdef int64_t* count
    cdef int64_t* pairs
    cdef uint8_t* arcs  # from the vertex being visited
    cdef Ids lower  # its earlier neighbours, each once
    cdef Ids own  # all of them

    def __cinit__(self, Graph graph):
        self.arrays = [np.zeros(graph.size, kind) for kind in (np.int64, np.int64, np.uint8)]
        self.count = <int64_t*>address(self.arrays[0], "i8")
        self.pairs = <int64_t*>address(self.arrays[1], "i8")
        self.arcs = <uint8_t*>address(self.arrays[2], "u1")
        self.comes_back = True

    def __dealloc__(self):
        free(self.lower.items)
        free(self.own.items)

    cdef int visit(self, uint32_t v) except -1 nogil:
        cdef int64_t degree = 0, mutual = 0
        cdef uint64_t j
        cdef uint32_t w
        cdef int side
        self.own.size = self.lower.size = 0
        for side in range(1 + self.graph.directed):
            self.graph.any_row(v, side, NOBODY, &self.row)
            for j in range(self.row.size):
                if (w := self.row.items[j]) == v:
                    continue
                if w < v and not self.arcs[w]:
                    push(&self.lower, w)
                degree += 1
                mutual += self.arcs[w]
                self.arcs[w] += 1
                push(&self.own, w)
        self.pairs[v] = degree * (degree - 1) - 2 * mutual
        for j in range(self.lower.size):
            for side in range(1 + self.graph.directed):
                self.close(v, self.lower.items[j], side)
        for j in range(self.own.size):
            self.arcs[self.own.items[j]] = 0
        return 0

    cdef inline int close(self, uint32_t v, uint32_t w, int side) except -1 nogil:
        """Count the triangles of v, w and a vertex before w."""
        cdef int64_t found = 0, arcs
        cdef uint64_t j
        cdef uint32_t x
        # Reading a long row for each of its neighbours would take quadratic time.
        if self.pairs[w] // FAR_MORE_PAIRS > max(self.pairs[v], FEW_PAIRS):
            self.row.size = 0
            for j in range(self.lower.size):
                if (x := self.lower.items[j]) < w and self.graph.adjacent(w, x, side):
                    push(&self.row, x)
        else:
            self.graph.any_row(w, side, w, &self.row)
        for j in range(self.row.size):
            x = self.row.items[j]
            arcs = self.arcs[x] * self.arcs[w]
            self.count[x] += arcs
            found += arcs
        self.count[v] += found
        self.count[w] += found
        return 0


def count_triangles(Graph graph not None):
    """By vertex, its triangles, and its ordered pairs of arcs to different neighbours."""
    cdef Triangles counter = Triangles(graph)
    counter.sweep()
    return counter.arrays[:2]


@cython.final
cdef class Transitive(Sweep):
    """Counts the pairs of a vertex's successors, and those with an arc between them.

    An undirected triangle is found once, at its first vertex, and closes six pairs.
    """

    cdef object marks
    cdef uint8_t* follows
    cdef Ids own
    cdef uint64_t closed, pairs

    def __cinit__(self, Graph graph):
        self.marks, self.comes_back = np.zeros(graph.size, np.uint8), True
        self.follows = <uint8_t*>address(self.marks, "u1")
        self.upper = not graph.directed
        self.keep_rows()

    def __dealloc__(self):
        free(self.own.items)

    cdef int visit(self, uint32_t v) except -1 nogil:
        cdef uint64_t j, k, closed = 0, degree = self.graph.degree(v, OUT)
        cdef uint32_t w
        read(self, v, False)
        self.own.size = 0
        for j in range(self.count):
            if (w := self.targets[j]) != v:
                self.follows[w] = True
                push(&self.own, w)
        degree -= self.count - self.own.size  # a loop
        self.pairs += degree * (degree - 1)
        for j in range(self.own.size):
            w = self.own.items[j]
            read(self, w, False)
            for k in range(self.count):
                closed += self.follows[self.targets[k]] & (self.targets[k] != w)
        self.closed += closed if self.graph.directed else 6 * closed
        for j in range(self.own.size):
            self.follows[self.own.items[j]] = False
        return 0


def count_transitive(Graph graph not None):
    """The ordered pairs of one vertex's successors that are joined, and all such pairs."""
    cdef Transitive counter = Transitive(graph)
    counter.sweep()
    return counter.closed, counter.pairs
