"""Decode one piece, lazily. The layout is told in encode.pxi.

The shapes alone give degrees. A row is put together from them when it is asked for,
and the leaving edges are read only as far as that row needs.
"""

from libc.stdint cimport int64_t, uint8_t, uint16_t
from libc.string cimport memcpy, memset

from nx_succinct.bits.compiled cimport (
    CLASS_BITS,
    SYMBOLS,
    Bits,
    Codes,
    bit_length,
    class_width,
    damaged,
    item,
    low_bits,
    peek,
    popcount,
    prefetch,
    read_number,
    read_symbol,
    unzigzag,
)
from nx_succinct.store.lists cimport IN, NOBODY, OUT


# What a shape's symbol says, ready for use.
cdef struct Shape:
    uint16_t shape  # as in a Vertex
    uint8_t children, leaving
    uint8_t degree  # as far as this tells, with the parent
    uint8_t to_next, to_second
    uint8_t goes_on  # with numbers


# A number that is `least` and so many more bits.
cdef struct Range:
    uint32_t least, mask, width


cdef Shape SHAPES[SYMBOLS]
cdef Range NUMBERS[1 << CLASS_BITS]  # by class; ids are too small for the widest
cdef Range AGES[SYMBOLS >> CLASS_BITS]  # of slots, by tag


cdef void _tabulate_symbols() noexcept:
    cdef uint32_t symbol, children, leaving, flags, width
    for symbol in range(SYMBOLS):
        children, leaving = symbol & MANY_CHILDREN, symbol >> OUTER_SHIFT & MANY_OUTER
        flags = symbol >> FLAGS_SHIFT
        SHAPES[symbol] = Shape(
            children << CHILDREN_SHIFT | flags, children, leaving,
            1 + children + leaving + popcount(flags), flags & TO_NEXT, flags & TO_SECOND != 0,
            children == MANY_CHILDREN or leaving == MANY_OUTER
            or symbol >> OTHERS_SHIFT & MANY_OTHERS != 0,
        )
    for symbol in range(1 << CLASS_BITS):
        width = min(class_width(symbol), 30U)
        NUMBERS[symbol] = _range(symbol if symbol < 16 else 2 + (symbol & 1), width)
    for symbol in range(SYMBOLS >> CLASS_BITS):
        AGES[symbol] = _range(1, symbol - OLD_SLOT - 1) if symbol > OLD_SLOT else _range(0, 0)


cdef inline Range _range(uint32_t top, uint32_t width) noexcept:
    return Range(top << width, (1U << width) - 1, width)


cdef inline uint32_t _read_range(const Range* kind, const Bits* bits, uint64_t* at) noexcept nogil:
    cdef uint32_t number = kind.least | peek(bits, at[0]) & kind.mask
    at[0] += kind.width
    return number


_tabulate_symbols()

# By symbol: its arcs that come in << 16 | those that go out.
cdef uint32_t ARC_COUNTS[256]
ARC_COUNTS[:] = [popcount(arcs & 0xAA) << 16 | popcount(arcs & 0x55) for arcs in range(256)]


cdef int begin(Pieces pieces, Piece* piece, uint32_t index) except -1 nogil:
    """Read the header. The caller has set the piece's first vertex and size."""
    cdef uint64_t at = item(&pieces.offsets.c, index), length
    cdef unsigned lengths = 1 + (pieces.directions is not None), s
    cdef unsigned header = REACH_BITS + lengths * pieces.length_bits + pieces.repeats
    prefetch(pieces.bits.data + (at >> 3) + 64)
    piece.index, piece.at[INNER] = index, at + header
    piece.reach = low_bits(peek(&pieces.bits, at), REACH_BITS)
    at += REACH_BITS
    for s in range(lengths):
        length = low_bits(peek(&pieces.bits, at), pieces.length_bits)
        piece.at[s + 1] = piece.at[s] + length
        at += pieces.length_bits
    if pieces.repeats and peek(&pieces.bits, at) & 1:
        index = low_bits(peek(&pieces.bits, at + 1), bit_length(pieces.count))
        piece.at[INNER] = item(&pieces.offsets.c, index) + header
    piece.shaped = piece.tail = piece.reached = piece.slots = 0
    piece.context = shape_context(0, True, True)
    piece.oriented = piece.counted = 0
    piece.summed[OUT] = piece.summed[IN] = piece.summed[ROTATIONS] = 0
    piece.same = piece.previous = NOBODY
    piece.vertex[0].outer = piece.vertex[0].other = 0
    memset(piece.earlier, 0, 4 * (piece.size + 2))
    return 0


