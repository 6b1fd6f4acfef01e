"""Part of another graph, in the order that NetworkX's view of that part has.

A view lists its nodes as its graph does, unless it shows fewer than half of them: then as the
set of those does. A multigraph's view lists each row by the same rule.
"""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport (
    Ids,
    IdSet,
    IntMap,
    assign,
    drop_contained,
    ids_array,
    lookup,
    make_room,
    push,
)
from nx_succinct.kernel.compiled cimport Graph, Weight
from nx_succinct.store.lists cimport DONE, NOBODY, Cursor, ids_of

cdef enum:
    MOST_IDS_PER_NODE = 8  # beyond that, a subgraph is renumbered


cdef class Wrapper(Graph):
    """What is the same in a graph and in one that stands on it."""

    cdef Graph inner
    cdef Ids scratch

    def __cinit__(self, Graph inner not None, *rest):
        self.inner, self.handle, self.links = inner, inner.handle, inner.links
        self.size, self.directed, self.multigraph = inner.size, inner.directed, inner.multigraph
        self.unit, self.never_negative = inner.unit, inner.never_negative

    def __dealloc__(self):
        free(self.scratch.items)

    cdef int weigh_edges(self, dict edges, Weight* out) except -1:
        return self.inner.weigh_edges(edges, out)

    cdef bint stale(self) noexcept:
        return self.inner.stale()

    cdef bint detach(self, uint64_t cache_bytes, bint needed) except -1:
        return self.inner.detach(cache_bytes, needed)


