"""All connected components of a whole graph, in one pass. In a directed graph, the weak ones."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport DisjointSets
from nx_succinct.kernel.compiled cimport Graph, Kernel
from nx_succinct.store.lists cimport NOBODY, ids_of

import numpy as np

__all__ = ["components", "count"]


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


def components(Graph graph not None):
    """Yield them in the order of their first nodes."""
    cdef Forest forest = Forest(graph)
    forest.finish()
    cdef uint32_t position, later, w
    cdef int64_t v
    cdef set component
    if forest.sets.count == 1 and not graph.lists_aliases:
        yield set(graph.all_names())
        return
    links = np.full((3, max(graph.size, graph.positions)), NOBODY, np.uint32)
    cdef uint32_t* vertex = ids_of(links[0])  # by position
    cdef uint32_t* following = ids_of(links[1])  # the next position of the same component
    cdef uint32_t* first = ids_of(links[2])  # position, by root
    cdef uint32_t* root = forest.sets.parent
    for w in range(graph.size):
        root[w] = root[root[w]]
    for position in range(graph.positions, 0, -1):
        if (v := graph.at(position - 1)) >= 0:
            vertex[position - 1] = v
            following[position - 1] = first[root[v]]
            first[root[v]] = position - 1
    for position in range(graph.positions):
        if vertex[position] == NOBODY or first[root[vertex[position]]] != position:
            continue
        component = {graph.name_at(position, vertex[position])}
        later = following[position]
        while later != NOBODY:
            w = vertex[later]
            component.add(graph.name(w) if graph.lists_aliases else graph.name_at(later, w))
            later = following[later]
        PyErr_CheckSignals()
        yield component
