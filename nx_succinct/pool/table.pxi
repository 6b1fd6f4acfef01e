"""The table of one owner's frames: an array by key if that is no larger, or else hashed.

Behind the frames lies the list of the keys that were soiled since the last flush. If that
overflows, a flush looks at all frames, which so many writes have paid for.

An owner with an `extent` gives its table back when that is empty, as it may be one of very many.
"""

from libc.stdlib cimport calloc, free

from nx_succinct.bits.compiled cimport bit_length

cdef enum:
    LEAST_ROOM = 8
    STEADY_ROOM = 64  # a table of this size does not shrink until it is empty
    FRAMES_PER_LISTED = 8
    EARLY_SHARE = 8
    SMALL_EXTENT = 1 << 15


cdef inline uint64_t _most_listed(uint64_t room) noexcept:
    return room // FRAMES_PER_LISTED + 1 if room else 0


cdef inline uint32_t* _soiled(Frames frames) noexcept:
    return <uint32_t*>(frames.array + frames.room)


cdef inline uint64_t _table_bytes(uint64_t room) noexcept:
    return room * sizeof(Frame) + _most_listed(room) * sizeof(uint32_t)


cdef inline bint _has_room(Frames frames, uint64_t more, uint64_t bound) noexcept:
    if frames.shift == 0:
        return bound <= frames.room
    return 4 * (frames.size + more) <= 3 * frames.room


cdef inline Frame* _place(Frames frames, uint32_t key) noexcept:
    """Where a key is or would go, in a table that has room."""
    cdef uint64_t at = key if frames.shift == 0 else scramble(key) >> frames.shift
    while frames.array[at].entry and frames.array[at].key != key:
        at = (at + 1) & (frames.room - 1)
    return frames.array + at


cdef bint _rehash(Frames frames, uint64_t size) noexcept:
    """Move to a table for so many keys below `bound`, if there is memory for it.

    An array has room for more, but hardly beyond the owner's `extent`.
    """
    cdef unsigned width = bit_length(size * 4 // 3 | (LEAST_ROOM - 1))
    cdef uint64_t extent = max(<uint64_t>frames.extent, frames.bound)
    cdef uint64_t room = min(3 * frames.bound // 2, 17 * extent // 16)
    if EARLY_SHARE * size >= extent and extent <= SMALL_EXTENT:  # it is likely to get them all
        room, width = 17 * extent // 16, bit_length(extent)
    cdef bint direct = room <= 2ULL << width
    room = room + LEAST_ROOM if direct else 1ULL << width
    cdef Frame* table = <Frame*>calloc(_table_bytes(room), 1)
    cdef Frame* old = frames.array
    cdef uint64_t old_room = frames.room, at
    if table == NULL:
        return False
    frames.array, frames.room, frames.shift = table, room, 0 if direct else 64 - width
    if frames.listed:
        frames.listed = _most_listed(room) + 1
    for at in range(old_room):
        if old[at].entry:
            _place(frames, old[at].key)[0] = old[at]
    free(old)
    return True


cdef inline void _delete(Frames frames, Frame* frame) noexcept:
    cdef uint64_t hole = frame - frames.array, at = hole, mask = frames.room - 1, home
    # Pull later keys back over the hole, so that no search stops short of them.
    while frames.shift:
        at = (at + 1) & mask
        if frames.array[at].entry == NULL:
            break
        home = scramble(frames.array[at].key) >> frames.shift
        if (at - home) & mask >= (at - hole) & mask:
            frames.array[hole], hole = frames.array[at], at
    frames.array[hole].entry = NULL
    frames.size -= 1
    if frames.size == 0 and frames.extent:
        free(frames.array)
        _forget_table(frames)
    elif frames.room > STEADY_ROOM and 16ULL * frames.size < frames.room:
        _rehash(frames, 2ULL * frames.size)


cdef inline void _forget_table(Frames frames) noexcept:
    frames.array = NULL
    frames.size = frames.room = frames.bound = frames.shift = frames.listed = 0
