"""A maximum preflow, by Goldberg and Tarjan's push-relabel method.

The highest active vertex goes first, with global relabelling and the gap heuristic, as in
Cherkassky and Goldberg's implementation. The residual network takes 32 bytes an edge.
"""

cimport cython
from libc.math cimport INFINITY, floor
from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport address, damaged
from nx_succinct.columns.compiled cimport FLOAT, NUMPY, OTHER_TYPE, boxed
from nx_succinct.kernel.compiled cimport (
    Graph,
    Kernel,
    Sweep,
    Weight,
    check_exact,
    read,
    unsupported,
)
from nx_succinct.store.lists cimport IN, NOBODY, OUT, ids_of

import networkx as nx
import numpy as np

__all__ = ["Preflow"]

cdef enum:
    RELABEL_WORK = 12  # beside the arcs that it reads


cdef struct Arc:
    double room
    uint32_t head
    uint32_t opposite


@cython.final
cdef class Residual(Sweep):
    """A vertex's arcs are those from its `start` to its `stop`."""

    cdef object arrays
    cdef uint32_t* start
    cdef uint32_t* stop
    cdef Arc* arcs
    cdef double total  # of the finite capacities
    cdef int some_kinds, all_kinds  # the bits that their types have

    def __cinit__(self, Graph graph):
        self.weighted, self.upper, self.all_kinds = True, not graph.directed, -1
        starts = np.zeros(<uint64_t>graph.size + 1, np.uint32)
        self.start = ids_of(starts)
        self.sweep()
        if starts.sum(dtype=np.uint64) >= NOBODY:
            unsupported()
        starts.cumsum(out=starts)
        self.arrays = starts, starts.copy(), np.empty(2 * int(starts[-1]) + 1)
        self.stop, self.arcs = ids_of(self.arrays[1]), <Arc*>address(self.arrays[2], "f8")
        self.sweep()

    cdef int visit(self, uint32_t v) except -1 nogil:
        cdef uint64_t j
        cdef Weight capacity
        if self.arcs == NULL:
            self.start[v + 1] = self.graph.degree(v, OUT)
            if self.graph.directed:
                self.start[v + 1] += self.graph.degree(v, IN)
            return 0
        read(self, v, False)
        for j in range(self.count):
            capacity = self.lengths[j]
            if capacity.kind & OTHER_TYPE:
                unsupported()
            if capacity.value > 0 and self.targets[j] != v:
                self.join(v, self.targets[j], capacity)
        return 0

    cdef inline int join(self, uint32_t v, uint32_t w, Weight capacity) except -1 nogil:
        cdef uint32_t forth = self.stop[v], back = self.stop[w]
        if forth == self.start[v + 1] or back == self.start[w + 1]:
            damaged("a link has only one end")
        self.arcs[forth] = Arc(capacity.value, w, back)
        self.arcs[back] = Arc(0 if self.graph.directed else capacity.value, v, forth)
        self.stop[v], self.stop[w] = forth + 1, back + 1
        if capacity.value < INFINITY:
            self.total += capacity.value
            self.some_kinds |= capacity.kind
            self.all_kinds &= capacity.kind
        return 0


