from nx_succinct.dynamic.compiled cimport DynamicGraph, Handle


cpdef int compact(Handle handle, str optimize=*, bint keep_edges=*) except -1
cpdef int settle(Handle handle) except -1


cdef inline int edited(Handle handle) except -1:
    """Finish a change of shape."""
    cdef DynamicGraph dynamic = handle.dynamic
    handle.version += 1
    dynamic.changes += 1
    if dynamic.overgrown():
        compact(handle)
    dynamic.nodes.dropped = dynamic.edges.dropped = None
    if dynamic.added_names is not None:
        dynamic.added_names.dropped = None
    return 0
