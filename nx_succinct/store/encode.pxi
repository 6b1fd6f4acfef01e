"""Write the pieces.

Ids below the number of hubs are hubs; the others run piece by piece. A piece's record
is a header and two or three sections, and depends on no other piece's content.

Header
    The piece's *reach* r, in five bits: no neighbour but a hub is 2**r or more from its
    first vertex, which settles most adjacency queries between far vertices. Then the
    bit length of each section but the last, in ``length_bits`` each. If the graph
    has repeats, one bit then says whether the inner section is that of an earlier
    piece, in which case the section is only that piece's number.

Inner section
    The vertices are numbered breadth first, and each writes its edges to later
    vertices. Its *shape* symbol counts its children, its edges that leave the piece
    and its *other* edges, and flags edges to the next two vertices and the two last
    discovered. Counts that overflow follow as numbers. Then come the other edges,
    which end between the flagged positions: 0 for a self-loop, else one plus the gap
    from the one before; the last counts from whichever end is nearer. A vertex that
    nobody has discovered starts a new search.

Outer section
    One number for each edge that leaves the piece. The pieces and hubs met so far are
    the piece's *slots*. The number's tag picks a slot, and its value is the change
    from the last vertex reached there. For an old slot, the rest of its age follows.
    For a new piece the value is the place in it, and the piece's distance follows.
    For a new hub the value is its id.

Arcs section, in a directed graph where not every arc has its opposite
    Two bits (out, in) for each neighbour in ascending order, four to a symbol.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport BitWriter, Coder, address, bit_length, low_bits, pack, zigzag
from nx_succinct.store.lists cimport IN, NOBODY, OUT, Lists, empty_lists, ids_of, sort_keys, trimmed

import numpy as np

from nx_succinct.scratch.passes import steps


def sorted_skeleton(Lists out not None, Lists into):
    """Ascending lists without direction, and each entry's direction if there is any."""
    cdef bint directed = into is not None
    cdef uint64_t room = len(out.targets) + (len(into.targets) if directed else 0)
    cdef Lists rows = empty_lists(out.count, room)
    arcs = np.empty(room if directed else 0, np.uint8)
    degrees = out.degrees() + into.degrees() if directed else out.degrees()
    scratch = np.empty(degrees.max(initial=0), np.uint64)
    del degrees
    cdef uint8_t* arc = <uint8_t*>address(arcs, "u1")
    cdef uint64_t* keys = <uint64_t*>address(scratch, "u8")
    cdef uint64_t e, count, filled = 0
    cdef uint32_t v, first, stop
    for first, stop in steps(out.count):
        with nogil:
            for v in range(first, stop):
                count = _gather(out, v, OUT, keys)
                if directed:
                    count += _gather(into, v, IN, keys + count)
                sort_keys(keys, count)
                for e in range(count):
                    if e and keys[e] >> 2 == keys[e - 1] >> 2:
                        arc[filled - 1] = 3
                        continue
                    rows.target[filled] = keys[e] >> 2
                    if directed:
                        arc[filled] = keys[e] & 3
                    filled += 1
                rows.start[v + 1] = filled
    return trimmed(rows), arcs[:filled] if directed else None


cdef inline uint64_t _gather(
    Lists lists, uint32_t v, unsigned side, uint64_t* keys
) noexcept nogil:
    cdef uint64_t j, first = lists.start[v], count = lists.start[v + 1] - first
    for j in range(count):
        keys[j] = <uint64_t>lists.target[first + j] << 2 | 1 << side
    return count


def encode(Lists rows not None, arcs, starts):
    """The pieces, how many links each vertex owns, and the number of self-loops.

    Piece p holds the vertices from ``starts[p]`` up to ``starts[p + 1]``.
    """
    cdef Encoder encoder = Encoder(rows, arcs, starts)
    return encoder.run(), encoder.owned, encoder.loops


