from cpython.object cimport PyObject
from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport IntMap, Structure, lookup, marked
from nx_succinct.pool.compiled cimport Frame, Frames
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
    cdef Frames rows, naming
    cdef Frames row_dicts  # or None. They hold the edges' dicts, and go at each change of shape
    cdef Frame* name_frame  # the only one of `naming`
    cdef uint64_t epoch  # it is raised to outdate all decoded rows
    cdef uint64_t rows_shown  # by a mapping, which refers to this
    cdef uint64_t missed_names, questions, rows_copied
    cdef uint32_t first_alive
    cdef uint64_t largest  # the edges or nodes that the graph had, if it has shrunk a little
    cdef uint64_t changes  # of shape
    cdef uint64_t patience  # so many before it is `overgrown`, once memory was too short

    cdef int64_t find(self, object name) except -2
    cdef int64_t seek(self, object name) except -2
    cdef int64_t seek_int(self, object name, int64_t number) except -2
    cdef object name(self, uint32_t v)
    cdef object make_name(self, uint32_t slot, int64_t position)
    cdef object name_at(self, uint32_t position, uint32_t v)
    cdef uint32_t slot(self, uint32_t v) noexcept
    cdef uint32_t vertex(self, uint32_t slot) noexcept nogil
    cdef int64_t at(self, uint32_t position) except -2 nogil
    cdef int64_t position(self, uint32_t v) except -1
    cdef object half_edge_data(self, uint32_t v, uint32_t w, int side, uint64_t link, bint scanning)
    cdef int64_t add_node(self, object name, record) except -1
    cdef int add_link(self, uint32_t u, uint32_t v) except -1
    cdef int clear_added_links(self) except -1
    cdef int swap_names(self, uint32_t u, uint32_t v) except -1
    cdef list rows_in_use(self)
    cdef void drop_row_dicts(self) noexcept
    cpdef int vacate(self) except -1
    cdef void abandon(self) noexcept
    cdef uint64_t shape_bytes(self) noexcept
    cdef uint64_t growth(self) noexcept
    cdef bint overgrown(self) noexcept
    cpdef bint ragged(self) noexcept
    cdef bint unsettled(self) noexcept
    cpdef uint64_t estimated_bytes(self) noexcept


cdef bint has_all_names(DynamicGraph dynamic, const uint32_t* wanted, uint64_t count) except -1


cdef inline uint32_t slot_for(DynamicGraph dynamic, uint32_t v) noexcept:
    return lookup(&dynamic.slot_of, v, v)


cdef inline uint32_t vertex_for_slot(DynamicGraph dynamic, uint32_t slot) noexcept:
    return lookup(&dynamic.vertex_of, slot, slot)


cdef inline uint32_t row_key(DynamicGraph dynamic, uint32_t slot, int side) noexcept:
    return (slot << dynamic.edits.directed) + side


cdef inline PyObject* name_table(DynamicGraph dynamic) noexcept:
    dynamic.name_frame.used = True
    return dynamic.name_frame.entry


cdef inline int64_t find_node(DynamicGraph dynamic, name) except -2:
    """`seek`, with its most frequent case inline."""
    cdef PyObject* table = name_table(dynamic)
    cdef int64_t number, slot
    if type(name) is not int or not as_int64(name, &number):
        return dynamic.seek(name)
    if table and (slot := found_integer(<NameTable>table, number)) >= 0:
        if not dynamic.edits.changed:
            return slot
        if not marked(&dynamic.edits.gone, slot := vertex_for_slot(dynamic, slot)):
            return slot
    return dynamic.seek_int(name, number)


cdef inline object name_of_slot(DynamicGraph dynamic, uint32_t slot, int64_t position):
    """A name that is likely to be wanted again. Its position is -1 if that is not known."""
    cdef PyObject* table = name_table(dynamic)
    cdef Named* named
    if table:
        named = named_for(<NameTable>table, slot)
        if named.slot == slot + 1:
            return <object>named.name
    return dynamic.make_name(slot, position)


cdef inline object neighbor_name(DynamicGraph dynamic, uint32_t v):
    return name_of_slot(dynamic, slot_for(dynamic, v), -1)


cdef inline int64_t slot_at(DynamicGraph dynamic, uint32_t position) except -1:
    """The slot at a position below ``edits.size``, even if its node was removed."""
    cdef PyObject* table = name_table(dynamic)
    cdef Named* named = NULL
    if table and position < (<NameTable>table).room:
        named = (<NameTable>table).named + position
        if named.slot_at:
            return named.slot_at - 1
    cdef uint32_t slot = dynamic.names.at(position) if position < dynamic.edits.base else position
    if named:
        named.slot_at = slot + 1
    return slot
