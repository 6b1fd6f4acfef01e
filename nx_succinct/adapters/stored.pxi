"""A whole graph for kernels: the store or a book, with its edits, in either direction."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memset

from nx_succinct.bits.compiled cimport (
    DisjointSets,
    Ids,
    IdSet,
    address,
    copy_absent,
    damaged,
    drop_contained,
    insert,
    join,
    marked,
    reserve,
    resized,
)
from nx_succinct.dynamic.compiled cimport DynamicGraph, Edits, Handle, has_all_names, neighbor_name
from nx_succinct.kernel.compiled cimport BOTH, Graph, Weight
from nx_succinct.static.compiled cimport Names, expect_name, rank_of
from nx_succinct.store.compiled cimport MOST_DEGREE, ROOT, Piece, Reader, read_outer, read_row
from nx_succinct.store.lists cimport DONE, NOBODY, OUT, Cursor, ids_of, locate

import sys

cdef enum:
    FEW_NAMES = 16384  # which the pool soon has ready
    MOST_LISTED = 1 << 20  # nodes, so that their list is no larger than a kernel's cache
    LISTED_PER_SEARCH = 16  # so many are listed in about the time that one is searched for


@cython.final
cdef class StoredGraph(Graph):
    """`sides` has the store's side for each of the kernel's.

    It starts with the graph's own cache, so a local query has nothing to set up. That and
    the edits are mutable, so only an unedited graph can be detached.
    """

    cdef DynamicGraph dynamic
    cdef Edits edits
    cdef Reader reader
    cdef Weights weights
    cdef uint64_t version
    cdef int sides[2]
    cdef uint32_t* by_position
    cdef uint64_t searches
    cdef uint32_t span

    def __cinit__(
        self, Handle handle not None, bint directed, bint out, bint into, Weights weights
    ):
        self.handle, self.version, self.dynamic = handle, handle.version, handle.dynamic
        self.edits, self.reader = self.dynamic.edits, self.dynamic.reader
        self.sides[0], self.sides[1] = out & self.edits.directed, into & self.edits.directed
        self.directed, self.multigraph = directed, self.edits.static.multigraph
        self.size = self.positions = self.edits.size
        self.count, self.links = self.edits.alive, self.edits.next_link
        self.weights, self.unit = weights, weights is None or weights.unit
        self.never_negative = self.unit or weights.never_negative
        # An embedding is read from one side. It may lack half-edges, and each has its weight.
        self.consistent = self.sides[0] != self.sides[1] or not self.edits.directed or (
            self.edits.static.topology.mutual and self.unit and not self.edits.changed
        )

    def __dealloc__(self):
        free(self.by_position)

    cdef bint has(self, uint32_t v) except -1 nogil:
        return not marked(&self.edits.gone, v)

    cdef int64_t find(self, node) except -2:
        cdef int64_t v = self.dynamic.find(node)
        return v if v < self.size else -1

    def find_all(self, nodes):
        if nodes.dtype != "i8" or not self.dynamic.names.integral:
            return Graph.find_all(self, nodes)
        vertices = self.dynamic.names.find_integers(nodes)
        cdef uint32_t* vertex = ids_of(vertices)
        cdef const int64_t* number = <const int64_t*>address(nodes, "i8")
        cdef Py_ssize_t j
        for j in range(len(vertices) if self.edits.changed else 0):
            if vertex[j] != NOBODY:
                vertex[j] = self.dynamic.vertex(vertex[j])
            if vertex[j] >= self.size or not self.has(vertex[j]):  # it may have been added
                vertex[j] = <uint32_t>self.find(number[j])
        return vertices

    cdef object name(self, uint32_t v):
        if v >= self.size:
            damaged("a vertex does not exist")
        return self.dynamic.name(v)

    cdef list names(self, const uint32_t* vertices, uint64_t count):
        cdef list names = [None] * count
        cdef bint all_fit = self.size <= FEW_NAMES or (
            self.names_recur and has_all_names(self.dynamic, vertices, count)
        )
        cdef uint64_t j
        for j in range(count):
            if all_fit:
                names[j] = neighbor_name(self.dynamic, vertices[j])
                continue
            expect_name(self.dynamic.names, vertices + j, count - j)
            names[j] = self.dynamic.name(vertices[j])
            if j & 0xFFFF == 0xFFFF:
                PyErr_CheckSignals()
        return names

    cdef object all_names(self):
        # In the order of their keys, a set of integers fills without a cache miss.
        return self.nodes() if self.edits.changed else self.dynamic.names.keys

    cdef bint never_collide(self, uint64_t count) except -1:
        # Python fills a set to 60% at most, and a natural number's first slot is its remainder.
        if self.span == 0:
            self.span = _span(self.dynamic.names) if self.size == self.edits.base else NOBODY
        return 5 * count > 3 * <uint64_t>self.span and self.span != NOBODY

    cdef uint32_t slot(self, uint32_t v) noexcept:
        return self.dynamic.slot(v)

    cdef int64_t at(self, uint32_t position) except -2 nogil:
        if self.edits.changed:
            self.check()
            return self.dynamic.at(position)
        if self.by_position and position < self.size and self.by_position[position] != NOBODY:
            return self.by_position[position]
        self.searches += 1
        if self.searches == self.size // LISTED_PER_SEARCH and self.size <= MOST_LISTED:
            self.list_positions(self.edits.static.names)
        return self.edits.static.names.at(position)

    cdef int list_positions(self, Names names) except -1 nogil:
        """Invert the ranks at once, for a kernel that goes through many nodes in order."""
        cdef uint32_t v
        if names.sequence is not None or not names.ordered_by_rank:
            return 0
        self.by_position = <uint32_t*>resized(NULL, 4 * self.size)
        memset(self.by_position, 255, 4 * self.size)
        for v in range(self.size):
            if rank_of(names, v) < self.size:
                self.by_position[rank_of(names, v)] = v
        return 0

    cdef int64_t position(self, uint32_t v) except -1:
        return self.dynamic.position(v)

    cdef object name_at(self, uint32_t position, uint32_t v):
        return self.dynamic.name_at(position, v)

    cdef inline int check(self) except -1 nogil:
        """Hashing a node may run anything, but no kernel has room for a new vertex."""
        if self.edits.size != self.size or self.edits.next_link != self.links:
            with gil:
                raise RuntimeError("the graph was changed while it was being searched")
        return 0

    cdef int row(self, uint32_t v, int side, Ids* out) except -1 nogil:
        self.check()
        return self.edits.row(self.reader, v, self.sides[side], out)

    cdef int any_row(self, uint32_t v, int side, uint32_t below, Ids* out) except -1 nogil:
        if self.edits.changed or v < self.edits.hubs:
            self.check()
            return self.edits.any_row(self.reader, v, self.sides[side], below, out)
        cdef uint64_t count = self.reader.row(v, self.sides[side]), kept = 0, j
        reserve(out, count)
        cdef const uint32_t* row = self.reader.ids
        cdef uint32_t* items = out.items
        for j in range(count):
            items[j] = row[j]
            kept += row[j] < below
        out.size = kept
        return 0

    cdef int scan(
        self, uint32_t v, int side, Cursor* cursor, uint64_t most, const IdSet* known, Ids* out
    ) except -1 nogil:
        cdef bint in_piece = self.edits.hubs <= v < self.edits.base
        cdef uint64_t count
        if in_piece and not self.edits.changed:
            count = self.reader.row(v, self.sides[side])
            reserve(out, count)
            out.size, cursor.stage = copy_absent(known, self.reader.ids, count, out.items), DONE
            return False
        cdef bint in_order = not in_piece or self.edits.has_added(v, self.sides[side])
        self.check()
        if in_order:
            self.edits.fill(self.reader, v, self.sides[side], cursor, out, most)
        else:
            self.edits.any_row(self.reader, v, self.sides[side], NOBODY, out)
            cursor.stage = DONE
        drop_contained(known, out)
        return in_order

    cdef int arrange(self, uint32_t v, int side, Ids* kept) except -1 nogil:
        """What is kept is from the row of a vertex in a piece."""
        cdef uint32_t row[MOST_DEGREE]
        cdef uint64_t count = self.edits.static.row(self.reader, v, self.sides[side], row)
        cdef uint32_t* items = kept.items
        cdef uint64_t size = kept.size, found = 0, sieve = 0, j
        cdef uint32_t w
        # Neighbours have close ids, so their low bits mostly tell which were kept.
        for j in range(size):
            sieve |= 1ULL << (items[j] & 63)
        for j in range(count):
            row[found] = w = row[j]
            found += sieve >> (w & 63) & 1
        if found > size:  # what is kept is ascending
            count, found = found, 0
            for j in range(count):
                row[found] = w = row[j]
                found += items[locate(items, size, w)] == w
        kept.size = min(found, size)
        for j in range(kept.size):
            items[j] = row[j]
        return 0

    cdef int spread(
        self, uint32_t v, int side, IdSet* seen, Ids* queue, Ids* scratch
    ) except -1 nogil:
        """Mostly at most one neighbour is new, and then neither order nor direction matters."""
        if self.edits.changed or v < self.edits.hubs:
            return Graph.spread(self, v, side, seen, queue, scratch)
        cdef uint32_t row[MOST_DEGREE + 16]
        cdef uint32_t* ids = row
        cdef Piece* piece
        cdef uint64_t count, j
        if side == BOTH and self.sides[0] != self.sides[1]:
            piece = self.reader.visit(v)
            count = read_row(self.reader.pieces, piece, v - piece.first, row)
        else:
            count = self.reader.row(v, self.sides[side & 1])
            ids = self.reader.ids
        reserve(queue, queue.size + count)
        cdef Ids new = Ids(queue.items + queue.size, 0, count)
        new.size = copy_absent(seen, ids, count, new.items)
        if new.size > 1:
            if ids == row:
                return Graph.spread(self, v, side, seen, queue, scratch)
            self.arrange(v, side & 1, &new)
        for j in range(new.size):
            insert(seen, new.items[j])
        queue.size += new.size
        return 0

    cdef int64_t degree(self, uint32_t v, int side) except -1 nogil:
        return self.edits.degree(self.reader, v, self.sides[side])

    cdef int64_t degree_bound(self, uint32_t v, int side) except -1 nogil:
        return self.degree(v, side)

    cdef int adjacent(self, uint32_t v, uint32_t w, int side) except -1 nogil:
        if v == w and not self.edits.changed:
            return self.reader.has_loop(v)
        return self.edits.adjacent(self.reader, v, w, self.sides[side])

    cdef int64_t link(self, uint32_t v, uint32_t w, int side) except -2 nogil:
        self.check()
        return self.edits.link(self.reader, v, w, self.sides[side])

    cdef int64_t known_link(self, uint32_t v, uint32_t w) except -1 nogil:
        return self.edits.known_link(self.reader, v, w, self.sides[0])

    cdef dict edges(self, uint32_t v, uint32_t w, int side):
        cdef uint64_t link = self.edits.known_link(self.reader, v, w, self.sides[side])
        return self.dynamic.parallel_edges.items(link)

    cdef int64_t unite(self, uint32_t v, DisjointSets* sets, Ids* scratch) except -1 nogil:
        cdef uint32_t i, j
        if not self.edits.changed and self.edits.hubs == self.size:
            # With the higher neighbours too, a dense graph is soon one set.
            self.any_row(v, OUT, NOBODY, scratch)
            for j in range(scratch.size):
                join(sets, v, scratch.items[j])
            return 1 if sets.count > 1 else self.size - v
        if self.edits.changed or v < self.edits.hubs:
            return Graph.unite(self, v, sets, scratch)
        # A piece is coded as searches, so its own components are runs.
        cdef Piece* piece = self.reader.locate(v)
        cdef uint32_t run = piece.first
        self.reader.visit(piece.first + piece.size - 1)
        if piece.reached < piece.vertex[piece.size].outer:
            read_outer(self.reader.pieces, piece, piece.vertex[piece.size].outer)
        for i in range(piece.size):
            if piece.vertex[i].shape & ROOT:
                run = piece.first + i
            else:
                sets.parent[piece.first + i] = run
                sets.count -= 1
            for j in range(piece.vertex[i].outer, piece.vertex[i + 1].outer):
                if piece.outer[j] < piece.first:
                    join(sets, run, piece.outer[j])
        return piece.size

    cdef int weigh(self, uint32_t v, int side, const Ids* row, Weight* out) except -1 nogil:
        cdef uint64_t j, link
        for j in range(row.size):
            if self.unit:
                out[j] = Weight(1, 0)
            else:
                link = self.edits.known_link(self.reader, v, row.items[j], self.sides[side])
                self.weights.of_link(link, out + j)
        return 0

    cdef int weigh_edges(self, dict edges, Weight* out) except -1:
        return self.weights.of_edges(edges, out)

    cdef bint stale(self) noexcept:
        return self.version != (<Handle>self.handle).version

    cdef bint detach(self, uint64_t cache_bytes, bint needed) except -1:
        if self.edits is not self.dynamic.edits:
            return True
        if self.edits.changed or not (self.unit or self.weights.packed):
            return False
        # A graph that fits its own cache is done at once, and may be decoded already.
        if not (needed or self.reader.crowded or self.edits.hubs == self.size):
            return False
        static = self.edits.static
        self.edits, self.reader = Edits(static), Reader(static.topology, cache_bytes, False)
        return True


cdef uint32_t _span(Names names) except 0:
    """How many natural numbers in a row hold all names. If there are no such, NOBODY."""
    if not names.integral:
        return NOBODY
    (low,), (span,) = names.keys.parts()[3:5]
    return min(span + 1, NOBODY) if 0 <= low < sys.hash_info.modulus - span else NOBODY
