"""Between a whole graph's vertices and the order of its nodes."""

from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport BitVector, address, damaged, rank
from nx_succinct.kernel.compiled cimport Graph
from nx_succinct.store.lists cimport NOBODY, ids_of

import numpy as np

__all__ = [
    "names",
    "number_as_they_come",
    "places",
    "position_count",
    "vertices_at",
    "vertices_in",
]


def position_count(Graph graph not None):
    return graph.positions


def vertices_at(Graph graph not None, uint64_t first, uint64_t stop):
    """Those at a range of positions, in order."""
    vertices = np.empty(stop - first, np.uint32)
    cdef uint32_t* vertex = ids_of(vertices)
    cdef uint64_t position, count = 0
    cdef int64_t v
    for position in range(first, min(stop, graph.positions)):
        if (v := graph.at(position)) >= 0:
            vertex[count], count = v, count + 1
    return vertices[:count]


def vertices_in(Graph graph not None, uint64_t first, uint64_t stop):
    """Those in a range of ids."""
    vertices = np.empty(stop - first, np.uint32)
    cdef uint32_t* vertex = ids_of(vertices)
    cdef uint64_t v, count = 0
    for v in range(first, min(stop, graph.size)):
        vertex[count] = v
        count += graph.has(v)
    return vertices[:count]


def places(Graph graph not None, vertices, BitVector taken):
    """Their positions; or if only some are `taken` by a node, their ranks among those."""
    found = np.empty(len(vertices), np.int64)
    cdef const uint32_t* vertex = ids_of(vertices)
    cdef int64_t* place = <int64_t*>address(found, "i8")
    cdef Py_ssize_t j
    for j in range(len(found)):
        place[j] = graph.position(vertex[j])
        if place[j] >= graph.positions:
            damaged("a node has no position")
    for j in range(0 if taken is None else len(found)):
        place[j] = rank(&taken.c, place[j])
    return found


def names(Graph graph not None, vertices):
    """A list of their nodes."""
    cdef const uint32_t* vertex = ids_of(vertices)
    cdef Py_ssize_t j
    return [graph.name(vertex[j]) for j in range(len(vertices))]


def number_as_they_come(labels, uint32_t bound):
    """Replace labels below a bound by 0, 1, 2..."""
    numbers = np.full(bound, NOBODY, np.uint32)
    cdef uint32_t* label = ids_of(labels)
    cdef uint32_t* number = ids_of(numbers)
    cdef uint32_t count = 0
    cdef Py_ssize_t j
    for j in range(len(labels)):
        if label[j] >= bound:
            raise IndexError(label[j])
        if number[label[j]] == NOBODY:
            number[label[j]], count = count, count + 1
        label[j] = number[label[j]]
