"""The edges of a whole graph as arrays."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Ids, push
from nx_succinct.store.lists cimport OUT, ids_of

import numpy as np


def edge_list(Graph graph not None, vertices, bint once):
    """The edges as ``G.edges`` lists them: their ends' places, their numbers, and any keys.

    `vertices` are the graph's. With `once`, an edge is not listed from its later end.
    """
    cdef uint32_t count = len(vertices), v, w
    cdef const uint32_t* vertex = ids_of(vertices)
    tables = np.zeros(2 * <uint64_t>graph.size + 1, np.uint32)
    cdef uint32_t* place = ids_of(tables)
    cdef uint32_t* start = place + graph.size  # in `listed`, by vertex
    cdef Ids row = Ids(NULL, 0, 0), listed = Ids(NULL, 0, 0)
    cdef list keys = []
    cdef uint64_t j
    for w in range(count):
        place[vertex[w]] = w
    try:
        for v in range(graph.size):  # in the store's order, to decode it once
            row.size = 0
            if graph.has(v):
                graph.row(v, OUT, &row)
            for j in range(row.size):
                w = row.items[j]
                if once and place[w] < place[v]:
                    continue
                if not graph.multigraph:
                    _add(&listed, place[w], graph.known_link(v, w))
                    continue
                for key, edge in graph.edges(v, w, OUT).items():
                    _add(&listed, place[w], edge)
                    keys.append(key)
            start[v + 1] = listed.size // 2
            if v & 0xFFF == 0xFFF:
                PyErr_CheckSignals()
        return _by_place(&listed, keys if graph.multigraph else None, start, vertex, count)
    finally:
        free(row.items)
        free(listed.items)


cdef inline int _add(Ids* listed, uint32_t target, uint32_t edge) except -1:
    push(listed, target)
    return push(listed, edge)


cdef tuple _by_place(
    const Ids* listed, list keys, const uint32_t* start, const uint32_t* vertex, uint32_t count
):
    arrays = [np.zeros(listed.size // 2, np.uint32) for _ in range(3)]
    cdef uint32_t* source = ids_of(arrays[0])
    cdef uint32_t* target = ids_of(arrays[1])
    cdef uint32_t* edge = ids_of(arrays[2])
    cdef list ordered = None if keys is None else []
    cdef uint64_t done = 0, j
    cdef uint32_t place
    for place in range(count):
        for j in range(start[vertex[place]], start[vertex[place] + 1]):
            source[done], target[done] = place, listed.items[2 * j]
            edge[done], done = listed.items[2 * j + 1], done + 1
            if keys is not None:
                ordered.append(keys[j])
    return (arrays[0], arrays[1]), arrays[2], ordered
