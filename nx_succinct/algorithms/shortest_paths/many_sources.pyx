"""One search after another, for the algorithms that start from many sources."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from nx_succinct.algorithms.shortest_paths.dijkstra cimport Dijkstra, Label
from nx_succinct.bits.compiled cimport address
from nx_succinct.columns.compiled cimport FLOAT, NUMPY, boxed
from nx_succinct.kernel.compiled cimport (
    Graph,
    Sum,
    Sweep,
    Weight,
    add_to,
    check_exact,
    read,
    sized_dict,
    sum_of,
    unsupported,
)
from nx_succinct.store.lists cimport NOBODY, ids_of, sort_keys

from nx_succinct._memory import mapped_zeros

__all__ = ["KeptRows", "Searcher", "to_dict"]


@cython.final
cdef class KeptRows(Sweep):
    """As many rows as a kernel may keep, decoded once for the searchers of all threads."""

    cdef bint ordered, abandoned

    def __cinit__(self, Graph graph, bint side, bint ordered, bint lasting=False):
        """Those that are `lasting` refer to no graph, and have weights even if all are 1."""
        self.side, self.ordered, self.weighted = side, ordered, lasting or not graph.unit
        self.keep_rows()
        self.sweep()
        if lasting:
            self.graph = Graph()
            self.graph.size = graph.size

    @property
    def nbytes(self):
        return 4 * self.graph.size + (4 + self.weighted * sizeof(Weight)) * self.kept.size

    def abandon(self):
        """End those searchers' work, as only the main thread hears of Ctrl-C."""
        self.abandoned = True

    cdef int visit(self, uint32_t v) except -1 nogil:
        return read(self, v, self.ordered) if self.kept.size + 1024 < self.budget else 0


cdef struct Dependencies:
    double* total  # by vertex
    double* paths  # by place in one search, as is `share`
    double* share
    uint64_t* later  # room for the places that follow one
    double* by_edge
    const uint64_t* start
    const uint32_t* edge  # by entry of the rows


