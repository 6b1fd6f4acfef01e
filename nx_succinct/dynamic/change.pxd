from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport IntMap


cdef enum:
    FEW_STEPS = 6  # need no memory of their own


cdef enum Action:
    ADD  # w joins v's row, by the link
    CUT  # it leaves that row
    LOSE  # likewise, as w is removed
    STAY  # only the number of their parallel edges changes
    END  # the link's edges go


cdef struct Step:
    Action action
    int side
    uint32_t v
    uint32_t w
    uint32_t link
    int64_t edges  # that the row gains, beyond its links


cdef class Change:
    cdef DynamicGraph dynamic
    cdef Step* steps
    cdef Step few[FEW_STEPS]
    cdef uint64_t size, room, hub_losses
    cdef int64_t links, edges  # how many more there will be
    cdef IntMap growth  # by row
    cdef IntMap turns, joins  # by half-edge: its next cw and ccw, and its link if that is new
    cdef int64_t removed, heir, ended_edge, emptied
    cdef list writes, dropped

    cdef int step(
        self, Action action, uint32_t v, uint32_t w, int side, uint64_t link, int64_t edges
    ) except -1
    cdef int both_ends(
        self, Action action, uint32_t u, uint32_t v, uint64_t link, int64_t edges
    ) except -1
    cdef int64_t edges_of(self, uint64_t link) except -1
    cdef int add_link(self, uint32_t u, uint32_t v, uint64_t link) except -1
    cdef int remove_link(self, uint32_t u, uint32_t v, uint64_t link) except -1
    cdef int end_edges(self, uint64_t link) except -1
    cdef int move_to_end(self, uint32_t v, uint32_t w, int side) except -1
    cdef int add_parallel(self, uint32_t u, uint32_t v, uint64_t link, key, record) except -1
    cdef int remove_parallel(self, uint32_t u, uint32_t v, uint64_t link, key) except -1
    cdef int remove_node(self, uint32_t v, bint with_edges) except -1
    cdef CwCcw around(self, uint32_t v, uint32_t w) except *
    cdef int turn(self, uint32_t v, uint32_t w, uint32_t cw, uint32_t ccw) except -1
    cdef int add_half_edge(self, uint32_t v, uint32_t w, uint64_t link, CwCcw around) except -1
    cdef int unlink(self, uint32_t v, uint32_t w) except -1
    cdef int commit(self) except -1
    cdef int tidy(self) except -1
