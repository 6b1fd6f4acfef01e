"""Colour a whole graph greedily, by falling degree. Its weights count parallel edges.

That order would jump about the store. So the rows are read in the store's order, and each
vertex notes the successors that come before it.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Ids, address, push
from nx_succinct.kernel.compiled cimport Graph, Sweep, read, sized_dict
from nx_succinct.store.lists cimport IN, OUT, ids_of

import numpy as np

__all__ = ["Coloring"]


@cython.final
cdef class Degrees(Sweep):
    """As NetworkX counts them."""

    cdef object degrees
    cdef int64_t* degree

    def __cinit__(self, Graph graph):
        self.degrees, self.weighted = np.zeros(graph.size, np.int64), True
        self.degree = <int64_t*>address(self.degrees, "i8")
        self.sweep()

    cdef int visit(self, uint32_t v) except -1 nogil:
        cdef uint64_t j
        if self.graph.unit:
            self.degree[v] = self.graph.degree(v, OUT) + (
                self.graph.degree(v, IN) if self.graph.directed else self.graph.adjacent(v, v, OUT)
            )
            return 0
        read(self, v, False)
        for j in range(self.count):
            self.degree[v] += <int64_t>self.lengths[j].value
            if self.graph.directed or self.targets[j] == v:
                self.degree[self.targets[j]] += <int64_t>self.lengths[j].value
        return 0


@cython.final
cdef class Coloring(Sweep):
    """`colors` is by vertex. `earlier` has, from a vertex's `start`, a count and so many turns."""

    cdef readonly object colors
    cdef object order, positions
    cdef uint32_t* turn
    cdef uint64_t* start  # by turn
    cdef Ids earlier

    def __cinit__(self, Graph graph):
        vertices, degrees = graph.vertices(), Degrees(graph).degrees
        most = degrees.max(initial=0)
        # NumPy sorts the narrow types by radix.
        keys = (most - degrees[vertices]).astype(np.min_scalar_type(most))
        self.positions = np.argsort(keys, kind="stable").astype(np.uint32)
        self.order = vertices[self.positions]
        del vertices, degrees, keys
        turns, starts = np.zeros(graph.size, np.uint32), np.zeros(graph.count, np.uint64)
        turns[self.order] = np.arange(graph.count, dtype=np.uint32)
        self.turn, self.start = ids_of(turns), <uint64_t*>address(starts, "u8")
        self.sweep()
        self.colors = self.choose()[turns] if graph.count else turns

    def __dealloc__(self):
        free(self.earlier.items)

    cdef int visit(self, uint32_t v) except -1 nogil:
        cdef uint64_t j, first = self.earlier.size
        self.start[self.turn[v]] = first
        push(&self.earlier, 0)
        read(self, v, False)
        for j in range(self.count):
            push(&self.earlier, self.turn[self.targets[j]])
            self.earlier.size -= self.turn[self.targets[j]] >= self.turn[v]
        self.earlier.items[first] = self.earlier.size - first - 1
        return 0

    cdef object choose(self):
        """The colours, by turn."""
        arrays = [np.zeros(<uint64_t>self.graph.count + 1, np.uint32) for _ in range(2)]
        cdef uint32_t* color = ids_of(arrays[0])
        cdef uint32_t* taken = ids_of(arrays[1])  # by colour, one more than the last such turn
        cdef const uint32_t* earlier
        cdef uint32_t turn, j
        with nogil:
            for turn in range(self.graph.count):
                earlier = self.earlier.items + self.start[turn]
                for j in range(earlier[0]):
                    taken[color[earlier[j + 1]]] = turn + 1
                while taken[color[turn]] == turn + 1:
                    color[turn] += 1
        return arrays[0]

    def as_dict(self):
        """In the order in which the nodes were coloured."""
        cdef const uint32_t* color = ids_of(self.colors)
        cdef const uint32_t* vertex = ids_of(self.order)
        cdef const uint32_t* place = ids_of(self.positions)
        cdef list nodes = self.graph.nodes()
        cdef dict found = sized_dict(self.graph.count)
        cdef uint32_t turn
        for turn in range(self.graph.count):
            found[nodes[place[turn]]] = color[vertex[turn]]
            if turn & 0xFFFF == 0xFFFF:
                PyErr_CheckSignals()
        return found
