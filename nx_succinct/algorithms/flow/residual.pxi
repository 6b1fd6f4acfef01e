"""The residual network of a flow, in 52 bytes an edge."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint8_t, uint32_t, uint64_t

from nx_succinct.algorithms.weighted_edges cimport Edges
from nx_succinct.bits.compiled cimport address
from nx_succinct.columns.compiled cimport INTEGER, OTHER_TYPE
from nx_succinct.kernel.compiled cimport Sum, add_to, sum_of, unsupported
from nx_succinct.store.lists cimport NOBODY, ids_of

import numpy as np


cdef packed struct Arc:
    double capacity, flow
    uint32_t head, opposite
    uint8_t capacity_kind, flow_kind  # the types that NetworkX's numbers would have


@cython.final
cdef class Residual:
    """A vertex's arcs are those from its `start` to its `stop`, in the order of the edges.

    If it `merges`, opposite edges share one pair of arcs. Each source's edges then have to be
    in a run.
    """

    cdef object arrays
    cdef uint32_t* start
    cdef uint32_t* stop
    cdef Arc* arcs
    cdef uint64_t count
    cdef double unlimited  # more than any flow needs
    cdef int some_kinds, all_kinds  # the bits that the types of the finite capacities have

    def __cinit__(self, Edges edges, uint32_t size, bint directed, bint merges):
        cdef Sum total = Sum(0, 0, 0)
        cdef uint32_t e
        starts = np.zeros(<uint64_t>size + 1, np.uint32)
        self.start, self.all_kinds = ids_of(starts), -1
        for e in range(edges.count):
            if edges.kind[e] & OTHER_TYPE:
                unsupported()
            if not edges.weight[e] > 0 or edges.source[e] == edges.target[e]:
                edges.source[e] = NOBODY
                continue
            self.start[edges.source[e] + 1] += 1
            self.start[edges.target[e] + 1] += 1
            if edges.weight[e] < INFINITY:
                add_to(&total, edges.weight[e], edges.kind[e])
                self.all_kinds &= edges.kind[e]
        self.some_kinds, self.unlimited = total.kind, 3 * sum_of(&total) or 1
        starts.cumsum(out=starts)
        self.arrays = starts, starts.copy(), np.empty(int(starts[-1]) * sizeof(Arc) + 1, np.uint8)
        self.stop, self.arcs = ids_of(self.arrays[1]), <Arc*>address(self.arrays[2], "u1")
        self.fill(edges, size, directed, merges)

    cdef int fill(self, Edges edges, uint32_t size, bint directed, bint merges) except -1:
        table = np.full(size * merges, NOBODY, np.uint32)
        cdef uint32_t* arc_to = ids_of(table)  # from the source in hand, if it is among its arcs
        cdef uint32_t e, a, v = NOBODY, w
        cdef Arc arc
        for e in range(edges.count):
            if edges.source[e] == NOBODY:
                continue
            if merges and edges.source[e] != v:
                for a in range(self.start[edges.source[e]], self.stop[edges.source[e]]):
                    arc_to[self.arcs[a].head] = a
            v, w = edges.source[e], edges.target[e]
            arc = Arc(edges.weight[e], 0, w, self.stop[w], edges.kind[e], INTEGER)
            if arc.capacity > self.unlimited:
                arc.capacity, arc.capacity_kind = self.unlimited, self.some_kinds
            if merges and self.start[v] <= arc_to[w] < self.stop[v]:
                arc.opposite = self.arcs[arc_to[w]].opposite
                self.arcs[arc_to[w]] = arc
                continue
            self.arcs[self.stop[v]] = arc
            arc.head, arc.opposite = v, self.stop[v]
            if directed:
                arc.capacity, arc.capacity_kind = 0, INTEGER
            self.arcs[self.stop[w]] = arc
            self.stop[v], self.stop[w] = self.stop[v] + 1, self.stop[w] + 1
            self.count += 2
        return 0
