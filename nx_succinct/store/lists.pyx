"""Plain adjacency lists: the working form while a graph is being compressed."""

cimport cython
from libc.stdlib cimport free, qsort

from nx_succinct.bits.compiled cimport Ids, prefetch, push, scramble

import numpy as np

from nx_succinct.scratch.passes import steps
from nx_succinct.scratch.windows import lookup_table

__all__ = [
    "Lists",
    "breadth_first",
    "first_appearance",
    "first_unmirrored",
    "from_pairs",
    "number_integers",
    "number_pairs",
    "region",
    "renumber",
    "same_members",
    "union",
]

include "pairs.pxi"

cdef enum:
    SHORT_ROW = 12  # entries; to compare each with each beats waiting for a table


@cython.final
cdef class Lists:
    """Vertex v's list is ``targets[offsets[v]:offsets[v + 1]]``."""

    def __cinit__(self, offsets, targets):
        self.offsets, self.targets, self.count = offsets, targets, len(offsets) - 1
        self.start = <uint64_t*>address(offsets, "u8")
        self.target = ids_of(targets)

    def degrees(self):
        degrees = np.empty(self.count, np.uint32)
        return np.subtract(self.offsets[1:], self.offsets[:-1], degrees, casting="unsafe")

    def sources(self):
        """The vertex that each entry belongs to."""
        return np.repeat(np.arange(self.count, dtype=np.uint32), self.degrees())


cdef Lists empty_lists(uint32_t count, uint64_t entries):
    return Lists(np.zeros(count + 1, np.uint64), np.empty(entries, np.uint32))


cdef Lists trimmed(Lists lists):
    """Give back the room that the entries did not fill."""
    lists.targets.resize(lists.start[lists.count], refcheck=False)
    lists.target = ids_of(lists.targets)
    return lists


cdef int _compare(const void* a, const void* b) noexcept nogil:
    cdef uint64_t x = (<const uint64_t*>a)[0], y = (<const uint64_t*>b)[0]
    return (x > y) - (x < y)


