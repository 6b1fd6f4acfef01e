"""Nested dissection: a separator is contracted last, and before it each part that it leaves.

A separator is a minimum vertex cut between the two ends of an axis, as in Schild and Sommer's
Inertial Flow. The axes come from hop distances, so the nodes need no coordinates. Only integers
are used, so every machine cuts alike.
"""

cimport cython
from libc.stdint cimport int32_t
from libc.stdlib cimport free
from libc.string cimport memset

from nx_succinct.bits.compiled cimport Ids, bit_length, push

cdef extern from *:
    const uint32_t PLACED "(UINT32_MAX - 1)"  # as a local id
    const uint32_t SOURCE "(UINT32_MAX - 1)"  # as where a flow comes from

cdef enum:
    ONE_AXIS = 24  # serves a part of up to so many vertices
    TWO_AXES = 200
    EVEN_ENDS = 43  # per cent of a part, at each end of an axis
    UNEVEN_ENDS = 25
    HUB_DEGREE = 32  # at least


@cython.final
cdef class Cutter:
    """Minimum vertex cuts of a graph whose `size` vertices are numbered along an axis.

    Each vertex has an entrance and an exit, with room for one path between them. Rows descend,
    so a search heads for the sinks.
    """

    cdef Lists lists
    cdef object arrays
    cdef uint32_t size, turn, beyond
    cdef uint32_t* feeder  # whose exit sends a path to this entrance; or NOBODY
    cdef uint32_t* entered  # in which `turn`
    cdef uint32_t* exited
    cdef uint32_t* trail  # the exits of the current search
    cdef uint32_t* tried  # how many ways on from each
    cdef Pace* pace

    def __cinit__(self, uint32_t count, uint64_t entries):
        self.lists = empty_lists(count, entries)
        self.arrays = [np.zeros(count + 1, np.uint32) for _ in range(5)]
        self.feeder, self.entered = ids_of(self.arrays[0]), ids_of(self.arrays[1])
        self.exited, self.trail = ids_of(self.arrays[2]), ids_of(self.arrays[3])
        self.tried = ids_of(self.arrays[4])

    cdef uint32_t cut(self, uint32_t ends, uint32_t most) except 0 nogil:
        """The size of a cut between the first and the last `ends` vertices, or over `most`.

        `beyond` gets the number of vertices on the side of the last.
        """
        cdef uint32_t flow = 0, before = NOBODY, v
        memset(self.feeder, 255, 4 * <size_t>self.size)
        memset(self.entered, 0, 4 * <size_t>self.size)
        memset(self.exited, 0, 4 * <size_t>self.size)
        self.turn = 0
        # The searches of a turn share their marks, as in Pothen and Fan's matching.
        while flow != before:
            before, self.turn = flow, self.turn + 1
            for v in range(ends):
                if self.feeder[v] == NOBODY and self.lists.target[self.lists.start[v]] >= ends:
                    flow += self.augment(v, ends)
                    if flow > most:
                        return flow
            spend(self.pace, self.size)
        self.beyond = 0
        for v in range(ends, self.size):
            self.beyond += self.entered[v] != self.turn and self.exited[v] != self.turn
        return flow

    cdef inline bint is_cut(self, uint32_t v) noexcept nogil:
        return self.exited[v] != self.turn and (
            self.entered[v] == self.turn or self.feeder[v] == SOURCE
        )

    cdef bint augment(self, uint32_t source, uint32_t ends) noexcept nogil:
        """Look for a path from a source to a sink, and send one more along it."""
        cdef uint32_t* feeder = self.feeder
        cdef uint32_t* trail = self.trail
        cdef uint32_t turn = self.turn, depth = 0, v = source, tried = 0, degree, w
        cdef const uint32_t* row
        self.exited[v] = turn
        while v < self.size - ends:
            row = self.lists.target + self.lists.start[v]
            degree = self.lists.start[v + 1] - self.lists.start[v]
            while tried < degree and (row[tried] < ends or self.entered[row[tried]] == turn):
                tried += 1
            w = row[tried] if tried < degree else v  # at last, back against its own path
            if tried < degree or (v >= ends and self.entered[v] != turn):
                self.entered[w] = turn
                trail[depth], self.tried[depth] = v, tried
                depth, tried, v = depth + 1, 0, w if feeder[w] == NOBODY else feeder[w]
                self.exited[v] = turn
            elif depth:
                depth -= 1
                v, tried = trail[depth], self.tried[depth]
            else:
                return False
        return self.send(source, depth)

    cdef inline bint send(self, uint32_t source, uint32_t depth) noexcept nogil:
        cdef uint32_t j, v
        cdef uint64_t e
        self.feeder[source] = SOURCE
        for j in range(depth):
            v = self.trail[j]
            e = self.lists.start[v] + self.tried[j]
            if e < self.lists.start[v + 1]:
                self.feeder[self.lists.target[e]] = v
            else:
                self.feeder[v] = NOBODY
        return True


