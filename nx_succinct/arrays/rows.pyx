"""Ask one thing of each of many vertices. If they ascend, each piece is decoded once."""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport (
    Ids,
    IdSet,
    address,
    contains,
    drop_contained,
    free_ids,
    ids_array,
    insert,
    push,
    reserve,
)
from nx_succinct.dynamic.compiled cimport DynamicGraph
from nx_succinct.kernel.compiled cimport Graph, Kernel
from nx_succinct.store.lists cimport DONE, NOBODY, OUT, Cursor, ids_of

import numpy as np

__all__ = ["Listed", "Rows", "adjacent", "degrees", "row_bounds", "row_parts"]

cdef enum:
    WORTH_A_CACHE = 1024  # vertices; fewer are read through the graph's own
    ENTRIES_PER_VERTEX = 8  # of a row, that count as the work of one


cdef class Batch(Kernel):
    """A subclass gives `answer`, which is a number for each vertex.

    If links are `split`, a view may hide some of their parallel edges.
    """

    cdef object vertices, answers
    cdef const uint32_t* vertex
    cdef int64_t* found
    cdef uint64_t count, next
    cdef DynamicGraph dynamic
    cdef bint edited, parallel, split, looks_around
    cdef Ids edges

    def __cinit__(self, Graph graph, vertices, bint split=False, *rest):
        if len(vertices) and vertices.max() >= graph.size:
            raise IndexError("a vertex does not exist")
        self.vertices, self.vertex, self.count = vertices, ids_of(vertices), len(vertices)
        self.answers = np.zeros(self.count, np.int64)
        self.found = <int64_t*>address(self.answers, "i8")
        self.dynamic, self.split, self.comes_back = graph.handle.dynamic, split, False
        self.edited = self.dynamic.edits.changed
        self.parallel = self.dynamic.edge_count != self.dynamic.edits.links

    def __dealloc__(self):
        free(self.edges.items)

    cdef int64_t answer(self, uint64_t j) except -1 nogil:
        return 0

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint64_t stop = self.spent + work
        while self.next < self.count and self.spent < stop:
            self.found[self.next] = self.answer(self.next)
            self.next, self.spent = self.next + 1, self.spent + 1
        return self.next < self.count

    cdef int detach(self, bint needed) except -1:
        """Unless it `looks_around`, as for edges' numbers, the least cache is the quickest."""
        if self.looks_around:
            return Kernel.detach(self, needed)
        self.detached = self.detached or self.graph.detach(0, needed)
        return 0

    cdef object run(self):
        if self.count >= WORTH_A_CACHE and not self.graph.stale():
            self.detach(True)
        self.finish()
        return self.answers

    cdef inline int count_row(self, uint32_t v, int side) except -1 nogil:
        """A hub's is much work, even if a view hides all of it."""
        self.spent += self.graph.degree_bound(v, side) // ENTRIES_PER_VERTEX
        return 0

    cdef int add_edges(self, uint32_t v, uint32_t w, int side) except -1 nogil:
        """Append to `edges` those by which w is in v's row."""
        cdef uint64_t first, count = 1, edge
        cdef int64_t link
        if side == OUT:
            link = self.graph.known_link(v, w)
        else:
            link = self.graph.known_link(w, v)
        if not self.graph.multigraph:
            first = link
        elif self.edited:  # so the GIL is held
            count = self.dynamic.parallel_edges.span(link, &first)
        else:
            count = self.dynamic.static.span(link, &first)
        if count == 0 or (count > 1 and self.split):
            with gil:
                for edge in self.graph.edges(v, w, side).values():
                    push(&self.edges, edge)
            return 0
        for edge in range(first, first + count):
            push(&self.edges, edge)
        return 0


@cython.final
cdef class Degrees(Batch):
    def __cinit__(self, *rest):
        self.looks_around = self.parallel

    cdef int64_t answer(self, uint64_t j) except -1 nogil:
        cdef uint32_t v = self.vertex[j]
        cdef int64_t degree = 0
        cdef int side
        if j and v == self.vertex[j - 1]:
            return self.found[j - 1]
        for side in range(1 + self.graph.directed):
            degree += self.edges_at(v, side) if self.parallel else self.graph.degree(v, side)
            self.count_row(v, side)
        if self.parallel or self.graph.directed:
            return degree
        return degree + self.graph.adjacent(v, v, OUT)

    cdef int64_t edges_at(self, uint32_t v, int side) except -1 nogil:
        cdef uint64_t k
        self.graph.any_row(v, side, NOBODY, &self.row)
        self.edges.size = 0
        for k in range(self.row.size):
            self.add_edges(v, self.row.items[k], side)
            if self.row.items[k] == v and not self.graph.directed:  # a loop counts twice
                self.add_edges(v, v, side)
        return self.edges.size


def degrees(Graph graph not None, vertices, bint split):
    return Degrees(graph, vertices, split).run()


@cython.final
cdef class RowBounds(Batch):
    def __cinit__(self, *rest):
        self.looks_around = True  # the graph keeps its cache for the rows that are read next

    cdef int64_t answer(self, uint64_t j) except -1 nogil:
        return self.graph.degree_bound(self.vertex[j], OUT)


