"""Edges with their weights in arrays, for kernels that build a graph as NetworkX builds one."""

cimport cython
from libc.stdint cimport uint64_t

from nx_succinct.bits.compiled cimport address, damaged
from nx_succinct.kernel.compiled cimport Sweep, Weight, unsupported
from nx_succinct.store.lists cimport NOBODY, OUT, ids_of

import numpy as np


cdef class Edges:
    """In the order in which they are added. One whose source is NOBODY is left out."""

    def __cinit__(self, uint64_t count):
        if count >> 31:
            unsupported()
        self.count, self.arrays = count, [np.empty(count, t) for t in ("u4", "u4", "f8", "u1")]
        self.source, self.target = ids_of(self.arrays[0]), ids_of(self.arrays[1])
        self.weight = <double*>address(self.arrays[2], "f8")
        self.kind = <uint8_t*>address(self.arrays[3], "u1")


@cython.final
cdef class Listing(Sweep):
    cdef Edges edges
    cdef uint32_t* place
    cdef uint32_t* start  # by place

    def __cinit__(self, Graph graph, vertices):
        places, starts = np.zeros(graph.size, np.uint32), np.zeros(graph.count + 1, np.uint32)
        places[vertices] = np.arange(graph.count, dtype=np.uint32)
        self.place, self.start = ids_of(places), ids_of(starts)
        self.sweep()
        self.edges, self.weighted = Edges(starts.sum(dtype=np.uint64)), True
        starts.cumsum(out=starts)
        self.sweep()

    cdef int visit(self, uint32_t v) except -1 nogil:
        cdef uint32_t own = self.place[v], e = self.start[own]
        cdef uint64_t j, kept = 0
        if self.weighted:
            self.graph.row(v, OUT, &self.row)
        else:
            self.graph.any_row(v, OUT, NOBODY, &self.row)
        cdef uint32_t* row = self.row.items
        for j in range(self.row.size):
            row[kept] = row[j]
            kept += self.graph.directed | (self.place[row[j]] >= own)
        self.row.size = kept
        if not self.weighted:
            self.start[own + 1] = kept
            return 0
        if e + kept != self.start[own + 1]:
            damaged("a row has changed its length")
        self.weigh(v)
        cdef const Weight* weights = self.weights
        for j in range(kept):
            put(self.edges, e + j, own, self.place[row[j]], weights[j].value, weights[j].kind)
        return 0


cdef Edges edges_of(Graph graph, vertices):
    """Those of a whole graph as ``G.edges`` lists them, between the places of its `vertices`."""
    return Listing(graph, vertices).edges
