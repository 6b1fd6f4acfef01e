"""One product of a vector with a whole graph's adjacency matrix, in the order of the ids."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t

from nx_succinct.bits.compiled cimport address
from nx_succinct.columns.compiled cimport NUMPY, OTHER_TYPE
from nx_succinct.kernel.compiled cimport Graph, RowKernel, read, unsupported

import numpy as np

__all__ = ["Matrix"]


@cython.final
cdef class Matrix(RowKernel):
    cdef const double* given
    cdef double* result
    cdef uint32_t next
    cdef bint transposed
    cdef int some_kinds, all_kinds  # the bits that the weights' types have

    def __cinit__(self, Graph graph):
        self.weighted, self.all_kinds = not graph.unit, 0 if graph.unit else -1
        self.upper = not graph.directed  # each edge then serves both of its ends
        self.comes_back = False
        self.keep_rows()

    @property
    def of_numpy(self):
        """After a product: whether the weights are NumPy's numbers. `Unsupported` if some are."""
        if self.some_kinds & ~self.all_kinds & NUMPY:
            unsupported()
        return self.some_kinds & NUMPY != 0

    def times(self, vector, bint transposed):
        """``A @ vector``, or ``vector @ A``. Vectors are by vertex."""
        if len(vector) != self.graph.size:
            raise ValueError("the vector does not match the graph")
        result = np.zeros(len(vector))
        self.given, self.result = <double*>address(vector, "f8"), <double*>address(result, "f8")
        self.next, self.transposed = 0, transposed
        self.finish()
        return result

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint32_t v, w, stop = min(self.next + work, self.graph.size)
        cdef bint pushes = self.transposed or self.upper, weighted = self.weighted
        cdef bint pulls = self.upper or not self.transposed
        cdef const double* given = self.given
        cdef double* result = self.result
        cdef double weight = 1, own, pulled
        cdef int some = self.some_kinds, every = self.all_kinds
        cdef uint64_t j
        for v in range(self.next, stop):
            if not self.graph.has(v):
                continue
            read(self, v, False)
            own, pulled = given[v], 0
            for j in range(self.count):
                w = self.targets[j]
                if weighted:
                    weight = self.lengths[j].value
                    some, every = some | self.lengths[j].kind, every & self.lengths[j].kind
                if pushes:
                    result[w] += weight * own
                if pulls and (w != v or not pushes):  # a loop counts once
                    pulled += weight * given[w]
            result[v] += pulled
        if some & OTHER_TYPE:
            unsupported()
        self.next, self.some_kinds, self.all_kinds = stop, some, every
        return stop < self.graph.size
