from libc.stdint cimport int64_t, uint32_t

from nx_succinct.dynamic.compiled cimport Change, DynamicGraph, Handle


cdef Handle own_handle(G)
cdef Handle handle_to_edit(G)
cdef int clear_cache(G) except -1
cdef Change begin(Handle handle, bint only_adds)
cdef int finish(Handle handle, Change change, list rows=*) except -1
cdef int drop_node(Handle handle, DynamicGraph dynamic, uint32_t v) except -1
cdef int64_t vertex_for(Handle handle, DynamicGraph dynamic, node) except -1
