from libc.stdint cimport uint64_t


cdef class Handle:
    cdef readonly DynamicGraph dynamic
    cdef readonly uint64_t version
    cdef readonly dict indexes
    cdef readonly tuple dicts
    cdef public object origin, graph
    cdef uint64_t begun  # changes of shape, also those that are still under way
    cdef uint64_t tried  # the last version that a read tried to compact
    cdef set listeners, removal_listeners
    cdef object __weakref__
    cdef int before_addition(self) except -1
    cdef int before_change(self) except -1
    cdef int begin_edit(self, bint only_adds) except -1
    cpdef int expand(self, str cause) except -1
    cpdef int replace(self, DynamicGraph dynamic) except -1
