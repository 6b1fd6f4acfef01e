from libc.stdint cimport int64_t, uint32_t

from nx_succinct.dynamic.compiled cimport DynamicGraph, Handle


cdef Handle own_handle(G)
cdef int clear_cache(G) except -1
cdef int drop_node(Handle handle, DynamicGraph dynamic, uint32_t v) except -1
cdef int64_t vertex_for(Handle handle, DynamicGraph dynamic, node) except -1
