"""The graph as kernels see it: ids, rows and weights. graph.pxd tells what each method does.

Its subclasses are in adapters/, and here is what follows from their methods. A graph is opened
for one call, and serves one thread.
"""

from cpython.exc cimport PyErr_CheckSignals

from nx_succinct.bits.compiled cimport address, damaged, insert, join, push
from nx_succinct.columns.compiled cimport boxed
from nx_succinct.store.lists cimport DONE, IN, IN_STORE, OUT, ids_of

import numpy as np

cdef extern from *:
    """
    #if PY_VERSION_HEX < 0x030E0000 && !defined(PYPY_VERSION)
    #define sized_dict_or_null(size) _PyDict_NewPresized(size)
    #else
    #define sized_dict_or_null(size) PyDict_New()
    #endif
    """
    dict sized_dict_or_null(Py_ssize_t size)

cdef enum:
    NAMES_AT_ONCE = 64


class Unsupported(Exception):
    """A kernel cannot give NetworkX's result here, so NetworkX's own code must run."""


cdef int unsupported() except -1 nogil:
    with gil:
        raise Unsupported


cdef dict sized_dict(Py_ssize_t size):
    """An empty dict that will not have to grow as it is filled."""
    return sized_dict_or_null(size)


cdef int missing() except -1 nogil:
    with gil:
        raise NotImplementedError


