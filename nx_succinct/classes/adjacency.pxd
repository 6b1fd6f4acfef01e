from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport Ids
from nx_succinct.dynamic.compiled cimport DynamicGraph, Handle
from nx_succinct.store.lists cimport Cursor


cdef class ByNode(Mapping):
    cdef readonly Handle handle
    cdef dict plain(self)
    cdef object value(self, DynamicGraph dynamic, uint32_t v, name)


cdef class NodeMap(ByNode):
    pass


cdef class Adjacency(ByNode):
    cdef readonly int side


cdef class Row(Mapping):
    cdef Handle handle
    cdef DynamicGraph dynamic  # None once the row is detached
    cdef object node
    cdef uint32_t slot
    cdef int side
    cdef object detached
    cdef void leave(self) noexcept


cdef class NodeIterator:
    cdef ByNode source
    cdef DynamicGraph dynamic
    cdef object rest
    cdef Yields yields
    cdef uint32_t position, size, done
    cdef int64_t advance(self) except -2


cdef class RowIterator:
    cdef Handle handle
    cdef DynamicGraph dynamic
    cdef object node
    cdef Row row
    cdef object rest
    cdef Yields yields
    cdef int side
    cdef int64_t vertex, size
    cdef uint64_t version, done, at
    cdef Cursor cursor
    cdef Ids batch
    cdef int start(self) except -1
    cdef int64_t advance(self) except -2
    cdef int64_t link(self, uint32_t w) except -1
    cdef object data(self, uint32_t w)


cdef inline bint compressed(mapping) noexcept:
    """Whether a mapping is all of the rows of a graph that has not been expanded."""
    return type(mapping) is Adjacency and (<Adjacency>mapping).handle.dicts is None


cdef NodeIterator iterate_nodes(ByNode source, Yields yields)
cdef RowIterator iterate_row(
    Handle handle, DynamicGraph dynamic, node, uint32_t v, int side, Yields yields
)
cdef list last_rows(DynamicGraph dynamic, uint32_t v)
cdef int detach(list rows) except -1
cdef int move_row(Row row, DynamicGraph dynamic, uint32_t slot) except -1
