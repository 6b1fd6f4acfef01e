"""What Tarjan's low points show: strong components, articulation points and bridges.

Each generator returns how many items it has yielded, if the graph changed before the end.
"""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.algorithms.traversal.dfs cimport Dive
from nx_succinct.bits.mutable cimport Marks, mark, marked
from nx_succinct.bits.structure cimport Ids, address, push
from nx_succinct.classes.adjacency cimport Adjacency
from nx_succinct.store.lists cimport NOBODY, ids_of

import numpy as np

__all__ = ["articulation_points", "bridges", "strong_components"]


cdef class Low(Dive):
    """By depth, `low` has the earliest vertex that the open subtrees have an edge to."""

    cdef object numbers
    cdef uint32_t* number
    cdef uint32_t count
    cdef Ids low

    def __cinit__(self, *rest):
        self.numbers = np.empty(self.edits.size + 1, np.uint32)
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
    """The events are each component's vertices, and then NOBODY."""

    cdef Ids open

    def __dealloc__(self):
        free(self.open.items)

    cdef int leave(self, uint32_t v, uint32_t parent) except -1 nogil:
        cdef uint32_t own = self.number[v], w
        push(&self.open, v)
        if self.pass_up() < own:
            return 0
        while self.open.size and self.number[self.open.items[self.open.size - 1]] >= own:
            w = self.open.items[self.open.size - 1]
            push(&self.events, w)
            self.number[w], self.open.size = NOBODY, self.open.size - 1
        return push(&self.events, NOBODY)


def strong_components(Adjacency adjacency):
    cdef Strong dive = Strong(adjacency)
    cdef uint64_t done = 0, j
    cdef bint more = True
    cdef set component = set()
    while more:
        more = dive.advance(1 << 16)
        for j in range(dive.events.size):
            if dive.events.items[j] != NOBODY:
                component.add(dive.dynamic.name(dive.events.items[j]))
                continue
            yield component
            component, done = set(), done + 1
            if dive.stale():
                return done
        dive.events.size = 0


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


def articulation_points(Adjacency adjacency):
    cdef Cuts dive = Cuts(adjacency)
    cdef uint64_t j
    dive.finish()
    for j in range(dive.events.size):
        yield dive.dynamic.name(dive.events.items[j])
        if dive.stale():
            return j + 1


def bridges(Adjacency adjacency):
    """In the order of ``G.edges``."""
    cdef Cuts dive = Cuts(adjacency)
    dive.of_edges = True
    dive.finish()
    cdef uint64_t count = dive.events.size // 2, done = 0, j, k, first = 0
    keys = np.empty(count, np.uint64)
    cdef uint64_t* key = <uint64_t*>address(keys, "u8")
    cdef uint32_t* end = dive.events.items
    cdef uint32_t u, v
    for j in range(count):
        u, v = end[2 * j], end[2 * j + 1]
        if dive.dynamic.position(v) < dive.dynamic.position(u):
            u, v = v, u
        key[j] = <uint64_t>dive.dynamic.position(u) << 32 | v
    keys.sort()
    while first < count:
        u, j = dive.dynamic.at(key[first] >> 32), first
        while j < count and key[j] >> 32 == key[first] >> 32:
            j += 1
        dive.row.size = 0
        if j == first + 1:
            push(&dive.row, <uint32_t>key[first])
        else:
            dive.edits.row(dive.reader, u, 0, &dive.row)
        node = dive.dynamic.name(u)
        for k in range(dive.row.size):
            v = dive.row.items[k]
            if _has(key + first, j - first, key[first] >> 32 << 32 | v):
                yield node, dive.dynamic.name(v)
                done += 1
                if dive.stale():
                    return done
        first = j


cdef bint _has(const uint64_t* keys, uint64_t count, uint64_t key) noexcept:
    while count > 1:
        keys += count // 2 * (keys[count // 2] <= key)
        count -= count // 2
    return keys[0] == key
