"""A maximum preflow, by Goldberg and Tarjan's push-relabel method.

The highest active vertex goes first, with global relabelling and the gap heuristic. The steps
are NetworkX's, one for one: they decide how floats round, and which arcs end up full, and so
the order of a cut's sets. The residual network takes 48 bytes an edge.
"""

cimport cython
from libc.math cimport INFINITY, floor
from libc.stdint cimport uint32_t, uint64_t

from nx_succinct.algorithms.weighted_edges cimport Edges, edges_of
from nx_succinct.bits.compiled cimport address
from nx_succinct.columns.compiled cimport FLOAT, NUMPY, OTHER_TYPE, boxed
from nx_succinct.kernel.compiled cimport (
    Graph,
    Kernel,
    Sum,
    add_to,
    check_exact,
    sum_of,
    unsupported,
)
from nx_succinct.store.lists cimport NOBODY, ids_of

import networkx as nx
import numpy as np

__all__ = ["Preflow"]


cdef struct Arc:
    double capacity, flow
    uint32_t head, opposite


@cython.final
cdef class Residual:
    """A vertex's arcs are those from its `start` to its `stop`, in the order of ``G.edges``."""

    cdef object arrays
    cdef uint32_t* start
    cdef uint32_t* stop
    cdef Arc* arcs
    cdef uint64_t count
    cdef double unlimited  # more than any flow needs
    cdef int some_kinds, all_kinds  # the bits that the types of the finite capacities have

    def __cinit__(self, Graph graph, vertices):
        cdef Edges edges = edges_of(graph, vertices)
        cdef const uint32_t* vertex = ids_of(vertices)
        cdef Sum total = Sum(0, 0, 0)
        cdef uint32_t e
        starts = np.zeros(<uint64_t>graph.size + 1, np.uint32)
        self.start, self.all_kinds = ids_of(starts), -1
        for e in range(edges.count):
            if edges.kind[e] & OTHER_TYPE:
                unsupported()
            if not edges.weight[e] > 0 or edges.source[e] == edges.target[e]:
                edges.source[e] = NOBODY
                continue
            edges.source[e], edges.target[e] = vertex[edges.source[e]], vertex[edges.target[e]]
            self.start[edges.source[e] + 1] += 1
            self.start[edges.target[e] + 1] += 1
            if edges.weight[e] < INFINITY:
                add_to(&total, edges.weight[e], edges.kind[e])
                self.all_kinds &= edges.kind[e]
        self.some_kinds, self.unlimited = total.kind, 3 * sum_of(&total) or 1
        starts.cumsum(out=starts)
        self.arrays = starts, starts.copy(), np.empty(int(starts[-1]) * sizeof(Arc) // 8 + 1)
        self.stop, self.arcs = ids_of(self.arrays[1]), <Arc*>address(self.arrays[2], "f8")
        self.fill(edges, graph.size, graph.directed)

    cdef int fill(self, Edges edges, uint32_t size, bint directed) except -1:
        """Opposite edges share one pair of arcs."""
        table = np.full(size, NOBODY, np.uint32)
        cdef uint32_t* arc_to = ids_of(table)  # from the source in hand, if it is among its arcs
        cdef uint32_t e, a, v = NOBODY, w
        cdef double capacity
        for e in range(edges.count):
            if edges.source[e] == NOBODY:
                continue
            if directed and edges.source[e] != v:
                for a in range(self.start[edges.source[e]], self.stop[edges.source[e]]):
                    arc_to[self.arcs[a].head] = a
            v, w, capacity = edges.source[e], edges.target[e], min(edges.weight[e], self.unlimited)
            if self.start[v] <= arc_to[w] < self.stop[v]:
                self.arcs[arc_to[w]].capacity = capacity
                continue
            self.arcs[self.stop[v]] = Arc(capacity, 0, w, self.stop[w])
            self.arcs[self.stop[w]] = Arc(0 if directed else capacity, 0, v, self.stop[v])
            self.stop[v], self.stop[w] = self.stop[v] + 1, self.stop[w] + 1
            self.count += 2
        return 0


@cython.final
@cython.no_gc
cdef class Token:
    """Takes the place in a set that a vertex's node would."""

    cdef Py_hash_t hashed
    cdef uint32_t vertex

    def __hash__(self):
        return self.hashed


cdef struct Vertex:
    double excess
    uint32_t height, arc  # the one to try next
    uint32_t next, previous  # in its list
    bint active


@cython.final
cdef class Preflow(Kernel):
    """Each height below `top` has two lists in `first`: of its idle and of its active vertices.

    NetworkX takes the first of a set of the active ones. Unless any of them will do, there are
    such `sets` too.
    """

    cdef Residual network
    cdef object arrays
    cdef list sets, tokens
    cdef Arc* arcs
    cdef Vertex* at
    cdef uint32_t* first
    cdef uint32_t* queue
    cdef uint32_t* distance  # to the sink, of the vertices in the queue; else NOBODY
    cdef uint32_t source, sink, top, height, highest, reached
    cdef uint64_t relabelled  # arcs read for that, since the last global relabelling

    def __cinit__(self, Graph graph, source, sink, bint for_a_cut):
        vertices = graph.vertices()
        self.network = Residual(graph, vertices)
        self.arcs, self.top = self.network.arcs, graph.count
        self.source, self.sink = graph.vertex(source), graph.vertex(sink)
        sizes = graph.size, graph.size, 2 * <uint64_t>graph.count
        self.arrays = [np.full(size, NOBODY, np.uint32) for size in sizes]
        self.arrays.append(np.zeros(graph.size * sizeof(Vertex) // 8))
        self.queue, self.distance = ids_of(self.arrays[0]), ids_of(self.arrays[1])
        self.first, self.at = ids_of(self.arrays[2]), <Vertex*>address(self.arrays[3], "f8")
        if for_a_cut or self.network.some_kinds & FLOAT:
            self.sets, self.tokens = [None] * graph.count, [None] * graph.size
        self.check_limited()
        self.search_back(False)
        if self.distance[self.source] != NOBODY:
            self.begin(ids_of(vertices))
            self.detached = self.sets is None  # it reads the graph no more
            self.finish()
        self.sets = self.tokens = None

    cdef int check_limited(self) except -1:
        cdef Residual network = self.network
        cdef uint32_t head = 0, v, a
        self.queue[0], self.distance[self.source], self.reached = self.source, 0, 1
        while head < self.reached:
            v, head = self.queue[head], head + 1
            for a in range(network.start[v], network.stop[v]):
                if self.arcs[a].capacity == network.unlimited:
                    self.reach(self.arcs[a].head, 0)
        if self.distance[self.sink] != NOBODY:
            raise nx.NetworkXUnbounded("Infinite capacity path, flow unbounded above.")
        # No excess is greater.
        return check_exact(self.reached * network.unlimited, network.some_kinds & network.all_kinds)

    cdef inline void reach(self, uint32_t v, uint32_t distance) noexcept nogil:
        if self.distance[v] == NOBODY:
            self.queue[self.reached], self.distance[v] = v, distance
            self.reached += 1

    cdef void search_back(self, bint over_overfull) noexcept nogil:
        """Find the vertices that can send more to the sink. Rounding may overfill an arc."""
        cdef uint32_t head, v, a
        cdef const Arc* back
        for head in range(self.reached):
            self.distance[self.queue[head]] = NOBODY
        head = self.reached = 0
        self.reach(self.sink, 0)
        while head < self.reached:
            v, head = self.queue[head], head + 1
            for a in range(self.network.start[v], self.network.stop[v]):
                if self.distance[self.arcs[a].head] == NOBODY:
                    back = self.arcs + self.arcs[a].opposite
                    if back.flow < back.capacity or (over_overfull and back.flow > back.capacity):
                        self.reach(self.arcs[a].head, self.distance[v] + 1)

    cdef int begin(self, const uint32_t* vertices) except -1:
        cdef uint32_t a, j, v
        for a in range(self.network.start[self.source], self.network.stop[self.source]):
            self.push(self.source, a, self.arcs[a].capacity)
        self.at[self.source].height = self.top
        for j in range(self.top):
            v = vertices[j]
            if v != self.source and v != self.sink:
                self.at[v].arc = self.network.start[v]
                self.enlist(v, min(self.distance[v], self.top + 1), self.at[v].excess > 0)
                if self.distance[v] != NOBODY:
                    self.height = self.highest = max(self.highest, self.distance[v])
        return 0

    cdef inline void push(self, uint32_t v, uint32_t a, double amount) noexcept nogil:
        self.arcs[a].flow += amount
        self.arcs[self.arcs[a].opposite].flow -= amount
        self.at[v].excess -= amount
        self.at[self.arcs[a].head].excess += amount

    cdef inline int enlist(self, uint32_t v, uint32_t height, bint active) except -1 nogil:
        cdef Vertex* own = self.at + v
        own.height, own.active = height, active
        if height >= self.top:
            return 0
        cdef uint32_t* first = self.first + 2 * <uint64_t>height + active
        own.next, own.previous, first[0] = first[0], NOBODY, v
        if own.next != NOBODY:
            self.at[own.next].previous = v
        return self.note(v, True) if active and self.sets is not None else 0

    cdef inline int delist(self, uint32_t v) except -1 nogil:
        cdef const Vertex* own = self.at + v
        if own.height >= self.top:
            return 0
        if own.previous == NOBODY:
            self.first[2 * <uint64_t>own.height + own.active] = own.next
        else:
            self.at[own.previous].next = own.next
        if own.next != NOBODY:
            self.at[own.next].previous = own.previous
        return self.note(v, False) if own.active and self.sets is not None else 0

    cdef int note(self, uint32_t v, bint present) except -1 with gil:
        cdef Token token = self.tokens[v]
        cdef set active = self.sets[self.at[v].height]
        if token is None:
            self.tokens[v] = token = Token.__new__(Token)
            token.hashed, token.vertex = hash(self.graph.name(v)), v
        if active is None:
            self.sets[self.at[v].height] = active = set()
        if present:
            active.add(token)
        else:
            active.remove(token)
        return 0

    cdef uint32_t first_in_set(self) except? NOBODY with gil:
        for token in <set>self.sets[self.height]:
            return (<Token>token).vertex
        return NOBODY

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint32_t v, old
        cdef const uint32_t* lists
        while self.height and work:
            old, work = self.height, work - 1
            lists = self.first + 2 * <uint64_t>old
            if lists[True] == NOBODY:
                self.height -= 1
                continue
            v = lists[True] if self.sets is None else self.first_in_set()
            self.discharge(v)
            if self.relabelled >= self.top + self.network.count:
                self.relabel_all()
            elif lists[False] == lists[True] == NOBODY:
                self.give_up_above(old)
            else:
                self.highest = max(self.highest, self.height)
        return self.height > 0

    cdef inline int discharge(self, uint32_t v) except -1 nogil:
        """Push all of v's excess on, unless it gets too high. `height` follows it."""
        cdef Vertex* own = self.at + v
        cdef const Arc* arc
        cdef uint32_t a, w, height
        self.delist(v)
        while True:
            for a in range(own.arc, self.network.stop[v]):
                arc, w = self.arcs + a, self.arcs[a].head
                if arc.flow < arc.capacity and self.at[w].height + 1 == self.height:
                    self.push(v, a, min(own.excess, arc.capacity - arc.flow))
                    if not self.at[w].active and w != self.sink:
                        self.delist(w)
                        self.enlist(w, self.height - 1, True)
                    if own.excess == 0:
                        own.arc = a
                        return self.enlist(v, self.height, False)
            own.arc, height = self.network.start[v], NOBODY
            self.relabelled += self.network.stop[v] - own.arc
            for a in range(own.arc, self.network.stop[v]):
                if self.arcs[a].flow < self.arcs[a].capacity:
                    height = min(height, self.at[self.arcs[a].head].height + 1)
            if height == NOBODY:  # rounding has left no way back
                unsupported()
            if height >= self.top - 1:
                return self.enlist(v, height, True)
            self.height = height

    cdef int give_up_above(self, uint32_t gap) except -1 nogil:
        """Nothing above an empty height reaches the sink."""
        cdef uint64_t j
        cdef uint32_t v
        for j in range(2 * <uint64_t>gap + 2, 2 * <uint64_t>self.highest + 2):
            v, self.first[j] = self.first[j], NOBODY
            while v != NOBODY:
                self.at[v].height, v = self.top + 1, self.at[v].next
            if j & 1 and self.sets is not None:
                with gil:
                    self.sets[j // 2] = None
        self.height = self.highest = gap - 1
        return 0

    cdef int relabel_all(self) except -1 nogil:
        """Make the heights the distances to the sink."""
        cdef uint32_t j, v
        self.search_back(False)
        for j in range(1, self.reached):
            v = self.queue[j]
            if self.at[v].height != self.distance[v]:
                self.delist(v)
                self.enlist(v, self.distance[v], self.at[v].active)
        for v in range(self.graph.size):  # an id that is no vertex has the height 0
            if self.distance[v] == NOBODY and 0 < self.at[v].height < self.top:
                self.delist(v)
                self.at[v].height = self.top + 1
        self.height = self.highest = self.distance[self.queue[self.reached - 1]]
        self.relabelled = 0
        return 0

    def value(self):
        cdef double value = self.at[self.sink].excess
        cdef int kind = self.network.some_kinds, mixed = kind & ~self.network.all_kinds
        if value == 0:
            return 0
        # The type then turns on those of the single pushes, unless only a float fits.
        if mixed & NUMPY or (mixed & FLOAT and value == floor(value)):
            unsupported()
        return boxed(value, kind)

    def near_side(self, sink, bint over_overfull):
        """The nodes that can send more to the sink, as a search finds them. Call it last."""
        self.search_back(over_overfull)
        self.network, self.arrays = None, self.arrays[0]  # the sets need the room
        return [sink] + self.graph.names(self.queue + 1, self.reached - 1)