cdef int read_shapes(Pieces pieces, Piece* piece, uint32_t last) except -1 nogil:
    """Decode the inner section up to and including vertex `last`.

    This loop is most of a query. Each symbol's context depends on the one before, so
    that is carried in registers, and nothing in it waits for a store.
    """
    cdef Bits bits = pieces.bits
    cdef Codes codes = pieces.shapes.c
    cdef uint32_t* earlier = piece.earlier
    cdef uint16_t* parent = piece.parent
    cdef uint64_t at = piece.at[INNER], wide, opening = 1
    cdef size_t i = piece.shaped, tail = piece.tail, outer = piece.vertex[i].outer
    cdef size_t context = piece.context, symbol, next_tail, next_outer, ahead, youngest, flags
    cdef const Shape* shape
    cdef Vertex* own
    while i <= last:
        symbol = read_symbol(&codes, context, &bits, &at)
        shape, own = SHAPES + symbol, piece.vertex + i
        own.shape, own[1].other = shape.shape, own.other
        piece.degree[i] = earlier[i] + shape.degree
        if i == tail:
            tail += 1
            own.shape |= ROOT
            piece.degree[i] -= 1
        own.tail, next_tail, next_outer = tail, tail + shape.children, outer + shape.leaving
        if shape.goes_on:
            piece.at[INNER] = at
            _read_rest(pieces, piece, i, symbol)
            at, next_outer = piece.at[INNER], own[1].outer
            next_tail = tail + (own.shape >> CHILDREN_SHIFT)
        elif next_tail > piece.size or next_outer > piece.outer_room:
            _make_room(pieces, piece, next_tail, next_outer, own.other)
        own[1].outer = next_outer
        wide = i * 0x0001000100010001ULL
        memcpy(parent + tail, &wide, 8)
        memcpy(parent + tail + 4, &wide, 8)
        memcpy(piece.opens + outer, &opening, 8)

        i, flags = i + 1, shape.shape
        earlier[i] += shape.to_next
        ahead = <uint16_t>earlier[i] + (i < next_tail)
        youngest = parent[i] != parent[i + 1] if i < tail else next_tail <= tail + 1
        context = shape_context(ahead, context >> 3, youngest)
        earlier[i + 1] += shape.to_second
        (earlier + tail)[-1] += (flags >> 2) & 1
        (earlier + tail)[-2] += (flags >> 3) & 1
        tail, outer = next_tail, next_outer
    piece.at[INNER], piece.shaped, piece.tail, piece.context = at, i, tail, context
    return 0


cdef inline int _make_room(
    Pieces pieces, Piece* piece, size_t vertices, size_t outer, size_t others
) except -1 nogil:
    if vertices > piece.size or outer > pieces.most_outer or others > pieces.most_others:
        damaged("a piece has more vertices or edges than it says")
    if outer > piece.outer_room or others > piece.other_room:
        widen(pieces, piece, outer, others)
    return 0


cdef int _read_excess(Pieces pieces, Piece* piece, uint32_t count) except -1 nogil:
    cdef uint64_t excess = read_number(&pieces.numbers.c, EXCESS, &pieces.bits, &piece.at[INNER])
    if excess + count > MOST_DEGREE:
        damaged("a vertex has too many neighbours")
    return excess


cdef int _read_rest(Pieces pieces, Piece* piece, uint32_t i, uint32_t symbol) except -1 nogil:
    """What follows a shape: the counts that overflowed, and the other edges."""
    cdef const Codes* codes = &pieces.numbers.c
    cdef uint64_t* at = &piece.at[INNER]
    cdef Vertex* own = piece.vertex + i
    cdef uint64_t code, target, low = i + 3, room
    cdef uint32_t tail = own.tail, other = own.other, left
    cdef uint32_t others = symbol >> OTHERS_SHIFT & MANY_OTHERS
    cdef uint32_t children = SHAPES[symbol].children, leaving = SHAPES[symbol].leaving
    if children == MANY_CHILDREN:
        children += _read_excess(pieces, piece, children)
    if leaving == MANY_OUTER:
        leaving += _read_excess(pieces, piece, leaving)
    if others == MANY_OTHERS:
        others += _read_excess(pieces, piece, others)
    _make_room(pieces, piece, tail + children, own.outer + leaving, other + others)
    own[1].outer, own[1].other = own.outer + leaving, other + others
    piece.degree[i] += others
    if children >= MANY_CHILDREN or leaving >= MANY_OUTER:
        piece.degree[i] += children - SHAPES[symbol].children + leaving - SHAPES[symbol].leaving
        own.shape += (children - SHAPES[symbol].children) << CHILDREN_SHIFT
        for left in range(SLACK, children):
            piece.parent[tail + left] = i
        for left in range(SLACK, leaving):
            piece.opens[own.outer + left] = False
    for left in range(others, 0, -1):
        room = tail - 2 - low if tail > low + 2 else 0
        code = read_number(codes, other_context(room, left), &pieces.bits, at)
        if code == 0:
            piece.other[other] = Other(i, i, 0)
        else:
            if left > 1:
                target = low + code - 1
            else:
                target = low + (code >> 1) if code & 1 else tail - 2 - (code >> 1)
            if not i < target < tail:
                damaged("an edge ends outside its piece")
            piece.other[other] = Other(i, target, piece.earlier[target] >> 16)
            piece.earlier[target] = (
                (other + 1) << 16 | (piece.earlier[target] + 1) & 0xFFFF
            )
            low = target + 1
        other += 1
    return 0