cdef class Graph:
    def __contains__(self, node):
        try:
            return self.find(node) >= 0
        except TypeError:
            return False

    def has_all(self, nodes):
        return all(node in self for node in nodes)

    def vertices_of(self, nodes):
        return [self.vertex(node) for node in nodes]

    def find_all(self, nodes):
        """The vertices of a flat array of nodes, with NOBODY for one that is not there."""
        vertices = np.empty(len(nodes), np.uint32)
        cdef uint32_t* vertex = ids_of(vertices)
        cdef Py_ssize_t j
        for j in range(len(vertices)):
            vertex[j] = <uint32_t>self.find(nodes[j])
        return vertices

    def vertices(self):
        """An array of them, in the order of the nodes."""
        vertices = np.empty(self.positions, np.uint32)
        seen = np.zeros(self.size, np.uint8)
        cdef uint32_t* vertex = ids_of(vertices)
        cdef unsigned char* listed = <unsigned char*>address(seen, "u1")
        cdef uint32_t position, count = 0
        cdef int64_t v
        for position in range(self.positions):
            if (v := self.at(position)) >= 0:
                vertex[count], count, listed[v] = v, count + (not listed[v]), True
        if count != self.count:
            damaged("the order of the nodes is not a permutation")
        return vertices[:count]

    def slots(self, vertices):
        slots = np.array(vertices, np.uint32)
        cdef uint32_t* slot = ids_of(slots)
        cdef Py_ssize_t j
        for j in range(len(slots)):
            if slot[j] >= self.size:
                raise IndexError(slot[j])
            slot[j] = self.slot(slot[j])
        return slots

    def nodes(self):
        """A list of them, in order."""
        cdef uint32_t position
        cdef int64_t v
        cdef list nodes = []
        for position in range(self.positions):
            if (v := self.at(position)) >= 0:
                nodes.append(self.name_at(position, v))
        return nodes

    def names_by_vertex(self):
        cdef uint32_t v
        return [self.name(v) if self.has(v) else None for v in range(self.size)]

    def node_dict(self, values, bint whole_zeros=False):
        """A dict in the order of the nodes, from int64 or float64 values by vertex."""
        cdef bint floats = values.dtype.kind == "f"
        cdef const void* items = address(values, "f8" if floats else "i8")
        cdef dict found = sized_dict(self.count)
        cdef uint32_t position
        cdef int64_t v
        if len(values) < self.size:
            raise IndexError("a vertex has no value")
        for position in range(self.positions):
            if position & 0xFFFF == 0xFFFF:
                PyErr_CheckSignals()
            if (v := self.at(position)) < 0:
                continue
            node = self.name_at(position, v)
            if not floats:
                found[node] = (<const int64_t*>items)[v]
            elif whole_zeros and (<const double*>items)[v] == 0:
                found[node] = 0
            else:
                found[node] = (<const double*>items)[v]
        return found

    def typed_dict(self, nodes, values, kinds):
        """A dict of these nodes, from doubles and the types of number that they stand for."""
        cdef const double* value = <const double*>address(values, "f8")
        cdef const unsigned char* kind = <const unsigned char*>address(kinds, "u1")
        cdef dict found = sized_dict(len(nodes))
        cdef int64_t v
        if min(len(values), len(kinds)) < self.size:
            raise IndexError("a vertex has no value")
        for node in nodes:
            v = self.vertex(node)
            found[node] = boxed(value[v], kind[v])
        return found

    cdef int64_t vertex(self, node) except -1:
        cdef int64_t v = self.find(node)
        if v < 0:
            raise KeyError(node)
        return v

    cdef list names(self, const uint32_t* vertices, uint64_t count):
        cdef uint64_t j
        return [self.name(vertices[j]) for j in range(count)]

    cdef int add_names(self, set nodes, const uint32_t* vertices, uint64_t count) except -1:
        cdef uint64_t first
        for first in range(0, count, NAMES_AT_ONCE):
            for node in self.names(vertices + first, min(count - first, NAMES_AT_ONCE)):
                nodes.add(node)
            PyErr_CheckSignals()
        return 0

    cdef bint never_collide(self, uint64_t count) except -1:
        return False

    cdef object all_names(self):
        cdef uint32_t v
        return [self.name(v) for v in range(self.size) if self.has(v)]

    cpdef Graph whole(self):
        """The same graph for a kernel that reads all of it, or needs the nodes' order."""
        return self

    cdef int spread(
        self, uint32_t v, int side, IdSet* seen, Ids* queue, Ids* scratch
    ) except -1 nogil:
        if side == BOTH:
            self.spread(v, OUT, seen, queue, scratch)
            return self.spread(v, IN, seen, queue, scratch)
        cdef Cursor cursor = Cursor(IN_STORE, 0)
        cdef uint64_t j
        while cursor.stage != DONE:
            if not self.scan(v, side, &cursor, self.links + 1, seen, scratch) and scratch.size > 1:
                self.arrange(v, side, scratch)
            for j in range(scratch.size):
                insert(seen, scratch.items[j])
                push(queue, scratch.items[j])
        return 0

    cdef int64_t unite(self, uint32_t v, DisjointSets* sets, Ids* scratch) except -1 nogil:
        cdef uint64_t j
        cdef int side
        for side in range((1 + self.directed) * self.has(v)):
            self.any_row(v, side, v, scratch)
            for j in range(scratch.size):
                join(sets, v, scratch.items[j])
        return 1

    # What each kind of graph has to give.

    cdef bint has(self, uint32_t v) except -1 nogil:
        return missing()

    cdef int64_t find(self, node) except -2:
        return missing()

    cdef object name(self, uint32_t v):
        return missing()

    cdef uint32_t slot(self, uint32_t v) noexcept:
        return v

    cdef int64_t at(self, uint32_t position) except -2 nogil:
        return missing()

    cdef int64_t position(self, uint32_t v) except -1:
        return missing()

    cdef object name_at(self, uint32_t position, uint32_t v):
        return missing()

    cdef int row(self, uint32_t v, int side, Ids* out) except -1 nogil:
        return missing()

    cdef int any_row(self, uint32_t v, int side, uint32_t below, Ids* out) except -1 nogil:
        return missing()

    cdef int scan(
        self, uint32_t v, int side, Cursor* cursor, uint64_t most, const IdSet* known, Ids* out
    ) except -1 nogil:
        return missing()

    cdef int arrange(self, uint32_t v, int side, Ids* kept) except -1 nogil:
        return missing()

    cdef int64_t degree(self, uint32_t v, int side) except -1 nogil:
        return missing()

    cdef int64_t degree_bound(self, uint32_t v, int side) except -1 nogil:
        return missing()

    cdef int adjacent(self, uint32_t v, uint32_t w, int side) except -1 nogil:
        return self.link(v, w, side) >= 0

    cdef int64_t link(self, uint32_t v, uint32_t w, int side) except -2 nogil:
        return missing()

    cdef int64_t known_link(self, uint32_t v, uint32_t w) except -1 nogil:
        return missing()

    cdef dict edges(self, uint32_t v, uint32_t w, int side):
        missing()

    cdef int weigh(self, uint32_t v, int side, const Ids* row, Weight* out) except -1 nogil:
        return missing()

    cdef int weigh_edges(self, dict edges, Weight* out) except -1:
        return missing()

    cdef int open_row(self, uint32_t v, int side) except -1 nogil:
        return 0

    cdef bint stale(self) noexcept:
        return False

    cdef bint detach(self, uint64_t cache_bytes, bint needed) except -1:
        return False