@cython.final
cdef class Preflow(Kernel):
    """A vertex that cannot reach the sink has the height `top`, and is left alone.

    Each other height has a list of its `active` vertices, and a double one of its `idle` ones.
    """

    cdef Residual network
    cdef object arrays
    cdef Arc* arcs
    cdef double* excess
    cdef uint32_t* height
    cdef uint32_t* current  # arc
    cdef uint32_t* next
    cdef uint32_t* previous
    cdef uint32_t* active
    cdef uint32_t* idle
    cdef uint32_t source, sink, top, highest, highest_active
    cdef uint64_t relabelled, most_relabelled  # work, since and between global relabellings

    def __cinit__(self, Graph graph, source, sink):
        self.network = Residual(graph)
        self.arcs, self.top = self.network.arcs, graph.size
        self.source, self.sink = graph.vertex(source), graph.vertex(sink)
        self.arrays = np.zeros(graph.size), np.empty((6, <uint64_t>graph.size + 1), np.uint32)
        self.excess = <double*>address(self.arrays[0], "f8")
        self.height, self.current = ids_of(self.arrays[1][0]), ids_of(self.arrays[1][1])
        self.next, self.previous = ids_of(self.arrays[1][2]), ids_of(self.arrays[1][3])
        self.active, self.idle = ids_of(self.arrays[1][4]), ids_of(self.arrays[1][5])
        self.most_relabelled = 12 * <uint64_t>graph.count + self.network.start[graph.size]
        self.saturate_source()
        self.relabel_all()
        self.detached = True  # it reads the graph no more
        self.finish()

    cdef int saturate_source(self) except -1:
        """A vertex that the source has an unlimited path to is as good as the source."""
        cdef uint32_t* queue = self.current
        cdef uint32_t head = 0, tail = 1, v, a
        cdef Arc* arc
        queue[0], self.excess[self.source] = self.source, -INFINITY
        while head < tail:
            v, head = queue[head], head + 1
            for a in range(self.network.start[v], self.network.stop[v]):
                arc = self.arcs + a
                if arc.room == INFINITY and self.excess[arc.head] == 0:
                    queue[tail], self.excess[arc.head], tail = arc.head, -INFINITY, tail + 1
        if self.excess[self.sink]:
            raise nx.NetworkXUnbounded("Infinite capacity path, flow unbounded above.")
        check_exact(3 * self.network.total, self.network.some_kinds & self.network.all_kinds)
        for head in range(tail):
            for a in range(self.network.start[queue[head]], self.network.stop[queue[head]]):
                if self.excess[self.arcs[a].head] >= 0:
                    self.push(queue[head], a, self.arcs[a].room)
        return 0

    cdef inline void push(self, uint32_t v, uint32_t a, double amount) noexcept nogil:
        self.arcs[a].room -= amount
        self.arcs[self.arcs[a].opposite].room += amount
        self.excess[v] -= amount
        self.excess[self.arcs[a].head] += amount

    cdef inline void enlist(self, uint32_t v) noexcept nogil:
        cdef uint32_t height = self.height[v]
        self.highest = max(self.highest, height)
        if self.excess[v] > 0:
            self.next[v], self.active[height] = self.active[height], v
            self.highest_active = max(self.highest_active, height)
            return
        self.next[v], self.previous[v], self.idle[height] = self.idle[height], NOBODY, v
        if self.next[v] != NOBODY:
            self.previous[self.next[v]] = v

    cdef inline void wake(self, uint32_t v) noexcept nogil:
        """Take v out of the idle ones."""
        if self.previous[v] == NOBODY:
            self.idle[self.height[v]] = self.next[v]
        else:
            self.next[self.previous[v]] = self.next[v]
        if self.next[v] != NOBODY:
            self.previous[self.next[v]] = self.previous[v]

    cdef void relabel_all(self) noexcept nogil:
        """Make the heights the distances to the sink."""
        cdef uint32_t* queue = self.current
        cdef uint32_t head = 0, tail = 1, v, w, a
        for v in range(self.top):
            self.height[v], self.active[v], self.idle[v] = self.top, NOBODY, NOBODY
        queue[0], self.height[self.sink] = self.sink, 0
        self.highest = self.highest_active = self.relabelled = 0
        while head < tail:
            v, head = queue[head], head + 1
            for a in range(self.network.start[v], self.network.stop[v]):
                w = self.arcs[a].head
                if (
                    self.height[w] == self.top
                    and self.arcs[self.arcs[a].opposite].room > 0
                    and self.excess[w] >= 0
                ):
                    queue[tail], self.height[w], tail = w, self.height[v] + 1, tail + 1
                    self.enlist(w)
        for v in range(self.top):
            self.current[v] = self.network.start[v]

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint32_t v
        while self.highest_active and work:
            work, v = work - 1, self.active[self.highest_active]
            if v == NOBODY:
                self.highest_active -= 1
                continue
            self.active[self.highest_active] = self.next[v]
            self.discharge(v)
            if self.relabelled > self.most_relabelled:
                self.relabel_all()
        return self.highest_active > 0

    cdef inline void discharge(self, uint32_t v) noexcept nogil:
        cdef uint32_t a, w, stop = self.network.stop[v]
        cdef bint was_idle
        while self.height[v] < self.top:
            for a in range(self.current[v], stop):
                w = self.arcs[a].head
                if self.arcs[a].room > 0 and self.height[w] + 1 == self.height[v]:
                    was_idle = self.excess[w] == 0 and w != self.sink
                    self.push(v, a, min(self.excess[v], self.arcs[a].room))
                    if was_idle:
                        self.wake(w)
                        self.enlist(w)
                    if self.excess[v] == 0:
                        self.current[v] = a
                        self.enlist(v)
                        return
            self.relabel(v)

    cdef inline void relabel(self, uint32_t v) noexcept nogil:
        cdef uint32_t old = self.height[v], least = self.top - 1, a, w
        if self.active[old] == NOBODY and self.idle[old] == NOBODY:
            # A gap: nothing above it reaches the sink, and nothing there is active.
            for a in range(old + 1, self.highest + 1):
                w, self.idle[a] = self.idle[a], NOBODY
                while w != NOBODY:
                    self.height[w], w = self.top, self.next[w]
            self.height[v], self.highest = self.top, old - 1
            return
        for a in range(self.network.start[v], self.network.stop[v]):
            if self.arcs[a].room > 0 and self.height[self.arcs[a].head] < least:
                least, self.current[v] = self.height[self.arcs[a].head], a
        self.height[v] = least + 1
        self.relabelled += RELABEL_WORK + self.network.stop[v] - self.network.start[v]

    def value(self):
        cdef double value = self.excess[self.sink]
        cdef int kind = self.network.some_kinds, mixed = kind & ~self.network.all_kinds
        if value == 0:
            return 0
        # The type then turns on the order of NetworkX's pushes, unless only a float fits.
        if mixed & NUMPY or (mixed & FLOAT and value == floor(value)):
            unsupported()
        return boxed(value, kind)

    def sides(self, sink):
        """The nodes that cannot send more to the sink, and those that can. Call it last."""
        cdef Graph graph = self.graph
        cdef set far = set(), near = {sink}
        cdef uint32_t position
        cdef int64_t v
        self.relabel_all()
        heights = self.arrays[1][0].copy()
        self.network = self.arrays = None  # the sets need the room
        cdef const uint32_t* height = ids_of(heights)
        for position in range(graph.positions):
            if (v := graph.at(position)) >= 0:
                (far if height[v] == self.top else near).add(graph.name_at(position, v))
        return far, near
