"""The edges of a whole graph as arrays."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Ids, ids_array, push
from nx_succinct.store.lists cimport OUT, ids_of

import numpy as np


def edge_list(Graph graph not None, bint once):
    """A row for each edge, as ``G.edges`` lists them: its ends' places, and its number.

    With `once`, an edge is not listed from its later end.
    """
    places = np.zeros(graph.size, np.uint32)
    places[graph.vertices()] = np.arange(graph.count, dtype=np.uint32)
    cdef const uint32_t* place = ids_of(places)
    cdef Ids row = Ids(NULL, 0, 0), listed = Ids(NULL, 0, 0)
    cdef uint32_t v, w
    cdef uint64_t j
    try:
        for v in range(graph.size):  # in the store's order, to decode it once
            if not graph.has(v):
                continue
            graph.row(v, OUT, &row)
            for j in range(row.size):
                w = row.items[j]
                if once and place[w] < place[v]:
                    continue
                if not graph.multigraph:
                    _add(&listed, place[v], place[w], graph.known_link(v, w))
                    continue
                for edge in graph.edges(v, w, OUT).values():
                    _add(&listed, place[v], place[w], edge)
            PyErr_CheckSignals()
        edges = ids_array(&listed).reshape(-1, 3)
    finally:
        free(row.items)
        free(listed.items)
    return edges[edges[:, 0].argsort(kind="stable")]


cdef inline int _add(Ids* listed, uint32_t source, uint32_t target, uint32_t edge) except -1:
    push(listed, source)
    push(listed, target)
    return push(listed, edge)
