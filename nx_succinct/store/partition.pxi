"""Cut a graph into pieces of bounded size with few edges between them.

Multilevel, from the bottom up: merge well-connected vertices level by level until
the clusters are full, then undo the merges, moving vertices across the cut wherever
that does not lengthen it. Only integers are used, so every machine cuts alike.
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport address, scramble
from nx_succinct.store.lists cimport NOBODY, Lists, empty_lists, ids_of, trimmed

import numpy as np


@cython.final
cdef class Level:
    """A graph without loops whose vertices have sizes and whose edges have weights."""

    cdef Lists lists
    cdef readonly object sizes
    cdef object weights  # None: all are 1
    cdef const uint32_t* size
    cdef const uint32_t* weight

    def __cinit__(self, Lists lists not None, sizes, weights=None):
        self.lists, self.sizes, self.weights = lists, sizes, weights
        self.size = ids_of(sizes)
        self.weight = NULL if weights is None else ids_of(weights)

    def contract(self, clusters, uint32_t count):
        """The graph between the clusters 0..count-1."""
        cdef const uint32_t* cluster = ids_of(clusters)
        cdef uint64_t room = len(self.lists.targets), filled = 0
        cdef Lists coarse = empty_lists(count, room)
        sizes, weights = np.zeros(count, np.uint32), np.empty(room, np.uint32)
        heads = np.full(count, NOBODY, np.uint32)
        links = np.empty(self.lists.count, np.uint32)
        cdef uint32_t* size = ids_of(sizes)
        cdef uint32_t* weight = ids_of(weights)
        cdef uint32_t* head = ids_of(heads)
        cdef uint32_t* link = ids_of(links)
        cdef Tally tally = Tally(count)
        cdef uint32_t u, c, j, other
        with nogil:
            for u in range(self.lists.count):
                link[u], head[cluster[u]] = head[cluster[u]], u
                size[cluster[u]] += self.size[u]
            for c in range(count):
                u = head[c]
                while u != NOBODY:
                    tally.add(self, u, cluster)
                    u = link[u]
                for j in range(tally.count):
                    other = tally.met[j]
                    if other != c:
                        coarse.target[filled] = other
                        weight[filled] = tally.total[other]
                        filled += 1
                tally.clear()
                coarse.start[c + 1] = filled
        weights.resize(filled, refcheck=False)
        return Level(trimmed(coarse), sizes, weights)


@cython.final
cdef class Tally:
    """The weight of the edges from some vertices to each cluster."""

    cdef object arrays
    cdef uint32_t* total
    cdef uint32_t* met
    cdef uint32_t count

    def __cinit__(self, uint32_t clusters):
        self.arrays = np.zeros(clusters, np.uint32), np.empty(clusters + 1, np.uint32)
        self.total, self.met = ids_of(self.arrays[0]), ids_of(self.arrays[1])

    cdef inline void add(
        self, Level level, uint32_t u, const uint32_t* cluster
    ) noexcept nogil:
        cdef uint64_t e
        cdef uint32_t c, count = self.count
        for e in range(level.lists.start[u], level.lists.start[u + 1]):
            c = cluster[level.lists.target[e]]
            self.met[count] = c
            count += self.total[c] == 0
            self.total[c] += level.weight[e] if level.weight else 1
        self.count = count

    cdef inline void clear(self) noexcept nogil:
        cdef uint32_t j
        for j in range(self.count):
            self.total[self.met[j]] = 0
        self.count = 0


def partition(Level graph not None, uint32_t capacity, unsigned passes, unsigned cycles):
    """Each vertex's piece, and the number of pieces.

    No piece's size exceeds `capacity`, unless it is a single vertex. Pieces are
    numbered by their first vertex. `passes` and `cycles` buy a shorter cut with time.
    """
    pieces = None
    for _ in range(cycles):
        pieces, count = _cycle(graph, pieces, capacity, passes)
    return pieces, count


cdef tuple _cycle(Level graph, pieces, uint32_t capacity, unsigned passes):
    """Coarsen, within `pieces` first if there are any, and refine on the way back."""
    cdef list levels = []
    cdef Level level = graph
    cdef uint64_t limit = 3 * int(graph.sizes.min(initial=capacity))
    while True:
        clusters, count = _merge(level, pieces, min(limit, capacity))
        # Few merges a level would mean many levels: stop short of the last ones.
        if 64 * (level.lists.count - count) > level.lists.count:
            levels.append((level, clusters))
            level = level.contract(clusters, count)
            if pieces is not None:
                coarse = np.empty(count, np.uint32)
                coarse[clusters] = pieces
                pieces = coarse
        elif limit >= capacity:
            if pieces is None:
                pieces = clusters
                break
            clusters, count = _compact(pieces)
            levels.append((level, clusters))
            level, pieces = level.contract(clusters, count), None
        limit = min(2 * limit, capacity)
    while levels:
        level, clusters = levels.pop()
        pieces = pieces[clusters]
        _refine(level, pieces, count, capacity, passes)
    return _compact(pieces)


cdef tuple _merge(Level level, pieces, uint64_t limit):
    """Join each lone vertex to the cluster that it is tied to most, for its size."""
    cdef uint32_t count = level.lists.count, u, j, c, best
    clusters, sizes = np.arange(count, dtype=np.uint32), level.sizes.copy()
    cdef uint32_t* cluster = ids_of(clusters)
    cdef uint32_t* size = ids_of(sizes)
    cdef const uint32_t* piece = NULL if pieces is None else ids_of(pieces)
    cdef Tally tally = Tally(count)
    cdef uint64_t tie, best_tie, best_size
    with nogil:
        for u in range(count):
            if size[u] != level.size[u]:
                continue  # another vertex has joined this one
            tally.add(level, u, cluster)
            best, best_tie, best_size = u, 0, 1
            for j in range(tally.count):
                c = tally.met[j]
                if <uint64_t>size[c] + size[u] > limit:
                    continue
                if piece and piece[c] != piece[u]:
                    continue
                tie = <uint64_t>tally.total[c] * tally.total[c]
                if tie * best_size > best_tie * size[c]:
                    best, best_tie, best_size = c, tie, size[c]
            tally.clear()
            if best != u:
                cluster[u] = best
                size[best] += size[u]
    return _compact(clusters)


cdef tuple _compact(labels):
    """Renumber labels 0, 1, ... by first appearance, in place; also their number."""
    names = np.full(len(labels), NOBODY, np.uint32)
    cdef uint32_t* label = ids_of(labels)
    cdef uint32_t* name = ids_of(names)
    cdef uint32_t u, count = 0, size = len(labels)
    with nogil:
        for u in range(size):
            if name[label[u]] == NOBODY:
                name[label[u]] = count
                count += 1
            label[u] = name[label[u]]
    return labels, count


cdef int _refine(
    Level level, pieces, uint32_t count, uint64_t capacity, unsigned passes
) except -1:
    """Move vertices to the piece that they are tied to most, if it has room.

    Moves that gain nothing are made too, at random: they let a ragged border drift
    until a gain appears.
    """
    sizes, flags = np.zeros(count, np.uint32), np.ones(level.lists.count, np.uint8)
    cdef uint32_t* piece = ids_of(pieces)
    cdef uint32_t* size = ids_of(sizes)
    cdef uint8_t* awake = <uint8_t*>address(flags, "u1")
    cdef Tally tally = Tally(count)
    cdef uint32_t u, j, c, own, best
    cdef uint64_t e, turn, score, best_score, luck
    with nogil:
        for u in range(level.lists.count):
            size[piece[u]] += level.size[u]
        for turn in range(passes):
            for u in range(level.lists.count):
                if not awake[u]:
                    continue
                awake[u] = False
                tally.add(level, u, piece)
                own = best = piece[u]
                luck = scramble(turn << 32 | u)
                best_score = <uint64_t>tally.total[own] << 8 | 32
                for j in range(tally.count):
                    c = tally.met[j]
                    if c == own or tally.total[c] < tally.total[own]:
                        continue
                    awake[u] = True
                    score = <uint64_t>tally.total[c] << 8 | scramble(luck + c) >> 56
                    if score > best_score and size[c] + level.size[u] <= capacity:
                        best, best_score = c, score
                tally.clear()
                if best != own:
                    piece[u] = best
                    size[own] -= level.size[u]
                    size[best] += level.size[u]
                    for e in range(level.lists.start[u], level.lists.start[u + 1]):
                        awake[level.lists.target[e]] = True
    return 0
