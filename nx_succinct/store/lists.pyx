"""Plain adjacency lists: the working form while a graph is being compressed."""

cimport cython
from libc.stdlib cimport qsort

from nx_succinct.bits.stream cimport prefetch

import numpy as np

__all__ = ["Lists", "breadth_first", "from_pairs", "renumber", "union"]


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
    qsort(items, count, sizeof(uint64_t), _compare)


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
    return _without_repeats(lists)


cdef Lists _without_repeats(Lists lists):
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
    return _without_repeats(both)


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


def breadth_first(Lists lists not None):
    """All vertices in breadth-first order, one component after another."""
    order, flags = np.empty(lists.count + 1, np.uint32), np.zeros(lists.count, np.uint8)
    cdef uint32_t* queue = ids_of(order)
    cdef unsigned char* seen = <unsigned char*>address(flags, "u1")
    cdef uint32_t root, u, v
    cdef uint64_t e, head = 0, tail = 0
    with nogil:
        for root in range(lists.count):
            queue[tail] = root
            tail += not seen[root]
            seen[root] = True
            while head < tail:
                _look_ahead(lists, queue, head, tail)
                u = queue[head]
                head += 1
                for e in range(lists.start[u], lists.start[u + 1]):
                    v = lists.target[e]
                    queue[tail] = v
                    tail += not seen[v]
                    seen[v] = True
    return order[:lists.count]
