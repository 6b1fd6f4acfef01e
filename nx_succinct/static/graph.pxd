from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport EliasFano, Ids, Structure
from nx_succinct.columns.compiled cimport Table
from nx_succinct.store.compiled cimport Reader, Topology


cdef class StaticGraph(Structure):
    cdef readonly Topology topology
    cdef readonly Names names
    cdef readonly Order out_order, in_order
    cdef readonly EliasFano parallel
    cdef readonly Table edge_keys
    cdef readonly Rotation rotation
    cdef readonly bint multigraph
    cdef readonly str optimize
    cdef readonly uint64_t edges
    cdef readonly Reader reader
    cdef public object copied
    cdef object __weakref__
    cdef int warm(self, Reader reader, uint32_t v, int side) except -1 nogil
    cdef int row(self, Reader reader, uint32_t v, int side, uint32_t* out) except -1 nogil
    cdef int hub_row(
        self, Reader reader, uint32_t hub, int side, uint64_t first, uint64_t count, Ids* out
    ) except -1 nogil
    cdef uint64_t span(self, uint64_t link, uint64_t* first) noexcept nogil
