"""Passes over a list of edges: number their ends, and group them by source."""

cimport cython
from libc.stdint cimport int64_t
from libc.stdlib cimport free
from libc.string cimport memcpy

from nx_succinct.bits.compiled cimport Ids, ids_array, prefetch, push, scramble

import numpy as np

from nx_succinct.scratch.passes import steps
from nx_succinct.scratch.windows import IN_MEMORY, lookup_table, window_bytes

cdef enum:
    BATCH = 256  # edges, whose places in memory are all asked for before the first is used
    AHEAD = 16
    HASHED_A_STEP = 1 << 17  # edges


@cython.final
cdef class Rows:
    """The edges' targets by source, for one window of vertices `first`..`stop` after another.

    The row of vertex ``first + i`` ends at ``item[cursor[i]]``. If the edges are `symmetric`,
    each is in the row of its target too.
    """

    cdef object arrays, sizes, cursors, items
    cdef const uint32_t* source
    cdef const uint32_t* target
    cdef uint32_t* cursor
    cdef uint32_t* item
    cdef uint64_t edges, entries
    cdef uint32_t count, first, stop
    cdef bint symmetric

    def __cinit__(self, uint32_t count, sources, targets, bint symmetric):
        self.arrays, self.source, self.target = (sources, targets), ids_of(sources), ids_of(targets)
        self.count, self.edges, self.symmetric = count, len(sources), symmetric
        sizes = lookup_table(count, np.uint32)
        cdef uint32_t* size = ids_of(sizes)
        cdef uint64_t e, low, high
        cdef bint mirrored
        for low, high in steps(self.edges):
            with nogil:
                for e in range(low, high):
                    mirrored = symmetric & (self.source[e] != self.target[e])
                    size[self.source[e]] += 1
                    if mirrored:
                        size[self.target[e]] += 1
                    self.entries += 1 + mirrored
        self.sizes = sizes if window_bytes() == IN_MEMORY else sizes.copy()

    cdef bint next_window(self, uint32_t* room) except -1:
        """Fill it, if there is one. Without scratch files, its entries go to any `room` given."""
        cdef const uint32_t* size = ids_of(self.sizes)
        cdef uint64_t most = min(window_bytes() // 4, 1ULL << 31), entries = 0
        self.first, self.cursors, self.items = self.stop, None, None
        while self.stop < self.count and (
            self.stop == self.first or entries + size[self.stop] + (self.stop - self.first) < most
        ):
            entries += size[self.stop]
            self.stop += 1
        if self.stop == self.first:
            return False
        self.cursors = lookup_table(self.stop - self.first, np.uint32)
        self.cursor, self.item = ids_of(self.cursors), room
        if room == NULL or window_bytes() != IN_MEMORY:
            self.items = lookup_table(entries, np.uint32)
            self.item = ids_of(self.items)
        self.sweep(NULL)
        return True

    cdef int sweep(self, uint32_t* out) except -1:
        """Write the window's entries; or else copy each to `out`, at the number of its edge."""
        cdef const uint32_t* size = ids_of(self.sizes)
        cdef uint64_t low, high
        cdef uint32_t v, begin = 0
        for v in range(self.first, self.stop):
            self.cursor[v - self.first], begin = begin, begin + size[v]
        for low, high in steps(self.edges):
            with nogil:
                while low < high:
                    self.move(low, min(low + BATCH, high), out)
                    low += BATCH
        return 0

    cdef void move(self, uint64_t low, uint64_t high, uint32_t* out) noexcept nogil:
        cdef uint32_t rows[2 * BATCH + 1]
        cdef uint32_t values[2 * BATCH + 1]
        cdef uint32_t count = 0, first = self.first, width = self.stop - first, u, v, j, place
        cdef uint64_t e
        for e in range(low, high):
            u, v = self.source[e], self.target[e]
            rows[count], values[count] = u - first, v if out == NULL else <uint32_t>e
            count += u - first < width
            rows[count], values[count] = v - first, u
            count += (v - first < width) & (u != v) & self.symmetric
        for j in range(count):
            prefetch(self.cursor + rows[j])
        for j in range(count):
            place = self.cursor[rows[j]]
            self.cursor[rows[j]], rows[j] = place + 1, place
            prefetch(self.item + place)
        for j in range(count):
            if out == NULL:
                self.item[rows[j]] = values[j]
            else:
                out[values[j]] = self.item[rows[j]]


def from_pairs(uint32_t count, sources, targets, bint symmetric):
    """The lists that adding the edges in order would give. Repeats are dropped."""
    cdef Rows rows = Rows(count, sources, targets, symmetric)
    cdef Lists lists = empty_lists(count, rows.entries)
    cdef uint64_t filled = 0, low, high
    cdef uint32_t i
    while rows.next_window(lists.target + filled):
        with nogil:
            for i in range(rows.stop - rows.first):
                lists.start[rows.first + i + 1] = filled + rows.cursor[i]
        if rows.items is not None:
            for low, high in steps(len(rows.items)):
                memcpy(lists.target + filled + low, rows.item + low, 4 * (high - low))
        filled = lists.start[rows.stop]
    del rows
    return without_repeats(lists)


def number_pairs(uint32_t count, sources, targets, bint parallel):
    """Number edges by source, then by target, then in the order given.

    Unless edges may be `parallel`, only the last of equal ones gets a number, and the
    others get -1. Also returns, for each parallel edge, the number of its pair.
    """
    cdef Rows rows = Rows(count, sources, targets, False)
    numbers = np.empty(rows.edges, np.uint32)
    sorted_row = np.empty(rows.sizes.max(initial=0), np.uint64)
    cdef uint64_t* keys = <uint64_t*>address(sorted_row, "u8")
    cdef uint32_t number = 0, pair = 0, begin, size, i, j, low, high
    cdef Ids extra = Ids(NULL, 0, 0)
    cdef bint last
    try:
        while rows.next_window(NULL):
            begin = 0
            for low, high in steps(rows.stop - rows.first):
                with nogil:  # put each entry's number in its place
                    for i in range(low, high):
                        size = rows.cursor[i] - begin
                        for j in range(size):
                            keys[j] = <uint64_t>rows.item[begin + j] << 32 | (begin + j)
                        sort_keys(keys, size)
                        for j in range(size):
                            last = j + 1 == size or keys[j + 1] >> 32 != keys[j] >> 32
                            rows.item[<uint32_t>keys[j]] = number if last or parallel else NOBODY
                            number += last or parallel
                            if parallel and not last:
                                push(&extra, pair)
                            pair += last
                        begin += size
            rows.sweep(ids_of(numbers))
        pairs = ids_array(&extra).astype(np.int64)
    finally:
        free(extra.items)
    if rows.edges >> 31:
        return np.where(numbers == NOBODY, -1, numbers.astype(np.int64)), pairs
    return numbers.view(np.int32), pairs


def first_appearance(uint32_t count, sources, targets):
    """Renumber the ends, in place, as they first appear. Returns the old numbers."""
    places, order = lookup_table(count, np.uint32), np.empty(count, np.uint32)
    cdef uint32_t* place = ids_of(places)  # plus one
    cdef uint32_t* old = ids_of(order)
    cdef uint32_t* ends[2]
    cdef uint32_t* end
    cdef uint64_t j, first, stop, seen = 0
    ends[0], ends[1] = ids_of(sources), ids_of(targets)
    for first, stop in steps(2 * len(sources)):
        with nogil:
            for j in range(first, stop):
                end = ends[j & 1] + (j >> 1)
                if j + 2 * AHEAD < stop:
                    prefetch(place + end[AHEAD])
                if not place[end[0]]:
                    old[seen], seen = end[0], seen + 1
                    place[end[0]] = seen
                end[0] = place[end[0]] - 1
    return order[:seen]


def number_integers(pairs, uint64_t most):
    """The same for an array of pairs of any integers: those, as int64, and the ends.

    It gives up, with only the integers, once there are more than `most`.
    """
    sources, targets = np.empty(len(pairs), np.uint32), np.empty(len(pairs), np.uint32)
    cdef uint32_t* ends[2]
    cdef Numbering numbering = Numbering()
    cdef const int64_t* end
    cdef uint64_t j, first, stop, count
    ends[0], ends[1] = ids_of(sources), ids_of(targets)
    for first, stop in steps(len(pairs), HASHED_A_STEP):
        flat, count = pairs[first:stop].astype(np.int64, "C").ravel(), 2 * (stop - first)
        end = <const int64_t*>address(flat, "i8")
        numbering.reserve(count)
        with nogil:
            for j in range(count):
                if j + 2 * AHEAD < count:
                    prefetch(numbering.home(end[j + 2 * AHEAD]))
                    prefetch(numbering.name + numbering.home(end[j + AHEAD])[0])
                ends[j & 1][first + (j >> 1)] = numbering.number(end[j])
        if numbering.count > most:
            return numbering.names[1:numbering.count + 1], None
    return numbering.names[1:numbering.count + 1], (sources, targets)


@cython.final
cdef class Numbering:
    """A hash table whose slots have places among the `names`, from 1."""

    cdef object slots, names
    cdef uint32_t* slot
    cdef int64_t* name
    cdef uint64_t count, room

    cdef int reserve(self, uint64_t more) except -1:
        cdef uint64_t count = self.count, i
        if self.slots is not None and 4 * (count + more) <= 3 * self.room:
            return 0
        self.slots, self.room = None, min(9 * (count + more) // 4 + 1, <uint64_t>NOBODY)
        names, self.names = self.names, np.empty(self.room + 1, np.int64)
        if count:
            self.names[:count + 1] = names[:count + 1]
        self.slots = lookup_table(self.room, np.uint32)
        self.slot, self.name = ids_of(self.slots), <int64_t*>address(self.names, "i8")
        self.count = 0
        with nogil:
            for i in range(1, count + 1):
                prefetch(self.home(self.name[min(i + AHEAD, count)]))
                self.number(self.name[i])
        return 0

    cdef inline uint32_t* home(self, int64_t name) noexcept nogil:
        return self.slot + ((scramble(scramble(name)) >> 32) * self.room >> 32)

    cdef inline uint32_t number(self, int64_t name) noexcept nogil:
        cdef uint32_t* slot = self.home(name)
        while slot[0] and self.name[slot[0]] != name:
            slot = slot + 1 if slot + 1 < self.slot + self.room else self.slot
        if not slot[0]:
            self.count += 1
            slot[0], self.name[self.count] = self.count, name
        return slot[0] - 1
