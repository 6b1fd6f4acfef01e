"""The left-right planarity test, after Brandes's account of it. Linear and iterative.

A depth-first search orients the edges. The graph is planar if its back edges can be put
left or right of the tree so that those that conflict are on different sides.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t, uint64_t

from nx_succinct.store.lists cimport NOBODY, Lists, empty_lists, ids_of

import numpy as np

__all__ = ["LeftRight"]


# A run of back edges on one side, by its lowest and its highest.
cdef struct Interval:
    uint32_t low
    uint32_t high


cdef struct Conflict:
    Interval left
    Interval right


cdef Interval EMPTY = Interval(NOBODY, NOBODY)


@cython.final
cdef class LeftRight:
    """Takes the symmetric lists of a simple graph."""

    cdef Lists lists
    cdef list arrays
    cdef uint32_t edges, top
    cdef readonly bint planar
    # By vertex.
    cdef uint32_t* height
    cdef uint32_t* entry  # the tree edge into it
    cdef uint32_t* cursor
    cdef uint32_t* first  # its place in `outgoing`
    # By edge.
    cdef uint32_t* source
    cdef uint32_t* target
    cdef uint32_t* low
    cdef uint32_t* second_low
    cdef uint32_t* nesting
    cdef uint32_t* outgoing  # the edges by source, then by nesting depth
    cdef uint32_t* reference  # the edge that its side is relative to
    cdef uint32_t* flipped
    cdef uint32_t* lowest  # the back edge that returns to its low point
    cdef uint32_t* bottom  # the size of `stack` when it was entered
    cdef Conflict* stack

    def __cinit__(self, Lists lists not None):
        cdef uint64_t n = lists.count, m = len(lists.targets) // 2
        self.lists, self.arrays = lists, []
        if n > 2 and m > 3 * n - 6:
            return
        if n >> 29:
            raise ValueError(f"the planarity test takes at most {2**29 - 1:,} nodes")
        self.height, self.entry = self.array(n, NOBODY), self.array(n, NOBODY)
        self.cursor, self.first = self.array(n, 0), self.array(n + 1, 0)
        self.source, self.target = self.array(m, 0), self.array(m, 0)
        self.low, self.second_low = self.array(m, 0), self.array(m, 0)
        self.nesting, self.outgoing = self.array(m, 0), self.array(m, 0)
        self.reference, self.flipped = self.array(m, NOBODY), self.array(m, 0)
        self.bottom, self.stack = self.array(m, 0), <Conflict*>self.array(4 * m + 4, 0)
        self.orient()
        self.sort(2 * n + 2)
        self.lowest = self.second_low  # which is no longer needed
        self.planar = self.test()

    cdef uint32_t* array(self, uint64_t size, uint32_t value) except NULL:
        size += 1
        array = np.full(size, value, np.uint32) if value else np.zeros(size, np.uint32)
        self.arrays.append(array)
        return ids_of(array)

    cdef int orient(self) except -1:
        cdef uint32_t root, v, w, e
        cdef Lists lists = self.lists
        for root in range(lists.count):
            if self.height[root] != NOBODY:
                continue
            v, self.height[root] = root, 0
            while True:
                if lists.start[v] + self.cursor[v] == lists.start[v + 1]:
                    e = self.entry[v]
                    if e == NOBODY:
                        break
                    v = self.source[e]
                    self.pass_up(e)
                    continue
                w = lists.target[lists.start[v] + self.cursor[v]]
                self.cursor[v] += 1
                if self.height[w] != NOBODY and self.height[w] + 1 >= self.height[v]:
                    continue  # the parent, or a descendant that has seen this edge
                e, self.edges = self.edges, self.edges + 1
                if e & 0xFFFFF == 0:
                    PyErr_CheckSignals()
                self.source[e], self.target[e] = v, w
                self.low[e] = self.second_low[e] = self.height[v]
                if self.height[w] == NOBODY:
                    self.entry[w], self.height[w], v = e, self.height[v] + 1, w
                else:
                    self.low[e] = self.height[w]
                    self.pass_up(e)
        return 0

    cdef inline void pass_up(self, uint32_t e) noexcept:
        """Edge e is done: tell the tree edge before it of its low points."""
        cdef uint32_t v = self.source[e], up = self.entry[v]
        self.nesting[e] = 2 * self.low[e] + (self.second_low[e] < self.height[v])
        if up == NOBODY:
            return
        if self.low[e] < self.low[up]:
            self.second_low[up] = min(self.low[up], self.second_low[e])
            self.low[up] = self.low[e]
        elif self.low[e] > self.low[up]:
            self.second_low[up] = min(self.second_low[up], self.low[e])
        else:
            self.second_low[up] = min(self.second_low[up], self.second_low[e])

    cdef int sort(self, uint32_t depths) except -1:
        """Fill `outgoing` by two counting sorts, and rewind the cursors."""
        scratch = np.zeros(depths + 1, np.uint32), np.empty(self.edges + 1, np.uint32)
        cdef uint32_t* start = ids_of(scratch[0])
        cdef uint32_t* by_depth = ids_of(scratch[1])
        cdef uint32_t e, j, v, count = self.lists.count
        for v in range(count + 1):
            self.first[v] = 0
        for e in range(self.edges):
            start[self.nesting[e] + 1] += 1
            self.first[self.source[e] + 1] += 1
        for j in range(depths):
            start[j + 1] += start[j]
        for v in range(count):
            self.first[v + 1] += self.first[v]
            self.cursor[v] = self.first[v]
        for e in range(self.edges):
            by_depth[start[self.nesting[e]]] = e
            start[self.nesting[e]] += 1
        for j in range(self.edges):
            v = self.source[by_depth[j]]
            self.outgoing[self.cursor[v]] = by_depth[j]
            self.cursor[v] += 1
        for v in range(count):
            self.cursor[v] = self.first[v]
        return PyErr_CheckSignals()

    cdef bint test(self) except -1:
        cdef uint32_t root, v, e
        for root in range(self.lists.count):
            if self.entry[root] != NOBODY:
                continue
            v = root
            while True:
                if self.cursor[v] == self.first[v + 1]:
                    e = self.entry[v]
                    if e == NOBODY:
                        break
                    v = self.source[e]
                    self.drop_back_edges(e)
                else:
                    e = self.outgoing[self.cursor[v]]
                    self.bottom[e] = self.top
                    if e & 0xFFFFF == 0:
                        PyErr_CheckSignals()
                    if e == self.entry[self.target[e]]:
                        v = self.target[e]
                        continue
                    self.lowest[e] = e
                    self.push(Conflict(EMPTY, Interval(e, e)))
                if self.low[e] < self.height[v]:
                    if self.cursor[v] == self.first[v]:
                        self.lowest[self.entry[v]] = self.lowest[e]
                    elif not self.constrain(e, self.entry[v]):
                        return False
                self.cursor[v] += 1
        return True

    cdef inline void push(self, Conflict pair) noexcept:
        self.stack[self.top], self.top = pair, self.top + 1

    cdef inline bint conflicts(self, Interval run, uint32_t e) noexcept:
        return run.high != NOBODY and self.low[run.high] > self.low[e]

    cdef inline void extend(self, Interval* run, Interval lower) noexcept:
        if lower.high == NOBODY:
            return
        if run.high == NOBODY:
            run.high = lower.high
        else:
            self.reference[run.low] = lower.high
        run.low = lower.low

    cdef bint constrain(self, uint32_t e, uint32_t up) noexcept:
        """Put e's back edges on one side, and those that they cross on the other."""
        cdef Conflict merged = Conflict(EMPTY, EMPTY), pair
        while self.top > self.bottom[e]:
            self.top -= 1
            pair = self.stack[self.top]
            if pair.left.high != NOBODY:
                pair = Conflict(pair.right, pair.left)
            if pair.left.high != NOBODY:
                return False
            if self.low[pair.right.low] > self.low[up]:
                self.extend(&merged.right, pair.right)
            else:
                self.reference[pair.right.low] = self.lowest[up]
        while self.top:
            pair = self.stack[self.top - 1]
            if self.conflicts(pair.right, e):
                pair = Conflict(pair.right, pair.left)
            if not self.conflicts(pair.left, e):
                break
            if self.conflicts(pair.right, e):
                return False
            self.top -= 1
            self.extend(&merged.right, pair.right)
            self.extend(&merged.left, pair.left)
        if merged.left.high != NOBODY or merged.right.high != NOBODY:
            self.push(merged)
        return True

    cdef void drop_back_edges(self, uint32_t e) noexcept:
        """On the way back over the tree edge e, drop those that end at its source."""
        cdef uint32_t u = self.source[e], left, right
        cdef Conflict* pair = self.stack
        while self.top:
            pair = self.stack + self.top - 1
            if min(self.depth(pair.left), self.depth(pair.right)) != self.height[u]:
                self.trim(&pair.left, pair.right, u)
                self.trim(&pair.right, pair.left, u)
                break
            if pair.left.low != NOBODY:
                self.flipped[pair.left.low] = True
            self.top -= 1
        if self.low[e] < self.height[u]:
            left, right = pair.left.high, pair.right.high
            higher = left != NOBODY and (right == NOBODY or self.low[left] > self.low[right])
            self.reference[e] = left if higher else right

    cdef inline uint32_t depth(self, Interval run) noexcept:
        return NOBODY if run.low == NOBODY else self.low[run.low]

    cdef inline void trim(self, Interval* run, Interval other, uint32_t u) noexcept:
        while run.high != NOBODY and self.target[run.high] == u:
            run.high = self.reference[run.high]
        if run.high == NOBODY and run.low != NOBODY:
            self.reference[run.low], self.flipped[run.low] = other.low, True
            run.low = NOBODY

    cdef int settle_sides(self) except -1:
        """Make each edge's side absolute, and sort the edges from left to right."""
        cdef uint32_t* chain = self.bottom  # which is no longer needed
        cdef uint32_t middle = 2 * self.lists.count + 2, e, at, size
        for e in range(self.edges):
            at, size = e, 0
            while self.reference[at] != NOBODY:
                chain[size], size, at = at, size + 1, self.reference[at]
            while size:
                at, size = chain[size - 1], size - 1
                self.flipped[at] ^= self.flipped[self.reference[at]]
                self.reference[at] = NOBODY
            if self.flipped[e]:
                self.nesting[e] = middle - self.nesting[e]
            else:
                self.nesting[e] += middle
        return self.sort(2 * middle)

    def rotations(self):
        """The clockwise lists of a planar graph. This can be asked once."""
        if not self.planar:
            raise ValueError("there is no embedding to give")
        self.planar = False
        self.settle_sides()
        # Half-edge 2e is edge e at its source, and 2e + 1 is it at its target.
        cdef uint32_t* cw = <uint32_t*>self.stack
        cdef uint32_t* ccw = cw + 2 * self.edges
        cdef uint32_t* left = self.array(self.lists.count, NOBODY)
        cdef uint32_t* right = self.array(self.lists.count, NOBODY)
        cdef Lists result = empty_lists(self.lists.count, 2 * self.edges)
        cdef uint32_t root, v, w, e, j, half, filled = 0
        for v in range(self.lists.count):
            half = NOBODY if self.entry[v] == NOBODY else 2 * self.entry[v] + 1
            if half != NOBODY:
                cw[half] = ccw[half] = half
            for j in range(self.first[v], self.first[v + 1]):
                half = _insert(cw, ccw, half, 2 * self.outgoing[j])
            self.height[v] = half
        for root in range(self.lists.count):
            v = root
            while self.entry[root] == NOBODY:
                if self.cursor[v] == self.first[v + 1]:
                    if v == root:
                        break
                    v = self.source[self.entry[v]]
                    continue
                e = self.outgoing[self.cursor[v]]
                self.cursor[v], w = self.cursor[v] + 1, self.target[e]
                if e == self.entry[w]:
                    left[v] = right[v] = 2 * e
                    v = w
                elif self.flipped[e]:
                    left[w] = _insert(cw, ccw, ccw[left[w]], 2 * e + 1)
                else:
                    _insert(cw, ccw, right[w], 2 * e + 1)
        for v in range(self.lists.count):
            half = self.height[v]
            for _ in range(self.lists.start[v + 1] - self.lists.start[v]):
                e = half >> 1
                result.target[filled] = self.source[e] if half & 1 else self.target[e]
                filled, half = filled + 1, cw[half]
            result.start[v + 1] = filled
        return result


cdef inline uint32_t _insert(
    uint32_t* cw, uint32_t* ccw, uint32_t before, uint32_t half
) noexcept:
    """Put a half-edge clockwise of another, or alone, and return it."""
    if before == NOBODY:
        cw[half] = ccw[half] = half
    else:
        cw[half], ccw[half] = cw[before], before
        ccw[cw[before]] = half
        cw[before] = half
    return half
