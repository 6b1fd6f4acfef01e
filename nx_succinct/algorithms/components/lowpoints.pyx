"""What Tarjan's low points show: strong and biconnected components, cut nodes and bridges."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.algorithms.traversal.dfs cimport DepthFirst
from nx_succinct.bits.compiled cimport Ids, Marks, address, mark, marked, push
from nx_succinct.kernel.compiled cimport Graph
from nx_succinct.store.lists cimport NOBODY, OUT, ids_of, locate

import numpy as np

__all__ = ["articulation_points", "biconnected_components", "bridges", "strong_components"]


cdef class Low(DepthFirst):
    """By depth, `low` has the earliest vertex that the open subtrees have an edge to."""

    cdef object numbers
    cdef uint32_t* number
    cdef uint32_t count
    cdef Ids low

    def __cinit__(self, *rest):
        self.numbers = np.empty(self.graph.size, np.uint32)
        self.number, self.sees_all = ids_of(self.numbers), True

    def __dealloc__(self):
        free(self.low.items)

    cdef int enter(self, uint32_t v, uint32_t parent) except -1 nogil:
        self.number[v], self.count = self.count, self.count + 1
        return push(&self.low, self.number[v])

    cdef int meet(self, uint32_t v, uint32_t w) except -1 nogil:
        self.low.items[self.depth - 1] = min(self.low.items[self.depth - 1], self.number[w])
        return 0

    cdef inline uint32_t pass_up(self) noexcept nogil:
        """The low point of the vertex that is being left."""
        self.low.size -= 1
        cdef uint32_t low = self.low.items[self.depth]
        if self.depth:
            self.low.items[self.depth - 1] = min(self.low.items[self.depth - 1], low)
        return low


@cython.final
cdef class Strong(Low):
    """The events are each component's vertices, and then NOBODY.

    As in Tarjan and Zwick's version, `number` falls to the low point, and `low` keeps what it
    was. With `in_turn`, the search ends once all that is left is known to be one component.
    """

    cdef Ids open

    def __dealloc__(self):
        free(self.open.items)

    cdef int meet(self, uint32_t v, uint32_t w) except -1 nogil:
        cdef uint32_t before = self.number[v]
        cdef uint64_t j
        self.number[v] = min(before, self.number[w])
        if self.count < self.graph.count or not self.in_turn:
            return 0
        if not before > self.number[v] == self.low.items[0]:
            return 0
        for j in range(self.open.size):
            push(&self.events, self.open.items[j])
        for j in range(self.depth):
            push(&self.events, self.frames[j].vertex)
        self.depth, self.position = 0, self.graph.positions
        return push(&self.events, NOBODY)

    cdef int leave(self, uint32_t v, uint32_t parent) except -1 nogil:
        cdef uint32_t own = self.low.items[self.depth], w
        self.low.size -= 1
        push(&self.open, v)
        if self.number[v] < own and parent != NOBODY:
            self.number[parent] = min(self.number[parent], self.number[v])
            return 0
        while self.open.size and self.number[self.open.items[self.open.size - 1]] >= own:
            w = self.open.items[self.open.size - 1]
            push(&self.events, w)
            self.number[w], self.open.size = NOBODY, self.open.size - 1
        return push(&self.events, NOBODY)


def strong_components(Graph graph not None, bint ends_early):
    cdef Strong search = Strong(graph)
    search.in_turn = ends_early
    return _components(search)


def _components(Low search):
    cdef uint64_t j
    cdef bint more = True
    cdef set component = set()
    while more:
        more = search.advance(1 << 16)
        for j in range(search.events.size):
            if search.events.items[j] != NOBODY:
                component.add(search.name(search.events.items[j]))
                continue
            yield component
            component = set()
        search.events.size = 0


@cython.final
cdef class Cuts(Low):
    """The events are the articulation points, or the two ends of each bridge."""

    cdef Marks reported
    cdef uint32_t root_children
    cdef bint of_edges

    def __dealloc__(self):
        free(self.reported.words)

    cdef int meet(self, uint32_t v, uint32_t w) except -1 nogil:
        if self.depth > 1 and w == self.frames[self.depth - 2].vertex:
            return 0
        return Low.meet(self, v, w)

    cdef int leave(self, uint32_t v, uint32_t parent) except -1 nogil:
        cdef uint32_t low = self.pass_up()
        if self.of_edges:
            if parent != NOBODY and low == self.number[v]:
                push(&self.events, parent)
                push(&self.events, v)
        elif parent == NOBODY:
            if self.root_children > 1:
                push(&self.events, v)
            self.root_children = 0
        elif self.depth == 1:
            self.root_children += 1
        elif low >= self.number[parent] and not marked(&self.reported, parent):
            mark(&self.reported, parent)
            push(&self.events, parent)
        return 0


@cython.final
cdef class Blocks(Low):
    """The events are each component's vertices as they were discovered, and then NOBODY."""

    cdef Ids open

    def __dealloc__(self):
        free(self.open.items)

    cdef int enter(self, uint32_t v, uint32_t parent) except -1 nogil:
        Low.enter(self, v, parent)
        return 0 if parent == NOBODY else push(&self.open, v)

    cdef int leave(self, uint32_t v, uint32_t parent) except -1 nogil:
        cdef uint32_t low = self.pass_up()
        cdef uint64_t first = self.open.size - 1, j
        if parent == NOBODY or low < self.number[parent]:
            return 0
        while self.open.items[first] != v:
            first -= 1
        push(&self.events, parent)
        for j in range(first, self.open.size):
            push(&self.events, self.open.items[j])
        self.open.size = first
        return push(&self.events, NOBODY)


def biconnected_components(Graph graph not None):
    return _components(Blocks(graph))


def articulation_points(Graph graph not None):
    cdef Cuts search = Cuts(graph)
    cdef uint64_t j
    search.finish()
    for j in range(search.events.size):
        yield search.name(search.events.items[j])


def bridges(Graph graph not None):
    """In the order of ``G.edges``."""
    cdef Cuts search = Cuts(graph)
    search.of_edges = True
    search.finish()
    cdef uint64_t count = search.events.size // 2, j, k, first = 0, wanted
    keys = np.empty(count, np.uint64)
    cdef uint64_t* key = <uint64_t*>address(keys, "u8")
    cdef uint32_t* end = search.events.items
    cdef uint32_t u, v
    for j in range(count):
        u, v = end[2 * j], end[2 * j + 1]
        if graph.position(v) < graph.position(u):
            u, v = v, u
        key[j] = <uint64_t>graph.position(u) << 32 | v
    keys.sort()
    while first < count:
        u, j = graph.at(key[first] >> 32), first
        while j < count and key[j] >> 32 == key[first] >> 32:
            j += 1
        search.row.size = 0
        if j == first + 1:
            push(&search.row, <uint32_t>key[first])
        else:
            graph.row(u, OUT, &search.row)
        node = graph.name_at(key[first] >> 32, u)
        for k in range(search.row.size):
            v = search.row.items[k]
            wanted = key[first] >> 32 << 32 | v
            if key[first + locate(key + first, j - first, wanted)] == wanted:
                yield node, graph.name(v)
        first = j
