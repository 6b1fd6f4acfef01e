from libc.stdint cimport uint8_t, uint32_t

from nx_succinct.kernel.compiled cimport Graph


cdef class Edges:
    cdef object arrays
    cdef uint32_t count
    cdef uint32_t* source
    cdef uint32_t* target
    cdef double* weight
    cdef uint8_t* kind


cdef Edges edges_of(Graph graph, vertices)


cdef inline void put(
    Edges edges, uint32_t e, uint32_t source, uint32_t target, double weight, int kind
) noexcept nogil:
    edges.source[e], edges.target[e], edges.weight[e], edges.kind[e] = source, target, weight, kind
