"""Changes to a topology, kept beside the immutable store. Knows only ids.

Removal only marks: a bit for a vertex, and a bit at each end for a link. Rows are
filtered as they are read, which is bounded work except at a hub, so a hub counts what
it has lost. Added neighbours form a tail behind the stored row, which is the order
that a dict would give them.
"""

cimport cython
from libc.stdlib cimport free
from libc.string cimport memcpy

from nx_succinct.bits.compiled cimport (
    address,
    assign,
    damaged,
    ids_array,
    load_marks,
    lookup,
    mark,
    marked,
    marks_array,
    pairs_array,
    push,
    reserve,
    widen,
)
from nx_succinct.store.compiled cimport MOST_DEGREE
from nx_succinct.store.lists cimport DONE, IN, IN_EDITS, IN_STORE, NOBODY, OUT

import numpy as np

from nx_succinct.store.compiled import MOST_LINKS, MOST_VERTICES

cdef uint64_t FROM_THE_END = 1ULL << 62  # in the key of a hub's skipped entries
cdef uint64_t SHORT_ROW = 256  # a hub's row up to this length is read whole, as a piece's is
cdef uint64_t VERTEX_LIMIT = MOST_VERTICES, LINK_LIMIT = MOST_LINKS


@cython.final
cdef class Edits(Structure):
    """Added vertices and links are numbered after the stored ones.

    `changed` is set by any change of shape, also one that is kept elsewhere. Each method that
    reserves makes the next one safe from failure.
    """

    def __cinit__(self, StaticGraph static not None, tuple state=None):
        self.static, self.directed = static, static.topology.directed
        self.base = self.size = self.alive = static.topology.size
        self.hubs = static.topology.hubs
        self.tails.base, self.tails.directed = self.base, self.directed
        self.links = self.next_link = static.topology.links
        if state is not None:
            _restore(self, state)

    def __dealloc__(self):
        free(self.gone.words)
        free(self.cut.words)
        free(self.touched.words)
        free(self.lost.pairs)
        free(self.skips.pairs)
        free_tails(&self.tails)

    cpdef tuple parts(self):
        return self.static, _state(self) if self.changed else None

    @property
    def nbytes(self):
        return self.estimated_bytes()

    cdef uint64_t estimated_bytes(self) noexcept nogil:
        return (
            8 * (self.gone.room + self.cut.room + self.touched.room)
            + 16 * (self.lost.room + self.skips.room)
            + tails_bytes(&self.tails)
        )

    cdef int fill(
        self, Reader reader, uint32_t v, int side, Cursor* cursor, Ids* out, uint64_t most
    ) except -1 nogil:
        """Put v's next neighbours in `out`, which stays empty at the end.

        It may give more than `most`, but only a bounded number.
        """
        out.size = 0
        if cursor.stage == IN_STORE:
            if v < self.hubs:
                if not _fill_from_hub(self, reader, v, side, cursor, out, most):
                    return 0
            elif v < self.base:
                _fill_from_piece(self, reader, v, side, out)
            cursor[0] = Cursor(IN_EDITS, 0)
        cdef const Tail* tail = tail_of(&self.tails, v, side)
        cursor.at = max(cursor.at, tail_start(tail))
        while cursor.at < tail_stop(tail) and out.size < most:
            if entries(tail)[cursor.at].link != NOBODY:
                push(out, entries(tail)[cursor.at].target)
            cursor.at += 1
        if cursor.at >= tail_stop(tail):
            cursor.stage = DONE
        return 0

    cdef int row(self, Reader reader, uint32_t v, int side, Ids* out) except -1 nogil:
        cdef Cursor cursor = Cursor(IN_STORE, 0)
        return self.fill(reader, v, side, &cursor, out, <uint64_t>-1)

    cdef int any_row(
        self, Reader reader, uint32_t v, int side, uint32_t below, Ids* out
    ) except -1 nogil:
        """The neighbours below a bound: the stored ones ascending, and then the added."""
        cdef uint64_t count = 0, kept = 0, j
        cdef uint32_t w
        if v < self.base:
            count = reader.degree(v, side) if v < self.hubs else reader.row(v, side)
        if count > self.size:
            damaged("a row is longer than the graph")
        reserve(out, count)
        if v < self.hubs:
            reader.hub_row(v, side, 0, count, out.items)
        elif count:
            memcpy(out.items, reader.ids, 4 * count)
        out.size = count
        while out.size and out.items[out.size - 1] >= below:
            out.size -= 1
        if not self.changed:
            return 0
        for j in range(out.size):
            out.items[kept] = w = out.items[j]
            kept += not _hidden(self, reader, v, w, side)
        out.size = kept
        cdef const Tail* tail = tail_of(&self.tails, v, side)
        for j in range(tail_start(tail), tail_stop(tail)):
            if entries(tail)[j].target < below and entries(tail)[j].link != NOBODY:
                push(out, entries(tail)[j].target)
        return 0

    cdef bint has_added(self, uint32_t v, int side) noexcept nogil:
        """Whether v's row has neighbours that the store lacks, or has in another place."""
        return tail_of(&self.tails, v, side) != NULL

    cdef int64_t last(self, Reader reader, uint32_t v, int side) except -1 nogil:
        """The last neighbour in a row that is not empty."""
        cdef uint32_t row[MOST_DEGREE]
        cdef Ids one  # on `row`, which is ample for one neighbour
        cdef const Tail* tail = tail_of(&self.tails, v, side)
        cdef uint64_t key = FROM_THE_END | _row(v, side), left
        if tail_stop(tail):
            return entries(tail)[tail.used - 1].target
        if v < self.hubs:
            left = lookup(&self.skips, key, reader.degree(v, side))
            while left:
                one, left = Ids(&row[0], 0, MOST_DEGREE), left - 1
                self.static.hub_row(reader, v, side, left, 1, &one)
                if not _hidden(self, reader, v, row[0], side):
                    return row[0]
                if reader.degree(v, side) > SHORT_ROW:
                    assign(&self.skips, key, left)
        elif v < self.base:
            for left in range(self.static.row(reader, v, side, row), 0, -1):
                if not _hidden(self, reader, v, row[left - 1], side):
                    return row[left - 1]
        return damaged("a row is shorter than its degree")

    cdef int64_t degree(self, Reader reader, uint32_t v, int side) except -1 nogil:
        """The length of v's row."""
        if not self.changed:
            return reader.degree(v, side)
        cdef uint32_t row[MOST_DEGREE]
        cdef int64_t count = tail_length(tail_of(&self.tails, v, side))
        cdef int j, stored
        if v < self.hubs:
            count += reader.degree(v, side) - lookup(&self.lost, _row(v, side), 0)
            return max(count, 0)
        if v >= self.base:
            return count
        if self.alive == self.size and not marked(&self.touched, _row(v, side)):
            return count + reader.degree(v, side)
        stored = reader.row(v, side)
        for j in range(stored):
            row[j] = reader.ids[j]
        for j in range(stored):
            count += not _hidden(self, reader, v, row[j], side)
        return count

    cdef int adjacent(
        self, Reader reader, uint32_t v, uint32_t w, int side
    ) except -1 nogil:
        """Whether w is in v's row. Both are alive."""
        if self.changed:
            return self.link(reader, v, w, side) >= 0
        return reader.adjacent(w, v) if side == IN else reader.adjacent(v, w)

    cdef int64_t link(
        self, Reader reader, uint32_t v, uint32_t w, int side
    ) except -2 nogil:
        """The link by which w is in v's row, or -1. Both are alive."""
        cdef const Entry* entry
        cdef int64_t link
        if self.changed:
            entry = _find(self, v, w, side)
            if entry:
                return entry.link
            if v >= self.base or w >= self.base:
                return -1
        link = _stored_link(reader, v, w, side)
        return -1 if link >= 0 and marked(&self.cut, _end(self, link, v, w, side)) else link

    cdef int64_t known_link(
        self, Reader reader, uint32_t v, uint32_t w, int side
    ) except -1 nogil:
        """The same for a w that was just found in v's row."""
        cdef const Entry* entry = _find(self, v, w, side) if self.changed else NULL
        if entry:
            return entry.link
        if max(v, w) >= self.base:
            damaged("a row and its links disagree")
        return reader.known_link(w, v) if side == IN else reader.known_link(v, w)

    cdef uint32_t add_vertex(self) noexcept:
        self.changed, self.size, self.alive = True, self.size + 1, self.alive + 1
        return self.size - 1

    cdef int reserve_removal(self, uint32_t v) except -1:
        if v >> 6 >= self.gone.room:
            widen(&self.gone, max(self.base, v + 1, 96 * self.gone.room))
        return 0

    cdef int remove_vertex(self, uint32_t v) except -1:
        """Remove v, which the other rows have dropped."""
        cdef int side
        for side in range(1 + self.directed):
            drop_tail(&self.tails, v, side)
        mark(&self.gone, v)
        self.alive -= 1
        return 0

    cdef int reserve_link(self, uint32_t u, uint32_t v) except -1:
        check_link(self.next_link)
        reserve_entries(&self.tails, u, OUT, 1)
        return reserve_entries(&self.tails, v, self.directed, 1)

    cdef int add_link(self, uint32_t u, uint32_t v) except -1:
        """Join two vertices that are not joined, by `next_link`."""
        if self.directed or u != v:
            add_entry(&self.tails, v, self.directed, Entry(u, self.next_link))
        return self.append(u, v, OUT, self.next_link)

    cdef void clear_added_links(self) noexcept:
        """In a graph whose store has no links."""
        free_tails(&self.tails)
        self.tails = Tails(self.base, self.directed, IntMap(NULL, 0, 0, 0), NULL, 0, 0)
        self.links = self.next_link = 0

    cdef int reserve_cut(self, uint32_t v, uint32_t w, int side) except -1:
        """But for a hub's place in `lost`."""
        if _find(self, v, w, side) == NULL:
            widen(&self.cut, 2 * self.static.topology.links)
            widen(&self.touched, _row(self.base, OUT))
        return 0

    cdef int drop(self, uint32_t v, uint32_t w, int side, uint32_t link) except -1:
        """Take w out of v's row. The link is NOBODY if w is about to be removed."""
        if remove_entry(&self.tails, v, side, w):
            return 0
        if v < self.hubs:
            assign(&self.lost, _row(v, side), lookup(&self.lost, _row(v, side), 0) + 1)
        if link != NOBODY:
            mark(&self.cut, _end(self, link, v, w, side))
            mark(&self.touched, _row(v, side))
        return 0

    cdef int append(self, uint32_t v, uint32_t w, int side, uint32_t link) except -1:
        """Add one end of a link, which is counted if it is `next_link`."""
        add_entry(&self.tails, v, side, Entry(w, link))
        self.changed = True
        self.links += link == self.next_link
        self.next_link += link == self.next_link
        return 0