@cython.final
cdef class Encoder:
    cdef Lists rows
    cdef object starts, owned, arrays
    cdef bint directed
    cdef uint8_t* arc
    cdef const uint32_t* start
    cdef const uint32_t* home  # a vertex's piece, hubs counting as pieces of their own
    cdef uint32_t* links
    cdef uint32_t* slot_of
    cdef uint32_t* slot_home
    cdef uint32_t* slot_last
    cdef uint32_t hubs, count, loops, most_others, most_outer, most_chunks
    cdef Coder shapes, numbers, directions
    cdef BitWriter inner, outer, arcs

    def __cinit__(self, Lists rows, arcs, starts):
        self.rows, self.starts = rows, starts
        self.start, self.hubs, self.count = ids_of(starts), starts[0], len(starts) - 1
        homes = np.arange(self.hubs + self.count, dtype=np.uint32)
        self.owned = np.zeros(rows.count, np.uint32)
        self.arrays = (
            arcs,
            np.concatenate(
                [homes[:self.hubs], np.repeat(homes[self.hubs:], np.diff(starts))]
            ),
            np.full(len(homes), NOBODY, np.uint32),
            np.empty(len(homes), np.uint32),
            np.empty(len(homes), np.uint32),
        )
        self.directed = arcs is not None
        if self.directed and arcs.min(initial=3) < 3:
            self.arc = <uint8_t*>address(arcs, "u1")
        self.home, self.slot_of = ids_of(self.arrays[1]), ids_of(self.arrays[2])
        self.slot_home, self.slot_last = ids_of(self.arrays[3]), ids_of(self.arrays[4])
        self.links = ids_of(self.owned)
        self.shapes, self.numbers = Coder(SHAPE_CONTEXTS), Coder(NUMBER_CONTEXTS)
        self.directions = Coder(ARCS_PER_SYMBOL)
        self.inner, self.outer, self.arcs = BitWriter(), BitWriter(), BitWriter()

    cdef Pieces run(self):
        cdef uint32_t p, low, high
        for low, high in steps(self.rows.count):
            with nogil:
                self.count_links(low, high)
        for low, high in steps(self.count, PIECES_A_STEP):
            with nogil:
                for p in range(low, high):
                    self.write_piece(p)
        books = (
            self.shapes.learn(),
            self.numbers.learn(),
            self.directions.learn() if self.arc else None,
        )
        bodies = self.write_bodies()
        cdef unsigned sections = 3 if self.arc else 2, s, j
        cdef BitWriter body = bodies[0], out = BitWriter()
        cdef const uint32_t* length = ids_of(bodies[1].ravel())
        cdef const uint8_t* repeat = <const uint8_t*>address(bodies[2], "u1")
        cdef bint repeats = bodies[2].any()
        cdef unsigned length_bits = bit_length(bodies[1][:, :sections - 1].max(initial=0))
        offsets = np.empty(self.count, np.uint64)
        cdef uint64_t* offset = <uint64_t*>address(offsets, "u8")
        cdef uint64_t at = 0, size
        for low, high in steps(self.count, PIECES_A_STEP):
            with nogil:
                for p in range(low, high):
                    offset[p] = out.size
                    out.put(self.reach(p), REACH_BITS)
                    for s in range(sections - 1):
                        out.put(length[3 * p + s], length_bits)
                    out.put(repeat[p], repeats)
                    size = 0
                    for j in range(sections):
                        size += length[3 * p + j]
                    out.append(body, at, size)
                    at += size
        most = (
            int(np.diff(self.starts).max(initial=0)),
            self.most_others,
            self.most_outer,
            self.most_chunks,
        )
        return Pieces(
            pack(self.starts), pack(offsets), out.finish(), length_bits, repeats,
            self.directed, most, *books,
        )

    cdef tuple write_bodies(self):
        """All sections end to end, their lengths, and which pieces are repeats."""
        cdef BitWriter body = BitWriter()
        lengths = np.zeros((self.count, 3), np.uint32)
        repeats = np.zeros(self.count, np.uint8)
        cdef uint32_t* length = ids_of(lengths.ravel())
        cdef unsigned number_bits = bit_length(self.count)
        cdef dict seen = {}
        cdef uint32_t p, first, low, high
        for low, high in steps(self.count, PIECES_A_STEP):
            for p in range(low, high):
                self.write_piece(p)
                if self.inner.size > 2 * number_bits:
                    first = seen.setdefault(self.inner.content(), p)
                    if first != p:
                        repeats[p] = True
                        self.inner.rewind()
                        self.inner.put(first, number_bits)
                length[3 * p + INNER] = self.inner.size
                length[3 * p + OUTER] = self.outer.size
                length[3 * p + ARCS] = self.arcs.size
                body.append(self.inner, 0, self.inner.size)
                body.append(self.outer, 0, self.outer.size)
                body.append(self.arcs, 0, self.arcs.size)
        return body, lengths, repeats

    cdef unsigned reach(self, uint32_t p) noexcept nogil:
        cdef uint32_t first = self.start[p], distances = 0, w
        cdef uint64_t e
        for e in range(self.rows.start[first], self.rows.start[self.start[p + 1]]):
            w = self.rows.target[e]
            distances |= max(w, first) - min(w, first) if w >= self.hubs else 0
        return bit_length(distances)

    cdef void count_links(self, uint32_t first, uint32_t stop) noexcept nogil:
        cdef uint32_t v, w
        cdef uint64_t e
        for v in range(first, stop):
            for e in range(self.rows.start[v], self.rows.start[v + 1]):
                w = self.rows.target[e]
                if self.arc:
                    self.links[v] += self.arc[e] & 1
                else:
                    self.links[v] += self.directed or w >= v
                self.loops += w == v

    cdef int write_piece(self, uint32_t p) except -1 nogil:
        self.inner.rewind()
        self.outer.rewind()
        self.arcs.rewind()
        self.write_inner(self.start[p], self.start[p + 1])
        self.write_outer(p)
        if self.arc:
            self.write_arcs(self.start[p], self.start[p + 1])
        return 0

    cdef int write_inner(self, uint32_t first, uint32_t stop) except -1 nogil:
        cdef uint32_t others[MOST_DEGREE]
        cdef uint32_t parent[MOST_PIECE_VERTICES]
        cdef uint32_t tail = first, total = 0, v, w, earlier, children, outer, count
        cdef unsigned flags, symbol, context
        cdef bint eldest, youngest = True
        cdef uint64_t e
        for v in range(first, stop):
            tail += v == tail
            earlier = children = outer = count = flags = 0
            for e in range(self.rows.start[v], self.rows.start[v + 1]):
                w = self.rows.target[e]
                if w < first or w >= stop:
                    outer += 1
                elif w < v:
                    earlier += 1
                elif w >= tail:
                    children += 1
                    parent[w - first] = v
                elif w == v + 1:
                    flags |= TO_NEXT
                elif w == tail - 1 and w != v:
                    flags |= TO_LAST
                elif w == v + 2:
                    flags |= TO_SECOND
                elif w == tail - 2 and w != v:
                    flags |= TO_SECOND_LAST
                else:
                    others[count] = w
                    count += 1
            eldest = youngest
            youngest = v + 1 == tail or parent[v - first] != parent[v - first + 1]
            context = shape_context(earlier, eldest, youngest)
            symbol = (
                min(children, MANY_CHILDREN)
                | min(outer, MANY_OUTER) << OUTER_SHIFT
                | min(count, MANY_OTHERS) << OTHERS_SHIFT
                | flags << FLAGS_SHIFT
            )
            self.shapes.put(self.inner, context, symbol)
            self.write_excess(children, MANY_CHILDREN)
            self.write_excess(outer, MANY_OUTER)
            self.write_excess(count, MANY_OTHERS)
            self.write_others(v, tail, others, count)
            tail += children
            total += count
        self.most_others = max(self.most_others, total)
        return 0

    cdef inline int write_excess(self, uint32_t count, uint32_t many) except -1 nogil:
        if count >= many:
            self.numbers.put_number(self.inner, EXCESS, 0, count - many)
        return 0

    cdef inline int write_others(
        self, uint32_t v, uint32_t tail, const uint32_t* others, uint32_t count
    ) except -1 nogil:
        cdef uint32_t low = v + 3, j, w, code, room
        for j in range(count):
            w, room = others[j], tail - 2 - low if tail > low + 2 else 0
            if w == v:
                code = 0
            elif j + 1 < count:
                code, low = w - low + 1, w + 1
            else:
                code = min(2 * (w - low) + 1, 2 * (tail - 3 - w) + 2)
            self.numbers.put_number(self.inner, other_context(room, count - j), 0, code)
        return 0

    cdef int write_outer(self, uint32_t p) except -1 nogil:
        cdef uint32_t first = self.start[p], stop = self.start[p + 1]
        cdef uint32_t slots = 0, total = 0, same = NOBODY, previous = NOBODY
        cdef uint32_t v, w, home, slot, age = 0
        cdef unsigned context, tag
        cdef uint64_t e, number
        for v in range(first, stop):
            context = OUTER_FIRST
            for e in range(self.rows.start[v], self.rows.start[v + 1]):
                w = self.rows.target[e]
                if first <= w < stop:
                    continue
                home = self.home[w]
                slot = self.slot_of[home]
                if slot == NOBODY:
                    slot = self.slot_of[home] = slots
                    self.slot_home[slot] = home
                    slots += 1
                    if w < self.hubs:
                        tag, number = NEW_HUB, w
                    else:
                        tag, number = NEW_PIECE, w - self.start[home - self.hubs]
                else:
                    number = zigzag(<int64_t>w - self.slot_last[slot])
                    age = slots - 1 - slot
                    if slot == same:
                        tag = SAME_SLOT
                    elif slot == previous:
                        tag = PREVIOUS_SLOT
                    else:
                        tag = OLD_SLOT + bit_length(age)
                self.numbers.put_number(self.outer, context, tag, number)
                if tag == NEW_PIECE:
                    number = zigzag(<int64_t>home - self.hubs - p) - 1
                    self.numbers.put_number(self.outer, PIECE_GAP, 0, number)
                elif tag > OLD_SLOT:
                    tag -= OLD_SLOT + 1
                    self.outer.put(low_bits(age, tag), tag)
                if slot != same:
                    same, previous = slot, same
                self.slot_last[slot], context = w, OUTER_FURTHER
                total += 1
        for slot in range(slots):
            self.slot_of[self.slot_home[slot]] = NOBODY
        self.most_outer = max(self.most_outer, total)
        return 0

    cdef int write_arcs(self, uint32_t first, uint32_t stop) except -1 nogil:
        cdef uint32_t v, j, count, symbol, chunks = 0
        cdef uint64_t e
        for v in range(first, stop):
            e = self.rows.start[v]
            while e < self.rows.start[v + 1]:
                count, symbol = min(self.rows.start[v + 1] - e, ARCS_PER_SYMBOL), 0
                for j in range(count):
                    symbol |= self.arc[e + j] << (2 * j)
                self.directions.put(self.arcs, count - 1, symbol)
                e, chunks = e + count, chunks + 1
        self.most_chunks = max(self.most_chunks, chunks)
        return 0
