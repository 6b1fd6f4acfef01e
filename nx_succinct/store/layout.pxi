"""Number the vertices of each piece breadth first, so that its code is short.

The code has cheap forms for edges to the next two vertices and to the two last
discovered. Ordering siblings along the front of the search makes most edges such. In an
embedding the rotation gives that order, and is then mostly implied by it.
"""

cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport address
from nx_succinct.store.lists cimport NOBODY, Lists, ids_of

import numpy as np

cdef enum:
    FEW = 8  # siblings; for more, looking two steps ahead is too slow


def group(sizes, uint32_t capacity):
    """Put small pieces together, next fit. Each piece's group, numbered in order."""
    groups = np.empty(len(sizes), np.uint32)
    cdef const uint32_t* size = ids_of(sizes)
    cdef uint32_t* out = ids_of(groups)
    cdef uint32_t p, count = 0, current = 0, room = 0
    for p in range(<uint32_t>len(sizes)):
        if size[p] <= room:
            out[p], room = current, room - size[p]
            continue
        out[p] = count
        if size[p] <= capacity // 2:
            current, room = count, capacity - size[p]
        count += 1
    return groups


def lay_out(Lists lists not None, pieces, starts, bint rotations):
    """The vertices, piece by piece. Piece p takes the places from ``starts[p]`` on."""
    cdef Layout layout = Layout(lists, pieces)
    tails = starts.copy()
    cdef uint32_t* tail = ids_of(tails)
    cdef uint32_t v, p, root
    with nogil:
        for v in range(lists.count):
            if layout.place[v] == NOBODY:
                p = layout.piece[v]
                root = layout.far_from(v, tail[p])
                if rotations:
                    tail[p] = layout.search_around(root, tail[p])
                else:
                    tail[p] = layout.search(root, tail[p])
    return layout.order


@cython.final
cdef class Layout:
    cdef Lists lists
    cdef object order, arrays
    cdef const uint32_t* piece
    cdef uint32_t* queue
    cdef uint32_t* place
    cdef uint32_t* near  # for each vertex, one more than its latest placed neighbour
    cdef uint32_t* parent
    cdef int32_t* ties

    def __cinit__(self, Lists lists, pieces):
        self.lists, self.order = lists, np.empty(lists.count, np.uint32)
        self.arrays = (
            pieces,
            np.full(lists.count, NOBODY, np.uint32),
            np.zeros(lists.count, np.uint32),
            np.full(lists.count, NOBODY, np.uint32),
            np.empty(lists.count, np.int32),
        )
        self.queue = ids_of(self.order)
        self.piece, self.place = ids_of(pieces), ids_of(self.arrays[1])
        self.near, self.parent = ids_of(self.arrays[2]), ids_of(self.arrays[3])
        self.ties = <int32_t*>address(self.arrays[4], "i4")

    cdef inline bint free(self, uint32_t v, uint32_t p) noexcept nogil:
        return (self.piece[v] == p) & (self.place[v] == NOBODY)

    cdef uint32_t far_from(self, uint32_t root, uint32_t first) noexcept nogil:
        """A vertex at the rim of root's part of its piece: fronts from it are short."""
        cdef uint32_t head = first, tail = first + 1, p = self.piece[root], u, v
        cdef uint64_t e
        self.queue[first], self.place[root] = root, first
        while head < tail:
            u = self.queue[head]
            head += 1
            for e in range(self.lists.start[u], self.lists.start[u + 1]):
                v = self.lists.target[e]
                if self.free(v, p):
                    self.queue[tail], self.place[v] = v, tail
                    tail += 1
        for head in range(first, tail):
            self.place[self.queue[head]] = NOBODY
        return self.queue[tail - 1]

    cdef uint32_t search(self, uint32_t root, uint32_t head) noexcept nogil:
        """Place root's part of its piece from `head` on; return where it ends."""
        cdef uint32_t tail = head + 1, p = self.piece[root], stop, u, v, j, best
        cdef int32_t score, best_score
        cdef uint64_t e
        self.queue[head] = root
        self.settle(head)
        while head < tail:
            u, stop = self.queue[head], tail
            for e in range(self.lists.start[u], self.lists.start[u + 1]):
                v = self.lists.target[e]
                if self.free(v, p):
                    self.queue[stop], self.parent[v] = v, u
                    stop += 1
            if stop > tail + 1:
                for j in range(tail, stop):
                    self.count_ties(self.queue[j], head, tail)
            while tail < stop:
                if stop > tail + 1:
                    best, best_score = tail, -(1 << 30)
                    for j in range(tail, stop):
                        score = self.score(self.queue[j], head, tail, stop - tail <= FEW)
                        if score > best_score:
                            best, best_score = j, score
                    v = self.queue[best]
                    self.queue[best], self.queue[tail] = self.queue[tail], v
                self.settle(tail)
                tail += 1
            head += 1
        return tail

    cdef uint32_t search_around(self, uint32_t root, uint32_t head) noexcept nogil:
        """The same, with children in rotation order from the parent, or from the rim."""
        cdef uint32_t tail = head + 1, p = self.piece[root], u, v, j, degree, first
        cdef const uint32_t* row
        self.queue[head], self.place[root] = root, head
        while head < tail:
            u, first = self.queue[head], 0
            row = self.lists.target + self.lists.start[u]
            degree = self.lists.start[u + 1] - self.lists.start[u]
            for j in range(degree):
                if self.piece[row[j]] != p if u == root else row[j] == self.parent[u]:
                    first = j
            for j in range(first, first + degree):
                v = row[j if j < degree else j - degree]
                if self.free(v, p):
                    self.queue[tail], self.place[v], self.parent[v] = v, tail, u
                    tail += 1
            head += 1
        return tail

    cdef void count_ties(self, uint32_t v, uint32_t head, uint32_t tail) noexcept nogil:
        """Weigh what pulls v late: siblings, and above all the front of the queue."""
        cdef int32_t ties = 0
        cdef uint32_t w
        cdef uint64_t e
        for e in range(self.lists.start[v], self.lists.start[v + 1]):
            w = self.lists.target[e]
            ties += 4 * (self.parent[w] == self.parent[v])
            if head < self.place[w] < tail:
                ties += 6 if self.place[w] - head <= tail - self.place[w] else -2
        # Among equals, a fixed order by degree makes shapes easier to predict.
        self.ties[v] = 8 * ties + min(self.lists.start[v + 1] - self.lists.start[v], 7)

    cdef inline int32_t score(
        self, uint32_t v, uint32_t head, uint32_t tail, bint look_ahead
    ) noexcept nogil:
        """How well v follows the last vertex placed."""
        cdef uint32_t w
        cdef uint64_t e
        if tail > head + 1:
            if self.near[v] == tail:
                return 8192 - self.ties[v]
            if look_ahead:
                for e in range(self.lists.start[v], self.lists.start[v + 1]):
                    w = self.lists.target[e]
                    if self.near[w] == tail and self.free(w, self.piece[v]):
                        return 24 - self.ties[v]
        return -self.ties[v]

    cdef inline void settle(self, uint32_t at) noexcept nogil:
        cdef uint32_t v = self.queue[at], w
        cdef uint64_t e
        self.place[v] = at
        for e in range(self.lists.start[v], self.lists.start[v + 1]):
            w = self.lists.target[e]
            self.near[w] = at + 1
            self.ties[w] -= 32 * (self.parent[w] == self.parent[v])
