from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport IntMap, Structure
from nx_succinct.records.compiled cimport Records
from nx_succinct.static.compiled cimport Names, StaticGraph
from nx_succinct.store.compiled cimport Reader


cdef class DynamicGraph(Structure):
    cdef readonly StaticGraph static
    cdef readonly Edits edits
    cdef readonly Records nodes, edges
    cdef readonly ParallelEdges parallel_edges
    cdef readonly DynamicRotation rotation
    cdef Names names
    cdef Reader reader
    cdef readonly AddedNames added_names
    cdef IntMap vertex_of, slot_of
    cdef IntMap rows  # the rows in use, by 2 * slot + side; not kept alive
    cdef uint32_t first_alive
    cdef uint64_t largest  # the edges or nodes that the graph had, if it has shrunk a little
    cdef uint64_t changes  # of shape
    cdef uint64_t patience  # so many before it is `overgrown`, once memory was too short

    cdef int64_t find(self, object name) except -2
    cdef object name(self, uint32_t v)
    cdef object neighbor_name(self, uint32_t v)
    cdef object name_at(self, uint32_t position, uint32_t v)
    cdef uint32_t slot(self, uint32_t v) noexcept
    cdef uint32_t vertex(self, uint32_t slot) noexcept nogil
    cdef int64_t at(self, uint32_t position) except -2 nogil
    cdef int64_t position(self, uint32_t v) except -1
    cdef object node_data(self, uint32_t v)
    cdef object link_data(self, uint32_t v, uint32_t w, int side, uint64_t link)
    cdef int64_t add_node(self, object name, record) except -1
    cdef int swap_names(self, uint32_t u, uint32_t v) except -1
    cdef list rows_in_use(self)
    cdef void abandon(self) noexcept
    cdef uint64_t shape_bytes(self) noexcept
    cdef uint64_t growth(self) noexcept
    cdef bint overgrown(self) noexcept
    cpdef bint ragged(self) noexcept
    cdef bint unsettled(self) noexcept
    cpdef uint64_t estimated_bytes(self) noexcept