@cython.final
cdef class Dissector:
    """Works on one connected `part` at a time, whose `size` vertices have local ids."""

    cdef Lists graph, part
    cdef Cutter cutter
    cdef object arrays
    cdef uint32_t size, unplaced, widest
    cdef uint32_t* order
    cdef uint32_t* local  # or NOBODY, or PLACED
    cdef uint32_t* members
    cdef uint32_t* queue
    cdef uint32_t* place  # on the axis
    cdef uint32_t* counts
    cdef uint32_t* hops[4]  # from two pairs of vertices that lie far apart
    cdef Ids seeds, separator
    cdef uint32_t smaller_side
    cdef Pace pace

    def __cinit__(self, Lists graph not None, order, uint32_t widest):
        cdef uint64_t count = graph.count
        self.graph, self.part = graph, empty_lists(count, len(graph.targets))
        self.cutter = Cutter(count, len(graph.targets))
        self.arrays = [np.full(count + 1, NOBODY, np.uint32) for _ in range(8)]
        self.arrays += np.empty(4 * count + 2, np.uint32), order
        self.local, self.members = ids_of(self.arrays[0]), ids_of(self.arrays[1])
        self.queue, self.place = ids_of(self.arrays[2]), ids_of(self.arrays[3])
        for j in range(4):
            self.hops[j] = ids_of(self.arrays[4 + j])
        self.counts, self.order = ids_of(self.arrays[8]), ids_of(order)
        self.unplaced, self.widest = count, widest
        self.pace, self.cutter.pace = Pace(16 * count * bit_length(count), 0), &self.pace

    def __dealloc__(self):
        free(self.seeds.items)
        free(self.separator.items)

    cdef int dissect(self, uint32_t seed) except -1 nogil:
        """Place a component's vertices, from the end of the order on."""
        cdef uint64_t j, e
        cdef uint32_t v
        push(&self.seeds, seed)
        while self.seeds.size:
            self.seeds.size -= 1
            seed = self.seeds.items[self.seeds.size]
            if self.local[seed] == PLACED:
                continue
            self.gather(seed)
            self.separate()
            for j in range(self.size):
                self.local[self.members[j]] = NOBODY
            for j in range(self.separator.size):
                self.unplaced -= 1
                self.order[self.unplaced] = v = self.members[self.separator.items[j]]
                self.local[v] = PLACED
                for e in range(self.graph.start[v], self.graph.start[v + 1]):
                    push(&self.seeds, self.graph.target[e])
        return 0

    cdef int gather(self, uint32_t seed) except -1 nogil:
        """Make the part of all that can be reached past no separator, breadth first."""
        cdef uint64_t e, filled = 0
        cdef uint32_t at = 0, size = 1, v, w
        self.members[0], self.local[seed] = seed, 0
        while at < size:
            v, at = self.members[at], at + 1
            for e in range(self.graph.start[v], self.graph.start[v + 1]):
                w = self.graph.target[e]
                if self.local[w] == NOBODY:
                    self.members[size], self.local[w] = w, size
                    size += 1
                if self.local[w] != PLACED:
                    self.part.target[filled] = self.local[w]
                    filled += 1
            self.part.start[at] = filled
        self.size = self.cutter.size = size
        return spend(&self.pace, filled + 1)

    cdef int separate(self) except -1 nogil:
        cdef uint64_t degree
        cdef uint32_t v, axis
        self.separator.size = 0
        for v in range(self.size):  # a hub would make all seem near each other
            degree = self.part.start[v + 1] - self.part.start[v]
            if degree == self.size - 1 or (degree > HUB_DEGREE and degree * degree > self.size):
                push(&self.separator, v)
        if not self.separator.size:
            self.measure(1, self.measure(0, self.size - 1))
            self.try_axis(1, 0)
            if self.size > ONE_AXIS:
                self.measure(3, self.measure(2, self.aside()))
                self.try_axis(0, 1)
            for axis in range(2 if self.size > TWO_AXES else 0):
                self.try_axis(1, 2 * <int>axis - 1)
        return 0 if 0 < self.separator.size <= self.widest else too_wide(self.widest)

    cdef uint32_t measure(self, int which, uint32_t start) noexcept nogil:
        """Count the hops from a vertex, and return one of the farthest."""
        cdef uint32_t* hops = self.hops[which]
        cdef uint32_t* queue = self.queue
        cdef uint32_t at = 0, found = 1, further, old, v, w
        cdef uint64_t e
        memset(hops, 255, 4 * <size_t>self.size)
        queue[0], hops[start] = start, 0
        while found < self.size:
            v, at = queue[at], at + 1
            further = hops[v] + 1
            for e in range(self.part.start[v], self.part.start[v + 1]):
                w = self.part.target[e]  # without a branch to guess
                old, queue[found] = hops[w], w
                hops[w] = min(old, further)
                found += old == NOBODY
        return queue[found - 1]

    cdef uint32_t aside(self) noexcept nogil:
        """A vertex that is far from both ends of the first axis."""
        cdef uint32_t v, best = 0, most = 0
        for v in range(self.size):
            if min(self.hops[0][v], self.hops[1][v]) > most:
                best, most = v, min(self.hops[0][v], self.hops[1][v])
        return best

    cdef int try_axis(self, int first, int second) except -1 nogil:
        """Along a sum of multiples of the two axes. An even cut, and one that may be smaller."""
        self.line_up(first, second)
        self.try_cut(max(self.size * <uint64_t>EVEN_ENDS // 100, 1))
        if self.size > ONE_AXIS:
            self.try_cut(self.size * <uint64_t>UNEVEN_ENDS // 100)
        return 0

    cdef void line_up(self, int first, int second) noexcept nogil:
        """Give the cutter the part, sorted along an axis. `queue` gets the way back."""
        cdef uint32_t* place = self.place
        cdef uint32_t* counts = self.counts
        cdef uint64_t* start = self.cutter.lists.start
        cdef uint32_t* target = self.cutter.lists.target
        cdef int32_t key, least = 0, most = 0
        cdef uint32_t v, at, w
        cdef uint64_t e
        for v in range(self.size):
            key = first * <int32_t>(self.hops[0][v] - self.hops[1][v])
            key += second * <int32_t>(self.hops[2][v] - self.hops[3][v])
            place[v], least, most = key, min(least, key), max(most, key)
        memset(counts, 0, 4 * (<size_t>(most - least) + 2))
        for v in range(self.size):
            place[v] -= least
            counts[place[v] + 1] += 1
        for at in range(most - least):
            counts[at + 1] += counts[at]
        for v in range(self.size):
            at = counts[place[v]]
            counts[place[v]], self.queue[at] = at + 1, v
            place[v] = at
        # Each row is filled from its end, by its neighbours as they come.
        e = 0
        for at in range(self.size):
            e += self.part.start[self.queue[at] + 1] - self.part.start[self.queue[at]]
            start[at] = e
        start[self.size] = e
        for at in range(self.size):
            for e in range(self.part.start[self.queue[at]], self.part.start[self.queue[at] + 1]):
                w = place[self.part.target[e]]
                start[w] -= 1
                target[start[w]] = at

    cdef int try_cut(self, uint32_t ends) except -1 nogil:
        """Keep it, if it has fewer vertices for each one on its smaller side."""
        cdef uint64_t known = self.separator.size, most = self.widest, side
        cdef uint32_t size, at
        if known:
            most = min(most, known * (self.size // 2 + 1) // (self.smaller_side + 1))
        if (size := self.cutter.cut(ends, most)) > most:
            return 0
        side = min(self.cutter.beyond, self.size - size - self.cutter.beyond)
        if known and size * (self.smaller_side + 1ULL) >= known * (side + 1):
            return 0
        self.separator.size, self.smaller_side = 0, side
        for at in range(self.size):
            if self.cutter.is_cut(at):
                push(&self.separator, self.queue[at])
        return 0


def dissection_order(Lists lists not None, uint32_t widest):
    """The vertices of a simple undirected graph, in the order in which to contract them."""
    contracted, left, core = contract_sparse(lists)
    order = np.empty(len(left), np.uint32)
    cdef Dissector dissector = Dissector(core, order, widest)
    cdef uint32_t v
    with nogil:
        for v in range(dissector.graph.count):
            dissector.dissect(v)
    return np.concatenate([contracted, left[order]])
