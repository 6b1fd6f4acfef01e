"""Shortest paths of bounded length that never scan a hub.

A shortest path runs through ordinary vertices to its first hub, on to its last, and
through ordinary vertices again. The two outer parts are searched for, in bounded time.
For the middle, each hub lists a few busier ones with a shortest path to each, such that
two hubs within the bound share one on a shortest path between them. That is Lu's
director restricted to the hubs, with its directed paths written out.

A hub's list is a run of entries: the other hub's number, the length, and the vertices in
between, from the listing hub on.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

from nx_succinct.bits.compiled cimport (
    EliasFano,
    Ids,
    IntMap,
    PackedInts,
    address,
    assign,
    damaged,
    item,
    lookup,
    pack,
    push,
)
from nx_succinct.kernel.compiled cimport Graph
from nx_succinct.store.lists cimport IN, NOBODY, OUT, Lists, ids_of

import numpy as np

__all__ = ["TooLarge", "connect", "list_landmarks"]

cdef enum:
    FAR = 100

cdef uint64_t UNSEEN = <uint64_t>-1


cdef struct Meeting:
    uint64_t length
    uint32_t place  # a vertex, or a hub's number
    bint at_hub


class TooLarge(Exception):
    """Its argument says which budget has run out."""


@cython.final
cdef class Lister:
    """`lists[side]` has, by hub, the paths that leave it on that side."""

    cdef object arrays
    cdef Ids* lists[2]
    cdef uint32_t* number
    cdef uint32_t* parent
    cdef uint8_t* depth
    cdef uint8_t* known
    cdef Ids queue
    cdef uint64_t count, bound
    cdef int64_t room, work

    def __cinit__(self, hubs, uint32_t size, uint64_t bound, int64_t room, int64_t work):
        self.bound, self.room, self.work = bound, room, work
        self.arrays = (
            np.full(size, NOBODY, np.uint32),
            np.empty(size, np.uint32),
            np.full(size, FAR, np.uint8),
            np.full(len(hubs), FAR, np.uint8),
        )
        self.arrays[0][hubs] = np.arange(len(hubs), dtype=np.int64)
        self.number, self.parent = ids_of(self.arrays[0]), ids_of(self.arrays[1])
        self.depth = <uint8_t*>address(self.arrays[2], "u1")
        self.known = <uint8_t*>address(self.arrays[3], "u1")
        self.lists[0] = <Ids*>calloc(2 * len(hubs) + 1, sizeof(Ids))
        if self.lists[0] == NULL:
            raise MemoryError()
        self.count = len(hubs)
        self.lists[1] = self.lists[0] + self.count

    def __dealloc__(self):
        for j in range(2 * self.count):
            free(self.lists[0][j].items)
        free(self.lists[0])
        free(self.queue.items)

    cdef void learn(self, const Ids* own, bint forget) noexcept:
        cdef uint64_t at = 0
        while at < own.size:
            self.known[own.items[at]] = FAR if forget else own.items[at + 1]
            at += own.items[at + 1] + 1

    cdef bint covered(self, const Ids* other, uint32_t length) noexcept:
        cdef uint64_t at = 0
        self.work -= other.size
        while at < other.size:
            if self.known[other.items[at]] + other.items[at + 1] <= length:
                return True
            at += other.items[at + 1] + 1
        return False

    cdef int spread(self, uint32_t root, Lists rows, int side, int back) except -1:
        """Search from a hub, and enter it in the lists of those that need it.

        Hubs that were roots before are left out: they cover every path through them.
        """
        cdef uint32_t own = self.number[root], v, w, length
        cdef uint64_t head = 0, e
        cdef Ids* other
        self.learn(self.lists[side] + own, False)
        self.queue.size, self.depth[root] = 0, 0
        push(&self.queue, root)
        while head < self.queue.size:
            v, head = self.queue.items[head], head + 1
            length = self.depth[v]
            if v != root and self.number[v] != NOBODY:
                other = self.lists[back] + self.number[v]
                if self.covered(other, length):
                    continue
                push(other, own)
                push(other, length)
                w, self.room = self.parent[v], self.room - length - 1
                while w != root:
                    push(other, w)
                    w = self.parent[w]
            if length == self.bound:
                continue
            self.work -= rows.start[v + 1] - rows.start[v]
            for e in range(rows.start[v], rows.start[v + 1]):
                w = rows.target[e]
                if self.depth[w] == FAR:
                    self.depth[w], self.parent[w] = length + 1, v
                    push(&self.queue, w)
        for head in range(self.queue.size):
            self.depth[self.queue.items[head]] = FAR
        self.learn(self.lists[side] + own, True)
        if self.room < 0 or self.work < 0:
            raise TooLarge("room" if self.room < 0 else "work")
        return PyErr_CheckSignals()

    cdef tuple packed(self, int side):
        starts = np.cumsum([0] + [self.lists[side][j].size for j in range(self.count)])
        entries = np.empty(starts[-1], np.uint32)
        cdef uint32_t* out = ids_of(entries)
        cdef uint64_t j
        for j in range(self.count):
            if self.lists[side][j].size:
                memcpy(out, self.lists[side][j].items, 4 * self.lists[side][j].size)
                out += self.lists[side][j].size
        return pack(starts), pack(entries)


def list_landmarks(list sides not None, hubs, order, uint64_t bound, room, work):
    """For each side, where each hub's list starts and the lists. `order` is busiest first."""
    cdef Lister lister = Lister(hubs, sides[0].count, bound, room, work)
    cdef int directed = len(sides) - 1, side
    cdef uint32_t root
    for root in order.tolist():
        for side in range(1 + directed):
            lister.spread(root, <Lists?>sides[side], side, directed - side)
        lister.depth[root] = FAR + 1
    return tuple([lister.packed(side) for side in range(1 + directed)])


