"""A dynamic graph's parts as plain arrays, for the moment that it takes to compress it anew.

Each array is checked against its own size, since another thread may be adding to the graph.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Ids, address, damaged, ids_array, marked, push
from nx_succinct.records.compiled cimport Collector
from nx_succinct.store.lists cimport OUT, Lists, empty_lists, ids_of, trimmed, without_repeats

import numpy as np

from nx_succinct.columns.groups import from_table, moved
from nx_succinct.store.lists import first_unmirrored


def list_vertices(DynamicGraph dynamic not None):
    """The vertices in iteration order, and their slots."""
    cdef uint32_t size = dynamic.edits.size
    vertices, slots = np.empty(size, np.uint32), np.empty(size, np.uint32)
    listed = np.zeros(size, np.uint8)
    cdef unsigned char* seen = <unsigned char*>address(listed, "u1")
    cdef uint32_t* vertex = ids_of(vertices)
    cdef uint32_t* slot = ids_of(slots)
    cdef uint32_t position, count = 0
    cdef int64_t v
    for position in range(size):
        v = dynamic.at(position)
        if 0 <= v < size:
            vertex[count], slot[count] = v, dynamic.slot(v)
            seen[v], count = True, count + 1
    if count != dynamic.edits.alive or np.count_nonzero(listed) != count:
        damaged("the order of the nodes is not a permutation")
    return vertices[:count], slots[:count]


def long_rows(Edits edits not None, int64_t longest):
    """The vertices with more successors than `longest`."""
    cdef uint32_t v
    return [
        v for v in range(edits.size)
        if not marked(&edits.gone, v) and edits.degree(edits.static.reader, v, OUT) > longest
    ]


def list_sides(Edits edits not None):
    """The rows on each side, checked: compression trusts its input, and a file may lie."""
    sides = [list_rows(edits, side) for side in range(1 + edits.directed)]
    if sides[0].count != sides[-1].count or first_unmirrored(sides[0], sides[-1]) is not None:
        damaged("an edge is listed at only one of its ends")
    return sides


def list_rows(Edits edits not None, int side):
    """Every vertex's row on one side, in order. A removed vertex has an empty one."""
    cdef uint64_t room = edits.links * (1 if edits.directed else 2), filled = 0
    cdef Lists lists = empty_lists(edits.size, room)
    cdef Ids row = Ids(NULL, 0, 0)
    cdef uint32_t v
    try:
        for v in range(lists.count):
            if v & 0xFFFF == 0xFFFF:
                PyErr_CheckSignals()
            if not marked(&edits.gone, v):
                edits.row(edits.static.reader, v, side, &row)
                filled = _append(lists, filled, &row)
            lists.start[v + 1] = filled
    finally:
        free(row.items)
    if without_repeats(lists).start[lists.count] != filled:
        damaged("a row has a neighbour twice")
    return lists


def list_rotations(DynamicGraph dynamic not None):
    """Every vertex's successors in an embedding, clockwise."""
    cdef Lists lists = empty_lists(dynamic.edits.size, dynamic.edits.links)
    cdef Ids row = Ids(NULL, 0, 0)
    cdef uint64_t filled = 0
    cdef uint32_t v
    try:
        for v in range(lists.count):
            if v & 0xFFFF == 0xFFFF:
                PyErr_CheckSignals()
            if not marked(&dynamic.edits.gone, v):
                dynamic.rotation.around(dynamic.reader, v, &row)
                filled = _append(lists, filled, &row)
            lists.start[v + 1] = filled
    finally:
        free(row.items)
    return trimmed(lists)


cdef inline int64_t _append(Lists lists, uint64_t filled, const Ids* row) except -1:
    if filled + row.size > <uint64_t>len(lists.targets):
        damaged("there are more edges than the graph says")
    cdef uint64_t j
    for j in range(row.size):
        if row.items[j] >= lists.count:
            damaged("an edge ends outside the graph")
        lists.target[filled + j] = row.items[j]
    return filled + row.size


def list_links(Edits edits not None, Lists rows not None):
    """The two ends and the number of each link, given the rows of successors."""
    cdef uint64_t room = edits.links, e, count = 0
    arrays = [np.empty(room, np.uint32) for _ in range(3)]
    cdef uint32_t* source = ids_of(arrays[0])
    cdef uint32_t* target = ids_of(arrays[1])
    cdef uint32_t* number = ids_of(arrays[2])
    cdef uint32_t v, w
    cdef int64_t link
    for v in range(rows.count):
        for e in range(rows.start[v], rows.start[v + 1]):
            w = rows.target[e]
            if edits.directed or v <= w:
                link = edits.known_link(edits.static.reader, v, w, OUT)
                if count == room:
                    damaged("a row and its links disagree")
                source[count], target[count], number[count] = v, w, link
                count += 1
    return [array[:count] for array in arrays]


def list_edges(ParallelEdges parallel_edges not None, links):
    """The edges of a multigraph's links.

    Returns how many each link has, the edges link by link, and the keys that are not
    their edge's place in its link, as groups over that list.
    """
    sizes = np.empty(len(links), np.uint32)
    cdef const uint32_t* link = ids_of(links)
    cdef uint32_t* size = ids_of(sizes)
    cdef Ids edges = Ids(NULL, 0, 0)
    cdef Collector keys = Collector()
    cdef list places = []
    cdef bint has_added_keys = parallel_edges.sole_keys is not None
    cdef uint64_t j, before, edge, first, count
    try:
        for j in range(<uint64_t>len(links)):
            before = edges.size
            count = parallel_edges.span(link[j], &first)
            if not count or (first >= parallel_edges.static.edges and has_added_keys):
                for key, edge in parallel_edges.items(link[j]).items():
                    if type(key) is not int or key != edges.size - before:
                        keys.add({None: key})
                        places.append(edges.size)
                    push(&edges, edge)
            else:
                for edge in range(first, first + count):
                    push(&edges, edge)
            size[j] = edges.size - before
        listed = ids_array(&edges)
    finally:
        free(edges.items)
    unusual = moved(keys.groups(), np.array(places, np.int64))
    if parallel_edges.static.edge_keys is None:
        return sizes, listed, tuple(unusual)
    index = np.full(parallel_edges.edges.count, -1, np.int64)
    index[listed] = np.arange(len(listed), dtype=np.int64)
    index[[edge for items in parallel_edges.edited.values() for edge in items.values()]] = -1
    return sizes, listed, (*moved(from_table(parallel_edges.static.edge_keys), index), *unusual)
