from nx_succinct.dynamic.compiled cimport DynamicGraph, Handle
from nx_succinct.records.compiled cimport PACKED_AT_ONCE


cpdef int compact(Handle handle, str optimize=*, bint keep_edges=*) except -1
cpdef int settle(Handle handle) except -1
cdef int compact_if_possible(Handle handle) except -1


cdef inline int edited(Handle handle) except -1:
    """Finish a change of shape."""
    cdef DynamicGraph dynamic = handle.dynamic
    handle.version += 1
    dynamic.changes += 1
    if dynamic.edges.count - dynamic.edges.packed >= PACKED_AT_ONCE:
        dynamic.edges.pack()
    if dynamic.nodes.count - dynamic.nodes.packed >= PACKED_AT_ONCE:
        dynamic.nodes.pack()
    return compact_if_possible(handle) if dynamic.overgrown() else 0
