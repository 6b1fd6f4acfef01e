"""The weights within communities and at their nodes, summed as NetworkX sums them.

Floats are added in the order of each community as a set. The rows are still read in the
store's order, and what they add to those sums is noted. Integers need no order.
"""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Ids, address, push, resized
from nx_succinct.columns.compiled cimport INTEGER, boxed
from nx_succinct.kernel.compiled cimport (
    Graph,
    Sum,
    Sweep,
    Weight,
    add_to,
    check_exact,
    read,
    sum_of,
    unsupported,
)
from nx_succinct.store.lists cimport IN, OUT, ids_of

import numpy as np

__all__ = ["Volumes"]


cdef struct Member:
    Weight degree[2]  # by side
    uint32_t community, turn
    uint32_t first, stop  # among the inner weights


cdef object _boxed_sum(const Sum* total):
    check_exact(total.value, total.kind)
    return boxed(sum_of(total), total.kind)


@cython.final
cdef class Volumes(Sweep):
    """Raises `Unsupported` unless the communities are a partition."""

    cdef object arrays
    cdef list stops  # each community's last turn
    cdef Member* members  # by vertex
    cdef uint32_t* vertex  # by turn
    cdef Weight* inner
    cdef uint64_t inner_count, inner_room
    cdef int kinds
    cdef bint in_order
    cdef Ids ends  # of a multigraph's row, edge by edge
    cdef Weight* singles

    def __cinit__(self, Graph graph, list communities not None):
        self.arrays = np.zeros(graph.size * sizeof(Member), np.uint8), np.empty(graph.count, "u4")
        self.members, self.vertex = <Member*>address(self.arrays[0], "u1"), ids_of(self.arrays[1])
        self.stops, self.weighted = [], True
        cdef uint32_t turn = 0
        cdef int64_t v
        for community in communities:
            for node in set(community):
                v = graph.find(node)
                if v < 0 or self.members[v].community or turn == graph.count:
                    unsupported()
                self.members[v].community, self.members[v].turn = len(self.stops) + 1, turn
                self.vertex[turn], turn = v, turn + 1
            self.stops.append(turn)
        if not turn == graph.count == sum(map(len, communities)):
            unsupported()
        self.upper = not graph.directed
        self.sweep()
        if self.kinds != INTEGER:
            self.upper, self.in_order, self.inner_count = False, True, 0
            self.sweep()

    def __dealloc__(self):
        free(self.inner)
        free(self.ends.items)
        free(self.singles)

    cdef inline int reserve_inner(self, uint64_t more) except -1 nogil:
        if self.inner_count + more > self.inner_room:
            self.inner_room = 2 * (self.inner_count + more)
            self.inner = <Weight*>resized(self.inner, self.inner_room * sizeof(Weight))
        return 0

    cdef int visit(self, uint32_t v) except -1 nogil:
        cdef Member* own = self.members + v
        own.first = self.inner_count
        if self.in_order:
            self.note_in_order(v, own)
        elif self.kinds == INTEGER:
            self.add_integers(v, own)
        own.stop = self.inner_count
        return 0

    cdef inline int add_integers(self, uint32_t v, Member* own) except -1 nogil:
        """Read each edge at one end only."""
        cdef Member* other
        cdef double inner = 0, weight
        cdef uint64_t j
        read(self, v, False)
        for j in range(self.count):
            other, weight = self.members + self.targets[j], self.lengths[j].value
            own.degree[OUT].value += weight
            other.degree[self.graph.directed].value += weight
            inner += weight * (other.community == own.community)
            self.kinds |= self.lengths[j].kind
        self.reserve_inner(1)
        self.inner[self.inner_count] = Weight(inner, INTEGER)
        self.inner_count += 1
        return 0

    cdef inline int note_in_order(self, uint32_t v, Member* own) except -1 nogil:
        cdef const Member* other
        cdef uint64_t j
        if self.graph.directed:
            self.read_degree(v, IN, &own.degree[IN])
        self.read_degree(v, OUT, &own.degree[OUT])
        self.reserve_inner(self.count)
        for j in range(self.count):
            other, self.inner[self.inner_count] = self.members + self.targets[j], self.lengths[j]
            self.inner_count += (other.community == own.community) & (
                self.graph.directed | (other.turn >= own.turn)
            )
        return 0

    cdef int read_degree(self, uint32_t v, int side, Weight* out) except -1 nogil:
        cdef Sum degree = Sum(0, 0, 0), loops = Sum(0, 0, 0)
        cdef uint64_t j
        self.side = side
        if self.graph.multigraph:
            self.read_edges(v)
        else:
            read(self, v, True)
        for j in range(self.count):
            add_to(&degree, self.lengths[j].value, self.lengths[j].kind)
            if self.targets[j] == v and not self.graph.directed:
                add_to(&loops, self.lengths[j].value, self.lengths[j].kind)
        out[0] = Weight(sum_of(&degree) + sum_of(&loops), degree.kind)
        return 0

    cdef int read_edges(self, uint32_t v) except -1 with gil:
        """As `read`, but with an entry for each of parallel edges."""
        cdef uint64_t j, room
        self.graph.row(v, self.side, &self.row)
        self.ends.size = 0
        for j in range(self.row.size):
            for key, edge in self.graph.edges(v, self.row.items[j], self.side).items():
                room = self.ends.room
                push(&self.ends, self.row.items[j])
                if self.ends.room != room:
                    self.singles = <Weight*>resized(self.singles, self.ends.room * sizeof(Weight))
                self.graph.weigh_edges({key: edge}, self.singles + self.ends.size - 1)
        self.targets, self.lengths, self.count = self.ends.items, self.singles, self.ends.size
        return 0

    def total(self):
        """The sum of the degrees, or of the out-degrees."""
        cdef Sum total = Sum(0, 0, 0)
        cdef uint32_t position
        cdef int64_t v
        for position in range(self.graph.positions):
            if (v := self.graph.at(position)) >= 0:
                add_to(&total, self.members[v].degree[OUT].value, self.members[v].degree[OUT].kind)
        return _boxed_sum(&total)

    def __iter__(self):
        """For each community: the weight within it, its out-degree and its in-degree."""
        cdef Sum inner, out, into
        cdef const Member* member
        cdef uint32_t first = 0, stop, turn, j
        cdef int back = self.graph.directed
        for stop in self.stops:
            inner = out = into = Sum(0, 0, 0)
            for turn in range(first, stop):
                member = self.members + self.vertex[turn]
                add_to(&out, member.degree[OUT].value, member.degree[OUT].kind)
                add_to(&into, member.degree[back].value, member.degree[back].kind)
                for j in range(member.first, member.stop):
                    add_to(&inner, self.inner[j].value, self.inner[j].kind)
            first = stop
            yield _boxed_sum(&inner), _boxed_sum(&out), _boxed_sum(&into)
