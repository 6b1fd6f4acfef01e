"""What the rows of some nodes show: boundaries, common neighbours, mixing, two colours."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport (
    Ids,
    IdSet,
    IntMap,
    assign,
    contains,
    free_ids,
    insert,
    lookup,
    push,
)
from nx_succinct.kernel.compiled cimport Graph, Kernel
from nx_succinct.store.lists cimport NOBODY, OUT, ids_of

__all__ = ["Neighborhoods", "is_bipartite"]

cdef enum:
    INSIDE = 1
    OUTSIDE = 2
    PASSED = 4


@cython.final
cdef class Neighborhoods(Kernel):
    """Each question costs what its rows hold."""

    cdef IntMap notes
    cdef Ids other

    def __dealloc__(self):
        free(self.notes.pairs)
        free(self.other.items)

    cdef int note_all(self, nodes, uint64_t flag) except -1:
        cdef int64_t v
        for node in nodes:
            if (v := self.graph.find(node)) >= 0:
                assign(&self.notes, v, lookup(&self.notes, v, 0) | flag)
        return 0

    def boundary(self, set inside not None, set outside):
        """Yield the ends of the links from `inside` to `outside`, which with None is the rest."""
        cdef uint64_t own, j
        cdef uint32_t v
        self.note_all(inside, INSIDE)
        self.note_all(outside or (), OUTSIDE)
        for node in inside:
            v = self.graph.vertex(node)
            own = lookup(&self.notes, v, 0)
            self.graph.any_row(v, OUT, NOBODY, &self.row)
            for j in range(self.row.size):  # most rows have none, and need no order
                if _crosses(own, lookup(&self.notes, self.row.items[j], 0), outside is None):
                    self.graph.row(v, OUT, &self.row)
                    break
            else:
                self.row.size = 0
            for j in range(self.row.size):
                if _crosses(own, lookup(&self.notes, self.row.items[j], 0), outside is None):
                    yield node, self.graph.name(self.row.items[j])
            if not self.graph.directed:
                assign(&self.notes, v, own | PASSED)

    def common(self, u, v):
        """The other nodes that are neighbours of both, and how many are of either."""
        cdef uint32_t first = self.graph.vertex(u), second = self.graph.vertex(v), w
        cdef uint64_t j, shared = 0
        cdef list found = []
        self.graph.any_row(first, OUT, NOBODY, &self.row)
        self.graph.any_row(second, OUT, NOBODY, &self.other)
        self.spent += 1  # which marks this pair's notes
        if self.notes.size > 4096 + 4 * self.row.size:
            free(self.notes.pairs)
            self.notes = IntMap(NULL, 0, 0, 0)
        for j in range(self.row.size):
            assign(&self.notes, self.row.items[j], self.spent)
        for j in range(self.other.size):
            w = self.other.items[j]
            if lookup(&self.notes, w, 0) == self.spent:
                shared += 1
                if w != first and w != second:
                    found.append(self.graph.name(w))
        return found, self.row.size + self.other.size - shared

    def mixing(self, vertices, source_classes, target_classes):
        """For each pair of classes as the vertices' rows first have it: those ends, and its edges.

        The classes are arrays by vertex.
        """
        cdef const uint32_t* vertex = ids_of(vertices)
        cdef const uint32_t* source_class = ids_of(source_classes)
        cdef const uint32_t* target_class = ids_of(target_classes)
        cdef uint64_t i, j, pair, edges = 1
        cdef uint32_t v, w
        cdef list firsts = []
        if min(len(source_classes), len(target_classes)) < self.graph.size:
            raise IndexError("a vertex has no class")
        for i in range(<uint64_t>len(vertices)):
            self.graph.row(v := vertex[i], OUT, &self.row)
            for j in range(self.row.size):
                w = self.row.items[j]
                pair = <uint64_t>source_class[v] << 32 | target_class[w]
                if self.graph.multigraph:
                    edges = len(self.graph.edges(v, w, OUT))
                if assign(&self.notes, pair, lookup(&self.notes, pair, 0) + edges):
                    firsts.append((v, w, pair))
            PyErr_CheckSignals()
        return [(first[0], first[1], lookup(&self.notes, first[2], 0)) for first in firsts]


cdef inline bint _crosses(uint64_t own, uint64_t other, bint to_the_rest) noexcept:
    if other & PASSED:
        return False
    if to_the_rest:
        return not other & INSIDE
    return other & OUTSIDE or (own & OUTSIDE and other & INSIDE)


@cython.final
cdef class TwoColoring(Kernel):
    cdef IdSet seen, odd
    cdef Ids stack
    cdef uint32_t position
    cdef bint failed

    def __dealloc__(self):
        free_ids(&self.seen)
        free_ids(&self.odd)
        free(self.stack.items)

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint32_t v
        cdef int side
        while work and not self.failed:
            work, self.spent = work - 1, self.spent + 1
            if self.stack.size:
                self.stack.size -= 1
                v = self.stack.items[self.stack.size]
                for side in range(1 + self.graph.directed):
                    self.color_row(v, side)
            elif self.position == self.graph.size:
                return False
            else:
                v, self.position = self.position, self.position + 1
                if self.graph.has(v) and not contains(&self.seen, v):
                    insert(&self.seen, v)
                    push(&self.stack, v)
        return not self.failed

    cdef inline int color_row(self, uint32_t v, int side) except -1 nogil:
        cdef bint is_odd = contains(&self.odd, v)
        cdef uint64_t j
        cdef uint32_t w
        self.graph.any_row(v, side, NOBODY, &self.row)
        for j in range(self.row.size):
            if contains(&self.seen, w := self.row.items[j]):
                self.failed |= contains(&self.odd, w) == is_odd
                continue
            insert(&self.seen, w)
            push(&self.stack, w)
            if not is_odd:
                insert(&self.odd, w)
        return 0


def is_bipartite(Graph graph not None):
    cdef TwoColoring search = TwoColoring(graph)
    search.seen.bound = search.odd.bound = graph.size
    search.finish()
    return not search.failed
