"""Paths that share no edge or no node, as flows of one unit each, by Edmonds and Karp's method.

One network serves many pairs of nodes. Each pair costs what its searches visit.
"""

cimport cython
from libc.stdint cimport int64_t
from libc.stdlib cimport free

from nx_succinct.algorithms.weighted_edges cimport put
from nx_succinct.bits.compiled cimport Ids, ids_array, push

cdef enum:
    FORWARDS = 0
    BACKWARDS = 1


cdef Edges _split(Edges edges, uint32_t count, bint directed):
    """Node i becomes an edge from 2i to 2i + 1, so that only one path can pass it."""
    cdef Edges split = Edges(count + (2ULL - directed) * edges.count)
    cdef uint32_t e, at = count
    cdef double capacity
    for e in range(count):
        put(split, e, 2 * e, 2 * e + 1, 1, INTEGER)
    for e in range(edges.count):
        put(split, at, 2 * edges.source[e] + 1, 2 * edges.target[e], 1, INTEGER)
        if not directed:
            capacity = edges.source[e] != edges.target[e]  # a loop counts once
            put(split, at + 1, 2 * edges.target[e] + 1, 2 * edges.source[e], capacity, INTEGER)
        at += 2 - directed
    return split


@cython.final
cdef class DisjointPaths(Kernel):
    """Of a whole graph without weights. Vertices are the nodes' places, or those `_split`.

    `reached` has the vertices of the searches from either end, and `by` the arcs to them.
    """

    cdef Residual network
    cdef object arrays
    cdef uint32_t* places
    cdef uint32_t* by[2]
    cdef Ids reached[2]
    cdef Ids used  # the arcs that may have a flow
    cdef uint32_t ends[2]
    cdef bint by_nodes
    cdef double paths, enough

    def __cinit__(self, Graph graph, bint by_nodes):
        vertices = graph.vertices()
        cdef Edges edges = edges_of(graph, vertices)
        if by_nodes:
            edges = _split(edges, graph.count, graph.directed)
        size = graph.count << by_nodes
        self.network = Residual(edges, size, graph.directed or by_nodes, False)
        self.arrays = [np.full(n, NOBODY, np.uint32) for n in (size, size, graph.size)]
        self.arrays[2][vertices] = np.arange(graph.count, dtype=np.uint32)
        self.by[FORWARDS], self.by[BACKWARDS] = ids_of(self.arrays[0]), ids_of(self.arrays[1])
        self.places, self.by_nodes = ids_of(self.arrays[2]), by_nodes

    def __dealloc__(self):
        free(self.reached[FORWARDS].items)
        free(self.reached[BACKWARDS].items)
        free(self.used.items)

    def count(self, source, target, double enough=INFINITY):
        """The number of paths between two nodes, but no more than is `enough`."""
        cdef Arc* arc
        cdef uint64_t j
        for j in range(self.used.size):
            arc = self.network.arcs + self.used.items[j]
            arc.flow = self.network.arcs[arc.opposite].flow = 0
        self.ends[0] = (self.places[self.graph.vertex(source)] << self.by_nodes) + self.by_nodes
        self.ends[1] = self.places[self.graph.vertex(target)] << self.by_nodes
        if self.ends[0] == self.ends[1]:
            unsupported()
        self.used.size, self.paths, self.enough = 0, 0, enough
        self.finish()
        return int(self.paths)

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef int64_t meeting = self.search() if self.paths < self.enough else -1
        cdef Arc* arcs = self.network.arcs
        cdef uint32_t v, a
        cdef int side
        if meeting < 0:
            return False
        for side in range(2):
            v = meeting
            while v != self.ends[side]:
                a = self.by[side][v]
                push(&self.used, a)
                arcs[a].flow = arcs[a].flow + (-1 if side == BACKWARDS else 1)
                arcs[arcs[a].opposite].flow = -arcs[a].flow
                v = arcs[arcs[a].opposite].head
        self.paths += 1
        return True

    cdef int restart(self, int side) except -1 nogil:
        cdef uint64_t j
        for j in range(self.reached[side].size):
            self.by[side][self.reached[side].items[j]] = NOBODY
        self.reached[side].size, self.by[side][self.ends[side]] = 0, 0
        return push(&self.reached[side], self.ends[side])

    cdef inline int64_t spread(self, int side, uint32_t v) except -2 nogil:
        """Reach v's neighbours by the arcs with room. Return one that the other side has, or -1."""
        cdef const Arc* arc
        cdef uint32_t a, w
        for a in range(self.network.start[v], self.network.stop[v]):
            arc, w = self.network.arcs + a, self.network.arcs[a].head
            if self.by[side][w] != NOBODY:
                continue
            if side == BACKWARDS:
                arc = self.network.arcs + arc.opposite
            if arc.flow < arc.capacity:
                push(&self.reached[side], w)
                self.by[side][w] = a
                if self.by[1 - side][w] != NOBODY:
                    return w
        return -1

    cdef int64_t search(self) except -2 nogil:
        """From both ends. Return where they meet, or -1."""
        cdef uint64_t heads[2]
        cdef uint64_t forward_front, backward_front
        cdef int64_t meeting = -1
        cdef int side
        for side in range(2):
            self.restart(side)
            heads[side] = 0
        while meeting < 0:
            forward_front = self.reached[FORWARDS].size - heads[FORWARDS]
            backward_front = self.reached[BACKWARDS].size - heads[BACKWARDS]
            if not (forward_front and backward_front):
                break
            side = backward_front < forward_front
            meeting = self.spread(side, self.reached[side].items[heads[side]])
            heads[side] += 1
        return meeting

    def cut(self):
        """After a `count` of all paths: the minimum cut that is nearest to the target.

        That is the vertices behind it, and for each tail of its arcs the heads in order.
        """
        cdef Ids* near = &self.reached[BACKWARDS]
        cdef const uint32_t* is_near = self.by[BACKWARDS]
        cdef const Arc* arcs = self.network.arcs
        cdef uint64_t head = 0
        cdef uint32_t v, a, b
        cdef dict heads = {}
        self.restart(FORWARDS)
        self.restart(BACKWARDS)
        while head < near.size:
            self.spread(BACKWARDS, near.items[head])
            head += 1
        for head in range(self.used.size):  # each arc of the cut is full
            a = self.used.items[head]
            v = arcs[a].head if is_near[arcs[a].head] == NOBODY else arcs[arcs[a].opposite].head
            if is_near[v] == NOBODY and v not in heads:
                heads[v] = [
                    arcs[b].head
                    for b in range(self.network.start[v], self.network.stop[v])
                    if arcs[b].capacity and is_near[arcs[b].head] != NOBODY
                ]
        return ids_array(near), {tail: listed for tail, listed in heads.items() if listed}