cdef inline uint64_t _row(uint32_t v, int side) noexcept nogil:
    return 2 * <uint64_t>v + side


cdef inline uint64_t _end(
    Edits edits, uint64_t link, uint32_t v, uint32_t w, int side
) noexcept nogil:
    """The mark of a stored link's end in v's row."""
    return 2 * link + (side if edits.directed else <int>(v > w))


cdef inline int64_t _stored_link(
    Reader reader, uint32_t v, uint32_t w, int side
) except -2 nogil:
    return reader.link(w, v) if side == IN else reader.link(v, w)


cdef inline int _hidden(
    Edits edits, Reader reader, uint32_t v, uint32_t w, int side
) except -1 nogil:
    """Whether w has been removed from v's stored row."""
    if marked(&edits.gone, w):
        return True
    return marked(&edits.touched, _row(v, side)) and marked(
        &edits.cut, _end(edits, _stored_link(reader, v, w, side), v, w, side)
    )


cdef inline int _fill_from_piece(
    Edits edits, Reader reader, uint32_t v, int side, Ids* out
) except -1 nogil:
    edits.static.warm(reader, v, side)
    reserve(out, reader.row(v, side))
    cdef int count = edits.static.row(reader, v, side, out.items), j
    if not edits.changed:
        out.size = count
        return 0
    for j in range(count):
        out.items[out.size] = out.items[j]
        out.size += not _hidden(edits, reader, v, out.items[j], side)
    return 0


