"""The nodes or the edges that a view shows or hides, given as a set of their names.

A mask first looks each name up in that set, so a local query has nothing to set up. Once
that has cost about as much as the set holds, the mask is *resolved* into ids.
"""

cimport cython
from cpython.buffer cimport PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport int64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport assign, lookup, make_room, push
from nx_succinct.store.lists cimport NOBODY, ids_of

from bitarray import bitarray

from nx_succinct.adapters.packed_nodes import PackedNodes

cdef enum:
    MOST_BITS_PER_NODE = 1024  # beyond that, a hash table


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
    """`members` has the vertices of the listed nodes in the set's order, and `objects` those.

    Packed nodes have no objects.
    """

    def __dealloc__(self):
        free(self.members.items)
        free(self.few.pairs)

    cdef int resolve(self) except -1:
        cdef int64_t v
        cdef uint64_t j
        if self.resolved:
            return 0
        self.members.size = 0
        if type(self.listed) is PackedNodes:
            for nodes in self.listed.runs():
                _add_found(&self.members, self.graph.find_all(nodes))
        else:
            self.objects = []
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


cdef int _add_found(Ids* members, vertices) except -1:
    cdef const uint32_t* vertex = ids_of(vertices)
    cdef Py_ssize_t j
    for j in range(len(vertices)):
        if vertex[j] != NOBODY:
            push(members, vertex[j])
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
