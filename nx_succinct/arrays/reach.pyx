"""Searches from several sources for the distances alone, in which no order or type shows."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from nx_succinct.algorithms.shortest_paths.dijkstra cimport Dijkstra, Waiting, label_of
from nx_succinct.bits.compiled cimport (
    IdSet,
    address,
    contains,
    damaged,
    free_ids,
    insert,
    resized,
    sorts_before,
)
from nx_succinct.columns.compiled cimport FLOAT, OTHER_TYPE
from nx_succinct.kernel.compiled cimport Graph, Kernel, RowKernel, Weight, read
from nx_succinct.store.lists cimport DONE, IN, IN_STORE, OUT, Cursor, ids_of

import numpy as np

__all__ = ["Survey", "by_hops", "by_weight", "nearest_places"]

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


cdef class Lengths(Dijkstra):
    """All weights count as floats. `length_of` gives the others, or raises for them."""

    cdef object length_of

    def __cinit__(self, Graph graph, length_of, double cutoff, *rest):
        self.length_of, self.cutoff, self.ordered = length_of, cutoff, False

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
        if self.side == IN:
            v, w = w, v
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
    cdef Lengths search = Lengths(graph, length_of, cutoff)
    cdef const uint32_t* source = _checked(graph, sources)
    cdef Py_ssize_t j
    for j in range(len(sources)):
        search.start(source[j])
    search.finish()
    vertices, distances = np.empty(search.size, np.uint32), np.empty(search.size)
    cdef uint32_t* vertex = ids_of(vertices)
    cdef double* distance = <double*>address(distances, "f8")
    for j in range(len(vertices)):
        vertex[j], distance[j] = search.labels[j].vertex, search.labels[j].distance
    return vertices, distances


@cython.final
cdef class Survey(Lengths):
    """One search after another, on the rows that it keeps. It serves one thread."""

    cdef object flags
    cdef uint8_t* is_wanted  # by vertex
    cdef uint64_t wanted  # so many are not settled yet

    def __cinit__(self, Graph graph, length_of, cutoff, bint side):
        self.side, self.flags = side, np.zeros(graph.size, np.uint8)
        self.is_wanted = <uint8_t*>address(self.flags, "u1")
        self.keep_rows()

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef int64_t label
        while self.waiting and self.wanted and work:
            work -= 1
            if (label := self.settle()) >= 0:
                self.wanted -= self.is_wanted[self.labels[label].vertex]
                self.relax(label)
        return self.waiting and self.wanted

    def distances(self, uint32_t source, targets):
        cdef const uint32_t* target = _checked(self.graph, targets)
        cdef uint64_t count = len(targets), j
        cdef int64_t label
        found = np.empty(count)
        cdef double* distance = <double*>address(found, "f8")
        self.reset()
        self.start(source)
        self.wanted = 0
        for j in range(count):
            self.wanted += not self.is_wanted[target[j]]
            self.is_wanted[target[j]] = True
        self.finish()
        for j in range(count):
            label, self.is_wanted[target[j]] = label_of(self, target[j]), False
            distance[j] = INFINITY if label < 0 else self.labels[label].distance
        return found

    def sums(self, sources, values):
        """For each source, the sum of the values of the vertices in reach."""
        cdef const uint32_t* source = _checked(self.graph, sources)
        cdef const double* value = <const double*>address(values, "f8")
        cdef uint64_t count = len(sources), j
        if len(values) < self.graph.size:
            raise IndexError("a vertex has no value")
        sums = np.zeros(count)
        cdef double* total = <double*>address(sums, "f8")
        if self.kept.size + BATCH > self.budget:  # the sources have moved on from those rows
            self.drop_rows()
            self.keep_rows()
        self.wanted = 1
        if self.detached:
            with nogil:
                for j in range(count):
                    total[j] = self.sum_around(source[j], value)
        else:
            for j in range(count):
                total[j] = self.sum_around(source[j], value)
        return sums

    cdef double sum_around(self, uint32_t source, const double* value) except? -1 nogil:
        cdef double total = 0
        cdef uint64_t j
        self.reset()
        self.start(source)
        self.step(<uint64_t>-1)
        for j in range(self.size):
            total += value[self.labels[j].vertex]
        return total


@cython.final
cdef class Places(Lengths):
    """One search backwards from all places, in which a vertex is settled for its first `k`.

    An entry of the heap has a vertex, and the place's number as its serial.
    """

    cdef uint64_t k
    cdef int64_t* places  # k for each vertex
    cdef double* distances

    cdef inline int64_t free_slot(self, uint32_t v, uint32_t place) noexcept nogil:
        """Or -1, if v has enough places or this one."""
        cdef uint64_t at = v * self.k
        if self.places[at + self.k - 1] >= 0:
            return -1
        while self.places[at] >= 0:
            if self.places[at] == place:
                return -1
            at += 1
        return at

    cdef int enqueue(self, uint32_t v, uint32_t place, double distance) except -1 nogil:
        cdef Waiting new = Waiting(v, place, 0)
        cdef Waiting* parent
        cdef uint64_t at = self.waiting
        memcpy(&new.priority, &distance, 8)  # without a sign, its bits sort as it does
        if at + 2 > self.heap_room:
            self.heap = <Waiting*>resized(self.heap, (2 * at + 32) * sizeof(Waiting))
            self.heap_room = 2 * at + 32
        self.waiting += 1
        while at:
            parent = self.heap + ((at - 1) >> 1)
            if not sorts_before(new.priority, place, parent.priority, parent.serial):
                break
            self.heap[at], at = parent[0], (at - 1) >> 1
        self.heap[at] = new
        return 0

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef Waiting first
        cdef int64_t at
        cdef uint64_t j
        cdef double total
        while self.waiting and work:
            first, work = self.take(), work - 1
            if (at := self.free_slot(first.label, first.serial)) < 0:
                continue
            self.places[at] = first.serial
            memcpy(self.distances + at, &first.priority, 8)
            read(self, first.label, False)
            for j in range(self.count):
                total = self.distances[at] + self.lengths[j].value
                if total <= self.cutoff and self.free_slot(self.targets[j], first.serial) >= 0:
                    self.enqueue(self.targets[j], first.serial, total)
        return self.waiting > 0


def nearest_places(Graph graph not None, places, uint64_t k, double cutoff, length_of):
    """By vertex, the distances to its k nearest places and their numbers, or inf and -1."""
    cdef Places search = Places(graph, length_of, cutoff)
    cdef const uint32_t* place = _checked(graph, places)
    cdef uint32_t j
    if k == 0:
        raise IndexError("there is no room for a place")
    distances, numbers = np.full((graph.size, k), INFINITY), np.full((graph.size, k), -1, np.int64)
    search.k, search.side = k, IN
    search.distances = <double*>address(distances.ravel(), "f8")
    search.places = <int64_t*>address(numbers.ravel(), "i8")
    search.keep_rows()
    for j in range(len(places)):
        search.enqueue(place[j], j, 0)
    search.finish()
    return distances, numbers


cdef const uint32_t* _checked(Graph graph, vertices) except? NULL:
    if len(vertices) and vertices.max() >= graph.size:
        raise IndexError("a vertex does not exist")
    return ids_of(vertices)