cdef int _fill_from_hub(
    Edits edits, Reader reader, uint32_t v, int side, Cursor* cursor, Ids* out,
    uint64_t most,
) except -1 nogil:
    """Also says whether the stored row is exhausted."""
    cdef uint64_t degree = reader.degree(v, side), count, first, j
    cdef uint64_t skip = lookup(&edits.skips, _row(v, side), 0)
    cdef bint leading = cursor.at <= skip and degree > SHORT_ROW
    cursor.at = max(cursor.at, skip)
    while cursor.at < degree and out.size < most:
        count = degree - cursor.at if degree <= SHORT_ROW else min(degree - cursor.at, most)
        first = out.size
        edits.static.hub_row(reader, v, side, cursor.at, count, out)
        if edits.changed:
            out.size = first
            for j in range(count):
                out.items[out.size] = out.items[first + j]
                out.size += not _hidden(edits, reader, v, out.items[out.size], side)
                if leading and not out.size:
                    # Or taking a hub's first neighbour away, again and again, is quadratic.
                    assign(&edits.skips, _row(v, side), cursor.at + j + 1)
        cursor.at += count
    return cursor.at >= degree


cdef inline const Entry* _find(Edits edits, uint32_t v, uint32_t w, int side) noexcept nogil:
    return find_entry(tail_of(&edits.tails, v, side), w)


