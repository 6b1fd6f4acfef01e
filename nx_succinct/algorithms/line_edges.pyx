"""The edges of an undirected graph's line graph, in NetworkX's order.

That is the order of a set of pairs of edges, which only Python's own set and hash can tell.
So a set is filled, with objects that have the pairs' hashes and take a fifth of their memory.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport address
from nx_succinct.store.lists cimport ids_of

import numpy as np

__all__ = ["in_set_order"]


@cython.final
cdef class Pair:
    cdef Py_hash_t hashed
    cdef uint32_t first, second

    def __hash__(self):
        return self.hashed

    def __eq__(self, other):
        return self.first == (<Pair?>other).first and self.second == (<Pair>other).second


def in_set_order(starts, rows, hashes, ranks):
    """The two ends of each. Node v has the edges ``rows[starts[v]:starts[v + 1]]``.

    `hashes` and `ranks` are by edge. The one of lower rank comes first in a pair.
    """
    cdef const int64_t* start = <const int64_t*>address(starts, "i8")
    cdef const int64_t* hashed = <const int64_t*>address(hashes, "i8")
    cdef const uint64_t* rank = <const uint64_t*>address(ranks, "u8")
    cdef const uint32_t* row = ids_of(rows)
    cdef Pair first = Pair(), second = Pair(), pair
    cdef set pairs = set()
    cdef int64_t v, i, j
    cdef uint32_t a, b
    for v in range(len(starts) - 1):
        for i in range(start[v], start[v + 1]):
            for j in range(i + 1, start[v + 1]):
                a, b = row[i], row[j]
                if rank[b] < rank[a]:
                    a, b = b, a
                first.hashed, second.hashed = hashed[a], hashed[b]
                pair = Pair.__new__(Pair)
                pair.hashed, pair.first, pair.second = hash((first, second)), a, b
                pairs.add(pair)
            PyErr_CheckSignals()
    ends = np.empty(len(pairs), np.uint32), np.empty(len(pairs), np.uint32)
    cdef uint32_t* source = ids_of(ends[0])
    cdef uint32_t* target = ids_of(ends[1])
    for j, pair in enumerate(pairs):
        source[j], target[j] = pair.first, pair.second
    return ends
