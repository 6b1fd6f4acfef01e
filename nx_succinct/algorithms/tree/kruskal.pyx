"""Kruskal's algorithm on edges that stream by, a few times n of them at a time.

Ties go to the edge that ``G.edges`` lists first, so there is one minimum forest, and it
is that of the forest so far and the next edges.
"""

cimport cython
from libc.math cimport fabs
from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport DisjointSets, address, join
from nx_succinct.columns.compiled cimport FLOAT, OTHER_TYPE
from nx_succinct.kernel.compiled cimport Graph, Kernel, Weight, unsupported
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
        self.spent += work
        # There is always room for one more row, which has at most n entries.
        while work and self.next < self.graph.size and self.count < self.room:
            if self.graph.has(self.next):
                self.take_row(self.next)
            self.next += 1
            work -= 1
        return not work

    cdef inline int take_row(self, uint32_t v) except -1 nogil:
        """The edges to later nodes."""
        cdef uint64_t kept = 0, j
        cdef uint32_t w
        cdef Weight weight
        self.graph.row(v, OUT, &self.row)
        for j in range(min(self.row.size, self.graph.size)):
            self.row.items[kept] = w = self.row.items[j]
            kept += self.position[w] > self.position[v]
        self.row.size = kept
        self.weigh(v)
        for j in range(kept):
            w, weight = self.row.items[j], self.weights[j]
            if weight.kind & OTHER_TYPE or weight.value != weight.value or (
                not weight.kind & FLOAT and fabs(weight.value) >= 2.0 ** 53
            ):
                unsupported()
            self.edges[self.count] = Edge(
                weight.value, self.position[v], j, self.position[w], self.graph.known_link(v, w)
            )
            self.count += 1
        return 0


def spanning_forest(Graph graph not None, vertices):
    """A whole graph's forest, as its edges are chosen. `vertices` is in the nodes' order."""
    cdef Stream stream = Stream(graph)
    cdef uint64_t size = graph.size
    positions = np.zeros(size, np.uint32)
    positions[vertices] = np.arange(len(vertices), dtype=np.uint32)
    edges = np.empty(5 * size + 1, EDGE)
    stream.edges = <Edge*>address(edges.view(np.uint8), "u1")
    stream.position, stream.room = ids_of(positions), 4 * size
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
        keys[by_weight] = np.concatenate([[False], ~ties]).cumsum(dtype=np.int64) * len(edges)
        keys = keys[by_place] + np.arange(len(edges), dtype=np.int64)
        keys.sort()
        by_weight = by_place[keys % len(edges)]
    parents = np.arange(size, dtype=np.uint32)
    cdef const Edge* edge = <const Edge*>address(edges.view(np.uint8), "u1")
    cdef int64_t* order = <int64_t*>address(by_weight, "i8")
    cdef DisjointSets sets = DisjointSets(ids_of(parents), size)
    cdef uint64_t count = len(edges), kept = 0, j
    with nogil:
        for j in range(count):
            order[kept] = order[j]
            kept += join(&sets, edge[order[j]].source, edge[order[j]].target)
    return edges[by_weight[:kept]]