cdef int read_outer(Pieces pieces, Piece* piece, uint32_t stop) except -1 nogil:
    """Decode the first `stop` leaving edges."""
    cdef Bits bits = pieces.bits
    cdef Codes codes = pieces.numbers.c
    cdef uint64_t at = piece.at[OUTER], number, target
    cdef uint32_t same = piece.same, previous = piece.previous, slots = piece.slots
    cdef uint32_t j, symbol, tag, slot
    cdef int64_t home
    for j in range(piece.reached, stop):
        symbol = read_symbol(&codes, piece.opens[j], &bits, &at)
        number = _read_range(NUMBERS + low_bits(symbol, CLASS_BITS), &bits, &at)
        tag = symbol >> CLASS_BITS
        if tag == NEW_PIECE or tag == NEW_HUB:
            slot, slots, target = slots, slots + 1, number
            if tag == NEW_PIECE:
                number = read_number(&codes, PIECE_GAP, &bits, &at)
                home = piece.index + unzigzag(number + 1)
                target += item(&pieces.starts.c, home)
        else:
            slot = slots - 1 - _read_range(AGES + tag, &bits, &at)
            slot = previous if tag == PREVIOUS_SLOT else slot
            slot = same if tag == SAME_SLOT else slot
            if slot >= slots:
                damaged("an edge leaves through a slot that does not exist")
            target = piece.slot_last[slot] + unzigzag(number)
        if target >= pieces.stop:
            damaged("an edge ends outside the graph")
        piece.outer[j] = piece.slot_last[slot] = target
        previous = same if slot != same else previous
        same = slot
    piece.at[OUTER], piece.reached = at, stop
    piece.same, piece.previous, piece.slots = same, previous, slots
    return 0


cdef int read_arcs(Pieces pieces, Piece* piece, uint32_t last) except -1 nogil:
    """Decode the directions up to vertex `last`, whose shape has been read."""
    # In locals, because a store to `arcs` might alias anything that is not.
    cdef Bits bits = pieces.bits
    cdef Codes codes = pieces.directions.c
    cdef uint64_t at = piece.at[ARCS]
    cdef uint8_t* arcs = piece.arcs
    cdef size_t chunk = piece.chunk[piece.oriented], i, left, symbol, both
    for i in range(piece.oriented, last + 1):
        left, both = piece.degree[i], 0
        if chunk + (left + 3) // ARCS_PER_SYMBOL > pieces.most_chunks:
            damaged("a piece has more arcs than it says")
        while left > ARCS_PER_SYMBOL:
            symbol = <uint8_t>read_symbol(&codes, ARCS_PER_SYMBOL - 1, &bits, &at)
            arcs[chunk], both = symbol, both + ARC_COUNTS[symbol]
            left, chunk = left - ARCS_PER_SYMBOL, chunk + 1
        if left:
            symbol = low_bits(read_symbol(&codes, left - 1, &bits, &at), 2 * left)
            arcs[chunk], both, chunk = symbol, both + ARC_COUNTS[symbol], chunk + 1
        piece.degrees[OUT][i], piece.degrees[IN][i] = <uint16_t>both, both >> 16
        piece.chunk[i + 1] = chunk
    piece.at[ARCS], piece.oriented = at, last + 1
    return 0


