"""An embedding's rotations: the stored ones, and the half-edges whose cw or ccw changed.

Every vertex and half-edge given here must exist.
"""

cimport cython
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport (
    address,
    assign,
    damaged,
    discard,
    load_marks,
    lookup,
    mark,
    marked,
    marks_array,
    pairs_array,
    push,
    reserve,
)
from nx_succinct.store.compiled cimport MOST_DEGREE
from nx_succinct.store.lists cimport OUT

from nx_succinct.columns.compiled import deep_size

cdef enum:
    WORTH_LISTING = 64

cdef uint64_t UNCHANGED = <uint64_t>-1, UNLINKED = <uint64_t>-2


@cython.final
cdef class DynamicRotation:
    """`listed` has the places around the edited vertices of high degree that were asked."""

    def __cinit__(self, Edits edits not None, state):
        self.edits, self.stored, self.listed = edits, edits.static.rotation, {}
        if self.stored is None:
            raise TypeError("the graph is no embedding")
        if state is not None:
            pairs, edited = state
            address(pairs, "u8")
            load_marks(&self.edited, edited)
            for pair, around in pairs.reshape(-1, 2).tolist():
                if max(*divmod(pair, 2**32), *divmod(around, 2**32)) >= edits.size:
                    damaged("a rotation has a vertex that does not exist")
                mark(&self.edited, pair >> 32)
                assign(&self.changed, pair, around)

    def __dealloc__(self):
        free(self.changed.pairs)
        free(self.edited.words)

    cdef object state(self):
        """``source << 32 | target`` and ``cw << 32 | ccw`` for each change, and the marks."""
        if not self.edited.room:
            return None
        return pairs_array(&self.changed).ravel(), marks_array(&self.edited)

    cdef uint64_t estimated_bytes(self) noexcept:
        return 16 * self.changed.room + 8 * self.edited.room

    @property
    def edit_bytes(self):
        return self.estimated_bytes() + (deep_size(self.listed) if self.listed else 0)

    cdef CwCcw get(self, Reader reader, uint32_t v, uint32_t w) except *:
        cdef uint32_t row[MOST_DEGREE]
        cdef uint64_t found = lookup(&self.changed, <uint64_t>v << 32 | w, UNCHANGED)
        cdef int64_t j, count
        if found != UNCHANGED:
            return CwCcw(found >> 32, <uint32_t>found)
        if v < self.edits.hubs:
            j, count = self.stored.place(reader, v, w), reader.degree(v, OUT)
            if j >= 0 and count:
                return CwCcw(
                    self.stored.at(reader, v, (j + 1) % count),
                    self.stored.at(reader, v, (j + count - 1) % count),
                )
        elif v < self.edits.base:
            count = self.stored.row(reader, v, row)
            for j in range(count):
                if row[j] == w:
                    return CwCcw(row[j + 1 if j + 1 < count else 0], row[(j or count) - 1])
        damaged("a half-edge is in no rotation")

    cdef int prepare(self, uint32_t v) except -1:
        """For a change of v's rotation. One that is marked as edited may still be as stored."""
        if self.listed:
            self.listed.pop(v, None)
        return mark(&self.edited, v)

    cdef int take(self, const IntMap* turns) except -1:
        """Of prepared vertices, into room that was made. A half-edge that is UNLINKED goes."""
        cdef uint64_t at
        for at in range(turns.room):
            if turns.pairs[at].key and turns.pairs[at].value != UNLINKED:
                assign(&self.changed, turns.pairs[at].key - 1, turns.pairs[at].value)
        for at in range(turns.room):  # last, since it may give room back
            if turns.pairs[at].key and turns.pairs[at].value == UNLINKED:
                discard(&self.changed, turns.pairs[at].key - 1)
        return 0

    cdef int around(self, Reader reader, uint32_t v, Ids* out) except -1:
        """List v's successors clockwise, from any one."""
        cdef int64_t count = self.edits.degree(reader, v, OUT), j
        out.size = 0
        if _stored(self, v) and v >= self.edits.hubs:
            reserve(out, reader.row(v, OUT))
            out.size = self.stored.row(reader, v, out.items)
        elif _stored(self, v):
            for j in range(count):
                push(out, self.stored.at(reader, v, j))
        elif count:
            push(out, self.edits.last(reader, v, OUT))
            for j in range(1, count):
                push(out, self.get(reader, v, out.items[j - 1]).cw)
        return 0

    cdef int64_t place(self, Reader reader, uint32_t v, uint32_t w) except -1:
        """Where `around` has w."""
        if v < self.edits.hubs and _stored(self, v):
            return max(self.stored.place(reader, v, w), 0)
        order, places = _listing(self, reader, v)
        return order.index(w) if places is None else places[w]

    cdef int64_t at(self, Reader reader, uint32_t v, uint64_t place) except -1:
        if v < self.edits.hubs and _stored(self, v):
            return self.stored.at(reader, v, place)
        return _listing(self, reader, v)[0][place]


cdef inline bint _stored(DynamicRotation rotation, uint32_t v) noexcept:
    return v < rotation.edits.base and not marked(&rotation.edited, v)


cdef tuple _listing(DynamicRotation rotation, Reader reader, uint32_t v):
    """The neighbours around v, and if that is remembered each one's place."""
    cdef Ids row = Ids(NULL, 0, 0)
    cdef list order
    if rotation.listed and v in rotation.listed:
        return rotation.listed[v]
    try:
        rotation.around(reader, v, &row)
        order = [row.items[j] for j in range(row.size)]
    finally:
        free(row.items)
    if _stored(rotation, v) or len(order) < WORTH_LISTING:
        return order, None
    rotation.listed[v] = order, dict(zip(order, range(len(order))))
    return rotation.listed[v]
