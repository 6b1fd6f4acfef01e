"""All connected components of a whole graph, in one pass. In a directed graph, the weak ones."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t

from nx_succinct.bits.compiled cimport DisjointSets
from nx_succinct.kernel.compiled cimport Graph, Kernel
from nx_succinct.store.lists cimport ids_of

import numpy as np

__all__ = ["count", "roots"]


@cython.final
cdef class Forest(Kernel):
    cdef object parents
    cdef DisjointSets sets
    cdef uint32_t next

    def __cinit__(self, Graph graph):
        self.parents = np.arange(graph.size, dtype=np.uint32)
        self.sets, self.comes_back = DisjointSets(ids_of(self.parents), graph.count), False

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint64_t stop = min(self.next + work, self.graph.size)
        while self.next < stop:
            self.next += self.graph.unite(self.next, &self.sets, &self.row)
        self.spent += work
        return self.next < self.graph.size


def count(Graph graph not None):
    cdef Forest forest = Forest(graph)
    forest.finish()
    return forest.sets.count


def roots(Graph graph not None):
    """By vertex, the least vertex of its component."""
    cdef Forest forest = Forest(graph)
    cdef uint32_t* root = forest.sets.parent
    cdef uint32_t v
    forest.finish()
    for v in range(graph.size):
        root[v] = root[root[v]]
    return forest.parents
