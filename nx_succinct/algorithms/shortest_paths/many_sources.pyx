"""One search after another, for the algorithms that start from many sources."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport fabs
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from nx_succinct.algorithms.shortest_paths.dijkstra cimport Dijkstra, Label
from nx_succinct.bits.compiled cimport address
from nx_succinct.columns.compiled cimport FLOAT, boxed
from nx_succinct.kernel.compiled cimport Graph, read, sized_dict, unsupported
from nx_succinct.store.lists cimport NOBODY, ids_of

import sys

import numpy as np

__all__ = ["Searcher", "to_dict"]

# From Python 3.12 on, `sum` carries the rounding errors of floats along.
cdef bint COMPENSATED = sys.version_info >= (3, 12)


@cython.final
cdef class Searcher(Dijkstra):
    """After a search, `reached` has the vertices in order, and `rank` each one's place.

    Without weights the search is breadth first, and needs none of Dijkstra's parts.
    """

    cdef object arrays
    cdef uint32_t* reached
    cdef uint32_t* rank
    cdef double* far  # by place
    cdef uint8_t* kinds
    cdef uint64_t found, head

    def __cinit__(self, Graph graph, bint side, bint ordered):
        self.side, self.ordered, self.weighted = side, ordered, not graph.unit
        size = <uint64_t>graph.size + 1
        self.arrays = (
            np.empty(size, np.uint32),
            np.full(size, NOBODY, np.uint32),
            np.empty(size, np.float64),
            np.zeros(size, np.uint8),
        )
        self.reached, self.rank = ids_of(self.arrays[0]), ids_of(self.arrays[1])
        self.far = <double*>address(self.arrays[2], "f8")
        self.kinds = <uint8_t*>address(self.arrays[3], "u1")
        self.keep_rows()

    cdef int step(self, uint64_t work) except -1 nogil:
        if self.weighted:
            return Dijkstra.step(self, work)
        cdef uint64_t head = self.head, found = self.found, j
        cdef uint32_t* rank = self.rank
        cdef uint32_t w, old
        cdef double further
        while head < found and work:
            further = self.far[head] + 1
            read(self, self.reached[head], self.ordered)
            head, work = head + 1, work - 1
            for j in range(self.count):  # without a branch, which would be a coin's toss
                w = self.targets[j]
                old, self.reached[found], self.far[found] = rank[w], w, further
                rank[w] = min(old, <uint32_t>found)
                found += old == NOBODY
        self.head, self.found = head, found
        return head < found

    cdef int run(self, uint32_t source) except -1:
        cdef uint64_t j
        cdef const Label* label
        if source >= self.graph.size or not self.graph.has(source):
            raise IndexError(source)
        for j in range(self.found):
            self.rank[self.reached[j]] = NOBODY
        self.reached[0], self.rank[source], self.far[0] = source, 0, 0
        self.head, self.found = 0, 1
        if not self.weighted:
            return self.finish()
        self.reset()
        self.start(source)
        self.finish()
        self.found = self.order.size
        for j in range(self.found):
            label = self.labels + self.order.items[j]
            self.reached[j], self.rank[label.vertex] = label.vertex, j
            self.far[j], self.kinds[j] = label.distance, label.kind
        return 0

    def lengths_from(self, uint32_t source):
        """The vertices reached, their distances, and the types of those."""
        self.run(source)
        return [self.arrays[j][:self.found].copy() for j in (0, 2, 3)]

    def summary(self, uint32_t source):
        """How many vertices are reached, the sum of their distances, and the greatest."""
        cdef double total = 0, lost = 0, following
        cdef uint64_t j, last
        cdef int kind = 0
        self.run(source)
        for j in range(self.found):
            following, kind = total + self.far[j], kind | self.kinds[j]
            if COMPENSATED and kind == FLOAT and following - following == 0:
                if fabs(total) >= self.far[j]:
                    lost += (total - following) + self.far[j]
                else:
                    lost += (self.far[j] - following) + total
            total = following
        if total >= 2.0 ** 53 and not kind & FLOAT:
            unsupported()
        last = self.found - 1
        while self.weighted and last and self.far[last - 1] == self.far[last]:
            last -= 1
        return self.found, boxed(total + lost, kind), boxed(self.far[last], self.kinds[last])

    def betweenness(self, sources, bint endpoints):
        """By vertex, the sum of the sources' dependencies, as Brandes accumulates them."""
        arrays = [np.zeros(<uint64_t>self.graph.size + 1) for _ in range(3)]
        cdef double* total = <double*>address(arrays[0], "f8")
        cdef double* paths = <double*>address(arrays[1], "f8")
        cdef double* share = <double*>address(arrays[2], "f8")
        for source in sources:
            self.run(source)
            if self.detached:
                with nogil:
                    self.accumulate(total, paths, share, endpoints)
            else:
                self.accumulate(total, paths, share, endpoints)
        return arrays[0][:-1]

    cdef inline int64_t place_after(self, uint64_t at, uint64_t j) except -1 nogil:
        """The place of the j-th neighbour, if a shortest path goes on to it; else `found`."""
        cdef uint64_t place = self.rank[self.targets[j]]
        cdef double length = self.lengths[j].value if self.weighted else 1
        cdef bint follows = self.far[at] + length == self.far[place]
        if self.weighted and follows and self.far[at] == self.far[place]:
            unsupported()  # NetworkX counts paths over an edge of no length in its own way
        return place if follows else self.found

    cdef int accumulate(
        self, double* total, double* paths, double* share, bint endpoints
    ) except -1 nogil:
        cdef uint64_t at, j, found = self.found
        cdef double dependency
        for at in range(found + 1):
            paths[at], share[at] = at == 0, 0
        for at in range(found):
            read(self, self.reached[at], self.ordered)
            for j in range(self.count):
                paths[self.place_after(at, j)] += paths[at]
        for at in range(found - 1, 0, -1):
            read(self, self.reached[at], self.ordered)
            dependency = 0
            for j in range(self.count):
                dependency += paths[at] * share[self.place_after(at, j)]
            share[at] = (1 + dependency) / paths[at]
            total[self.reached[at]] += dependency + endpoints
        total[self.reached[0]] += (found - 1) * endpoints
        return 0


def to_dict(list names not None, source, vertices, distances, kinds):
    """What `lengths_from` gives, by name. `names` is by vertex."""
    cdef const uint32_t* vertex = ids_of(vertices)
    cdef const double* distance = <const double*>address(distances, "f8")
    cdef const uint8_t* kind = <const uint8_t*>address(kinds, "u1")
    cdef Py_ssize_t count = min(len(vertices), len(distances), len(kinds)), j
    cdef dict found = sized_dict(count)
    value = None
    for j in range(count):
        if j == 0 or distance[j] != distance[j - 1] or kind[j] != kind[j - 1]:
            value = boxed(distance[j], kind[j])
        found[names[vertex[j]] if j else source] = value
    PyErr_CheckSignals()
    return found
