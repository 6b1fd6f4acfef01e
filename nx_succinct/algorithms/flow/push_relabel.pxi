"""A maximum flow, by Goldberg and Tarjan's push-relabel method.

The highest active vertex goes first, with global relabelling and the gap heuristic. The steps
are NetworkX's, one for one: they decide how floats round, and which arcs end up full, and so
the order of a cut's sets. Vertices are numbered by their places.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals

from nx_succinct.algorithms.weighted_edges cimport edges_of
from nx_succinct.columns.compiled cimport FLOAT, boxed
from nx_succinct.kernel.compiled cimport Graph, Kernel, check_exact
from nx_succinct.store.lists cimport OUT

import networkx as nx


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
    uint8_t active, kind  # that of its excess


@cython.final
cdef class Preflow(Kernel):
    """Each height below `limit` has two lists in `first`: of its idle and of its active vertices.

    The source's height is `top`. Those above matter only for a `whole` flow, which returns to the
    source what cannot reach the sink.

    NetworkX takes the first of a set of the active ones. Unless any of them will do, there are
    such `sets` too.
    """

    cdef Residual network
    cdef object arrays, order
    cdef list sets, tokens
    cdef Arc* arcs
    cdef Vertex* at
    cdef const uint32_t* vertices  # by place
    cdef uint32_t* first
    cdef uint32_t* queue
    cdef uint32_t* distance  # to the root of the last search, of those in the queue; else NOBODY
    cdef uint32_t source, sink, top, limit, bottom, height, highest, reached
    cdef uint64_t relabelled  # arcs read for that, since the last global relabelling

    def __cinit__(self, Graph graph, source, sink, bint for_a_cut, bint whole=False):
        self.order = graph.vertices()
        self.network = Residual(edges_of(graph, self.order), graph.count, *[graph.directed] * 2)
        self.arcs, self.vertices = self.network.arcs, ids_of(self.order)
        self.top, self.limit = graph.count, graph.count * (1 + whole)
        self.source = (self.order == graph.vertex(source)).argmax()
        self.sink = (self.order == graph.vertex(sink)).argmax()
        sizes = self.top, self.top, 2 * <uint64_t>self.limit + 4
        self.arrays = [np.full(size, NOBODY, np.uint32) for size in sizes]
        self.arrays.append(np.zeros(self.top * sizeof(Vertex) // 8))
        self.queue, self.distance = ids_of(self.arrays[0]), ids_of(self.arrays[1])
        self.first, self.at = ids_of(self.arrays[2]), <Vertex*>address(self.arrays[3], "f8")
        cdef int kinds = self.network.some_kinds
        if for_a_cut or whole or kinds & FLOAT or kinds & ~self.network.all_kinds:
            self.sets, self.tokens = [None] * self.limit, [None] * self.top
        self.check_limited()
        self.search_back(self.sink, False)
        if self.distance[self.source] != NOBODY:
            self.begin()
            self.detached = self.sets is None  # it reads the graph no more
            self.finish()
            if whole:
                self.bottom = self.top
                self.relabel_all()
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

    cdef void search_back(self, uint32_t root, bint over_overfull) noexcept nogil:
        """Find the vertices that can send more to the root. Rounding may overfill an arc."""
        cdef uint32_t head, v, a
        cdef const Arc* back
        for head in range(self.reached):
            self.distance[self.queue[head]] = NOBODY
        head = self.reached = 0
        self.reach(root, 0)
        while head < self.reached:
            v, head = self.queue[head], head + 1
            for a in range(self.network.start[v], self.network.stop[v]):
                if self.distance[self.arcs[a].head] == NOBODY:
                    back = self.arcs + self.arcs[a].opposite
                    if back.flow < back.capacity or (over_overfull and back.flow > back.capacity):
                        self.reach(self.arcs[a].head, self.distance[v] + 1)

    cdef int begin(self) except -1:
        cdef uint32_t a, v
        for a in range(self.network.start[self.source], self.network.stop[self.source]):
            if self.arcs[a].capacity > 0:
                self.push(self.source, a, self.arcs[a].capacity, self.arcs[a].capacity_kind)
        self.at[self.source].height = self.top
        for v in range(self.top):
            if v != self.source and v != self.sink:
                self.at[v].arc = self.network.start[v]
                self.enlist(v, min(self.distance[v], self.top + 1), self.at[v].excess > 0)
                if self.distance[v] != NOBODY:
                    self.height = self.highest = max(self.highest, self.distance[v])
        return 0

    cdef inline void push(self, uint32_t v, uint32_t a, double amount, int kind) noexcept nogil:
        cdef Arc* arc = self.arcs + a
        cdef Arc* back = self.arcs + arc.opposite
        arc.flow, back.flow = arc.flow + amount, back.flow - amount
        arc.flow_kind = back.flow_kind = arc.flow_kind | kind
        self.at[v].excess -= amount
        self.at[v].kind |= kind
        self.at[arc.head].excess += amount
        self.at[arc.head].kind |= kind

    cdef inline bint join_list(self, uint32_t v, uint32_t height, bint active) noexcept nogil:
        """Say whether there is one for that height."""
        cdef Vertex* own = self.at + v
        own.height, own.active = height, active
        if height >= self.limit:
            return False
        cdef uint32_t* first = self.first + 2 * <uint64_t>height + active
        own.next, own.previous, first[0] = first[0], NOBODY, v
        if own.next != NOBODY:
            self.at[own.next].previous = v
        return True

    cdef inline int enlist(self, uint32_t v, uint32_t height, bint active) except -1 nogil:
        if self.join_list(v, height, active) and active and self.sets is not None:
            self.note(v, True)
        return 0

    cdef inline int delist(self, uint32_t v) except -1 nogil:
        cdef const Vertex* own = self.at + v
        if own.height >= self.limit:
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
            token.hashed, token.vertex = hash(self.graph.name(self.vertices[v])), v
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
        while self.height > self.bottom and work:
            old, work = self.height, work - 1
            lists = self.first + 2 * <uint64_t>old
            if lists[True] == NOBODY:
                self.height -= 1
                continue
            v = lists[True] if self.sets is None else self.first_in_set()
            self.discharge(v)
            if self.relabelled >= self.top + self.network.count:
                self.relabel_all()
            elif lists[False] == lists[True] == NOBODY and not self.bottom:
                self.give_up_above(old)
            else:
                self.highest = max(self.highest, self.height)
        return self.height > self.bottom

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
                    if arc.capacity - arc.flow < own.excess:
                        self.push(v, a, arc.capacity - arc.flow, arc.capacity_kind | arc.flow_kind)
                    else:
                        self.push(v, a, own.excess, own.kind)
                    if not self.at[w].active and w != self.sink and w != self.source:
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
            if height >= 2 * <uint64_t>self.top:  # rounding has left no way back
                unsupported()
            if height >= self.top - 1 and not self.bottom:
                return self.enlist(v, height, True)
            self.height = height

    cdef int give_up_above(self, uint32_t gap) except -1 nogil:
        """Nothing above an empty height reaches the sink."""
        cdef uint64_t j
        cdef uint32_t v, following, above = self.top + 1
        for j in range(2 * <uint64_t>gap + 2, 2 * <uint64_t>self.highest + 2):
            v, self.first[j] = self.first[j], NOBODY
            while v != NOBODY:
                following = self.at[v].next
                self.join_list(v, above, j & 1)
                v = following
            if j & 1 and self.sets is not None:
                self.move_set(j // 2, above)
        self.height = self.highest = gap - 1
        return 0

    cdef int move_set(self, uint32_t height, uint32_t above) except -1 with gil:
        if above < self.limit and self.sets[height]:
            if self.sets[above] is None:
                self.sets[above] = set()
            self.sets[above].update(self.sets[height])
        self.sets[height] = None
        return 0

    cdef int relabel_all(self) except -1 nogil:
        """Make the heights the distances to the sink, or from the `bottom` on to the source."""
        cdef uint32_t j, v
        self.search_back(self.source if self.bottom else self.sink, False)
        self.height = self.bottom
        for j in range(1, self.reached):
            if (v := self.queue[j]) == self.source:  # by rounding
                unsupported()
            if v != self.sink:
                self.height = self.bottom + self.distance[v]
                if self.at[v].height != self.height:
                    self.delist(v)
                    self.enlist(v, self.height, self.at[v].active)
        if self.distance[self.sink] == NOBODY:
            unsupported()
        for v in range(0 if self.bottom else self.top):
            if self.distance[v] == NOBODY and self.at[v].height < self.top:
                self.delist(v)
                self.enlist(v, self.top + 1, self.at[v].active)
        self.highest, self.relabelled = self.height, 0
        return 0

    def value(self):
        return boxed(self.at[self.sink].excess, self.at[self.sink].kind)

    def near_side(self, sink, bint over_overfull):
        """The nodes that can send more to the sink, as a search finds them. Call it last."""
        cdef uint32_t j
        self.search_back(self.sink, over_overfull)
        self.network, self.arrays = None, self.arrays[0]  # the sets need the room
        for j in range(self.reached):
            self.queue[j] = self.vertices[self.queue[j]]
        return [sink] + self.graph.names(self.queue + 1, self.reached - 1)

    def flows(self):
        """Of a whole flow, by the ends of each edge."""
        cdef list names = self.graph.names_by_vertex()
        cdef dict found = {}, row
        cdef uint32_t v, a
        cdef uint64_t j
        self.arrays = None
        for v, node in enumerate(self.graph.nodes()):
            self.graph.row(self.vertices[v], OUT, &self.row)
            found[node] = row = {names[self.row.items[j]]: 0 for j in range(self.row.size)}
            for a in range(self.network.start[v], self.network.stop[v]):
                if self.arcs[a].flow > 0:
                    head = names[self.vertices[self.arcs[a].head]]
                    row[head] = boxed(self.arcs[a].flow, self.arcs[a].flow_kind)
            if v & 0xFFF == 0xFFF:
                PyErr_CheckSignals()
        return found
