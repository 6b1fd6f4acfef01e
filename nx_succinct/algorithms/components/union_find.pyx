"""All connected components of a whole graph, in one pass. In a directed graph, the weak ones.

That pass is begun only after searches have done a fixed share of its work, so that a small
first component costs what it holds.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport DisjointSets, Ids, IdSet, contains, free_ids, insert, push
from nx_succinct.kernel.compiled cimport Graph, Kernel
from nx_succinct.store.lists cimport NOBODY, ids_of

from itertools import islice

import numpy as np

__all__ = ["components", "count", "is_connected", "roots"]

cdef enum:
    LEAST_BUDGET = 256
    NODES_PER_ENTRY = 16
    LINKS_PER_ENTRY = 64


@cython.final
cdef class Forest(Kernel):
    cdef object parents
    cdef DisjointSets sets
    cdef uint32_t next

    def __cinit__(self, Graph graph):
        self.parents = np.arange(graph.size, dtype=np.uint32)
        self.sets, self.comes_back = DisjointSets(ids_of(self.parents), graph.count), False

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint64_t stop = min(self.next + work, self.graph.size)
        while self.next < stop:
            self.next += self.graph.unite(self.next, &self.sets, &self.row)
        self.spent += work
        return self.next < self.graph.size

    cdef void flatten(self) noexcept:
        """Make each parent a root."""
        cdef uint32_t* root = self.sets.parent
        cdef uint32_t v
        for v in range(self.graph.size):
            root[v] = root[root[v]]


@cython.final
cdef class Explorer(Kernel):
    """Breadth-first searches, from the nodes in turn. `budget` is in entries of rows."""

    cdef Ids queue
    cdef IdSet seen
    cdef int64_t budget
    cdef uint32_t position

    def __cinit__(self, Graph graph):
        self.seen.bound = graph.size
        self.budget = LEAST_BUDGET + max(
            graph.count // NODES_PER_ENTRY, min(graph.links // LINKS_PER_ENTRY, graph.count * 8ULL)
        )

    def __dealloc__(self):
        free(self.queue.items)
        free_ids(&self.seen)

    cdef bint explore(self) except -1:
        """Put the next component in `queue`, if there is one and the budget allows."""
        cdef uint64_t head = 0, j
        cdef int64_t v = -1
        cdef int side
        while v < 0 or contains(&self.seen, v):
            if self.position == self.graph.positions:
                return False
            v, self.position = self.graph.at(self.position), self.position + 1
        self.queue.size = 0
        self.reach(v)
        while head < self.queue.size < self.graph.count:
            for side in range(1 + self.graph.directed):
                self.budget -= 1 + self.graph.degree_bound(self.queue.items[head], side)
                if self.budget < 0:
                    return False
                self.graph.row(self.queue.items[head], side, &self.row)
                for j in range(self.row.size):
                    self.reach(self.row.items[j])
            head += 1
        return True

    cdef inline int reach(self, uint32_t v) except -1:
        if not contains(&self.seen, v):
            insert(&self.seen, v)
            push(&self.queue, v)
        return 0


def is_connected(Graph graph not None):
    """For a graph with a node."""
    cdef Explorer explorer = Explorer(graph)
    return explorer.queue.size == graph.count if explorer.explore() else count(graph) == 1


def count(Graph graph not None):
    cdef Forest forest = Forest(graph)
    forest.finish()
    return forest.sets.count


def roots(Graph graph not None):
    """By vertex, the least vertex of its component."""
    cdef Forest forest = Forest(graph)
    forest.finish()
    forest.flatten()
    return forest.parents


def components(Graph graph not None):
    """Yield them in the order of their first nodes."""
    cdef Explorer explorer = Explorer(graph)
    cdef Ids* queue = &explorer.queue
    cdef uint64_t done = 0
    while explorer.explore():
        first = graph.name_at(explorer.position - 1, queue.items[0])
        yield set([first] + graph.names(queue.items + 1, queue.size - 1))
        done += 1
    if explorer.budget < 0:
        yield from islice(_all_components(graph), done, None)


def _all_components(Graph graph):
    cdef Forest forest = Forest(graph)
    forest.finish()
    cdef uint32_t position, later, w
    cdef int64_t v
    cdef set component
    if forest.sets.count == 1 and not graph.lists_aliases:
        yield set(graph.all_names())
        return
    links = np.full((3, max(graph.size, graph.positions)), NOBODY, np.uint32)
    cdef uint32_t* vertex = ids_of(links[0])  # by position
    cdef uint32_t* following = ids_of(links[1])  # the next position of the same component
    cdef uint32_t* first = ids_of(links[2])  # position, by root
    cdef uint32_t* root = forest.sets.parent
    forest.flatten()
    for position in range(graph.positions, 0, -1):
        if (v := graph.at(position - 1)) >= 0:
            vertex[position - 1] = v
            following[position - 1] = first[root[v]]
            first[root[v]] = position - 1
    for position in range(graph.positions):
        if vertex[position] == NOBODY or first[root[vertex[position]]] != position:
            continue
        component = {graph.name_at(position, vertex[position])}
        later = following[position]
        while later != NOBODY:
            w = vertex[later]
            component.add(graph.name(w) if graph.lists_aliases else graph.name_at(later, w))
            later = following[later]
        PyErr_CheckSignals()
        yield component