def row_bounds(Graph graph not None, vertices):
    """How many successors each has at most."""
    return RowBounds(graph, vertices).run()


@cython.final
cdef class Adjacency(Batch):
    cdef const uint32_t* target

    cdef int64_t answer(self, uint64_t j) except -1 nogil:
        return self.graph.adjacent(self.vertex[j], self.target[j], OUT)


def adjacent(Graph graph not None, sources, targets):
    if len(targets) != len(sources) or targets.max(initial=0) >= max(graph.size, 1):
        raise IndexError("a vertex does not exist")
    cdef Adjacency kernel = Adjacency(graph, sources)
    kernel.target = ids_of(targets)
    return kernel.run()


@cython.final
cdef class Listed:
    """The vertices whose edges have been listed. No undirected edge leads back to them."""

    cdef IdSet ids

    def __cinit__(self, Graph graph not None):
        self.ids.bound = graph.size

    def __dealloc__(self):
        free_ids(&self.ids)

    def add(self, uint32_t v):
        if v >= self.ids.bound:
            raise IndexError(v)
        insert(&self.ids, v)

    def firsts(self, vertices, counts, targets):
        """Add vertices in turn, and say which entries of their rows lead to none added before."""
        flags = np.empty(len(targets), np.uint8)
        if len(counts) != len(vertices) or counts.sum() != len(targets):
            raise IndexError("the rows do not match their lengths")
        cdef const uint32_t* vertex = ids_of(vertices)
        cdef const int64_t* count = <const int64_t*>address(counts, "i8")
        cdef const uint32_t* target = ids_of(targets)
        cdef uint8_t* first = <uint8_t*>address(flags, "u1")
        cdef Py_ssize_t j, k, done = 0
        for j in range(len(vertices)):
            for k in range(done, done + count[j]):
                first[k] = not contains(&self.ids, target[k])
            done += count[j]
            insert(&self.ids, vertex[j])
        return flags.view(bool)


@cython.final
cdef class Rows(Batch):
    """The successors in order, less the `listed` ones.

    With `of_edges` each is there once for each parallel edge, and `numbered` keeps those.
    """

    cdef Ids targets
    cdef Listed listed
    cdef const IdSet* known
    cdef bint with_edges

    def __cinit__(
        self, Graph graph, vertices, bint split, bint of_edges, bint numbered, Listed listed
    ):
        self.looks_around = self.with_edges = numbered or (of_edges and self.parallel)
        self.listed, self.known = listed, NULL if listed is None else &listed.ids

    def __dealloc__(self):
        free(self.targets.items)

    cdef int64_t answer(self, uint64_t j) except -1 nogil:
        self.graph.row(self.vertex[j], OUT, &self.row)
        self.count_row(self.vertex[j], OUT)
        return self.add_row(self.vertex[j])

    cdef int64_t add_row(self, uint32_t v) except -1 nogil:
        cdef uint64_t before = self.targets.size, k
        if self.known:
            drop_contained(self.known, &self.row)
        if self.with_edges:
            for k in range(self.row.size):
                self.add_edges(v, self.row.items[k], OUT)
                while self.targets.size < self.edges.size:
                    push(&self.targets, self.row.items[k])
            return self.targets.size - before
        reserve(&self.targets, before + self.row.size)
        for k in range(self.row.size):
            self.targets.items[before + k] = self.row.items[k]
        self.targets.size += self.row.size
        return self.row.size

    def read(self):
        """Return the length of each row."""
        return self.run()

    def copy_to(self, starts, targets, edges):
        """Write each row that was read at its start in `targets`, and so in any `edges`."""
        if len(starts) != self.count or (edges is not None and not self.with_edges):
            raise IndexError("the rows do not match their starts")
        _spread(self, self.targets.items, starts, targets)
        if edges is not None:
            _spread(self, self.edges.items, starts, edges)


cdef int _spread(Rows rows, const uint32_t* items, starts, array) except -1:
    cdef const int64_t* start = <const int64_t*>address(starts, "i8")
    cdef uint32_t* out = ids_of(array)
    cdef int64_t room = len(array), k
    cdef uint64_t j
    with nogil:
        for j in range(rows.count):
            if not 0 <= start[j] <= room - rows.found[j]:
                with gil:
                    raise IndexError("a row does not fit")
            for k in range(rows.found[j]):
                out[start[j] + k] = items[k]
            items += rows.found[j]
    return 0


def row_parts(Graph graph not None, uint32_t v, bint split, Listed listed, uint64_t most):
    """Yield the targets and the numbers of the edges of a hub, about `most` at a time."""
    cdef Rows rows = Rows(graph, np.array([v], np.uint32), split, True, True, listed)
    cdef Cursor cursor = Cursor(0, 0)
    while cursor.stage != DONE:
        if graph.stale():
            raise RuntimeError("the graph was changed while its edges were being listed")
        rows.targets.size = rows.edges.size = 0
        if not graph.scan(v, OUT, &cursor, most, NULL, &rows.row):
            graph.arrange(v, OUT, &rows.row)
        rows.add_row(v)
        yield ids_array(&rows.targets), ids_array(&rows.edges)
