"""Semi-synchronous label propagation, and the communities that labels stand for."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint8_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport address
from nx_succinct.kernel.compiled cimport Graph, RowKernel, read
from nx_succinct.store.lists cimport ids_of

import numpy as np

__all__ = ["communities", "propagate"]


@cython.final
cdef class Propagation(RowKernel):
    """Goes round the vertices, colour by colour, until none is `unsure` of its label.

    Those of one colour are not adjacent, so they may go in the store's order.
    """

    cdef object order, labels, arrays
    cdef const uint32_t* vertex
    cdef uint32_t* label
    cdef uint32_t* votes  # by label
    cdef uint8_t* unsure
    cdef uint64_t turn, left

    def __cinit__(self, Graph graph, vertices, colors):
        self.labels = np.zeros(graph.size, np.uint32)
        self.labels[vertices] = np.arange(graph.count, dtype=np.uint32)
        vertices = np.sort(vertices)
        keys = colors[vertices].astype(np.min_scalar_type(colors.max(initial=0)))
        self.order = vertices[np.argsort(keys, kind="stable")]
        self.arrays = np.zeros(graph.count, np.uint32), np.ones(graph.size, np.uint8)
        self.vertex, self.label = ids_of(self.order), ids_of(self.labels)
        self.votes, self.unsure = ids_of(self.arrays[0]), <uint8_t*>address(self.arrays[1], "u1")
        self.left, self.comes_back = graph.count, False
        self.keep_rows()

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint32_t v
        while self.left and work:
            v, work = self.vertex[self.turn], work - 1
            self.turn = self.turn + 1 if self.turn + 1 < self.graph.count else 0
            if self.unsure[v]:
                self.unsure[v], self.left = False, self.left - 1
                self.update(v)
        return self.left > 0

    cdef inline int update(self, uint32_t v) except -1 nogil:
        """Keep the label if it is among the commonest around, or take the greatest of those."""
        cdef uint64_t best = 0, j
        cdef uint32_t label
        read(self, v, False)
        for j in range(self.count):
            label = self.label[self.targets[j]]
            self.votes[label] += 1
            best = max(best, <uint64_t>self.votes[label] << 32 | label)
        cdef bint keeps = self.votes[self.label[v]] == best >> 32
        for j in range(self.count):
            self.votes[self.label[self.targets[j]]] = 0
        if keeps:
            return 0
        self.label[v] = <uint32_t>best
        for j in range(self.count):
            self.left += not self.unsure[self.targets[j]]
            self.unsure[self.targets[j]] = True
        return 0


def propagate(Graph graph not None, colors):
    """The final label of each node, in order. `colors` is by vertex."""
    vertices = graph.vertices()
    cdef Propagation propagation = Propagation(graph, vertices, colors)
    propagation.finish()
    return propagation.labels[vertices]


def communities(list nodes not None, labels):
    """The nodes by label, in the order in which the labels appear. Labels are below their count."""
    cdef const uint32_t* label = ids_of(labels)
    cdef list listed = [None] * len(labels)
    cdef dict found = {}
    cdef Py_ssize_t j
    for j in range(len(labels)):
        if listed[label[j]] is None:
            found[label[j]] = listed[label[j]] = set()
        (<set>listed[label[j]]).add(nodes[j])
        if j & 0xFFFF == 0xFFFF:
            PyErr_CheckSignals()
    return found
