from nx_succinct.dynamic.compiled cimport Handle


cpdef int compact(Handle handle, str optimize=*, bint keep_edges=*) except -1
cpdef int settle(Handle handle) except -1


cdef inline int edited(Handle handle) except -1:
    """Finish a change of shape."""
    handle.version += 1
    handle.dynamic.changes += 1
    return compact(handle) if handle.dynamic.overgrown() else 0