@cython.final
cdef class Half:
    """The search from one end. `seen` has each vertex's depth and parent, and `offers`
    the length of the best way to each hub that is listed, with the hub that lists it."""

    cdef Graph graph
    cdef EliasFano hubs
    cdef PackedInts starts, entries
    cdef IntMap seen, offers
    cdef Ids queue, row
    cdef uint64_t head, depth, nearest
    cdef int side

    def __cinit__(
        self, Graph graph, int side, EliasFano hubs not None,
        PackedInts starts not None, PackedInts entries not None,
    ):
        self.graph, self.side, self.nearest = graph, side, FAR
        self.hubs, self.starts, self.entries = hubs, starts, entries

    def __dealloc__(self):
        free(self.seen.pairs)
        free(self.offers.pairs)
        free(self.queue.items)
        free(self.row.items)

    cdef int reach(self, uint32_t v, uint32_t parent, Half other, Meeting* best) except -1:
        cdef int64_t hub = self.hubs.find(v)
        cdef uint64_t at, stop, length, found
        assign(&self.seen, v, self.depth << 32 | parent)
        if hub < 0:
            found = lookup(&other.seen, v, UNSEEN)
            if found != UNSEEN and self.depth + (found >> 32) < best.length:
                best[0] = Meeting(self.depth + (found >> 32), v, False)
            return push(&self.queue, v)
        self.nearest = min(self.nearest, self.depth)
        self.offer(hub, self.depth, hub, other, best)
        at = item(&self.starts.c, hub)
        stop = min(item(&self.starts.c, hub + 1), self.entries.c.count)
        while at < stop:
            length = min(item(&self.entries.c, at + 1), FAR)
            self.offer(item(&self.entries.c, at), self.depth + length, hub, other, best)
            at += length + 1
        return 0

    cdef inline int offer(
        self, uint32_t hub, uint64_t length, uint64_t through, Half other, Meeting* best
    ) except -1:
        if length >= best.length or length >= lookup(&self.offers, hub, UNSEEN) >> 32:
            return 0
        assign(&self.offers, hub, length << 32 | through)
        length += lookup(&other.offers, hub, UNSEEN) >> 32
        if length < best.length:
            best[0] = Meeting(length, hub, True)
        return 0

    cdef int grow(self, Half other, Meeting* best) except -1:
        cdef uint64_t stop = self.queue.size, j
        cdef uint32_t v
        self.depth += 1
        while self.head < stop:
            v, self.head = self.queue.items[self.head], self.head + 1
            self.graph.any_row(v, self.side, NOBODY, &self.row)
            for j in range(self.row.size):
                if lookup(&self.seen, self.row.items[j], UNSEEN) == UNSEEN:
                    self.reach(self.row.items[j], v, other, best)
        return PyErr_CheckSignals()

    cdef inline bint done(self) noexcept:
        return self.head == self.queue.size

    cdef bint owes(self, Half other, uint64_t length) noexcept:
        """Whether a hub that this side has not reached may lie on a shorter path."""
        cdef uint64_t rest = other.nearest
        if not other.done():
            rest = min(rest, other.depth + 1)
        return not self.done() and self.depth + 1 + rest < length

    cdef list way_back(self, const Meeting* best):
        cdef list path = []
        cdef uint64_t v = best.place, through, at, stop, length
        if best.at_hub:
            through = <uint32_t>lookup(&self.offers, best.place, 0)
            if through != best.place:
                at, stop = item(&self.starts.c, through), item(&self.starts.c, through + 1)
                while at < stop and item(&self.entries.c, at) != best.place:
                    at += min(item(&self.entries.c, at + 1), FAR) + 1
                length = min(item(&self.entries.c, at + 1), FAR)
                path = [item(&self.entries.c, at + j) for j in range(length, 1, -1)]
                path.insert(0, self.hubs.get(best.place))
            v = self.hubs.get(through)
        while v != NOBODY:
            path.append(v)
            v = <uint32_t>lookup(&self.seen, v, UNSEEN)
        return path


def connect(Graph graph not None, hubs, tuple lists, source, target, uint64_t most):
    """A shortest path of at most `most` edges between two different nodes, or None."""
    cdef Half out = Half(graph, OUT, hubs, *lists[0])
    cdef Half into = Half(graph, IN, hubs, *lists[-1])
    cdef Meeting best = Meeting(most + 1, 0, False)
    cdef bint apart, forward, backward
    out.reach(graph.vertex(source), NOBODY, into, &best)
    into.reach(graph.vertex(target), NOBODY, out, &best)
    while True:
        apart = not (out.done() or into.done()) and out.depth + into.depth + 1 < best.length
        forward, backward = out.owes(into, best.length), into.owes(out, best.length)
        if not (apart or forward or backward):
            break
        if forward == backward:
            forward = out.depth <= into.depth
        (out if forward else into).grow(into if forward else out, &best)
    if best.length > most:
        return None
    path = out.way_back(&best)[::-1] + into.way_back(&best)[1:]
    if <uint64_t>len(path) != best.length + 1:
        damaged("the index of paths contradicts itself")
    return [source, *[graph.name(v) for v in path[1:-1]], target]
