# The interface. A *vertex* is an id below `size`. `side` is OUT for successors and IN for
# predecessors; in an undirected graph both give the neighbours. A *row* lists a vertex's
# neighbours on one side, each once. Methods that are `nogil` may be called without the GIL
# once `detach` has said so.

from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport DisjointSets, Ids, IdSet
from nx_succinct.store.lists cimport Cursor


cdef enum:
    BOTH = 2  # sides


cdef packed struct Weight:
    double value
    unsigned char kind  # as columns/values.pxd has it


cdef class Graph:
    cdef readonly uint32_t size
    cdef readonly uint64_t links  # above the number of any link
    cdef readonly bint directed, multigraph
    cdef readonly object handle
    cdef readonly uint64_t spent  # the rows that the last kernel to finish has read

    # Nodes. Not every id need be a vertex.
    cdef bint has(self, uint32_t v) except -1 nogil
    cdef int64_t find(self, node) except -2  # or -1
    cdef int64_t vertex(self, node) except -1  # or KeyError
    cdef object name(self, uint32_t v)
    cdef list names(self, const uint32_t* vertices, uint64_t count)
    cdef bint names_recur  # a kernel's hint that later calls will want the same
    cdef int add_names(self, set nodes, const uint32_t* vertices, uint64_t count) except -1
    cdef object all_names(self)  # in any order
    # Whether any `count` nodes have a slot each in their set, whose order is then always the same.
    cdef bint never_collide(self, uint64_t count) except -1
    cdef uint32_t slot(self, uint32_t v) noexcept  # where its attributes are

    # The order of the nodes. All of this is known only of a graph that `whole` has given.
    cdef readonly uint32_t count
    cdef readonly bint consistent  # whether each link is the same from both of its ends
    cdef readonly bint lists_aliases  # whether the nodes iterate as the caller's own objects
    cdef uint32_t positions
    cpdef Graph whole(self)
    cdef int64_t at(self, uint32_t position) except -2 nogil  # or -1
    cdef int64_t position(self, uint32_t v) except -1
    cdef object name_at(self, uint32_t position, uint32_t v)  # the object that iterates

    # Whole rows: in NetworkX's order, or in the cheapest and only the ids below a bound.
    cdef int row(self, uint32_t v, int side, Ids* out) except -1 nogil
    cdef int any_row(self, uint32_t v, int side, uint32_t below, Ids* out) except -1 nogil

    # A row in parts of about `most` entries, less any `known` ones. Order costs more than a
    # row, so `scan` says if the part is in order; if not, `arrange` can order any of it.
    cdef int scan(
        self, uint32_t v, int side, Cursor* cursor, uint64_t most, const IdSet* known, Ids* out
    ) except -1 nogil
    cdef int arrange(self, uint32_t v, int side, Ids* kept) except -1 nogil

    # Add the neighbours that were not `seen` to those, and in order to a queue. With BOTH for
    # a side, the predecessors follow the successors.
    cdef int spread(
        self, uint32_t v, int side, IdSet* seen, Ids* queue, Ids* scratch
    ) except -1 nogil

    cdef int64_t degree(self, uint32_t v, int side) except -1 nogil  # may read the row
    cdef int64_t degree_bound(self, uint32_t v, int side) except -1 nogil  # does not
    cdef int adjacent(self, uint32_t v, uint32_t w, int side) except -1 nogil
    cdef int64_t link(self, uint32_t v, uint32_t w, int side) except -2 nogil  # or -1
    cdef int64_t known_link(self, uint32_t v, uint32_t w) except -1 nogil  # quicker, to a successor
    cdef dict edges(self, uint32_t v, uint32_t w, int side)  # of a multigraph's link, by key

    # Join v and perhaps the next vertices to their lower neighbours. Returns how many.
    cdef int64_t unite(self, uint32_t v, DisjointSets* sets, Ids* scratch) except -1 nogil

    # Weights. A graph that was opened without any has `unit` ones.
    cdef readonly bint unit, never_negative
    cdef int weigh(self, uint32_t v, int side, const Ids* row, Weight* out) except -1 nogil
    cdef int weigh_edges(self, dict edges, Weight* out) except -1

    # Whether reading it `calls` a user's weight function or filters. A kernel then reads each row
    # just when NetworkX would, and as far. Its ids have no bound, and it gives only names, `at`,
    # `row`, `scan`, and the weights of what was scanned last.
    cdef readonly bint calls
    cdef int open_row(self, uint32_t v, int side) except -1 nogil  # ahead of its first `scan`

    # Whether the graph has changed since it was opened.
    cdef bint stale(self) noexcept
    # Try to get a cache of so many bytes, and so to be read without the GIL. Unless that
    # is `needed`, a graph that fits its own cache stays with it.
    cdef bint detach(self, uint64_t cache_bytes, bint needed) except -1


cdef int unsupported() except -1 nogil
cdef dict sized_dict(Py_ssize_t size)
