"""Searches from several sources for the distances alone, in which no order or type shows."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t

from nx_succinct.algorithms.shortest_paths.dijkstra cimport Dijkstra
from nx_succinct.bits.compiled cimport IdSet, address, contains, damaged, free_ids, insert
from nx_succinct.columns.compiled cimport FLOAT, OTHER_TYPE
from nx_succinct.kernel.compiled cimport Graph, Kernel, RowKernel, Weight
from nx_succinct.store.lists cimport DONE, IN_STORE, OUT, Cursor, ids_of

import numpy as np

__all__ = ["by_hops", "by_weight"]

cdef enum:
    BATCH = 256
    CACHE_BYTES = 1 << 22
    CACHE_PER_NODE = 1  # byte; the front of a search by hops is only one layer thick


@cython.final
cdef class Layers(Kernel):
    """Breadth first. The layer at `depth` ends at `stop` in the queue."""

    cdef uint32_t* queue
    cdef uint32_t* layer  # by vertex, its depth plus one; or NULL
    cdef uint64_t head, tail, stop, depth
    cdef double cutoff
    cdef IdSet seen
    cdef Cursor cursor

    def __dealloc__(self):
        free_ids(&self.seen)

    cdef int detach(self, bint needed) except -1:
        cdef uint64_t cache_bytes = max(CACHE_BYTES, CACHE_PER_NODE * <uint64_t>self.graph.size)
        self.detached = self.detached or self.graph.detach(cache_bytes, needed)
        return 0

    cdef inline int add(self, uint32_t v, uint32_t depth) except -1 nogil:
        if self.tail == self.graph.count:
            damaged("the rows name more nodes than there are")
        insert(&self.seen, v)
        self.queue[self.tail] = v
        self.tail += 1
        if self.layer:
            self.layer[v] = depth + 1
        return 0

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint64_t j
        while self.head < self.tail < self.graph.count:
            if self.head == self.stop:
                self.depth, self.stop = self.depth + 1, self.tail
            if self.depth + 1 > self.cutoff:
                break
            if work == 0:
                return True
            work, self.spent = work - 1, self.spent + 1
            self.graph.scan(self.queue[self.head], OUT, &self.cursor, BATCH, &self.seen, &self.row)
            for j in range(self.row.size):
                self.add(self.row.items[j], self.depth + 1)
            if self.cursor.stage == DONE:
                self.head, self.cursor = self.head + 1, Cursor(IN_STORE, 0)
        return False


def by_hops(Graph graph not None, sources, double cutoff, queue, layers):
    """Return the vertices in reach, as part of a `queue` that has room for all.

    Unless `layers` is None, it gets their distances plus one.
    """
    cdef Layers search = Layers(graph)
    cdef const uint32_t* source = _checked(graph, sources)
    cdef Py_ssize_t j
    if len(queue) < graph.count or (layers is not None and len(layers) < graph.size):
        raise IndexError("a vertex has no room")
    search.queue, search.layer = ids_of(queue), NULL if layers is None else ids_of(layers)
    search.cutoff, search.seen.bound = cutoff, graph.size
    for j in range(len(sources)):
        if not contains(&search.seen, source[j]):
            search.add(source[j], 0)
    search.stop = search.tail
    search.finish()
    return queue[:search.tail]


@cython.final
cdef class Lengths(Dijkstra):
    """All weights count as floats. `length_of` gives the others, or raises for them."""

    cdef object length_of

    cdef int weigh(self, uint32_t v) except -1 nogil:
        cdef uint64_t j
        RowKernel.weigh(self, v)
        for j in range(self.row.size):
            if self.weights[j].kind & OTHER_TYPE or not self.weights[j].value >= 0:
                with gil:
                    self.weights[j].value = self.unusual(v, self.row.items[j])
            self.weights[j] = Weight(self.weights[j].value, FLOAT)
        return 0

    cdef double unusual(self, uint32_t v, uint32_t w) except? -1:
        cdef Graph graph = self.graph
        if not graph.stale():
            edges = graph.edges(v, w, OUT) if graph.multigraph else {0: graph.known_link(v, w)}
            length = self.length_of(graph.name(v), graph.name(w), list(edges.values()))
            if not graph.stale():
                return length
        raise RuntimeError("the graph was changed while it was being searched")


def by_weight(Graph graph not None, sources, double cutoff, length_of):
    """The vertices in reach, and their distances.

    ``length_of(u, v, edges)`` is asked about two nodes and the numbers of the edges between them.
    """
    cdef Lengths search = Lengths(graph)
    cdef const uint32_t* source = _checked(graph, sources)
    cdef Py_ssize_t j
    search.cutoff, search.length_of, search.ordered = cutoff, length_of, False
    for j in range(len(sources)):
        search.start(source[j])
    search.finish()
    vertices, distances = np.empty(search.size, np.uint32), np.empty(search.size)
    cdef uint32_t* vertex = ids_of(vertices)
    cdef double* distance = <double*>address(distances, "f8")
    for j in range(len(vertices)):
        vertex[j], distance[j] = search.labels[j].vertex, search.labels[j].distance
    return vertices, distances


cdef const uint32_t* _checked(Graph graph, vertices) except? NULL:
    if len(vertices) and vertices.max() >= graph.size:
        raise IndexError("a vertex does not exist")
    return ids_of(vertices)
