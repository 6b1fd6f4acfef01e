"""One product of a vector with the adjacency matrix, in the store's own order."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t

from nx_succinct.algorithms.shortest_paths.dijkstra cimport unsupported
from nx_succinct.bits.mutable cimport marked
from nx_succinct.bits.structure cimport address
from nx_succinct.classes.adjacency cimport Adjacency
from nx_succinct.columns.values cimport OTHER_TYPE
from nx_succinct.kernel.base cimport Rows, read
from nx_succinct.kernel.weights cimport Weights

import numpy as np

__all__ = ["Matrix"]


@cython.final
cdef class Matrix(Rows):
    cdef const double* given
    cdef double* result
    cdef uint32_t next
    cdef bint transposed

    def __cinit__(self, Adjacency adjacency, Weights weights not None):
        self.weights = None if weights.unit else weights
        self.upper = not self.edits.directed  # each edge then serves both of its ends
        self.keep_rows()

    def times(self, vector, bint transposed):
        """``A @ vector``, or ``vector @ A``. Vectors are by vertex."""
        if len(vector) != self.edits.size:
            raise ValueError("the vector does not match the graph")
        result = np.zeros(len(vector))
        self.given, self.result = <double*>address(vector, "f8"), <double*>address(result, "f8")
        self.next, self.transposed = 0, transposed
        self.finish()
        return result

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint32_t v, w, stop = min(self.next + work, self.edits.size)
        cdef bint pushes = self.transposed or self.upper, weighted = self.weights is not None
        cdef bint pulls = self.upper or not self.transposed
        cdef const double* given = self.given
        cdef double* result = self.result
        cdef double weight = 1, own, pulled
        cdef uint64_t j, kinds = 0
        for v in range(self.next, stop):
            if marked(&self.edits.gone, v):
                continue
            read(self, v, self.side, False)
            own, pulled = given[v], 0
            for j in range(self.count):
                w = self.targets[j]
                if weighted:
                    weight, kinds = self.lengths[j].value, kinds | self.lengths[j].kind
                if pushes:
                    result[w] += weight * own
                if pulls and (w != v or not pushes):  # a loop counts once
                    pulled += weight * given[w]
            result[v] += pulled
        if kinds & OTHER_TYPE:
            unsupported()
        self.next = stop
        return stop < self.edits.size
