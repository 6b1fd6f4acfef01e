"""Queries on a topology, through a cache of a fixed size.

Each decodes at most one piece, or searches one hub's list. A *row* is a vertex's
neighbours on one side, in ascending order. A reader serves one thread at a time.
"""

cimport cython
from libc.stdlib cimport free
from libc.string cimport memset

from nx_succinct.bits.compiled cimport Packed, bit_length, damaged, expect, item, resized
from nx_succinct.store.lists cimport IN, OUT

cdef enum:
    ROW_BYTES = 4 * (MOST_DEGREE + 16)
    FEWEST_PIECES = 32
    PIECES_PER_BUCKET = 6


@cython.final
cdef class Reader:
    """Keeps the pieces decoded last, in about `budget` bytes taken as they fill.

    It should be `choosy` unless it serves a search, which comes back to every piece.
    It is `crowded` once it is known that the pieces do not all fit.
    """

    def __cinit__(
        self, Topology topology not None, uint64_t budget=1 << 20, bint choosy=True
    ):
        self.topology, self.pieces, self.choosy = topology, topology.pieces, choosy
        self.budget, self.block = budget, piece_bytes(self.pieces)
        room = min(max(budget // self.block, FEWEST_PIECES), self.pieces.count)
        self.mask, self.crowded = (1 << bit_length(room)) - 1, room < self.pieces.count
        self.row_of = <uint64_t>-1

    def __dealloc__(self):
        while self.oldest:
            free_piece(_evict(self))
        if self.scratch:
            free_piece(self.scratch)
        free(self.buckets)

    @property
    def nbytes(self):
        return _table_bytes(self) + self.held if self.buckets else 0

    def neighbors(self, uint32_t v, bint side=OUT):
        """A vertex's row, as a list."""
        if v >= self.topology.size:
            raise IndexError(v)
        if v < self.topology.hubs:
            return [self.hub_neighbor(v, side, j) for j in range(self.degree(v, side))]
        return [self.ids[j] for j in range(self.row(v, side))]

    cdef uint64_t shortfall(self) noexcept:
        """How many more bytes it could use. Its buckets serve only so many."""
        cdef uint64_t pieces = min(self.pieces.count, PIECES_PER_BUCKET * (self.mask + 1ULL))
        return max(pieces * self.block, self.budget) - self.budget

    cdef void change_budget(self, int64_t more) noexcept:
        self.budget += more
        _shed(self)

    cdef Piece* locate(self, uint32_t v) except NULL nogil:
        """The piece of v, which is no hub. It is `current` until the next call."""
        if self.current == NULL or v - self.current.first >= self.current.size:
            self.current = _fetch(self, v)
        return self.current

    cdef Piece* visit(self, uint32_t v) except NULL nogil:
        """The same, with the degrees known up to v's."""
        cdef Piece* piece = self.locate(v)
        v -= piece.first
        if v >= piece.shaped:
            read_shapes(self.pieces, piece, v)
            if piece.annex:
                _shed(self)
        if self.pieces.directions is not None and v >= piece.oriented:
            read_arcs(self.pieces, piece, v)
        return piece

    cdef int row(self, uint32_t v, int side) except -1 nogil:
        """Put the row of v, which is no hub, in `ids` and return its length."""
        cdef Piece* piece = self.visit(v)
        if self.row_of == 2 * <uint64_t>v + side:
            return self.row_size
        self.row_of = <uint64_t>-1
        cdef int count = read_row(self.pieces, piece, v - piece.first, self.ids)
        cdef int j, kept = 0
        cdef const unsigned char* arcs
        if self.pieces.directions is not None:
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
        return has_loop(piece, v - piece.first)

    cdef int64_t index(self, uint32_t u, uint32_t v, int side) except -2 nogil:
        """Where v is in u's row, or -1."""
        cdef int64_t found = -1
        cdef int j
        cdef const Piece* piece
        if u >= self.topology.hubs:
            piece = self.locate(u)
            if v >= self.topology.hubs and (
                max(v, piece.first) - min(v, piece.first)
            ) >> piece.reach:
                return -1
            for j in range(self.row(u, side)):
                found = j if self.ids[j] == v else found
            return found
        if side == IN and self.topology.directed:
            return self.topology.hub_in.index(u, v, self.topology.size)
        return self.topology.hub_out.index(u, v, self.topology.size)

    cdef int adjacent(self, uint32_t u, uint32_t v) except -1 nogil:
        """Whether there is a link from u to v."""
        if v < self.topology.hubs <= u:  # a hub's list is searched faster than a piece decodes
            return self.index(v, u, self.topology.directed) >= 0
        cdef const Piece* piece
        if u >= self.topology.hubs and u != v and self.pieces.directions is None:
            piece = self.locate(u)
            if v - piece.first < piece.size:  # then the shapes tell, without the leaving edges
                self.visit(min(u, v))
                return joins_later(piece, min(u, v) - piece.first, max(u, v) - piece.first)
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
            end = self.topology.first_link(u + 1)
        else:
            piece = self.current
            if u - piece.first >= piece.counted:
                _count_links(self, piece, u - piece.first)
            end = piece.first_link + piece.owned[u - piece.first + 1]
        end -= self.degree(u, OUT) - index
        if end >= self.topology.links:
            damaged("a link's number is out of range")
        return end

    cdef int64_t known_link(self, uint32_t u, uint32_t v) except -1 nogil:
        """The same for a link that was found in a row, which is quicker."""
        cdef uint32_t owner = min(u, v)
        cdef int64_t link
        cdef Piece* piece
        if self.topology.directed or owner < self.topology.hubs:
            link = self.link(u, v)
        else:
            piece = self.visit(owner)
            owner -= piece.first
            if owner >= piece.counted:
                _count_links(self, piece, owner)
            link = piece.first_link + owned_before(piece, owner, max(u, v))
        if <uint64_t>link >= self.topology.links:
            damaged("a row and its links disagree")
        return link

    cdef uint64_t hub_start(self, uint32_t hub, int side) noexcept nogil:
        """How many entries the rows of the hubs before have."""
        if side == IN and self.topology.directed:
            return self.topology.hub_in.start(hub)
        return self.topology.hub_out.start(hub)

    cdef int64_t hub_neighbor(self, uint32_t hub, int side, uint64_t j) except -1 nogil:
        if side == IN and self.topology.directed:
            return self.topology.hub_in.neighbor(hub, j, self.topology.size)
        return self.topology.hub_out.neighbor(hub, j, self.topology.size)

    cdef int hub_row(
        self, uint32_t hub, int side, uint64_t first, uint64_t count, uint32_t* out
    ) except -1 nogil:
        """Write `count` of a hub's neighbours, from place `first` on."""
        if side == IN and self.topology.directed:
            return self.topology.hub_in.read(hub, first, count, self.topology.size, out)
        return self.topology.hub_out.read(hub, first, count, self.topology.size, out)


cdef int _count_links(Reader reader, Piece* piece, uint32_t last) except -1 nogil:
    if piece.counted == 0:
        piece.first_link = reader.topology.first_link(reader.topology.hubs + piece.index)
    return count_links(reader.pieces, piece, last)


cdef size_t _table_bytes(Reader reader) noexcept nogil:
    return (sizeof(void*) + 4) * (reader.mask + 1) + ROW_BYTES


cdef Piece* _fetch(Reader reader, uint32_t v) except NULL nogil:
    if not reader.topology.hubs <= v < reader.topology.size:
        damaged("a vertex is in no piece")
    if reader.buckets == NULL:
        reader.buckets = <Piece**>resized(NULL, _table_bytes(reader))
        memset(reader.buckets, 0, _table_bytes(reader))
        reader.touched = <uint32_t*>(reader.buckets + reader.mask + 1)
        reader.ids = reader.touched + reader.mask + 1
    cdef const Packed* starts = &reader.pieces.starts.c
    cdef uint32_t index = item(&reader.pieces.guide.c, v >> reader.pieces.guide_shift)
    expect(&reader.pieces.offsets.c, index)
    cdef uint32_t stop = item(starts, index + 1)
    while stop <= v:
        index += 1
        stop = item(starts, index + 1)
    cdef Piece* piece = reader.buckets[index & reader.mask]
    while piece:
        if piece.index == index:
            return piece
        piece = piece.next
    if reader.scratch and reader.scratch.index == index:
        return reader.scratch
    piece = _vacate(reader, index)
    piece.first = item(starts, index)
    piece.size = stop - piece.first
    begin(reader.pieces, piece, index)
    return piece


cdef Piece* _vacate(Reader reader, uint32_t index) except NULL nogil:
    """Room for a piece that is not in the cache.

    In a full cache a piece must be touched twice to get a place. Scattered queries thus
    reuse one block, which stays in the processor's cache, and evict nothing.
    """
    cdef Piece* piece
    if reader.held + reader.block <= reader.budget or reader.used < FEWEST_PIECES:
        piece = new_piece(reader.pieces, &reader.held)
    elif reader.choosy and reader.touched[index & reader.mask] != index:
        reader.touched[index & reader.mask], reader.crowded = index, True
        if reader.scratch == NULL:
            reader.scratch = new_piece(reader.pieces, &reader.held)
        return reader.scratch
    else:
        piece = _evict(reader)
        if piece.annex:
            narrow(reader.pieces, piece)
    piece.index = index
    _admit(reader, piece)
    return piece


cdef inline void _admit(Reader reader, Piece* piece) noexcept nogil:
    cdef Piece** bucket = reader.buckets + (piece.index & reader.mask)
    piece.next, piece.newer, bucket[0] = bucket[0], NULL, piece
    if reader.oldest:
        reader.newest.newer = piece
    else:
        reader.oldest = piece
    reader.newest, reader.used = piece, reader.used + 1


cdef inline Piece* _evict(Reader reader) noexcept nogil:
    """Take the oldest piece out of the cache."""
    cdef Piece* piece = reader.oldest
    cdef Piece** link = reader.buckets + (piece.index & reader.mask)
    while link[0] != piece:
        link = &link[0].next
    link[0] = piece.next
    reader.oldest, reader.used, reader.crowded = piece.newer, reader.used - 1, True
    return piece


cdef void _shed(Reader reader) noexcept nogil:
    """Get back within the budget, after the current piece has grown."""
    cdef Piece* piece
    while reader.held > reader.budget and reader.used > FEWEST_PIECES:
        piece = _evict(reader)
        if piece == reader.current:
            _admit(reader, piece)
        else:
            free_piece(piece)
