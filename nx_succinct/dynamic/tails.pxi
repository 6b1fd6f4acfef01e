"""A row's *tail*: the neighbours that were added to it, in order, in one block of memory.

A short tail is searched by a scan. A long one has an index behind its entries, and removing
from it leaves a gap. Removing never moves a block, so room that was reserved stays.
"""

from libc.stdlib cimport free, malloc
from libc.string cimport memmove, memset

from nx_succinct.bits.compiled cimport (
    assign,
    discard,
    lookup,
    pairs_array,
    place_of,
    resized,
    scramble,
)
from nx_succinct.store.lists cimport NOBODY

cdef enum:
    SHORT_TAIL = 64
    ALLOCATOR_BYTES = 8  # for each block


# A hash table of ``2 * room`` places follows, each an entry's index plus one, or zero.
cdef struct Index:
    uint32_t length
    uint32_t first  # the entries before are gaps


cdef inline Entry* entries(const Tail* tail) noexcept nogil:
    return <Entry*>(tail + 1)


cdef inline Index* _index(const Tail* tail) noexcept nogil:
    return <Index*>(entries(tail) + tail.room) if tail.room > SHORT_TAIL else NULL


cdef inline uint64_t _block_bytes(uint64_t room) noexcept nogil:
    cdef uint64_t index = sizeof(Index) + 8 * room if room > SHORT_TAIL else 0
    return sizeof(Tail) + sizeof(Entry) * room + index


cdef inline uint32_t tail_length(const Tail* tail) noexcept nogil:
    return 0 if tail == NULL else tail.used if _index(tail) == NULL else _index(tail).length


cdef inline uint32_t tail_start(const Tail* tail) noexcept nogil:
    return 0 if tail == NULL or _index(tail) == NULL else _index(tail).first


cdef inline uint32_t tail_stop(const Tail* tail) noexcept nogil:
    """The entry before is no gap."""
    return 0 if tail == NULL else tail.used


cdef uint32_t* _place(const Tail* tail, uint32_t w, uint32_t wanted) noexcept nogil:
    """The index's place for w: of the entry number `wanted`, or any that is no gap; or empty."""
    cdef uint32_t* places = <uint32_t*>(_index(tail) + 1)
    cdef uint64_t room = 2 * <uint64_t>tail.room, at = (scramble(w) >> 33) * room >> 31
    cdef const Entry* entry
    while places[at]:
        entry = entries(tail) + places[at] - 1
        if places[at] - 1 == wanted or (
            wanted == NOBODY and entry.target == w and entry.link != NOBODY
        ):
            break
        at = at + 1 if at + 1 < room else 0
    return places + at


cdef inline Entry* find_entry(const Tail* tail, uint32_t w) noexcept nogil:
    cdef uint32_t j
    if tail == NULL:
        return NULL
    if _index(tail):
        j = _place(tail, w, NOBODY)[0]
        return entries(tail) + j - 1 if j else NULL
    for j in range(tail.used):
        if entries(tail)[j].target == w:
            return entries(tail) + j
    return NULL


cdef inline void _push_entry(Tail* tail, Entry entry) noexcept nogil:
    if _index(tail):
        _place(tail, entry.target, NOBODY)[0] = tail.used + 1
        _index(tail).length += 1
    entries(tail)[tail.used] = entry
    tail.used += 1


cdef inline uint64_t _added_row(const Tails* tails, uint32_t v, int side) noexcept nogil:
    return (<uint64_t>(v - tails.base) << tails.directed) + side


cdef inline Tail* tail_of(const Tails* tails, uint32_t v, int side) noexcept nogil:
    if v < tails.base:
        return <Tail*><size_t>lookup(&tails.of_stored, _row(v, side), 0)
    cdef uint64_t row = _added_row(tails, v, side)
    return tails.of_added[row] if row < tails.room else NULL


cdef bint _move_tail(Tails* tails, uint32_t v, int side, uint64_t room) noexcept:
    """Give a row that has a place a new block, without the gaps; or none. Say if that could be."""
    cdef Tail* old = tail_of(tails, v, side)
    cdef Tail* new = NULL
    cdef uint32_t j
    if room:
        if (new := <Tail*>malloc(_block_bytes(room))) == NULL:
            return False
        new[0] = Tail(room, 0)
        if _index(new):
            memset(_index(new), 0, sizeof(Index) + 8 * room)
        for j in range(tail_start(old), tail_stop(old)):
            if entries(old)[j].link != NOBODY:
                _push_entry(new, entries(old)[j])
        tails.block_bytes += _block_bytes(room) + ALLOCATOR_BYTES
    if v >= tails.base:
        tails.of_added[_added_row(tails, v, side)] = new
    elif room:
        place_of(&tails.of_stored, _row(v, side)).value = <size_t>new
    else:
        discard(&tails.of_stored, _row(v, side))
    if old:
        tails.block_bytes -= _block_bytes(old.room) + ALLOCATOR_BYTES
    free(old)
    return True


