"""The nodes or the edges that a view shows or hides, given as a set of their names.

A mask first looks each name up in that set, so a local query has nothing to set up. Once
that has cost about as much as the set holds, the mask is *resolved* into ids.
"""

cimport cython
from cpython.buffer cimport PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer
from cpython.list cimport PyList_GET_ITEM
from cpython.tuple cimport PyTuple_GET_ITEM
from libc.stdint cimport int64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport address, assign, lookup, make_room, prefetch, push
from nx_succinct.store.lists cimport locate

import weakref

import numpy as np
from bitarray import bitarray

cdef enum:
    MOST_BITS_PER_NODE = 1024  # beyond that, a hash table
    AHEAD = 8


cdef class Mask:
    def __cinit__(self, Graph graph not None, listed, bint shows, *rest):
        self.graph, self.listed, self.shows, self.size = graph, listed, shows, len(listed)

    cdef int resolve(self) except -1:
        raise NotImplementedError

    cdef int spend(self, uint64_t tests) except -1:
        self.tests += tests
        return self.resolve() if self.tests > self.size else 0


@cython.final
cdef class NodeMask(Mask):
    """`members` has the vertices of the listed nodes in the set's order, and `objects` those."""

    def __dealloc__(self):
        free(self.members.items)
        free(self.few.pairs)

    cdef int resolve(self) except -1:
        cdef int64_t v
        cdef uint64_t j
        if self.resolved:
            return 0
        self.members.size, self.objects = 0, []
        for node in self.listed:
            if (v := self.graph.find(node)) >= 0:
                push(&self.members, v)
                self.objects.append(node)
        if MOST_BITS_PER_NODE * self.members.size > self.graph.size:
            self.many = bitarray(self.graph.size, "little")
            self.bits = _filled(self.many, &self.members)
        else:
            make_room(&self.few, self.members.size)
            for j in range(self.members.size):
                assign(&self.few, self.members.items[j], True)
        self.resolved = True
        return 0

    cdef bint passes(self, uint32_t v) except -1 nogil:
        if self.resolved:
            return _contains(self, v) == self.shows
        with gil:
            self.spend(1)
            return (self.graph.name(v) in self.listed) == self.shows

    cdef int keep(self, Ids* row) except -1 nogil:
        cdef uint64_t kept = 0, j
        cdef uint32_t w
        if not self.resolved:
            with gil:
                return _keep_by_name(self, row)
        for j in range(row.size):
            row.items[kept] = w = row.items[j]
            kept += _contains(self, w) == self.shows
        row.size = kept
        return 0


cdef const uint8_t* _filled(bits, const Ids* ones) except NULL:
    """Set some bits of a bitarray, and return its memory."""
    cdef Py_buffer view
    cdef uint64_t j
    PyObject_GetBuffer(bits, &view, PyBUF_WRITABLE)
    cdef uint8_t* memory = <uint8_t*>view.buf
    PyBuffer_Release(&view)
    for j in range(ones.size):
        memory[ones.items[j] >> 3] |= 1 << (ones.items[j] & 7)
    return memory


cdef inline bint _contains(NodeMask mask, uint32_t v) noexcept nogil:
    if mask.bits:
        return mask.bits[v >> 3] >> (v & 7) & 1
    return lookup(&mask.few, v, 0)


cdef int _keep_by_name(NodeMask mask, Ids* row) except -1:
    cdef uint64_t kept = 0, j
    mask.spend(row.size)
    if mask.resolved:
        return mask.keep(row)
    for j in range(row.size):
        row.items[kept] = row.items[j]
        kept += (mask.graph.name(row.items[j]) in mask.listed) == mask.shows
    row.size = kept
    return 0