@cython.final
cdef class Subgraph(Wrapper):
    cdef NodeMask node_mask
    cdef EdgeMask edge_mask
    cdef Subgraph parent  # the inner graph, if it is a subgraph too
    cdef bint in_set_order
    cdef IntMap places  # by vertex, if the nodes are in the set's order

    def __cinit__(self, Graph inner, NodeMask nodes, EdgeMask edges):
        self.node_mask, self.edge_mask = nodes, edges
        self.parent = inner if type(inner) is Subgraph else None

    def __dealloc__(self):
        free(self.places.pairs)

    cdef bint has(self, uint32_t v) except -1 nogil:
        return self.inner.has(v) and (self.node_mask is None or self.node_mask.passes(v))

    cdef int64_t find(self, node) except -2:
        cdef int64_t v = self.inner.find(node)
        if v < 0 or self.node_mask is None:
            return v
        return v if (node in self.node_mask.listed) == self.node_mask.shows else -1

    def find_all(self, nodes):
        vertices = self.inner.find_all(nodes)
        cdef uint32_t* vertex = ids_of(vertices)
        cdef Py_ssize_t j
        if self.node_mask is not None:
            self.node_mask.spend(len(vertices))
            for j in range(len(vertices)):
                if vertex[j] != NOBODY and not self.node_mask.passes(vertex[j]):
                    vertex[j] = NOBODY
        return vertices

    cdef object name(self, uint32_t v):
        return self.inner.name(v)

    cdef list names(self, const uint32_t* vertices, uint64_t count):
        return self.inner.names(vertices, count)

    cdef bint never_collide(self, uint64_t count) except -1:
        return self.inner.never_collide(count)

    cdef uint32_t slot(self, uint32_t v) noexcept:
        return self.inner.slot(v)

    cpdef Graph whole(self):
        self.list_nodes()
        return Renumbered(self) if MOST_IDS_PER_NODE * <uint64_t>self.count < self.size else self

    cdef int list_nodes(self) except -1:
        cdef NodeMask mask = self.node_mask
        cdef uint64_t present = 0, j
        if self.parent is not None:
            self.parent.list_nodes()
        self.count, self.positions = self.inner.count, self.inner.positions
        self.consistent = self.inner.consistent
        if self.edge_mask is not None:
            self.consistent &= self.edge_mask.consistent()
        if mask is not None:
            mask.resolve()
            for j in range(mask.members.size):
                present += self.inner.has(mask.members.items[j])
            self.count = present if mask.shows else self.inner.count - present
            if mask.shows and 2 * mask.size < self.inner.count:
                self.in_set_order, self.positions = True, mask.members.size
        self.lists_aliases = self.in_set_order or self.inner.lists_aliases
        return 0

    cdef int64_t at(self, uint32_t position) except -2 nogil:
        cdef int64_t v
        if self.in_set_order:
            v = self.node_mask.members.items[position]
            return v if self.inner.has(v) else -1
        v = self.inner.at(position)
        return v if v < 0 or self.node_mask is None or self.node_mask.passes(v) else -1

    cdef int64_t position(self, uint32_t v) except -1:
        cdef uint32_t position
        if not self.in_set_order:
            return self.inner.position(v)
        for position in range(self.places.size, self.positions):
            assign(&self.places, self.node_mask.members.items[position], position)
        return lookup(&self.places, v, 0)

    cdef object name_at(self, uint32_t position, uint32_t v):
        if not self.in_set_order:
            return self.inner.name_at(position, v)
        if self.node_mask.objects is None:
            return self.inner.name(v)
        return self.node_mask.objects[position]

    cdef int row(self, uint32_t v, int side, Ids* out) except -1 nogil:
        if self.row_is_in_set_order(v, side):
            return self.probe(v, side, NOBODY, out)
        self.inner.row(v, side, out)
        return self.keep(v, side, out)

    cdef int any_row(self, uint32_t v, int side, uint32_t below, Ids* out) except -1 nogil:
        if self.row_dwarfs_set(v, side):
            return self.probe(v, side, below, out)
        self.inner.any_row(v, side, below, out)
        return self.keep(v, side, out)

    cdef int scan(
        self, uint32_t v, int side, Cursor* cursor, uint64_t most, const IdSet* known, Ids* out
    ) except -1 nogil:
        if self.row_is_in_set_order(v, side):
            cursor.stage = DONE
            self.probe(v, side, NOBODY, out)
            drop_contained(known, out)
            return True
        cdef bint ordered = self.inner.scan(v, side, cursor, most, known, out)
        self.keep(v, side, out)
        return ordered

    cdef int arrange(self, uint32_t v, int side, Ids* kept) except -1 nogil:
        return self.inner.arrange(v, side, kept)

    cdef inline bint row_dwarfs_set(self, uint32_t v, int side) except -1 nogil:
        return (
            self.node_mask is not None
            and self.node_mask.shows
            and 2 * self.node_mask.size < <uint64_t>self.inner.degree_bound(v, side)
        )

    cdef bint row_is_in_set_order(self, uint32_t v, int side) except -1 nogil:
        if not (self.multigraph and self.row_dwarfs_set(v, side)):
            return False
        if self.parent is None:
            return True
        # NetworkX takes the length of the inner view's row before that masks any edges.
        self.parent.inner.any_row(v, side, NOBODY, &self.parent.scratch)
        if self.parent.node_mask is not None:
            self.parent.node_mask.keep(&self.parent.scratch)
        return 2 * self.node_mask.size < self.parent.scratch.size

    cdef int probe(self, uint32_t v, int side, uint32_t below, Ids* out) except -1 nogil:
        """Find v's neighbours by asking for each node that is shown."""
        cdef uint64_t j
        cdef uint32_t w
        if not self.node_mask.resolved:
            with gil:
                self.node_mask.resolve()
        out.size = 0
        for j in range(self.node_mask.members.size):
            w = self.node_mask.members.items[j]
            if w < below and self.inner.has(w) and self.inner.adjacent(v, w, side):
                push(out, w)
        return self.keep_links(v, side, out)

    cdef inline int keep(self, uint32_t v, int side, Ids* row) except -1 nogil:
        if self.node_mask is not None:
            self.node_mask.keep(row)
        return self.keep_links(v, side, row)

    cdef int keep_links(self, uint32_t v, int side, Ids* row) except -1 nogil:
        cdef uint64_t kept = 0, j
        cdef uint32_t w
        if self.edge_mask is None or not row.size:
            return 0
        self.edge_mask.keep(v, side, row)
        if not self.multigraph:
            return 0
        for j in range(row.size):
            row.items[kept] = w = row.items[j]
            if self.edge_mask.may_split(v, w, side):
                with gil:
                    kept += len(self.edges(v, w, side)) > 0
            else:
                kept += 1
        row.size = kept
        return 0

    cdef int64_t degree(self, uint32_t v, int side) except -1 nogil:
        self.any_row(v, side, NOBODY, &self.scratch)
        return self.scratch.size

    cdef int64_t degree_bound(self, uint32_t v, int side) except -1 nogil:
        return self.inner.degree_bound(v, side)

    cdef inline bint shows_link(self, uint32_t v, uint32_t w, int side) except -1 nogil:
        cdef Ids row = Ids(&w, 1, 1)
        self.keep_links(v, side, &row)
        return row.size

    cdef int adjacent(self, uint32_t v, uint32_t w, int side) except -1 nogil:
        return self.inner.adjacent(v, w, side) and self.shows_link(v, w, side)

    cdef int64_t link(self, uint32_t v, uint32_t w, int side) except -2 nogil:
        cdef int64_t link = self.inner.link(v, w, side)
        return link if link >= 0 and self.shows_link(v, w, side) else -1

    cdef int64_t known_link(self, uint32_t v, uint32_t w) except -1 nogil:
        return self.inner.known_link(v, w)

    cdef dict edges(self, uint32_t v, uint32_t w, int side):
        cdef dict edges = self.inner.edges(v, w, side)
        if self.edge_mask is None or not self.edge_mask.may_split(v, w, side):
            return edges
        return self.edge_mask.keep_keys(v, w, side, edges)

    cdef int weigh(self, uint32_t v, int side, const Ids* row, Weight* out) except -1 nogil:
        cdef uint64_t j
        self.inner.weigh(v, side, row, out)
        if self.unit or not self.multigraph or self.edge_mask is None:
            return 0
        for j in range(row.size):
            if self.edge_mask.may_split(v, row.items[j], side):
                with gil:
                    self.weigh_edges(self.edges(v, row.items[j], side), out + j)
        return 0

    cdef bint detach(self, uint64_t cache_bytes, bint needed) except -1:
        cdef EdgeMask edges = self.edge_mask
        return (
            (self.node_mask is None or self.node_mask.resolved)
            and (edges is None or (edges.resolved and edges.split is None))
            and self.inner.detach(cache_bytes, needed)
        )