cdef int _make_place(Tails* tails, uint32_t v, int side) except -1:
    if v < tails.base:
        return assign(&tails.of_stored, _row(v, side), 0)
    cdef uint64_t room = _added_row(tails, v, side)
    if room >= tails.room:
        room += room // 8 + 12
        tails.of_added = <Tail**>resized(tails.of_added, room * sizeof(Tail*))
        memset(tails.of_added + tails.room, 0, (room - tails.room) * sizeof(Tail*))
        tails.room = room
    return 0


cdef inline uint64_t _room_for(uint64_t length) noexcept nogil:
    """Some to spare, and even, since that is how the allocator rounds."""
    return min(length + length // 4 + 2, 1ULL << 31) & ~1ULL


cdef inline int reserve_entries(Tails* tails, uint32_t v, int side, uint64_t more) except -1:
    """After this, `add_entry` cannot fail for so many."""
    cdef Tail* tail = tail_of(tails, v, side)
    if tail == NULL:
        _make_place(tails, v, side)
    elif tail.used + more <= tail.room:
        return 0
    if not _move_tail(tails, v, side, _room_for(tail_length(tail) + more - 1)):
        raise MemoryError()
    return 0


cdef inline int add_entry(Tails* tails, uint32_t v, int side, Entry entry) except -1:
    reserve_entries(tails, v, side, 1)
    _push_entry(tail_of(tails, v, side), entry)
    return 0


cdef bint remove_entry(Tails* tails, uint32_t v, int side, uint32_t w) noexcept:
    """Say whether w was in the tail."""
    cdef Tail* tail = tail_of(tails, v, side)
    cdef Entry* entry = find_entry(tail, w)
    if entry == NULL:
        return False
    cdef Index* index = _index(tail)
    if index == NULL:
        tail.used -= 1
        memmove(entry, entry + 1, (entries(tail) + tail.used - entry) * sizeof(Entry))
        return True
    entry.link, index.length = NOBODY, index.length - 1
    # No search has passed the place of the newest entry, so that can just be emptied.
    while tail.used and entries(tail)[tail.used - 1].link == NOBODY:
        tail.used -= 1
        _place(tail, entries(tail)[tail.used].target, tail.used)[0] = 0
    index.first = min(index.first, tail.used)
    while index.first < tail.used and entries(tail)[index.first].link == NOBODY:
        index.first += 1
    return True


cdef inline void trim_tail(Tails* tails, uint32_t v, int side) noexcept:
    """Give back the room of a tail that has shrunk much, if there is memory for that."""
    cdef Tail* tail = tail_of(tails, v, side)
    cdef uint64_t length = tail_length(tail)
    if tail and (not length or (_index(tail) and 4 * length < tail.room)):
        _move_tail(tails, v, side, _room_for(length) if length else 0)


cdef inline void drop_tail(Tails* tails, uint32_t v, int side) noexcept:
    if tail_of(tails, v, side):
        _move_tail(tails, v, side, 0)


cdef list tailed_rows(const Tails* tails):
    """The (vertex, side) of each row with a tail, in order."""
    cdef uint64_t row
    rows = [divmod(key, 2) for key in pairs_array(&tails.of_stored)[:, 0].tolist()]
    for row in range(tails.room):
        if tails.of_added[row]:
            rows.append((tails.base + (row >> tails.directed), row & <uint64_t>tails.directed))
    return rows


cdef inline uint64_t tails_bytes(const Tails* tails) noexcept nogil:
    return tails.block_bytes + 16 * tails.of_stored.room + sizeof(Tail*) * tails.room


cdef void free_tails(Tails* tails) noexcept nogil:
    cdef uint64_t at
    for at in range(tails.of_stored.room):
        if tails.of_stored.pairs[at].key:
            free(<void*><size_t>tails.of_stored.pairs[at].value)
    for at in range(tails.room):
        free(tails.of_added[at])
    free(tails.of_stored.pairs)
    free(tails.of_added)