cdef inline int check_link(uint64_t link) except -1:
    if link >= LINK_LIMIT:
        raise ValueError(f"a succinct graph holds at most {MOST_LINKS:,} edges")
    return 0


cdef tuple _state(Edits edits):
    """The counts, the marks, the hubs' losses, and (row, target, link) for each entry."""
    cdef Ids listed = Ids(NULL, 0, 0)
    cdef const Tail* tail
    cdef uint32_t v, j
    cdef int side
    try:
        for v, side in tailed_rows(&edits.tails):
            tail = tail_of(&edits.tails, v, side)
            for j in range(tail_start(tail), tail_stop(tail)):
                if entries(tail)[j].link != NOBODY:
                    push(&listed, _row(v, side))
                    push(&listed, entries(tail)[j].target)
                    push(&listed, entries(tail)[j].link)
        added = ids_array(&listed)
    finally:
        free(listed.items)
    return (
        edits.size,
        edits.links,
        edits.next_link,
        marks_array(&edits.gone),
        marks_array(&edits.cut),
        marks_array(&edits.touched),
        pairs_array(&edits.lost).ravel(),
        added,
    )


cdef int _restore(Edits edits, tuple state) except -1:
    edits.size, edits.links, edits.next_link, gone, cut, touched, lost, listed = state
    load_marks(&edits.gone, gone)
    load_marks(&edits.cut, cut)
    load_marks(&edits.touched, touched)
    dead = np.flatnonzero(np.unpackbits(gone.view(np.uint8), bitorder="little"))
    if not (
        edits.base <= edits.size <= VERTEX_LIMIT
        and edits.links <= edits.next_link <= LINK_LIMIT
        and edits.static.topology.links <= edits.next_link
        and dead.max(initial=-1) < edits.size
    ):
        damaged("the counts of the edits contradict each other")
    edits.changed, edits.alive = True, edits.size - len(dead)
    cdef const uint64_t* losses = <const uint64_t*>address(lost, "u8")
    cdef const uint32_t* entry = <const uint32_t*>address(listed, "u4")
    cdef uint64_t j
    cdef uint32_t v, w
    cdef int side
    for j in range(<uint64_t>len(lost) // 2):
        assign(&edits.lost, <uint32_t>losses[2 * j], <uint32_t>losses[2 * j + 1])
    for j in range(<uint64_t>len(listed) // 3):
        v, side, w = entry[3 * j] >> 1, entry[3 * j] & 1, entry[3 * j + 1]
        if (
            max(v, w) >= edits.size
            or side > edits.directed
            or entry[3 * j + 2] >= edits.next_link
            or marked(&edits.gone, v)
            or marked(&edits.gone, w)
            or _find(edits, v, w, side) != NULL
        ):
            damaged("an added edge is impossible")
        add_entry(&edits.tails, v, side, Entry(w, entry[3 * j + 2]))
    return 0
