from libc.stdint cimport int64_t, uint32_t

from nx_succinct.classes.content cimport Content, Core


cdef Core own_core(G)
cdef int clear_cache(G) except -1
cdef int drop_node(Core core, Content content, uint32_t v) except -1
cdef int64_t vertex_for(Core core, Content content, node) except -1