@cython.final
cdef class Searcher(Dijkstra):
    """After a search, `reached` has the vertices in order, and `rank` each one's place.

    Without weights the search is breadth first, and needs none of Dijkstra's parts.
    """

    cdef object arrays
    cdef uint32_t* reached
    cdef uint32_t* rank
    cdef double* far  # by place
    cdef uint8_t* kinds
    cdef uint64_t found, head

    def __cinit__(self, Graph graph, bint side, bint ordered, KeptRows rows=None):
        self.side, self.ordered, self.weighted = side, ordered, not graph.unit
        size = <uint64_t>graph.size + 1
        self.arrays = [mapped_zeros(size, kind) for kind in ("u4", "u4", "f8", "u1")]
        self.arrays[1][:] = NOBODY
        self.reached, self.rank = ids_of(self.arrays[0]), ids_of(self.arrays[1])
        self.far = <double*>address(self.arrays[2], "f8")
        self.kinds = <uint8_t*>address(self.arrays[3], "u1")
        if rows is None:
            self.keep_rows()
        else:
            self.borrow_rows(rows)

    cdef inline int check_wanted(self) except -1 nogil:
        if self.lender is not None and (<KeptRows>self.lender).abandoned:
            with gil:
                raise InterruptedError
        return 0

    cdef int step(self, uint64_t work) except -1 nogil:
        self.check_wanted()
        if self.weighted:
            return Dijkstra.step(self, work)
        cdef uint64_t head = self.head, found = self.found, j
        cdef uint32_t* rank = self.rank
        cdef uint32_t w, old
        cdef double further
        cdef uint64_t count = self.graph.count  # in a dense graph, all are soon found
        while head < found < count and work:
            further = self.far[head] + 1
            read(self, self.reached[head], self.ordered)
            head, work = head + 1, work - 1
            for j in range(self.count):  # without a branch, which would be a coin's toss
                w = self.targets[j]
                old, self.reached[found], self.far[found] = rank[w], w, further
                rank[w] = min(old, <uint32_t>found)
                found += old == NOBODY
        self.head, self.found = head, found
        return head < found < count

    cdef int run(self, uint32_t source) except -1:
        cdef uint64_t j
        cdef const Label* label
        if source >= self.graph.size or not self.graph.has(source):
            raise IndexError(source)
        for j in range(self.found):
            self.rank[self.reached[j]] = NOBODY
        self.reached[0], self.rank[source], self.far[0] = source, 0, 0
        self.head, self.found = 0, 1
        if not self.weighted:
            return self.finish()
        self.reset()
        self.start(source)
        self.finish()
        self.found = self.order.size
        for j in range(self.found):
            label = self.labels + self.order.items[j]
            self.reached[j], self.rank[label.vertex] = label.vertex, j
            self.far[j], self.kinds[j] = label.distance, label.kind
        return 0

    def lengths_from(self, uint32_t source):
        """The vertices reached, their distances, and the types of those."""
        self.run(source)
        return [self.arrays[j][:self.found].copy() for j in (0, 2, 3)]

    cdef object add_distances(self, Sum* total):
        cdef uint64_t j
        for j in range(self.found):
            add_to(total, self.far[j], self.kinds[j])
        check_exact(0 if total.kind & FLOAT else total.value, total.kind)
        return boxed(sum_of(total), total.kind)

    def summary(self, uint32_t source):
        """How many vertices are reached, the sum of their distances, and the greatest."""
        cdef Sum total = Sum(0, 0, 0)
        self.run(source)
        cdef uint64_t last = self.found - 1
        while self.weighted and last and self.far[last - 1] == self.far[last]:
            last -= 1
        return self.found, self.add_distances(&total), boxed(self.far[last], self.kinds[last])

    def total(self, sources):
        """The sum of all distances from some sources."""
        cdef Sum total = Sum(0, 0, 0)
        found = 0
        for source in sources:
            self.run(source)
            found = self.add_distances(&total)
        return found

    def harmonic(self, sources, among):
        """By vertex, the sum of 1 / distance from the sources, and the type of that.

        If flags by vertex are given, it is by source instead, and to the vertices `among` them.
        """
        arrays = mapped_zeros(self.graph.size), mapped_zeros(self.graph.size, "u1")
        cdef double* total = <double*>address(arrays[0], "f8")
        cdef uint8_t* kind = <uint8_t*>address(arrays[1], "u1")
        cdef const uint8_t* counts = NULL if among is None else <uint8_t*>address(among, "u1")
        cdef uint32_t source, v
        cdef uint64_t j
        if among is not None and len(among) != self.graph.size:
            raise ValueError("the flags do not match the graph")
        for source in sources:
            self.run(source)
            with nogil:
                for j in range(self.found):
                    if self.far[j] != 0 and (counts == NULL or counts[self.reached[j]]):
                        v = source if counts else self.reached[j]
                        total[v] += 1 / self.far[j]
                        kind[v] |= FLOAT | (self.kinds[j] & NUMPY)
        return arrays

    def betweenness(self, sources, bint endpoints, starts=None, edges=None):
        """By vertex, the sum of the sources' dependencies, as Brandes accumulates them.

        Given the rows' `starts` and the `edges` of their entries, it is by edge instead.
        """
        cdef uint64_t size = <uint64_t>self.graph.size + 1
        if starts is not None and <uint64_t>len(starts) != size:
            raise ValueError("the rows do not match the graph")
        arrays = [mapped_zeros(size) for _ in range(3)]
        arrays.append(mapped_zeros(size, "u8"))
        by_edge = mapped_zeros(0 if starts is None else int(edges.max(initial=0)) + 1)
        cdef Dependencies sums
        sums.total = <double*>address(arrays[0], "f8")
        sums.paths = <double*>address(arrays[1], "f8")
        sums.share = <double*>address(arrays[2], "f8")
        sums.later = <uint64_t*>address(arrays[3], "u8")
        sums.by_edge = <double*>address(by_edge, "f8")
        sums.edge = NULL if starts is None else ids_of(edges)
        sums.start = NULL if starts is None else <uint64_t*>address(starts, "u8")
        for source in sources:
            self.run(source)
            if self.detached:
                with nogil:
                    self.accumulate(sums, endpoints)
            else:
                self.accumulate(sums, endpoints)
        return arrays[0][:-1] if starts is None else by_edge

    cdef inline uint64_t place_after(self, uint64_t at, uint64_t j) noexcept nogil:
        """The place of the j-th neighbour, if a shortest path goes on to it; else `found`."""
        cdef uint64_t place = self.rank[self.targets[j]]
        cdef double length = self.lengths[j].value if self.weighted else 1
        return place if self.far[at] + length == self.far[place] else self.found

    cdef inline uint64_t parent_place(self, uint64_t at) noexcept nogil:
        cdef uint32_t parent = self.labels[self.order.items[at]].parent
        return self.found if parent == NOBODY else self.rank[self.labels[parent].vertex]

    cdef int count_paths(self, double* paths) except -1 nogil:
        """By place. Says whether an edge of no length leads back to an earlier vertex.

        NetworkX counts paths over those too, but adds a parent's only when its child is settled.
        """
        cdef uint64_t at, j, place
        cdef bint back = False
        for at in range(self.found + 1):
            paths[at] = at == 0
        for at in range(self.found):
            self.check_wanted()
            read(self, self.reached[at], self.ordered)
            if not self.weighted:
                for j in range(self.count):
                    paths[self.place_after(at, j)] += paths[at]
                continue
            paths[at] += paths[self.parent_place(at)]
            for j in range(self.count):
                place = self.place_after(at, j)
                if place < self.found and self.parent_place(place) != at:
                    paths[place] += paths[at]
                    back |= place <= at
        return back

    cdef inline double depend(self, Dependencies* sums, uint64_t at, bint back) except? -1 nogil:
        """A vertex's dependency over its edges to later ones, or else `back` over a loop.

        The edges get their parts of it, with `back` all that lead to no later vertex.
        """
        cdef uint32_t v = self.reached[at]
        cdef const uint32_t* edge = NULL
        cdef double dependency = 0, part
        cdef uint64_t j, place, later = 0
        self.check_wanted()
        read(self, v, self.ordered)
        if sums.start:
            if sums.start[v] + self.count != sums.start[v + 1]:
                unsupported()
            edge = sums.edge + sums.start[v]
        for j in range(self.count):
            sums.later[later] = place = self.place_after(at, j)
            later += place < self.found
            part = 0 if back and place > at else sums.paths[at] * sums.share[place]
            dependency += 0 if back and place != at else part
            if edge:
                sums.by_edge[edge[j]] += part
        if later > 2 and self.ordered and not back:  # NetworkX adds them from the last place on
            sort_keys(sums.later, later)
            dependency = 0
            for j in range(later, 0, -1):
                dependency += sums.paths[at] * sums.share[sums.later[j - 1]]
        return dependency

    cdef int accumulate(self, Dependencies sums, bint endpoints) except -1 nogil:
        cdef bint back = self.count_paths(sums.paths)
        cdef int64_t at, found = self.found
        cdef double dependency
        for at in range(found + 1):
            sums.share[at] = 0
        for at in range(found - 1, -1, -1):
            dependency = self.depend(&sums, at, False)
            sums.share[at] = (1 + dependency) / sums.paths[at]
            dependency = dependency + endpoints if at else (found - 1) * endpoints
            sums.total[self.reached[at]] += dependency
        for at in range(found if back else 0):
            sums.total[self.reached[at]] += self.depend(&sums, at, True) * (at > 0)
        return 0


def to_dict(list names not None, source, vertices, distances, kinds):
    """What `lengths_from` gives, by name. `names` is by vertex."""
    cdef const uint32_t* vertex = ids_of(vertices)
    cdef const double* distance = <const double*>address(distances, "f8")
    cdef const uint8_t* kind = <const uint8_t*>address(kinds, "u1")
    cdef Py_ssize_t count = min(len(vertices), len(distances), len(kinds)), j
    cdef dict found = sized_dict(count)
    value = None
    for j in range(count):
        if j == 0 or distance[j] != distance[j - 1] or kind[j] != kind[j - 1]:
            value = boxed(distance[j], kind[j])
        found[names[vertex[j]] if j else source] = value
    PyErr_CheckSignals()
    return found