@cython.final
cdef class Renumbered(Wrapper):
    """A small subgraph on the ids 0..count-1, so that a kernel's arrays are as small.

    They ascend with the `old` ones, and so still lead through the store in its order.
    """

    cdef object array
    cdef const uint32_t* old
    cdef IntMap new

    def __cinit__(self, Graph inner):
        cdef uint32_t position
        cdef int64_t v
        self.positions, self.consistent = inner.positions, inner.consistent
        self.lists_aliases = inner.lists_aliases
        for position in range(inner.positions):
            if (v := inner.at(position)) >= 0:
                push(&self.scratch, v)
        self.size = self.count = self.scratch.size
        self.array = ids_array(&self.scratch)
        self.array.sort()
        self.old = ids_of(self.array)
        make_room(&self.new, self.size)
        for v in range(self.size):
            assign(&self.new, self.old[v], v)

    def __dealloc__(self):
        free(self.new.pairs)

    cdef inline int64_t renumbered(self, int64_t v) noexcept nogil:
        return -1 if v < 0 else <int64_t>lookup(&self.new, v, -1)

    cdef inline void to_new(self, Ids* row) noexcept nogil:
        cdef uint64_t j
        for j in range(row.size):
            row.items[j] = lookup(&self.new, row.items[j], 0)

    cdef const Ids* to_old(self, const Ids* row) except NULL nogil:
        cdef uint64_t j
        self.scratch.size = 0
        for j in range(row.size):
            push(&self.scratch, self.old[row.items[j]])
        return &self.scratch

    cdef bint has(self, uint32_t v) except -1 nogil:
        return True

    cdef int64_t find(self, node) except -2:
        return self.renumbered(self.inner.find(node))

    def find_all(self, nodes):
        vertices = self.inner.find_all(nodes)
        cdef uint32_t* vertex = ids_of(vertices)
        cdef Py_ssize_t j
        for j in range(len(vertices)):
            vertex[j] = <uint32_t>self.renumbered(vertex[j])
        return vertices

    cdef object name(self, uint32_t v):
        return self.inner.name(self.old[v])

    cdef uint32_t slot(self, uint32_t v) noexcept:
        return self.inner.slot(self.old[v])

    cdef int64_t at(self, uint32_t position) except -2 nogil:
        return self.renumbered(self.inner.at(position))

    cdef int64_t position(self, uint32_t v) except -1:
        return self.inner.position(self.old[v])

    cdef object name_at(self, uint32_t position, uint32_t v):
        return self.inner.name_at(position, self.old[v])

    cdef int row(self, uint32_t v, int side, Ids* out) except -1 nogil:
        self.inner.row(self.old[v], side, out)
        self.to_new(out)
        return 0

    cdef int any_row(self, uint32_t v, int side, uint32_t below, Ids* out) except -1 nogil:
        self.inner.any_row(self.old[v], side, self.old[below] if below < self.size else NOBODY, out)
        self.to_new(out)
        return 0

    cdef int scan(
        self, uint32_t v, int side, Cursor* cursor, uint64_t most, const IdSet* known, Ids* out
    ) except -1 nogil:
        cdef bint ordered = self.inner.scan(self.old[v], side, cursor, most, NULL, out)
        self.to_new(out)
        drop_contained(known, out)
        return ordered

    cdef int arrange(self, uint32_t v, int side, Ids* kept) except -1 nogil:
        cdef uint64_t j
        for j in range(kept.size):
            kept.items[j] = self.old[kept.items[j]]
        self.inner.arrange(self.old[v], side, kept)
        self.to_new(kept)
        return 0

    cdef int64_t degree(self, uint32_t v, int side) except -1 nogil:
        return self.inner.degree(self.old[v], side)

    cdef int64_t degree_bound(self, uint32_t v, int side) except -1 nogil:
        return self.inner.degree_bound(self.old[v], side)

    cdef int64_t link(self, uint32_t v, uint32_t w, int side) except -2 nogil:
        return self.inner.link(self.old[v], self.old[w], side)

    cdef int64_t known_link(self, uint32_t v, uint32_t w) except -1 nogil:
        return self.inner.known_link(self.old[v], self.old[w])

    cdef dict edges(self, uint32_t v, uint32_t w, int side):
        return self.inner.edges(self.old[v], self.old[w], side)

    cdef int weigh(self, uint32_t v, int side, const Ids* row, Weight* out) except -1 nogil:
        return self.inner.weigh(self.old[v], side, self.to_old(row), out)