@cython.final
cdef class EdgeMask(Mask):
    """`pairs` has ``source << 32 | target`` for each listed edge, sorted; then the reverse.

    The set cannot change, so `memo` keeps those for as long as the graph does not. The keys of
    a multigraph are always looked up by name, but only for the pairs that are listed.
    """

    def __cinit__(self, Graph graph, listed, shows, dict memo not None):
        self.memo = memo
        handle, version, arrays = memo.get("pairs", (None, None, None))
        if handle is not None and handle() is graph.handle and version == graph.handle.version:
            _use(self, arrays)

    cdef int resolve(self) except -1:
        if not self.resolved:
            version = self.graph.handle.version
            _use(self, _sorted_pairs(self))
            if not self.graph.stale():
                self.memo["pairs"] = weakref.ref(self.graph.handle), version, self.arrays
        return 0

    cdef bint symmetric(self) except -1:
        self.resolve()
        return self.arrays[0] is self.arrays[1]

    cdef bint lists(self, uint32_t v, uint32_t w, bint backwards) except -1 nogil:
        """Whether the set may have an edge from v to w."""
        cdef uint64_t pair = <uint64_t>v << 32 | w
        if not self.resolved:
            return True
        return self.pairs[backwards][locate(self.pairs[backwards], self.count, pair)] == pair

    cdef int keep(self, uint32_t v, bint backwards, Ids* row) except -1 nogil:
        """Filter v's row in a simple graph."""
        if not self.resolved:
            with gil:
                return _keep_pairs_by_name(self, v, backwards, row)
        cdef const uint64_t* pairs = self.pairs[backwards]
        cdef uint64_t first = locate(pairs, self.count, <uint64_t>v << 32)
        cdef uint64_t span = 8, kept = 0, j, pair
        while first + span < self.count and pairs[first + span - 1] >> 32 == v:
            span *= 2
        pairs, span = pairs + first, min(span, self.count - first)
        for j in range(row.size):
            row.items[kept], pair = row.items[j], <uint64_t>v << 32 | row.items[j]
            kept += (pairs[locate(pairs, span, pair)] == pair) == self.shows
        row.size = kept
        return 0

    cdef dict keep_keys(self, uint32_t v, uint32_t w, bint backwards, dict edges):
        """Filter the edges from v to w in a multigraph."""
        source, target = self.graph.name(v), self.graph.name(w)
        if backwards:
            source, target = target, source
        self.spend(1)
        cdef dict kept = {}
        for key, edge in edges.items():
            if ((source, target, key) in self.listed) == self.shows:
                kept[key] = edge
        return kept


cdef int _use(EdgeMask mask, tuple arrays) except -1:
    mask.pairs[0] = <const uint64_t*>address(arrays[0], "u8")
    mask.pairs[1] = <const uint64_t*>address(arrays[1], "u8")
    mask.arrays, mask.count, mask.resolved = arrays, len(arrays[0]), True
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


cdef tuple _sorted_pairs(EdgeMask mask):
    """Both arrays end in a number that is no pair. If the set is symmetric, they are one."""
    cdef list edges = list(mask.listed)
    cdef Py_ssize_t j
    forward = np.empty(len(edges) + 1, np.uint64)
    cdef uint64_t* pair = <uint64_t*>address(forward, "u8")
    cdef uint64_t count = 0
    cdef int64_t v, w
    cdef bint multigraph = mask.graph.multigraph, keys_agree = True
    for j, edge in enumerate(edges):
        _expect(edges, j)
        if not isinstance(edge, tuple) or len(<tuple>edge) != 2 + multigraph:
            continue
        v, w = mask.graph.find((<tuple>edge)[0]), mask.graph.find((<tuple>edge)[1])
        if v >= 0 and w >= 0:
            pair[count], count = <uint64_t>v << 32 | <uint64_t>w, count + 1
            if multigraph and keys_agree:
                keys_agree = (edge[1], edge[0], edge[2]) in mask.listed
    pair[count] = <uint64_t>-1
    forward, half = forward[:count + 1], np.uint64(32)
    backward = forward << half | forward >> half
    forward.sort()
    backward.sort()
    return forward, forward if keys_agree and (forward == backward).all() else backward


cdef int _keep_pairs_by_name(EdgeMask mask, uint32_t v, bint backwards, Ids* row) except -1:
    cdef uint64_t kept = 0, j
    mask.spend(row.size)
    if mask.resolved:
        return mask.keep(v, backwards, row)
    node = mask.graph.name(v)
    for j in range(row.size):
        row.items[kept] = row.items[j]
        other = mask.graph.name(row.items[j])
        kept += (((other, node) if backwards else (node, other)) in mask.listed) == mask.shows
    row.size = kept
    return 0
