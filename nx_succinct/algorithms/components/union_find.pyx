"""Connected components. In a directed graph they are the weak ones.

All of them are found in one pass over the store in its own order, with a union-find
forest. One alone is found by a search, which costs only what it visits.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.algorithms.traversal.bfs cimport Search
from nx_succinct.bits.mutable cimport marked
from nx_succinct.classes.adjacency cimport Adjacency, NodeIterator, NodeMap, iterate_nodes
from nx_succinct.classes.mapping cimport KEYS
from nx_succinct.dynamic.graph cimport DynamicGraph
from nx_succinct.kernel.base cimport Kernel
from nx_succinct.store.lists cimport NOBODY, OUT, ids_of
from nx_succinct.store.piece cimport ROOT, Piece, read_outer

import numpy as np

from nx_succinct.classes.adjacency import RESIZED

__all__ = ["component", "components", "count"]


@cython.final
cdef class Forest(Kernel):
    """A vertex's parent has a smaller id, unless it is a root."""

    cdef object parents
    cdef uint32_t* parent
    cdef uint32_t next, trees

    def __cinit__(self, *rest):
        self.parents = np.arange(self.edits.size + 1, dtype=np.uint32)
        self.parent, self.trees, self.comes_back = ids_of(self.parents), self.edits.alive, False

    cdef inline uint32_t root(self, uint32_t v) noexcept nogil:
        while self.parent[v] != v:
            self.parent[v] = self.parent[self.parent[v]]
            v = self.parent[v]
        return v

    cdef inline void join(self, uint32_t v, uint32_t w) noexcept nogil:
        v, w = self.root(v), self.root(w)
        self.trees -= v != w
        self.parent[max(v, w)] = min(v, w)

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint64_t stop = min(self.next + work, self.edits.size), j
        cdef uint32_t v
        while self.next < stop:
            v = self.next
            if v >= self.edits.hubs and not self.edits.changed:
                self.next += self.join_piece(self.reader.locate(v))
                continue
            self.next += 1
            if not marked(&self.edits.gone, v):
                self.edits.any_row(self.reader, v, OUT, &self.row)
                for j in range(self.row.size):
                    if self.edits.changed or self.row.items[j] < self.edits.hubs:
                        self.join(v, self.row.items[j])
        self.spent += work
        return self.next < self.edits.size

    cdef int join_piece(self, Piece* piece) except -1 nogil:
        """A piece is coded as searches, so its own components are runs. Returns its size."""
        cdef uint32_t i, j, run = piece.first
        self.reader.visit(piece.first + piece.size - 1)
        if piece.reached < piece.vertex[piece.size].outer:
            read_outer(self.reader.pieces, piece, piece.vertex[piece.size].outer)
        for i in range(piece.size):
            if piece.vertex[i].shape & ROOT:
                run = piece.first + i
            else:
                self.parent[piece.first + i], self.trees = run, self.trees - 1
            for j in range(piece.vertex[i].outer, piece.vertex[i + 1].outer):
                if piece.outer[j] < piece.first:
                    self.join(run, piece.outer[j])
        return piece.size


def components(Adjacency adjacency not None):
    """Yield them. Return the nodes left and those seen, if the graph changed."""
    cdef Forest forest = Forest(adjacency)
    cdef NodeIterator nodes = iterate_nodes(adjacency, KEYS)
    cdef DynamicGraph dynamic = forest.dynamic
    forest.finish()
    cdef uint32_t left = forest.trees, size = forest.edits.size, alive = forest.edits.alive
    cdef uint32_t position, w
    cdef int64_t v
    cdef set component
    if left == 1:
        # In the order of the nodes, a set of integers fills without a cache miss.
        yield set(dynamic.all_names())
        if forest.stale() and len(NodeMap(forest.handle)) != alive:
            raise RuntimeError(RESIZED)
        return None
    links = np.full((3, size + 1), NOBODY, np.uint32)
    cdef uint32_t* vertex = ids_of(links[0])  # by position
    cdef uint32_t* following = ids_of(links[1])  # the next position of the same component
    cdef uint32_t* first = ids_of(links[2])  # position, by root; NOBODY once it is yielded
    cdef uint32_t* root = forest.parent
    for w in range(size):
        root[w] = root[root[w]]
    for position in range(size, 0, -1):
        if (v := dynamic.at(position - 1)) >= 0:
            vertex[position - 1] = v
            following[position - 1], first[root[v]] = first[root[v]], position - 1
    for position in range(size):
        if vertex[position] == NOBODY:
            continue
        nodes.position, nodes.done = position + 1, nodes.done + 1
        if first[root[vertex[position]]] == NOBODY:
            continue
        component, w = set(), position
        first[root[vertex[position]]] = NOBODY
        while w != NOBODY:
            component.add(dynamic.name_at(w, vertex[w]))
            w = following[w]
        PyErr_CheckSignals()
        yield component
        if forest.stale():
            return nodes, {dynamic.name(w) for w in range(size) if first[root[w]] == NOBODY}
        if (left := left - 1) == 0:
            break


def component(Adjacency adjacency not None, node):
    cdef Search search = Search(adjacency)
    search.start(search.find(node))
    search.finish()
    return set([node] + search.names(1, search.queue.size))


def count(Adjacency adjacency not None):
    cdef Forest forest = Forest(adjacency)
    forest.finish()
    return forest.trees
