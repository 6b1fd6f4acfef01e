"""Schnyder's realizer of a plane triangulation, and what follows from it.

With the outer face v0, v1, v2 counter-clockwise, tree i is rooted at vi. The vertices
are peeled off from v2 down, each one when no chord of the rim ends at it. It gets its
neighbours on the rim as parents in trees 0 and 1, and those that it uncovers as its
children in tree 2.
"""

from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport address, damaged
from nx_succinct.store.lists cimport NOBODY, Lists, ids_of

import numpy as np

__all__ = ["coordinates", "peel", "traverse"]


cdef inline uint64_t _place(Lists rotations, uint32_t v, uint32_t w) except? 0:
    cdef uint64_t e
    for e in range(rotations.start[v], rotations.start[v + 1]):
        if rotations.target[e] == w:
            return e
    return damaged("the triangulation lacks an edge")


cdef inline uint64_t _turn(Lists rotations, uint32_t v, uint64_t e, bint clockwise) noexcept:
    if clockwise:
        return e + 1 if e + 1 < rotations.start[v + 1] else rotations.start[v]
    return e - 1 if e > rotations.start[v] else rotations.start[v + 1] - 1


def peel(Lists rotations not None, uint32_t v0, uint32_t v1, uint32_t v2):
    """Each vertex's parent in the three trees. The outer edges are put in trees 0 and 1."""
    parents = np.full((3, rotations.count), NOBODY, np.uint32)
    arrays = np.zeros(rotations.count, np.uint32), np.empty(parents.size, np.uint32)
    cdef uint32_t* left = ids_of(parents[0])  # on the rim, until the vertex goes
    cdef uint32_t* right = ids_of(parents[1])
    cdef uint32_t* above = ids_of(parents[2])
    cdef uint32_t* state = ids_of(arrays[0])  # on the rim, one more than its chords
    cdef uint32_t* stack = ids_of(arrays[1])
    cdef uint32_t v, w, before, x
    cdef uint64_t top = 1, e, f
    state[v0] = state[v1] = state[v2] = 1
    left[v2], right[v2], stack[0] = v0, v1, v2
    while top:
        top, v = top - 1, stack[top - 1]
        if state[v] != 1 or v == v0 or v == v1:
            continue
        state[v], before = 0, left[v]
        e = _turn(rotations, v, _place(rotations, v, before), False)
        if rotations.target[e] == right[v] and (before != v0 or right[v] != v1):
            state[before] -= 1
            state[right[v]] -= 1
            stack[top], stack[top + 1], top = before, right[v], top + 2
        while (w := rotations.target[e]) != right[v]:
            if above[w] != NOBODY:
                damaged("the triangulation is not plane")
            e = _turn(rotations, v, e, False)
            left[w], right[before], above[w], state[w] = before, w, v, 1
            for f in range(rotations.start[w], rotations.start[w + 1]):
                x = rotations.target[f]
                if state[x] and x != before and x != rotations.target[e]:
                    state[x], state[w] = state[x] + 1, state[w] + 1
            stack[top], top, before = w, top + 1, w
        right[before], left[w] = w, before
    left[v1], right[v0] = v0, NOBODY
    return parents


def traverse(Lists rotations not None, parents, uint32_t v0, uint32_t v1, uint32_t v2):
    """The three orders of Barbay et al., each from the root of its tree on.

    A walk round tree 0 counter-clockwise meets the vertices in order 0, and the edges of
    tree 1 at their parents in order 1. A walk clockwise gives order 2 from tree 2.
    """
    orders = [np.empty(rotations.count, np.uint32) for _ in range(3)]
    cursors = np.empty(rotations.count, np.uint64), np.empty(rotations.count, np.uint32)
    cdef const uint32_t* up = ids_of(parents[0])
    cdef uint64_t* cursor = <uint64_t*>address(cursors[0], "u8")
    cdef uint32_t* remaining = ids_of(cursors[1])
    cdef uint32_t* preorder = ids_of(orders[0])
    cdef const uint32_t* parent
    cdef uint32_t* order
    cdef uint32_t v, w, entered = 1, met
    for tree in (1, 2):
        parent, order, met = ids_of(parents[tree]), ids_of(orders[tree]), 1
        v, preorder[0], order[0] = v0, v0, v1 if tree == 1 else v2
        cursor[v] = _place(rotations, v, v2 if tree == 1 else v1)
        remaining[v] = rotations.start[v + 1] - rotations.start[v]
        while v != NOBODY:
            if not remaining[v]:
                v = up[v]
                continue
            cursor[v], remaining[v] = _turn(rotations, v, cursor[v], tree == 2), remaining[v] - 1
            w = rotations.target[cursor[v]]
            if parent[w] == v:
                order[met], met = w, met + 1
            elif up[w] == v:
                if tree == 1:
                    preorder[entered], entered = w, entered + 1
                cursor[w] = _place(rotations, w, v)
                v, remaining[w] = w, rotations.start[w + 1] - rotations.start[w] - 1
        orders[tree] = orders[tree][:met]
    return [orders[0][:entered], *orders[1:]]


def coordinates(parents, orders):
    """Schnyder's three coordinates of the inner vertices, which count those of a region."""
    count = parents.shape[1]
    roots = [order[0] for order in orders]
    parents = parents.copy()
    parents[:, roots] = NOBODY
    sizes = [_sums(parents[i], orders[i], np.ones(count, np.int64), True) for i in range(3)]
    result = []
    for i in range(3):
        sizes[i][roots] = 1
        after, before = (i + 1) % 3, (i + 2) % 3
        result.append(
            _sums(parents[after], orders[after], sizes[i].copy(), False)
            + _sums(parents[before], orders[before], sizes[i] - 1, False)
            - sizes[i]
        )
    return result


cdef object _sums(parents, order, values, bint upwards):
    """Add the values up over each subtree, or along each path from the root, in place."""
    cdef const uint32_t* parent = ids_of(parents)
    cdef const uint32_t* vertex = ids_of(order)
    cdef int64_t* value = <int64_t*>address(values, "i8")
    cdef uint64_t count = len(order), size = len(values), j
    cdef uint32_t v
    for j in range(count):
        v = vertex[count - 1 - j if upwards else j]
        if v >= size or parent[v] >= size:
            continue
        if upwards:
            value[parent[v]] += value[v]
        else:
            value[v] += value[parent[v]]
    return values
