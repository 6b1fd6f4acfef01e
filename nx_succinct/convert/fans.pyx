"""Join the corners of a mesh's faces into a rotation at each vertex."""

from libc.stdint cimport uint32_t, uint64_t

from nx_succinct.store.lists cimport NOBODY, Lists, empty_lists, ids_of, trimmed

import numpy as np

__all__ = ["join_fans"]


def join_fans(uint32_t count, before, corners, after):
    """The clockwise lists; or else a half-edge in two faces, or a vertex with two fans.

    A face goes from `before` through `corners` to `after`, counter-clockwise, so `after`
    is clockwise of `before`.
    """
    order = np.argsort(corners, kind="stable")
    arrays = [array[order] for array in (before, corners, after)]
    arrays += [np.full(count, NOBODY, np.uint32) for _ in range(3)]
    cdef const uint32_t* source = ids_of(arrays[0])
    cdef const uint32_t* corner = ids_of(arrays[1])
    cdef const uint32_t* target = ids_of(arrays[2])
    cdef uint32_t* leads = ids_of(arrays[3])  # the last vertex that this one led to
    cdef uint32_t* follows = ids_of(arrays[4])
    cdef uint32_t* following = ids_of(arrays[5])
    cdef uint64_t total = len(corners), first, stop = 0, e, filled = 0
    cdef Lists lists = empty_lists(count, total + count)
    cdef uint32_t v, start, w
    for v in range(count):
        first = stop
        while stop < total and corner[stop] == v:
            if leads[source[stop]] == v:
                return source[stop], v
            if follows[target[stop]] == v:
                return v, target[stop]
            leads[source[stop]] = follows[target[stop]] = v
            following[source[stop]] = target[stop]
            stop += 1
        if first < stop:
            start = source[first]
            for e in range(first, stop):
                if follows[source[e]] != v:  # the fan is open, at a boundary
                    start = source[e]
            w = start
            for e in range(first, stop):
                if leads[w] != v or (w == start and e > first):
                    return (v,)
                lists.target[filled], filled, w = w, filled + 1, following[w]
            if w != start:
                lists.target[filled], filled = w, filled + 1
        lists.start[v + 1] = filled
    return trimmed(lists)
