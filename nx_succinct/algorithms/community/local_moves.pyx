"""The Louvain method's first phase: move each node to the community where it gains most.

The arithmetic is NetworkX's, operation by operation, since rounding decides among near ties.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.algorithms.community.levels cimport Level, Rows
from nx_succinct.bits.compiled cimport Ids, address, ids_array, prefetch, push, resized
from nx_succinct.store.lists cimport IN, OUT, ids_of

import numpy as np

__all__ = ["move_nodes"]

cdef enum:
    NODES_AT_ONCE = 16384


cdef struct Share:
    double weight
    uint32_t key


# Weights summed by key, in the order in which the keys come.
cdef struct Tally:
    Share* shares
    uint32_t count
    uint32_t* place  # by key, one more than its share's


cdef inline Share* _share(Tally* tally, uint32_t key) noexcept nogil:
    cdef uint32_t place = tally.place[key]
    tally.shares[tally.count] = Share(0, key)  # without a branch to guess
    tally.count += place == 0
    tally.place[key] = place = place if place else tally.count
    return tally.shares + place - 1


cdef inline void _clear(Tally* tally) noexcept nogil:
    cdef uint32_t j
    for j in range(tally.count):
        tally.place[tally.shares[j].key] = 0
    tally.count = 0


@cython.final
cdef class Mover:
    cdef Level level
    cdef object labels, arrays
    cdef uint32_t* label
    cdef double* volume[2]  # by side and community; in an undirected graph they are one
    cdef Tally neighbors, communities
    cdef double size, resolution, denominator
    cdef bint divides
    cdef Ids moves  # a node, and the community that it went to

    def __cinit__(self, Level level not None, size, double resolution, bint divides):
        cdef uint32_t v, longest = 0, count = level.count
        cdef int side, back = level.directed
        self.level, self.size, self.divides = level, size, divides
        self.resolution = resolution if divides or level.directed else resolution / 2
        self.denominator = size**2 if level.directed else 2 * size**2
        self.labels = np.arange(count, dtype=np.uint32)
        self.arrays = np.empty((1 + back, count)), np.zeros((1 + back, count), np.uint32)
        self.label = ids_of(self.labels)
        self.volume[OUT] = <double*>address(self.arrays[0][0], "f8")
        self.volume[IN] = <double*>address(self.arrays[0][back], "f8")
        self.communities.place = ids_of(self.arrays[1][0])
        self.neighbors.place = ids_of(self.arrays[1][back])
        for side in range(1 + back):
            for v in range(count):
                self.volume[side][v] = level.rows[side].degree[v]
                longest = max(longest, level.rows[side].start[v + 1] - level.rows[side].start[v])
        cdef size_t nbytes = (2 * <uint64_t>longest + 2) * sizeof(Share)
        self.neighbors.shares = <Share*>resized(NULL, nbytes)
        self.communities.shares = <Share*>resized(NULL, nbytes)

    def __dealloc__(self):
        free(self.moves.items)
        free(self.neighbors.shares)
        free(self.communities.shares)

    cdef inline void weigh_communities(self, uint32_t v) noexcept nogil:
        cdef const Rows* rows = &self.level.rows[OUT]
        cdef uint32_t e
        cdef int side
        cdef Share neighbor
        if not self.level.directed:
            for e in range(rows.start[v], rows.start[v + 1]):
                if rows.target[e] != v:
                    _share(&self.communities, self.label[rows.target[e]]).weight += rows.weight[e]
            return
        for side in range(2):  # opposite arcs are added up first
            rows = &self.level.rows[side]
            for e in range(rows.start[v], rows.start[v + 1]):
                if rows.target[e] != v:
                    _share(&self.neighbors, rows.target[e]).weight += rows.weight[e]
        for e in range(self.neighbors.count):
            neighbor = self.neighbors.shares[e]
            _share(&self.communities, self.label[neighbor.key]).weight += neighbor.weight
        _clear(&self.neighbors)

    cdef inline double expected(self, uint32_t v, uint32_t community) noexcept nogil:
        """What chance would give v's edges to a community."""
        cdef double product = self.level.rows[OUT].degree[v] * self.volume[IN][community]
        if self.level.directed:
            product += self.level.rows[IN].degree[v] * self.volume[OUT][community]
        product *= self.resolution
        return product / self.denominator if self.divides else product

    cdef inline void credit(self, uint32_t v, uint32_t community, double sign) noexcept nogil:
        cdef int side
        for side in range(1 + self.level.directed):
            self.volume[side][community] += sign * self.level.rows[side].degree[v]

    cdef inline int move(self, uint32_t v) except -1 nogil:
        cdef uint32_t own = self.label[v], best = own, j
        cdef double size = self.size, leaving = 0, most = 0, gain
        cdef Share share
        self.weigh_communities(v)
        self.credit(v, own, -1)
        share = _share(&self.communities, own)[0]
        if self.communities.count > 1:
            if self.divides:
                leaving = -share.weight / size + self.expected(v, own)
            else:
                most = share.weight * size - self.expected(v, own)
            for j in range(self.communities.count):
                share = self.communities.shares[j]
                gain = leaving + share.weight / size if self.divides else share.weight * size
                gain -= self.expected(v, share.key)
                if gain > most:
                    most, best = gain, share.key
        _clear(&self.communities)
        self.credit(v, best, 1)
        self.label[v] = best
        if best != own:
            push(&self.moves, v)
            push(&self.moves, best)
        return 0

    cdef int move_all(self, const uint32_t* order, uint64_t count) except -1 nogil:
        """The order is random, so what a node needs is fetched ahead, in three stages."""
        cdef const Rows* rows = &self.level.rows[OUT]
        cdef uint64_t j
        cdef uint32_t e
        for j in range(count):
            if j + 12 < count:
                prefetch(rows.start + order[j + 12])
                prefetch(rows.degree + order[j + 12])
                prefetch(self.label + order[j + 12])
                prefetch(rows.target + rows.start[order[j + 8]])
                prefetch(rows.weight + rows.start[order[j + 8]])
                prefetch(rows.weight + rows.start[order[j + 8] + 1])
                for e in range(rows.start[order[j + 4]], rows.start[order[j + 4] + 1]):
                    prefetch(self.label + rows.target[e])
            self.move(order[j])
        return 0


def move_nodes(Level level not None, order, size, double resolution, bint divides):
    """Go through the nodes in this order until none moves.

    Returns their communities, each named by the node that it began with, and the moves. `size`
    is the total weight, by which gains are divided or multiplied.
    """
    cdef Mover mover = Mover(level, size, resolution, divides)
    cdef const uint32_t* nodes = ids_of(order)
    cdef uint64_t before = 1, first
    if len(order) != level.count or order.max() >= level.count:
        raise ValueError("the order does not match the graph")
    while mover.moves.size != before:
        before = mover.moves.size
        for first in range(0, level.count, NODES_AT_ONCE):
            with nogil:
                mover.move_all(nodes + first, min(level.count - first, NODES_AT_ONCE))
            PyErr_CheckSignals()
    return mover.labels, ids_array(&mover.moves)
