"""Queries on a topology, through a cache of a fixed size.

Each decodes at most one piece, or searches one hub's list. A *row* is a vertex's
neighbours on one side, in ascending order. A reader serves one thread at a time.
"""

cimport cython
from libc.stdlib cimport free
from libc.string cimport memset

from nx_succinct.bits.packed cimport item
from nx_succinct.bits.stream cimport bit_length
from nx_succinct.bits.structure cimport damaged, resized
cimport nx_succinct.store.format as f
cimport nx_succinct.store.piece as p
from nx_succinct.store.lists cimport IN, OUT

__all__ = ["Reader"]

cdef enum:
    ROW_BYTES = 4 * (f.MOST_DEGREE + 16)
    FEWEST_PIECES = 32


@cython.final
cdef class Reader:
    """Keeps the pieces decoded last, in about `budget` bytes taken as they fill."""

    def __cinit__(self, Topology topology not None, uint64_t budget=1 << 20):
        self.topology, self.pieces = topology, topology.pieces
        self.room = min(
            max(budget // p.piece_bytes(self.pieces), FEWEST_PIECES), self.pieces.count
        )
        self.mask = (1 << bit_length(self.room)) - 1
        self.row_of = <uint64_t>-1

    def __dealloc__(self):
        for j in range(self.used):
            free(self.ring[j])
        free(self.ring)

    @property
    def nbytes(self):
        if self.ring == NULL:
            return 0
        return _table_bytes(self) + self.used * p.piece_bytes(self.pieces)

    def neighbors(self, uint32_t v, bint side=OUT):
        """A vertex's row, as a list."""
        if v >= self.topology.size:
            raise IndexError(v)
        if v < self.topology.hubs:
            return [self.hub_neighbor(v, side, j) for j in range(self.degree(v, side))]
        return [self.ids[j] for j in range(self.row(v, side))]

    cdef Piece* visit(self, uint32_t v) except NULL nogil:
        """The piece of v, which is no hub, with the degrees known up to v's."""
        cdef Piece* piece = self.current
        if piece == NULL or v - piece.first >= piece.size:
            piece = self.current = self.fetch(v)
        v -= piece.first
        if v >= piece.shaped:
            p.read_shapes(self.pieces, piece, v)
        if self.topology.directed and v >= piece.oriented:
            p.read_arcs(self.pieces, piece, v)
        return piece

    cdef Piece* fetch(self, uint32_t v) except NULL nogil:
        if not self.topology.hubs <= v < self.topology.size:
            damaged("a vertex is in no piece")
        if self.ring == NULL:
            self.ring = <Piece**>resized(NULL, _table_bytes(self))
            memset(self.ring, 0, _table_bytes(self))
            self.buckets = self.ring + self.room
            self.ids = <uint32_t*>(self.buckets + self.mask + 1)
        cdef uint32_t index = item(&self.pieces.guide.c, v >> self.pieces.guide_shift)
        cdef uint32_t stop = item(&self.pieces.starts.c, index + 1)
        while stop <= v:
            index += 1
            stop = item(&self.pieces.starts.c, index + 1)
        cdef Piece** bucket = self.buckets + (index & self.mask)
        cdef Piece** link
        cdef Piece* piece = bucket[0]
        while piece:
            if piece.index == index:
                return piece
            piece = piece.next
        if self.used < self.room:
            piece = self.ring[self.used] = p.new_piece(self.pieces)
            self.used += 1
        else:
            piece = self.ring[self.oldest]
            self.oldest = self.oldest + 1 if self.oldest + 1 < self.room else 0
            link = self.buckets + (piece.index & self.mask)
            while link[0] != piece:
                link = &link[0].next
            link[0] = piece.next
        piece.next, bucket[0] = bucket[0], piece
        piece.first = item(&self.pieces.starts.c, index)
        piece.size = stop - piece.first
        p.begin(self.pieces, piece, index)
        return piece

    cdef int row(self, uint32_t v, int side) except -1 nogil:
        """Put the row of v, which is no hub, in `ids` and return its length."""
        cdef Piece* piece = self.visit(v)
        if self.row_of == 2 * <uint64_t>v + side:
            return self.row_size
        self.row_of = <uint64_t>-1
        cdef int count = p.read_row(self.pieces, piece, v - piece.first, self.ids)
        cdef int j, kept = 0
        cdef const unsigned char* arcs
        if self.topology.directed:
            arcs = piece.arcs + piece.chunk[v - piece.first]
            for j in range(count):
                self.ids[kept] = self.ids[j]
                kept += (arcs[j >> 2] >> (2 * (j & 3) + side)) & 1
            count = kept
        self.row_of, self.row_size = 2 * <uint64_t>v + side, count
        return count

    cdef int64_t degree(self, uint32_t v, int side) except -1 nogil:
        """The length of a row. A self-loop counts once."""
        if v < self.topology.hubs:
            return self.hub_start(v + 1, side) - self.hub_start(v, side)
        cdef Piece* piece = self.visit(v)
        return piece.degrees[side][v - piece.first]

    cdef int has_loop(self, uint32_t v) except -1 nogil:
        if self.topology.loops == 0:
            return False
        if v < self.topology.hubs:
            return self.index(v, v, OUT) >= 0
        cdef Piece* piece = self.visit(v)
        return p.has_loop(piece, v - piece.first)

    cdef int64_t index(self, uint32_t u, uint32_t v, int side) except -2 nogil:
        """Where v is in u's row, or -1."""
        cdef int64_t found = -1
        cdef uint64_t key = <uint64_t>u * self.topology.size + v
        cdef int j
        if u >= self.topology.hubs:
            for j in range(self.row(u, side)):
                found = j if self.ids[j] == v else found
            return found
        if side == IN and self.topology.directed:
            found = self.topology.hub_in.entries.find(key)
        else:
            found = self.topology.hub_out.entries.find(key)
        return max(found - <int64_t>self.hub_start(u, side), -1)

    cdef int adjacent(self, uint32_t u, uint32_t v) except -1 nogil:
        """Whether there is a link from u to v."""
        if u < self.topology.hubs <= v:
            return self.index(v, u, self.topology.directed) >= 0
        return self.index(u, v, OUT) >= 0

    cdef int64_t link(self, uint32_t u, uint32_t v) except -2 nogil:
        """The number of the link from u to v, or -1."""
        if v < u and not self.topology.directed:
            u, v = v, u
        cdef int64_t index = self.index(u, v, OUT)
        cdef uint64_t end
        cdef Piece* piece
        if index < 0:
            return -1
        # The links that a vertex owns are the end of its row, so count from there.
        if u < self.topology.hubs:
            end = item(&self.topology.first_links.c, u + 1)
        else:
            piece = self.current
            if u - piece.first >= piece.counted:
                p.count_links(self.pieces, piece, u - piece.first)
            end = piece.owned[u - piece.first + 1] + item(
                &self.topology.first_links.c, self.topology.hubs + piece.index
            )
        end -= self.degree(u, OUT) - index
        if end >= self.topology.links:
            damaged("a link's number is out of range")
        return end

    cdef uint64_t hub_start(self, uint32_t hub, int side) noexcept nogil:
        """How many entries the rows of the hubs before have."""
        if side == IN and self.topology.directed:
            return item(&self.topology.hub_in.starts.c, hub)
        return item(&self.topology.hub_out.starts.c, hub)

    cdef int64_t hub_neighbor(self, uint32_t hub, int side, uint64_t j) except -1 nogil:
        cdef uint64_t v
        j += self.hub_start(hub, side)
        if side == IN and self.topology.directed:
            v = self.topology.hub_in.entries.get(j)
        else:
            v = self.topology.hub_out.entries.get(j)
        v -= <uint64_t>hub * self.topology.size
        if v >= self.topology.size:
            damaged("a hub's edge ends outside the graph")
        return v


cdef size_t _table_bytes(Reader reader) noexcept nogil:
    return sizeof(void*) * (reader.room + reader.mask + 1) + ROW_BYTES
