"""The clockwise order of each vertex's successors in an embedding.

A piece is numbered breadth first along the rotations, so the ids predict them: the
parent, the earlier vertices of the same level, those of the next level that others
discovered, the children, the later vertices of the same level, and the rest of the level
above. All but the children descend. The edges that leave the piece come last in that
*guess*.

A rotation is rebuilt by inserting the guess's neighbours into a cycle one by one. Each
has a *digit*: how many places past the one before it goes. A vertex of degree 3 or more
has a head symbol, with the digit of its first leaving edge, and a flag if the digits of
the inner edges are not all zero. Those follow if so, and then the other leaving edges'.

A hub lists its row's indices in clockwise order, and the inverse of that.
"""

cimport cython
from libc.string cimport memcpy

from nx_succinct.bits.compiled cimport (
    BitWriter,
    Coder,
    Codes,
    address,
    bits_of,
    damaged,
    item,
    pack,
    read_symbol,
)
from nx_succinct.store.compiled cimport (
    CHILDREN_SHIFT,
    MOST_DEGREE,
    ROTATIONS,
    TO_NEXT,
    Piece,
    Topology,
)
from nx_succinct.store.lists cimport OUT, Lists, sort_keys

import numpy as np

cdef enum:
    IRREGULAR = 1024

# Contexts: the heads, then digits of inner edges, then of leaving edges.
cdef enum:
    INNER_DIGIT = 25
    OUTER_DIGIT = 29
    CONTEXTS = 32


@cython.final
cdef class Rotation(Structure):
    """`starts` has the position of each piece's first symbol."""

    def __cinit__(
        self,
        Codebook book not None,
        PackedInts starts not None,
        words,
        PackedInts hub_order not None,
        PackedInts hub_place not None,
    ):
        self.book, self.starts, self.words, self.bits = book, starts, words, bits_of(words)
        self.hub_order, self.hub_place = hub_order, hub_place
        if book.contexts != CONTEXTS:
            damaged("the rotations have the wrong codebook")

    cpdef tuple parts(self):
        return self.book, self.starts, self.words, self.hub_order, self.hub_place

    cdef int row(self, Reader reader, uint32_t v, uint32_t* out) except -1 nogil:
        """Write the successors of v, which is no hub, clockwise; return how many."""
        cdef uint32_t guess[MOST_DEGREE]
        cdef uint32_t digits[MOST_DEGREE]
        cdef uint32_t count = reader.row(v, OUT), i, j, k, place = 0
        cdef Piece* piece = reader.current
        cdef uint32_t last = v - piece.first
        cdef uint32_t* sums = piece.sums[ROTATIONS]
        cdef uint64_t start = item(&self.starts.c, piece.index), at
        cdef Codes codes = self.book.c
        cdef Bits bits = self.bits
        if count < 3:
            memcpy(out, reader.ids, 4 * count)
            return count
        at = start + sums[min(piece.summed[ROTATIONS], last)]
        for i in range(min(piece.summed[ROTATIONS], last), last):
            _skip_digits(&codes, &bits, &at, piece, i)
            sums[i + 1] = at - start
        _read_digits(&codes, &bits, &at, piece, last, digits)
        sums[last + 1] = at - start
        piece.summed[ROTATIONS] = max(piece.summed[ROTATIONS], last + 1)
        _guess(piece, v, reader.ids, count, guess)
        out[0] = guess[0]
        for j in range(1, count):
            if digits[j] >= j:
                damaged("a rotation has a place that does not exist")
            place += digits[j] + 1
            place -= j if place > j else 0
            for k in range(j, place, -1):
                out[k] = out[k - 1]
            out[place] = guess[j]
        return count

    cdef int64_t place(self, Reader reader, uint32_t hub, uint32_t w) except -2 nogil:
        """Where w is around a hub, or -1."""
        cdef int64_t index = reader.index(hub, w, OUT)
        if index < 0:
            return -1
        return <uint32_t>item(&self.hub_place.c, reader.hub_start(hub, OUT) + index)

    cdef int64_t at(self, Reader reader, uint32_t hub, uint64_t place) except -1 nogil:
        """The neighbour at a place around a hub."""
        cdef uint64_t index = item(&self.hub_order.c, reader.hub_start(hub, OUT) + place)
        return reader.hub_neighbor(hub, OUT, index)


cdef inline uint32_t _inner(const Piece* piece, uint32_t i, uint32_t count) noexcept nogil:
    """How many of the guess's neighbours are coded as inner ones."""
    cdef uint32_t leaving = piece.vertex[i + 1].outer - piece.vertex[i].outer
    return max(count - min(leaving, count), 2U)


cdef inline unsigned _head_context(
    const Piece* piece, uint32_t i, uint32_t inner, uint32_t count
) noexcept nogil:
    cdef unsigned shape = piece.vertex[i].shape
    cdef unsigned before = (i > 0) & piece.vertex[i - (i > 0)].shape & TO_NEXT
    return (inner != count) * (
        1 + 8 * min(inner - 2, 2U) + 4 * (shape >> CHILDREN_SHIFT > 0)
        + 2 * before + (shape & TO_NEXT)
    )


cdef inline unsigned _digit_context(uint32_t j, uint32_t inner) noexcept nogil:
    if j < inner:
        return INNER_DIGIT + min(j - 2, 3U)
    return OUTER_DIGIT + min(j - 3, 2U)


cdef inline void _skip_digits(
    const Codes* codes, const Bits* bits, uint64_t* at, const Piece* piece, uint32_t i
) noexcept nogil:
    cdef uint32_t count = piece.degrees[OUT][i], inner = _inner(piece, i, count), j
    if count < 3:
        return
    if read_symbol(codes, _head_context(piece, i, inner, count), bits, at) & IRREGULAR:
        for j in range(2, inner):
            read_symbol(codes, _digit_context(j, inner), bits, at)
    for j in range(inner + 1, count):
        read_symbol(codes, OUTER_DIGIT + min(j - 3, 2U), bits, at)


