"""A mask of edges. It is resolved into sorted *pairs*: ``source << 32 | target``."""

cimport cython
from cpython.list cimport PyList_GET_ITEM
from cpython.tuple cimport PyTuple_GET_ITEM
from libc.stdint cimport int64_t

from nx_succinct.bits.compiled cimport address, prefetch
from nx_succinct.store.lists cimport OUT, locate

import weakref

import numpy as np

cdef enum:
    AHEAD = 8

cdef uint64_t NO_PAIR = <uint64_t>-1  # ends each array


@cython.final
cdef class Pairs:
    """`sorted` has the pairs, and then their reverses. If those are the same, it is one array."""

    def __cinit__(self, pairs):
        forward, half = np.append(pairs, np.uint64(NO_PAIR)), np.uint64(32)
        backward = forward << half | forward >> half
        forward.sort()
        backward.sort()
        self.arrays = forward, forward if (forward == backward).all() else backward
        self.sorted[0] = <const uint64_t*>address(self.arrays[0], "u8")
        self.sorted[1] = <const uint64_t*>address(self.arrays[1], "u8")
        self.count = len(pairs)

    cdef bint has(self, uint32_t v, uint32_t w, bint backwards) noexcept nogil:
        cdef const uint64_t* pairs = self.sorted[backwards]
        cdef uint64_t pair = <uint64_t>v << 32 | w
        return pairs[locate(pairs, self.count + 1, pair)] == pair

    cdef void keep(self, uint32_t v, bint backwards, bint members, Ids* row) noexcept nogil:
        """Keep the neighbours that make a pair with v, or those that do not."""
        cdef const uint64_t* pairs = self.sorted[backwards]
        cdef uint64_t first = locate(pairs, self.count + 1, <uint64_t>v << 32)
        cdef uint64_t span = 8, kept = 0, j, pair
        while first + span <= self.count and pairs[first + span - 1] >> 32 == v:
            span *= 2
        pairs, span = pairs + first, min(span, self.count + 1 - first)
        for j in range(row.size):
            row.items[kept], pair = row.items[j], <uint64_t>v << 32 | row.items[j]
            kept += (pairs[locate(pairs, span, pair)] == pair) == members
        row.size = kept


@cython.final
cdef class EdgeMask(Mask):
    """`backwards` says for each side whether its rows list the sources of the listed edges.

    `links` are those that the mask shows, or hides. Of a multigraph's links it may `split`
    some, whose keys are always looked up by name. The set cannot change, so `memo` keeps both
    for as long as the graph does not.
    """

    def __cinit__(self, StoredGraph graph, listed, shows, dict memo not None, backwards):
        self.memo = memo
        self.backwards[0], self.backwards[1] = backwards
        self.state = graph.version, graph.sides[OUT] ^ self.backwards[OUT] & graph.edits.directed
        handle, state, links, split = memo.get("resolved", (None,) * 4)
        if state == self.state and handle() is graph.handle:
            self.links, self.split, self.resolved = links, split, True

    cdef int resolve(self) except -1:
        if self.resolved:
            return 0
        pairs, keys = _find_ends(self.graph, list(self.listed))
        split = pairs[:0]
        if self.graph.multigraph:
            pairs, split = _count_keys(self, pairs, keys)
        self.links, self.split = Pairs(pairs), Pairs(split) if len(split) else None
        self.resolved = True
        if not self.graph.stale():
            handle = weakref.ref(self.graph.handle)
            self.memo["resolved"] = handle, self.state, self.links, self.split
        return 0

    cdef bint consistent(self) except -1:
        """Whether it masks each edge at both of its ends. An iterator's may be at only one."""
        self.resolve()
        if self.backwards[0] != self.backwards[1]:
            return True
        cdef uint32_t v, w
        cdef uint64_t j
        for j in range(0 if self.split is None else self.split.count):
            v, w = self.split.sorted[0][j] >> 32, <uint32_t>self.split.sorted[0][j]
            edges = self.graph.edges(v, w, OUT)
            if self.keep_keys(v, w, OUT, edges) != self.keep_keys(w, v, OUT, edges):
                return False
        return self.links.sorted[0] == self.links.sorted[1]

    cdef bint may_split(self, uint32_t v, uint32_t w, int side) noexcept nogil:
        if not self.resolved:
            return self.graph.multigraph
        return self.split is not None and self.split.has(v, w, self.backwards[side])

    cdef int keep(self, uint32_t v, int side, Ids* row) except -1 nogil:
        """Filter v's row, short of the links that it `may_split`."""
        if not self.resolved:
            with gil:
                self.spend(row.size)
                if not self.resolved:
                    return 0 if self.graph.multigraph else _keep_pairs_by_name(self, v, side, row)
        self.links.keep(v, self.backwards[side], self.shows, row)
        return 0

    cdef dict keep_keys(self, uint32_t v, uint32_t w, int side, dict edges):
        """Filter the edges by which w is in v's row."""
        source, target = self.graph.name(v), self.graph.name(w)
        if self.backwards[side]:
            source, target = target, source
        cdef dict kept = {}
        for key, edge in edges.items():
            if ((source, target, key) in self.listed) == self.shows:
                kept[key] = edge
        return kept


