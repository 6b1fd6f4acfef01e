"""Kruskal's algorithm on edges that stream by, a few times n of them at a time.

Ties go to the edge that ``G.edges`` lists first, so there is one minimum forest, and it
is that of the forest so far and the next edges.
"""

cimport cython
from libc.math cimport fabs
from libc.stdint cimport uint32_t, uint64_t

from nx_succinct.algorithms.shortest_paths.dijkstra cimport unsupported
from nx_succinct.bits.structure cimport address
from nx_succinct.classes.adjacency cimport Adjacency
from nx_succinct.columns.values cimport FLOAT, OTHER_TYPE
from nx_succinct.kernel.base cimport Kernel
from nx_succinct.kernel.weights cimport Weight, Weights
from nx_succinct.store.lists cimport OUT, ids_of

import numpy as np

__all__ = ["spanning_forest"]


cdef struct Edge:
    double weight
    uint32_t source  # the position of the earlier end
    uint32_t place  # in that end's row
    uint32_t target
    uint32_t link

EDGE = np.dtype(
    [("weight", "f8"), ("source", "u4"), ("place", "u4"), ("target", "u4"), ("link", "u4")]
)


@cython.final
cdef class Stream(Kernel):
    cdef Edge* edges
    cdef const uint32_t* position
    cdef uint64_t count, room
    cdef uint32_t next

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint32_t v, w
        cdef uint64_t j
        cdef Weight weight
        cdef long long link
        self.spent += work
        # There is always room for one more row, which has at most n entries.
        while work and self.next < self.edits.size and self.count < self.room:
            v, self.next, work = self.next, self.next + 1, work - 1
            self.edits.row(self.reader, v, OUT, &self.row)
            for j in range(min(self.row.size, self.edits.size)):
                w = self.row.items[j]
                if self.position[w] <= self.position[v]:
                    continue
                link = self.reader.known_link(v, w)
                self.weights.of_link(link, &weight)
                if weight.kind & OTHER_TYPE or weight.value != weight.value or (
                    not weight.kind & FLOAT and fabs(weight.value) >= 2.0 ** 53
                ):
                    unsupported()
                self.edges[self.count] = Edge(
                    weight.value, self.position[v], j, self.position[w], link
                )
                self.count += 1
        return not work


def spanning_forest(Adjacency adjacency, Weights weights not None, positions):
    """The forest's edges as they are chosen, in an unedited graph. `positions` is by vertex."""
    cdef Stream stream = Stream(adjacency)
    cdef uint64_t size = stream.edits.size
    edges = np.empty(5 * size + 1, EDGE)
    stream.edges = <Edge*>address(edges.view(np.uint8), "u1")
    stream.weights, stream.position, stream.room = weights, ids_of(positions), 4 * size
    while stream.next < size:
        stream.finish()
        forest = _forest(edges[:stream.count], size)
        edges[:len(forest)], stream.count = forest, len(forest)
    return edges[:stream.count].copy()


cdef object _forest(edges, uint64_t size):
    # Two quick sorts of plain numbers beat one stable sort.
    by_weight = np.argsort(edges["weight"])
    weights = edges["weight"][by_weight]
    ties = weights[1:] == weights[:-1]
    if ties.any():
        by_place = np.argsort(edges["source"].astype(np.uint64) << np.uint64(32) | edges["place"])
        keys = np.empty(len(edges), np.int64)
        keys[by_weight] = np.concatenate([[0], (~ties).cumsum()]) * len(edges)
        keys = keys[by_place] + np.arange(len(edges), dtype=np.int64)
        keys.sort()
        by_weight = by_place[keys % len(edges)]
    parents = np.arange(size, dtype=np.uint32)
    cdef const Edge* edge = <const Edge*>address(edges.view(np.uint8), "u1")
    cdef long long* order = <long long*>address(by_weight, "i8")
    cdef uint32_t* parent = ids_of(parents)
    cdef uint64_t count = len(edges), kept = 0, j
    cdef uint32_t u, v
    with nogil:
        for j in range(count):
            u, v = _root(parent, edge[order[j]].source), _root(parent, edge[order[j]].target)
            parent[max(u, v)], order[kept] = min(u, v), order[j]
            kept += u != v
    return edges[by_weight[:kept]]


cdef inline uint32_t _root(uint32_t* parent, uint32_t v) noexcept nogil:
    while parent[v] != v:
        parent[v] = parent[parent[v]]
        v = parent[v]
    return v
