"""Connected components. In a directed graph they are the weak ones.

All of them are found in one pass over the store in its own order, with a union-find
forest. One alone is found by a search, which costs only what it visits.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.algorithms.traversal.search cimport Search
from nx_succinct.algorithms.walk cimport Walk
from nx_succinct.bits.mutable cimport marked
from nx_succinct.classes.adjacency cimport Adjacency, NodeIterator, iterate_nodes
from nx_succinct.classes.mapping cimport KEYS
from nx_succinct.store.lists cimport NOBODY, OUT, ids_of

import numpy as np

from nx_succinct.classes.adjacency import RESIZED

__all__ = ["component", "components", "count"]


@cython.final
cdef class Forest(Walk):
    """A vertex's parent has a smaller id, unless it is a root."""

    cdef object parents
    cdef uint32_t* parent
    cdef uint32_t next, trees

    def __cinit__(self, *rest):
        self.parents = np.arange(self.edits.size + 1, dtype=np.uint32)
        self.parent, self.trees, self.cache_per_node = ids_of(self.parents), self.edits.alive, 0

    cdef inline uint32_t root(self, uint32_t v) noexcept nogil:
        while self.parent[v] != v:
            self.parent[v] = self.parent[self.parent[v]]
            v = self.parent[v]
        return v

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint32_t v, own, other, stop = min(self.next + work, self.edits.size)
        cdef uint64_t j
        for v in range(self.next, stop):
            if marked(&self.edits.gone, v):
                continue
            self.edits.any_row(self.reader, v, OUT, &self.row)
            own = self.root(v)
            for j in range(self.row.size):
                if self.parent[self.row.items[j]] == own:
                    continue
                other = self.root(self.row.items[j])
                self.trees -= own != other
                self.parent[max(own, other)] = own = min(own, other)
        self.next, self.spent = stop, self.spent + work
        return stop < self.edits.size


def components(Adjacency adjacency not None):
    """Yield them. Return the nodes left and those seen, if the graph changed."""
    cdef Forest forest = Forest(adjacency)
    cdef NodeIterator nodes = iterate_nodes(adjacency, KEYS)
    forest.finish()
    links = np.full((2, forest.edits.size + 1), NOBODY, np.uint32)
    cdef uint32_t* first = ids_of(links[0])  # by root; NOBODY once it has been yielded
    cdef uint32_t* following = ids_of(links[1])
    cdef uint32_t left = forest.trees, size = forest.edits.size, alive = forest.edits.alive, w, root
    cdef int64_t v
    cdef set component
    if left == 1:
        # In the order of the nodes, a set of integers fills without a cache miss.
        yield set(forest.content.all_names())
        if forest.stale() and forest.core.content.edits.alive != alive:
            raise RuntimeError(RESIZED)
        return None
    for v in range(<int64_t>size - 1, -1, -1):
        root = forest.root(v)
        following[v], first[root] = first[root], v
    while left and (v := nodes.advance()) >= 0:
        root, component = forest.root(v), set()
        w, first[root] = first[root], NOBODY
        if w == NOBODY:
            continue
        while w != NOBODY:
            component.add(forest.content.name(w))
            w = following[w]
        PyErr_CheckSignals()
        left -= 1
        yield component
        if forest.stale():
            return nodes, {
                forest.content.name(w) for w in range(size) if first[forest.root(w)] == NOBODY
            }


def component(Adjacency adjacency not None, node):
    cdef Search search = Search(adjacency)
    search.start(search.find(node))
    search.finish()
    return set([node] + search.names(1, search.queue.size))


def count(Adjacency adjacency not None):
    cdef Forest forest = Forest(adjacency)
    forest.finish()
    return forest.trees
