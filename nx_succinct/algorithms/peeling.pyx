"""The core numbers of a whole graph, by peeling off the vertices of least degree."""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Ids, address, push
from nx_succinct.kernel.compiled cimport Graph, Kernel, unsupported
from nx_succinct.store.lists cimport NOBODY, OUT, ids_of

import numpy as np

__all__ = ["core_numbers"]


@cython.final
cdef class Peeling(Kernel):
    """Peels the vertices of degree `level`, in sweeps over the `count` that are `left`."""

    cdef object arrays
    cdef int64_t* degree
    cdef uint32_t* left
    cdef uint8_t* gone
    cdef Ids stack
    cdef uint64_t counted, count, at, kept
    cdef int64_t level

    def __cinit__(self, Graph graph):
        self.arrays = [np.zeros(graph.size, kind) for kind in (np.int64, np.uint32, np.uint8)]
        self.degree = <int64_t*>address(self.arrays[0], "i8")
        self.left, self.gone = ids_of(self.arrays[1]), <uint8_t*>address(self.arrays[2], "u1")

    def __dealloc__(self):
        free(self.stack.items)

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint32_t v
        self.spent += work
        while work and (self.count or self.counted < self.graph.size):
            work -= 1
            if self.counted < self.graph.size:
                self.take_degree(self.counted)
                self.counted += 1
            elif self.stack.size:
                self.stack.size -= 1
                self.peel(self.stack.items[self.stack.size])
            elif self.at < self.count:
                v = self.left[self.at]
                self.at += 1
                if not self.gone[v] and self.degree[v] <= self.level:
                    self.gone[v] = True
                    self.peel(v)
                self.left[self.kept] = v
                self.kept += not self.gone[v]
            else:
                self.count, self.at, self.kept = self.kept, 0, 0
                self.level += 1
        return not work

    cdef inline int take_degree(self, uint32_t v) except -1 nogil:
        cdef int side
        if not self.graph.has(v):
            return 0
        if self.graph.adjacent(v, v, OUT):
            unsupported()  # NetworkX raises
        for side in range(1 + self.graph.directed):
            self.degree[v] += self.graph.degree(v, side)
        self.left[self.count] = v
        self.count += 1
        return 0

    cdef int peel(self, uint32_t v) except -1 nogil:
        cdef uint64_t j
        cdef uint32_t w
        cdef int side
        for side in range(1 + self.graph.directed):
            self.graph.any_row(v, side, NOBODY, &self.row)
            for j in range(self.row.size):
                w = self.row.items[j]
                if self.degree[w] > self.level:
                    self.degree[w] -= 1
                    if self.degree[w] == self.level:
                        self.gone[w] = True
                        push(&self.stack, w)
        return 0


def core_numbers(Graph graph not None):
    """By vertex."""
    cdef Peeling peeling = Peeling(graph)
    peeling.finish()
    return peeling.arrays[0]