cdef void sort_long(uint64_t* items, uint64_t count) noexcept nogil:
    """Quicksort without branches to guess. Where it splits badly, the library's takes over."""
    cdef uint64_t first = items[count // 4], last = items[count - count // 4], low = 0, i, key
    cdef uint64_t pivot = max(min(first, last), min(max(first, last), items[count // 2]))
    for i in range(count):
        key = items[i]
        items[i], items[low] = items[low], key
        low += key < pivot
    if 1024 * min(low, count - low) < count:
        qsort(items, count, sizeof(uint64_t), _compare)
    else:
        sort_keys(items, low)
        sort_keys(items + low, count - low)


cdef inline uint64_t copy_distinct(
    const uint32_t* row, uint64_t count, uint32_t* out, uint32_t* last, uint32_t turn
) noexcept nogil:
    """Copy a row without its repeats, perhaps onto itself. Returns how many are left.

    `last` has for each vertex the `turn` of the latest long row with it. No turn is 0.
    """
    cdef uint64_t kept = 0, j, k
    cdef uint32_t v
    cdef bint fresh
    for j in range(count):
        v = out[kept] = row[j]
        if count > SHORT_ROW:
            fresh, last[v] = last[v] != turn, turn
        else:
            fresh = True
            for k in range(kept):
                fresh &= out[k] != v
        kept += fresh
    return kept


cdef Lists without_repeats(Lists lists):
    last_rows = lookup_table(lists.count, np.uint32)
    cdef uint32_t* last = ids_of(last_rows)
    cdef uint64_t begin = 0, kept = 0, size
    cdef uint32_t u, first, stop
    for first, stop in steps(lists.count):
        with nogil:
            for u in range(first, stop):
                size = lists.start[u + 1] - begin
                kept += copy_distinct(lists.target + begin, size, lists.target + kept, last, u + 1)
                begin, lists.start[u + 1] = begin + size, kept
    return trimmed(lists)


def union(Lists first not None, Lists second not None):
    """Each vertex's two lists as one."""
    cdef Lists both = empty_lists(first.count, len(first.targets) + len(second.targets))
    cdef uint64_t e, filled = 0
    cdef uint32_t u, low, high
    for low, high in steps(first.count):
        with nogil:
            for u in range(low, high):
                for e in range(first.start[u], first.start[u + 1]):
                    both.target[filled] = first.target[e]
                    filled += 1
                for e in range(second.start[u], second.start[u + 1]):
                    both.target[filled] = second.target[e]
                    filled += 1
                both.start[u + 1] = filled
    return without_repeats(both)


def renumber(Lists lists not None, chosen, bint loops=True):
    """The lists among the `chosen` vertices, with ``chosen[i]`` renamed i."""
    cdef uint32_t count = len(chosen), i, u, v, first, stop
    if count and chosen.max() >= lists.count:
        raise IndexError("a vertex does not exist")
    names = lookup_table(lists.count, np.uint32)  # plus one
    cdef const uint32_t* old = ids_of(chosen)
    cdef uint32_t* new = ids_of(names)
    cdef Lists result = empty_lists(count, len(lists.targets) + 1)
    cdef uint64_t e, filled = 0, begin
    with nogil:
        for i in range(count):
            new[old[i]] = i + 1
    for first, stop in steps(count):
        with nogil:
            for i in range(first, stop):
                _look_ahead(lists, old, i, count)
                if i + 4 < count:
                    begin = lists.start[old[i + 4]]
                    for e in range(begin, min(lists.start[old[i + 4] + 1], begin + SHORT_ROW)):
                        prefetch(new + lists.target[e])
                u = old[i]
                for e in range(lists.start[u], lists.start[u + 1]):
                    v = result.target[filled] = new[lists.target[e]] - 1
                    filled += (v != NOBODY) & (loops | (v != i))
                result.start[i + 1] = filled
    return trimmed(result)


cdef inline void _look_ahead(
    Lists lists, const uint32_t* queue, uint64_t head, uint64_t tail
) noexcept nogil:
    """Input ids may have no locality, so fetch the lists before they are needed."""
    if head + 16 < tail:
        prefetch(lists.start + queue[head + 16])
        prefetch(lists.target + lists.start[queue[head + 8]])


def breadth_first(Lists lists not None, apart=(), uint64_t ball=1ULL << 32):
    """The vertices that are set `apart`, then all others in breadth-first order.

    After every `ball` of those, the search starts afresh beside an earlier ball.
    """
    order, flags = np.empty(lists.count + 1, np.uint32), lookup_table(lists.count, np.uint8)
    order[:len(apart)] = apart
    flags[order[:len(apart)]] = True
    cdef uint32_t* queue = ids_of(order)
    cdef unsigned char* seen = <unsigned char*>address(flags, "u1")
    cdef uint32_t root = 0, u, v
    cdef uint64_t e, tail = len(apart), head = tail, full = tail + ball
    cdef uint64_t rim_at = 0, goal
    cdef Ids rim = Ids(NULL, 0, 0)  # vertices of full balls that were not searched from
    try:
        for _, goal in steps(lists.count):
            with nogil:
                while tail < goal:
                    if tail == full:
                        for e in range(head, tail):
                            push(&rim, queue[e])
                        head, full = tail, full + ball
                    v = NOBODY
                    while v == NOBODY and rim_at < rim.size:
                        u = rim.items[rim_at]
                        for e in range(lists.start[u], lists.start[u + 1]):
                            v = v if seen[lists.target[e]] else lists.target[e]
                        rim_at += v == NOBODY
                    while v == NOBODY:
                        v, root = NOBODY if seen[root] else root, root + 1
                    queue[tail], seen[v], tail = v, True, tail + 1
                    while head < tail < full:
                        _look_ahead(lists, queue, head, tail)
                        u = queue[head]
                        for e in range(lists.start[u], lists.start[u + 1]):
                            v = queue[tail] = lists.target[e]
                            tail += not seen[v]
                            seen[v] = True
                            if tail == full:
                                break
                        else:
                            head += 1
    finally:
        free(rim.items)
    return order[:lists.count]


def region(Lists lists not None, uint32_t first, uint32_t stop):
    """The lists among a run of vertices, numbered from 0 and without loops."""
    cdef Lists result = empty_lists(stop - first, lists.start[stop] - lists.start[first] + 1)
    cdef uint64_t e, filled = 0
    cdef uint32_t u, v
    with nogil:
        for u in range(stop - first):
            for e in range(lists.start[first + u], lists.start[first + u + 1]):
                v = result.target[filled] = lists.target[e] - first
                filled += (v < stop - first) & (v != u)
            result.start[u + 1] = filled
    return trimmed(result)


def first_unmirrored(Lists out not None, Lists into not None):
    """A vertex whose list in `into` is not those that list it in `out`, or None."""
    sums = np.zeros(out.count, np.uint64)
    cdef uint64_t* total = <uint64_t*>address(sums, "u8")
    cdef uint64_t e
    cdef uint32_t u
    with nogil:
        for u in range(out.count):
            for e in range(out.start[u], out.start[u + 1]):
                total[out.target[e]] += scramble(scramble(u + 1))
            for e in range(into.start[u], into.start[u + 1]):
                total[u] -= scramble(scramble(into.target[e] + 1))
    return int(np.flatnonzero(sums)[0]) if sums.any() else None


def same_members(Lists first not None, Lists second not None):
    """Whether each vertex's two lists differ only in order."""
    cdef uint64_t e, total
    cdef uint32_t u
    if not np.array_equal(first.offsets, second.offsets):
        return False
    for u in range(first.count):
        total = 0
        for e in range(first.start[u], first.start[u + 1]):
            total += scramble(scramble(first.target[e] + 1))
            total -= scramble(scramble(second.target[e] + 1))
        if total:
            return False
    return True
