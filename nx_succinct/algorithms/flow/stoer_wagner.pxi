"""The minimum cut of a whole graph, by Stoer and Wagner's method, with NetworkX's ties.

Its graph is contracted in each phase, so its rows are linked lists: 33 bytes an edge.
"""

cimport cython

from nx_succinct.algorithms.shortest_paths.dijkstra cimport Dijkstra, label_of
from nx_succinct.bits.compiled cimport contains
from nx_succinct.kernel.compiled cimport Weight


# Links 2e and 2e + 1 are the ends of edge e. After those, each vertex has one that heads its row.
cdef struct Link:
    uint32_t head, next, previous


@cython.final
cdef class StoerWagner(Dijkstra):
    """Vertices are the nodes' places. A label's distance is minus its weight to those settled.

    `copied` has them in the order of NetworkX's copy, and `merged` has each phase's last two.
    """

    cdef object arrays, copied, merged
    cdef Link* links
    cdef double* edge_weights
    cdef uint8_t* edge_kinds
    cdef uint32_t* link_to
    cdef uint32_t rows, best_phase
    cdef Weight best

    def __cinit__(self, Graph graph, vertices):
        cdef Edges edges = edges_of(graph, vertices)
        cdef Sum total = Sum(0, 0, 0)
        cdef uint32_t e, phase, first = 0, count = graph.count
        self.rows, self.best = 2 * edges.count, Weight(INFINITY, FLOAT)
        if (self.rows + <uint64_t>count) >> 32:
            unsupported()
        self.arrays = [np.empty(3 * (self.rows + <uint64_t>count), np.uint32), *edges.arrays[2:]]
        self.arrays.append(np.full(count, NOBODY, np.uint32))
        self.links, self.link_to = <Link*>ids_of(self.arrays[0]), ids_of(self.arrays[3])
        self.edge_weights, self.edge_kinds = edges.weight, edges.kind
        self.clear_rows()
        for e in range(edges.count):
            if edges.source[e] != edges.target[e]:
                if not edges.weight[e] >= 0:
                    unsupported()
                add_to(&total, edges.weight[e], edges.kind[e])
                check_exact(total.value, edges.kind[e])
                self.add_edge(e, edges.source[e], edges.target[e])
        self.copied, self.merged = ids_array(&self.row), np.empty(2 * (count - 1), np.uint32)
        edges = None
        cdef const uint32_t* copied = ids_of(self.copied)
        for phase in range(count - 1):
            while self.links[self.rows + copied[first]].head == NOBODY:
                first += 1
            self.run_phase(phase, copied[first], ids_of(self.merged) + 2 * phase)

    cdef void clear_rows(self) noexcept:
        cdef uint32_t v
        for v in range(self.graph.count):
            self.links[self.rows + v] = Link(v, self.rows + v, self.rows + v)

    cdef int add_edge(self, uint32_t e, uint32_t u, uint32_t v) except -1:
        """`row` gets each vertex as it has its first."""
        if self.links[self.rows + u].next == self.rows + u:
            push(&self.row, u)
        if self.links[self.rows + v].next == self.rows + v:
            push(&self.row, v)
        self.append(u, 2 * e, v)
        self.append(v, 2 * e + 1, u)
        return 0

    cdef inline void append(self, uint32_t v, uint32_t link, uint32_t w) noexcept nogil:
        cdef uint32_t row = self.rows + v, last = self.links[row].previous
        self.links[link] = Link(w, row, last)
        self.links[last].next = self.links[row].previous = link

    cdef inline void unlink(self, uint32_t link) noexcept nogil:
        self.links[self.links[link].previous].next = self.links[link].next
        self.links[self.links[link].next].previous = self.links[link].previous

    cdef int relax(self, uint32_t label) except -1 nogil:
        cdef uint32_t link = self.rows + self.labels[label].vertex, w
        cdef int64_t other
        cdef double total
        while (link := self.links[link].next) < self.rows:
            w = self.links[link].head
            if contains(&self.settled, w):
                continue
            if (other := label_of(self, w)) < 0:
                other = self.add(w)
                total = 0 - self.edge_weights[link >> 1] if label else -self.edge_weights[link >> 1]
            else:
                total = self.labels[other].distance - self.edge_weights[link >> 1]
                if not total < self.labels[other].distance:
                    continue
            self.labels[other].distance = total
            self.labels[other].kind |= self.edge_kinds[link >> 1]
            self.offer(other, total)
        return 0

    cdef int run_phase(self, uint32_t phase, uint32_t start, uint32_t* last) except -1:
        self.reset()
        self.start(start)
        self.finish()
        cdef uint32_t label = self.order.items[self.order.size - 1]
        last[0] = self.labels[self.order.items[self.order.size - 2]].vertex
        last[1] = self.labels[label].vertex
        if -self.labels[label].distance < self.best.value:
            self.best = Weight(-self.labels[label].distance, self.labels[label].kind)
            self.best_phase = phase
        self.merge(last[0], last[1])
        return 0

    cdef void merge(self, uint32_t u, uint32_t v) noexcept:
        """Give v's edges to u. Those that are new to u go to the ends of their rows."""
        cdef uint32_t link = self.rows + u, following = self.links[self.rows + v].next, w
        while (link := self.links[link].next) < self.rows:
            self.link_to[self.links[link].head] = link
        while (link := following) < self.rows:
            w, following = self.links[link].head, self.links[link].next
            self.unlink(link ^ 1)
            if w != u and self.link_to[w] == NOBODY:
                self.append(u, link, w)
                self.append(w, link ^ 1, u)
            elif w != u:
                self.edge_weights[self.link_to[w] >> 1] += self.edge_weights[link >> 1]
                self.edge_kinds[self.link_to[w] >> 1] |= self.edge_kinds[link >> 1]
        link = self.rows + u
        while (link := self.links[link].next) < self.rows:
            self.link_to[self.links[link].head] = NOBODY
        self.link_to[v] = self.links[self.rows + v].head = NOBODY

    def cut(self):
        """Its weight, all places in the copy's order, and one side's as a search finds them."""
        cdef const uint32_t* merged = ids_of(self.merged)
        cdef uint32_t e, link, head = 0
        self.clear_rows()
        for e in range(self.best_phase):
            self.append(merged[2 * e], 2 * e, merged[2 * e + 1])
            self.append(merged[2 * e + 1], 2 * e + 1, merged[2 * e])
        self.row.size = 0
        push(&self.row, merged[2 * self.best_phase + 1])
        while head < self.row.size:
            link, head = self.rows + self.row.items[head], head + 1
            self.link_to[link - self.rows] = 0
            while (link := self.links[link].next) < self.rows:
                if self.link_to[self.links[link].head] == NOBODY:
                    push(&self.row, self.links[link].head)
        return boxed(self.best.value, self.best.kind), self.copied, ids_array(&self.row)
