from cpython.object cimport PyObject
from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport Ids
from nx_succinct.dynamic.compiled cimport DynamicGraph, Handle, Listener, Neighbors
from nx_succinct.store.lists cimport Cursor


cdef class ByNode(Mapping):
    cdef readonly Handle handle
    cdef dict plain(self)
    cdef object value(self, DynamicGraph dynamic, uint32_t v, name, bint scanning)


cdef class NodeMap(ByNode):
    pass


cdef class Adjacency(ByNode):
    cdef readonly int side
    cdef unsigned made  # rows
    cdef Row spare, other_spare
    cdef Listener listener


cdef class Row(Mapping):
    cdef Handle handle
    cdef DynamicGraph dynamic  # None once the row is detached
    cdef object node
    cdef Neighbors entry
    cdef uint32_t slot
    cdef int side
    cdef object detached
    cdef void leave(self) noexcept


cdef class NodeIterator:
    cdef ByNode source
    cdef DynamicGraph dynamic
    cdef object rest, item
    cdef Yields yields
    cdef uint32_t position, slot, size, done
    cdef PyObject* records  # the nodes' of `dynamic`, if it gives those with the names
    cdef uint64_t version  # at which it can take the short way, or else zero
    cdef int64_t advance(self) except -2
    cdef object name(self)


cdef class RowIterator:
    cdef Handle handle
    cdef DynamicGraph dynamic
    cdef object node
    cdef Row row
    cdef Neighbors entry
    cdef object rest, item
    cdef Yields yields
    cdef int side
    cdef bint scanning
    cdef int64_t vertex, size
    cdef uint64_t version, done, at
    cdef Cursor cursor
    cdef Ids batch
    cdef int start(self) except -1
    cdef int64_t advance(self) except -2
    cdef object name(self, uint32_t w)
    cdef int64_t link(self, uint32_t w) except -1
    cdef object data(self, uint32_t w)


cdef inline bint compressed(mapping) noexcept:
    """Whether a mapping is all of the rows of a graph that has not been expanded."""
    return type(mapping) is Adjacency and (<Adjacency>mapping).handle.dicts is None