cdef inline int _read_digits(
    const Codes* codes,
    const Bits* bits,
    uint64_t* at,
    const Piece* piece,
    uint32_t i,
    uint32_t* digits,
) except -1 nogil:
    cdef uint32_t count = piece.degrees[OUT][i], inner = _inner(piece, i, count), head, j
    if count < 3:
        return 0
    if count > MOST_DEGREE:
        damaged("a vertex has too many neighbours")
    head = read_symbol(codes, _head_context(piece, i, inner, count), bits, at)
    digits[1] = 0
    for j in range(2, inner):
        digits[j] = head & IRREGULAR and read_symbol(codes, _digit_context(j, inner), bits, at)
    if inner < count:
        digits[inner] = head & (IRREGULAR - 1)
    for j in range(inner + 1, count):
        digits[j] = read_symbol(codes, _digit_context(j, inner), bits, at)
    return 0


cdef inline uint32_t _descend(
    const uint32_t* row, uint32_t first, uint32_t stop, uint32_t* guess, uint32_t filled
) noexcept nogil:
    while stop > first:
        guess[filled], filled, stop = row[stop - 1], filled + 1, stop - 1
    return filled


cdef inline void _guess(
    const Piece* piece, uint32_t v, const uint32_t* row, uint32_t count, uint32_t* guess
) noexcept nogil:
    """The likeliest order of an ascending row."""
    cdef uint32_t tail = piece.first + piece.vertex[v - piece.first].tail
    cdef uint32_t low = 0, left, own, right, children, high, filled = 0, j
    while low < count and row[low] < piece.first:
        low += 1
    own = low
    while own < count and row[own] < v:
        own += 1
    children = own
    while children < count and row[children] < tail:
        children += 1
    high = children
    while high < count and row[high] - piece.first < piece.size:
        high += 1
    # A neighbour is taken to be on v's own level if it is nearer to v than to the next.
    left, right = own, own
    while left > low + 1 and v - row[left - 1] <= max(row[left - 1] - row[low], 1U):
        left -= 1
    while right < children and row[right] - v <= tail - row[right]:
        right += 1
    if own > low:
        guess[0], filled = row[low], 1
    filled = _descend(row, left, own, guess, filled)
    filled = _descend(row, right, children, guess, filled)
    for j in range(children, high):
        guess[filled], filled = row[j], filled + 1
    filled = _descend(row, own, right, guess, filled)
    filled = _descend(row, low + 1, left, guess, filled)
    for j in range(low):
        guess[filled], filled = row[j], filled + 1
    for j in range(high, count):
        guess[filled], filled = row[j], filled + 1


cdef int _write(
    Coder coder, BitWriter out, Reader reader, uint32_t v, const uint32_t* clockwise
) except -1 nogil:
    cdef uint32_t guess[MOST_DEGREE]
    cdef uint32_t places[MOST_DEGREE]
    cdef uint32_t digits[MOST_DEGREE]
    cdef uint64_t guessed[MOST_DEGREE]
    cdef uint64_t actual[MOST_DEGREE]
    cdef uint32_t count = reader.row(v, OUT), i = v - reader.current.first, j, k, gap
    cdef uint32_t inner = _inner(reader.current, i, count), head = 0
    if count < 3:
        return 0
    _guess(reader.current, v, reader.ids, count, guess)
    for j in range(count):
        guessed[j], actual[j] = <uint64_t>guess[j] << 32 | j, <uint64_t>clockwise[j] << 32 | j
    sort_keys(guessed, count)
    sort_keys(actual, count)
    for j in range(count):
        places[<uint32_t>guessed[j]] = <uint32_t>actual[j]
    for j in range(2, count):
        # Unsigned differences wrap, which orders the places clockwise from the last one.
        gap, digits[j] = places[j] - places[j - 1], 0
        for k in range(j - 1):
            digits[j] += <uint32_t>(places[k] - places[j - 1]) < gap
        if j == inner:
            head |= digits[j]
        elif j < inner and digits[j]:
            head |= IRREGULAR
    coder.put(out, _head_context(reader.current, i, inner, count), head)
    for j in range(2 if head & IRREGULAR else inner, count):
        if j != inner:
            coder.put(out, _digit_context(j, inner), digits[j])
    return 0


def encode_rotation(Topology topology not None, Lists lists not None):
    """The rotation of `lists`, which are the topology's successors, clockwise."""
    cdef Reader reader = Reader(topology, 0, False)
    cdef Coder coder = Coder(CONTEXTS)
    cdef BitWriter out = BitWriter()
    starts = np.zeros(topology.pieces.count, np.uint64)
    cdef uint64_t* start = <uint64_t*>address(starts, "u8")
    cdef uint32_t v
    for counting in (True, False):
        with nogil:
            for v in range(topology.hubs, topology.size):
                if v == reader.locate(v).first:
                    start[reader.current.index] = out.size
                _write(coder, out, reader, v, lists.target + lists.start[v])
        if counting:
            book = coder.learn()
    orders, places = [np.zeros(0, np.uint32)], [np.zeros(0, np.uint32)]
    for v in range(topology.hubs):
        row = lists.targets[lists.start[v]:lists.start[v + 1]]
        places.append(np.argsort(row).astype(np.uint32))
        orders.append(np.argsort(places[-1]).astype(np.uint32))
    hub_order, hub_place = pack(np.concatenate(orders)), pack(np.concatenate(places))
    return Rotation(book, pack(starts), out.finish(), hub_order, hub_place)