cdef int read_row(
    Pieces pieces, Piece* piece, uint32_t i, uint32_t* row
) except -1 nogil:
    """Write vertex i's neighbours, ascending and without direction; return how many.

    Its shape has been read. `row` has room for ``MOST_DEGREE + 8`` ids.
    """
    cdef const Vertex* vertex = piece.vertex
    cdef Vertex own = vertex[i]
    cdef uint32_t first = piece.first, degree = piece.degree[i], count = 0, j, w
    cdef uint32_t outer = own.outer, outer_stop = vertex[i + 1].outer
    cdef uint32_t children = own.shape >> CHILDREN_SHIFT
    cdef uint32_t others = vertex[i + 1].other - own.other, stop
    if degree > MOST_DEGREE or children + others + outer_stop - outer > degree:
        damaged("a vertex has too many neighbours")
    stop = degree - children - others - (outer_stop - outer)
    if outer < outer_stop:
        if piece.reached < outer_stop:
            read_outer(pieces, piece, outer_stop)
        while outer < outer_stop and piece.outer[outer] < first:
            row[count] = piece.outer[outer]
            count, outer = count + 1, outer + 1
    stop += count  # no sound piece has earlier neighbours beyond here
    if not own.shape & ROOT:
        j = piece.parent[i]
        row[count] = first + j
        count, j = count + 1, j + 1
        # Those that saw i as one of the two last discovered follow its parent.
        while j < i and vertex[j].tail <= i + 2 and count < stop:
            row[count] = first + j
            count += (vertex[j].shape >> (vertex[j].tail - i + 1)) & 1
            j += 1
        j = piece.earlier[i] >> 16
        while j and count < stop:
            row[count] = first + piece.other[j - 1].source
            count, j = count + 1, piece.other[j - 1].before
        row[count] = first + i - 2
        count += i > 1 and vertex[i - 2].shape & TO_SECOND != 0
        row[count] = first + i - 1
        count += vertex[i - 1].shape & TO_NEXT
    row[count] = first + i + 1
    count += own.shape & 1
    row[count] = first + i + 2
    count += (own.shape >> 1) & 1
    for j in range(others):
        row[count] = first + piece.other[own.other + j].target
        count += 1
    row[count] = first + own.tail - 2
    count += (own.shape >> 3) & 1
    row[count] = first + own.tail - 1
    count += (own.shape >> 2) & 1
    for j in range(children):
        row[count + j] = first + own.tail + j
    count += children
    for j in range(outer, outer_stop):
        row[count] = piece.outer[j]
        count += 1
    if (
        count != degree
        or (own.shape & 15 and i + 1 >= own.tail)
        or (own.shape & (TO_SECOND | TO_SECOND_LAST) and i + 2 >= own.tail)
    ):
        damaged("the rows of a piece contradict each other")
    if others or piece.earlier[i] >> 16:
        for j in range(1, count):
            w = row[j]
            while j and row[j - 1] > w:
                row[j] = row[j - 1]
                j -= 1
            row[j] = w
    return count


cdef bint joins_later(const Piece* piece, uint32_t i, uint32_t later) noexcept nogil:
    """Whether vertex i, whose shape has been read, has an edge to a later one of its piece."""
    cdef Vertex own = piece.vertex[i]
    cdef uint32_t j
    cdef bint found = (
        (later - own.tail < <uint32_t>(own.shape >> CHILDREN_SHIFT))
        | (own.shape & TO_NEXT != 0) & (later == i + 1)
        | (own.shape & TO_SECOND != 0) & (later == i + 2)
        | (own.shape & TO_LAST != 0) & (later + 1 == own.tail)
        | (own.shape & TO_SECOND_LAST != 0) & (later + 2 == own.tail)
    )
    for j in range(own.other, piece.vertex[i + 1].other):
        found |= piece.other[j].target == later
    return found


cdef int has_loop(const Piece* piece, uint32_t i) noexcept nogil:
    cdef uint32_t other = piece.vertex[i].other
    return other < piece.vertex[i + 1].other and piece.other[other].target == i


cdef int count_links(Pieces pieces, Piece* piece, uint32_t last) except -1 nogil:
    """Sum the links that the vertices own, up to `last`, whose row has been read."""
    cdef uint32_t i, j, owned
    if not pieces.directed and piece.reached < piece.vertex[last + 1].outer:
        read_outer(pieces, piece, piece.vertex[last + 1].outer)
    for i in range(piece.counted, last + 1):
        owned = piece.degrees[OUT][i]
        if not pieces.directed:
            owned -= (piece.earlier[i] & 0xFFFF) + (not piece.vertex[i].shape & ROOT)
            for j in range(piece.vertex[i].outer, piece.vertex[i + 1].outer):
                owned -= piece.outer[j] < piece.first
        piece.owned[i + 1] = piece.owned[i] + owned
    piece.counted = last + 1
    return 0


cdef uint32_t owned_before(const Piece* piece, uint32_t i, uint32_t w) noexcept nogil:
    """In an undirected piece, how many links come before that from i to w, which i owns.

    The links up to i's have been counted. The shape tells it without the row.
    """
    cdef Vertex own = piece.vertex[i]
    cdef uint32_t count, j, target = w - piece.first
    if target >= piece.size:
        count = piece.owned[i + 1]
        for j in range(own.outer, piece.vertex[i + 1].outer):
            count -= piece.outer[j] >= w
        return count
    count = (
        piece.owned[i]
        + ((own.shape & 1) & (i + 1 < target))
        + ((own.shape >> 1 & 1) & (i + 2 < target))
        + ((own.shape >> 2 & 1) & (own.tail - 1U < target))
        + ((own.shape >> 3 & 1) & (own.tail - 2U < target))
        + max(target, own.tail) - own.tail
    )
    for j in range(own.other, piece.vertex[i + 1].other):
        count += piece.other[j].target < target
    return count