cdef int _keep_pairs_by_name(EdgeMask mask, uint32_t v, int side, Ids* row) except -1:
    cdef uint64_t kept = 0, j
    node = mask.graph.name(v)
    for j in range(row.size):
        row.items[kept] = row.items[j]
        other = mask.graph.name(row.items[j])
        edge = (other, node) if mask.backwards[side] else (node, other)
        kept += (edge in mask.listed) == mask.shows
    row.size = kept
    return 0


cdef inline void _expect(list edges, Py_ssize_t j) noexcept:
    """Start fetching later tuples and their nodes, which a set has scattered in memory."""
    if j + 2 * AHEAD >= len(edges):
        return
    prefetch(PyList_GET_ITEM(edges, j + 2 * AHEAD))
    edge = edges[j + AHEAD]
    if type(edge) is tuple and len(<tuple>edge) > 1:
        prefetch(PyTuple_GET_ITEM(edge, 0))
        prefetch(PyTuple_GET_ITEM(edge, 1))


cdef tuple _find_ends(Graph graph, list edges):
    """The pairs of the edges between two nodes of the graph, and in a multigraph their keys."""
    pairs = np.empty(len(edges), np.uint64)
    cdef uint64_t* pair = <uint64_t*>address(pairs, "u8")
    cdef Py_ssize_t count = 0, j
    cdef int64_t v, w
    cdef list keys = []
    for j, edge in enumerate(edges):
        _expect(edges, j)
        if not isinstance(edge, tuple) or len(<tuple>edge) != 2 + graph.multigraph:
            continue
        v, w = graph.find((<tuple>edge)[0]), graph.find((<tuple>edge)[1])
        if v >= 0 and w >= 0:
            pair[count] = <uint64_t>v << 32 | <uint64_t>w
            count += 1
            if graph.multigraph:
                keys.append((<tuple>edge)[2])
    return pairs[:count], keys


cdef tuple _count_keys(EdgeMask mask, pairs, list keys):
    """A multigraph's links that are shown or hidden, and those that are split."""
    order = pairs.argsort().astype(np.int64, copy=False)  # the store's, to decode it once
    found = np.empty((2, len(keys)), np.uint64)
    cdef const int64_t* place = <const int64_t*>address(order, "i8")
    cdef const uint64_t* pair = <const uint64_t*>address(pairs, "u8")
    cdef uint64_t* masked = <uint64_t*>address(found[0], "u8")
    cdef uint64_t* split = <uint64_t*>address(found[1], "u8")
    cdef Py_ssize_t j = 0, masked_count = 0, split_count = 0, listed
    cdef uint64_t own
    cdef uint32_t v, w
    cdef dict edges
    while j < len(keys):
        own, listed = pair[place[j]], 0
        v, w = own >> 32, <uint32_t>own
        if mask.backwards[OUT]:
            v, w = w, v
        edges = mask.graph.edges(v, w, OUT) if mask.graph.adjacent(v, w, OUT) else {}
        while j < len(keys) and pair[place[j]] == own:
            listed += keys[place[j]] in edges
            j += 1
        masked[masked_count] = split[split_count] = own
        masked_count += listed > 0 and (mask.shows or listed == len(edges))
        split_count += 0 < listed < len(edges)
    return found[0, :masked_count], found[1, :split_count]
