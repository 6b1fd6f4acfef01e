"""Plain adjacency lists: the working form while a graph is being compressed."""

cimport cython
from libc.stdlib cimport free, qsort

from nx_succinct.bits.compiled cimport Ids, prefetch, push, scramble

import numpy as np

__all__ = [
    "Lists",
    "breadth_first",
    "first_appearance",
    "first_unmirrored",
    "from_pairs",
    "number_pairs",
    "region",
    "renumber",
    "same_members",
    "union",
]


@cython.final
cdef class Lists:
    """Vertex v's list is ``targets[offsets[v]:offsets[v + 1]]``."""

    def __cinit__(self, offsets, targets):
        self.offsets, self.targets, self.count = offsets, targets, len(offsets) - 1
        self.start = <uint64_t*>address(offsets, "u8")
        self.target = ids_of(targets)

    def degrees(self):
        return np.diff(self.offsets).astype(np.uint32)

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


def from_pairs(uint32_t count, sources, targets, bint symmetric):
    """The lists that adding the edges in order would give. Repeats are dropped."""
    cdef const uint32_t* source = ids_of(sources)
    cdef const uint32_t* target = ids_of(targets)
    cdef uint64_t edges = len(sources), e
    cdef Lists lists = empty_lists(count, edges * (1 + symmetric))
    cdef uint64_t* start = lists.start
    cdef uint32_t u, v
    with nogil:
        for e in range(edges):
            start[source[e]] += 1
            if symmetric:
                start[target[e]] += 1
        for u in range(count):
            start[u + 1] += start[u]
        while edges:  # filled from the back, each list's end becomes its start
            edges -= 1
            u, v = source[edges], target[edges]
            start[u] -= 1
            lists.target[start[u]] = v
            if symmetric:
                start[v] -= 1
                lists.target[start[v]] = u
    return without_repeats(lists)


cdef Lists without_repeats(Lists lists):
    last_list = np.full(lists.count, NOBODY, np.uint32)
    cdef uint32_t* last = ids_of(last_list)
    cdef uint64_t e, begin = 0, kept = 0
    cdef uint32_t u, v
    with nogil:
        for u in range(lists.count):
            for e in range(begin, lists.start[u + 1]):
                v = lists.target[e]
                lists.target[kept] = v
                kept += last[v] != u
                last[v] = u
            begin, lists.start[u + 1] = lists.start[u + 1], kept
    return trimmed(lists)


def union(Lists first not None, Lists second not None):
    """Each vertex's two lists as one."""
    cdef Lists both = empty_lists(first.count, len(first.targets) + len(second.targets))
    cdef uint64_t e, filled = 0
    cdef uint32_t u
    with nogil:
        for u in range(first.count):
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
    cdef uint32_t count = len(chosen), i, u, v
    names = np.full(lists.count, NOBODY, np.uint32)
    names[chosen] = np.arange(count, dtype=np.uint32)
    cdef const uint32_t* old = ids_of(chosen)
    cdef const uint32_t* new = ids_of(names)
    cdef Lists result = empty_lists(count, len(lists.targets) + 1)
    cdef uint64_t e, filled = 0
    with nogil:
        for i in range(count):
            _look_ahead(lists, old, i, count)
            u = old[i]
            for e in range(lists.start[u], lists.start[u + 1]):
                v = new[lists.target[e]]
                result.target[filled] = v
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
    order, flags = np.empty(lists.count + 1, np.uint32), np.zeros(lists.count, np.uint8)
    order[:len(apart)], flags[list(apart)] = apart, True
    cdef uint32_t* queue = ids_of(order)
    cdef unsigned char* seen = <unsigned char*>address(flags, "u1")
    cdef uint32_t root = 0, u, v
    cdef uint64_t e, tail = len(apart), head = tail, full = tail + ball
    cdef uint64_t rim_at = 0
    cdef Ids rim = Ids(NULL, 0, 0)  # vertices of full balls that were not searched from
    try:
        with nogil:
            while tail < lists.count:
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


def number_pairs(uint32_t count, sources, targets, bint parallel):
    """Number edges by source, then by target, then in the order given.

    Unless edges may be `parallel`, only the last of equal ones gets a number, and the
    others get -1. Also returns, for each parallel edge, the number of its pair.
    """
    cdef uint64_t edges = len(sources), e, j, first, size, number = 0, pair = 0
    starts, numbers = np.zeros(count + 1, np.uint32), np.empty(edges, np.uint32)
    sorted_edges = np.empty(edges, np.uint64)
    cdef const uint32_t* source = ids_of(sources)
    cdef const uint32_t* target = ids_of(targets)
    cdef uint32_t* start = ids_of(starts)
    cdef uint64_t* keys = <uint64_t*>address(sorted_edges, "u8")
    cdef uint32_t* out = ids_of(numbers)
    cdef uint64_t extra = 0, key
    cdef uint32_t u
    cdef bint last
    with nogil:
        for e in range(edges):
            start[source[e]] += 1
        for u in range(count):
            start[u + 1] += start[u]
        for e in range(edges, 0, -1):
            start[source[e - 1]] -= 1
            keys[start[source[e - 1]]] = <uint64_t>target[e - 1] << 32 | (e - 1)
        for u in range(count):
            first, size = start[u], start[u + 1] - start[u]
            sort_keys(keys + first, size)
            for j in range(first, first + size):
                key = keys[j]
                last = j + 1 == first + size or keys[j + 1] >> 32 != key >> 32
                out[<uint32_t>key] = <uint32_t>number if last or parallel else NOBODY
                number += last or parallel
                if parallel and not last:
                    keys[extra] = pair  # behind the keys still to be read
                    extra += 1
                pair += last
    if edges >> 31:
        numbers = np.where(numbers == NOBODY, -1, numbers.astype(np.int64))
    return numbers if edges >> 31 else numbers.view(np.int32), sorted_edges[:extra].astype("i8")


def first_appearance(uint32_t count, sources, targets):
    """Renumber the ends, in place, as they first appear. Returns the old numbers."""
    places, order = np.full(count, NOBODY, np.uint32), np.empty(count, np.uint32)
    cdef uint32_t* place = ids_of(places)
    cdef uint32_t* old = ids_of(order)
    cdef uint32_t* ends[2]
    cdef uint32_t* end
    cdef uint64_t j, edges = len(sources), seen = 0
    ends[0], ends[1] = ids_of(sources), ids_of(targets)
    with nogil:
        for j in range(2 * edges):
            end = ends[j & 1] + (j >> 1)
            if place[end[0]] == NOBODY:
                place[end[0]], old[seen] = seen, end[0]
                seen += 1
            end[0] = place[end[0]]
    return order[:seen]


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
