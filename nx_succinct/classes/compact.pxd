from nx_succinct.classes.content cimport Core


cpdef int compact(Core core, str optimize=*, bint keep_edges=*) except -1


cdef inline int edited(Core core) except -1:
    """Finish a change of shape."""
    core.version += 1
    return compact(core) if core.content.overgrown() else 0
