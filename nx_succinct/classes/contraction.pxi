"""Contract an edge in place, moving the edges of the smaller end.

If that is the end whose name stays, the two vertices trade their slots first. An edge
keeps its link, and so its attributes, when it moves.
"""

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Ids
from nx_succinct.dynamic.compiled cimport Change, CwCcw, DynamicGraph, Handle
from nx_succinct.store.lists cimport IN, OUT

import networkx as nx

cdef enum:
    FEW = 16  # more edges are moved for the sake of NetworkX's order of neighbours


def contract(Handle handle not None, u, v):
    """Merge v into u, and say whether they are two nodes with an edge between them."""
    cdef DynamicGraph dynamic = handle.dynamic
    cdef int64_t stays = dynamic.find(u), goes = dynamic.find(v)
    if stays < 0 or goes < 0 or stays == goes or not (
        dynamic.edits.adjacent(dynamic.reader, goes, stays, OUT)
        or dynamic.edits.adjacent(dynamic.reader, goes, stays, dynamic.edits.directed)
    ):
        return False
    cdef int64_t degree = _both_degrees(dynamic, goes)
    cdef bint swapped = degree > FEW and degree > FEW + _both_degrees(dynamic, stays)
    cdef uint32_t kept = goes if swapped else stays, lost = stays if swapped else goes
    cdef Ids row = Ids(NULL, 0, 0)
    cdef Change change = begin(handle, False)
    change.heir = <int64_t>kept if swapped else -1
    try:
        if dynamic.rotation is not None:
            _check_halves(dynamic, kept, lost, &row)
            _splice(change, kept, lost, &row)
        else:
            for side in range(1 + dynamic.edits.directed):
                _move(change, kept, lost, side, &row)
    finally:
        free(row.items)
    change.remove_node(lost, False)
    finish(handle, change, last_rows(dynamic, goes))
    return True


cdef inline int64_t _both_degrees(DynamicGraph dynamic, uint32_t v) except -1:
    cdef int64_t degree = dynamic.edits.degree(dynamic.reader, v, OUT)
    return degree + (dynamic.edits.directed and dynamic.edits.degree(dynamic.reader, v, IN))


cdef inline int64_t _link(DynamicGraph dynamic, uint32_t v, uint32_t w, int side) except -1:
    return dynamic.edits.known_link(dynamic.reader, v, w, side)


cdef int _move(Change change, uint32_t kept, uint32_t lost, int side, Ids* row) except -1:
    """Give `kept` the links in one of the rows of `lost`."""
    cdef DynamicGraph dynamic = change.dynamic
    cdef uint32_t w, source, target
    cdef uint64_t j
    cdef int64_t link, rival
    dynamic.edits.row(dynamic.reader, lost, side, row)
    for j in range(row.size):
        w = row.items[j]
        if w == lost and side == IN:
            continue
        link = _link(dynamic, lost, w, side)
        if w == kept:
            change.end_edges(link)
            continue
        w = kept if w == lost else w
        source, target = (w, kept) if side == IN else (kept, w)
        rival = dynamic.edits.link(dynamic.reader, kept, w, side)
        if rival < 0:
            change.add_link(source, target, link)
            continue
        # Of two parallel edges, that of the node that stays comes first.
        if change.heir >= 0 and not (dynamic.parallel_edges is None and dynamic.edges.bare()):
            change.remove_link(source, target, rival)
            change.add_link(source, target, link)
            link, rival = rival, link
        else:
            change.end_edges(link)
        if dynamic.parallel_edges is not None:
            _merge_parallel(change, source, target, rival, link)
    return 0


cdef int _merge_parallel(
    Change change, uint32_t source, uint32_t target, uint64_t into, uint64_t link
) except -1:
    """Each edge gets the first free key from the number of edges on, as in NetworkX."""
    cdef DynamicGraph dynamic = change.dynamic
    key = dynamic.parallel_edges.size(into)
    for edge in list(dynamic.parallel_edges.items(link).values()):
        while dynamic.parallel_edges.edge(into, key) >= 0:
            key += 1
        change.add_parallel(source, target, into, key, record_of(dynamic.edges, edge, False))
        key += 1
    return 0


cdef int _check_halves(DynamicGraph dynamic, uint32_t kept, uint32_t lost, Ids* row) except -1:
    """The edges that a contraction touches must be whole."""
    cdef uint32_t v, w
    cdef uint64_t j
    for side in (OUT, IN):
        dynamic.edits.row(dynamic.reader, lost, side, row)
        for j in range(row.size):
            w = row.items[j]
            for v in (lost, kept):
                if w == lost or dynamic.edits.adjacent(dynamic.reader, v, w, OUT) != (
                    dynamic.edits.adjacent(dynamic.reader, v, w, IN)
                ):
                    raise nx.NetworkXError(
                        f"the edge between {dynamic.name(v)!r} and {dynamic.name(w)!r} "
                        "has only one half-edge"
                    )
    return 0


cdef int _splice(Change change, uint32_t kept, uint32_t lost, Ids* row) except -1:
    """Put the rotation of `lost` where `kept` has it. Of parallel edges, the heir's go."""
    cdef DynamicGraph dynamic = change.dynamic
    cdef uint32_t w
    cdef uint64_t j, first = 0, out, back
    dynamic.rotation.around(dynamic.reader, lost, row)
    for j in range(row.size):
        first = j if row.items[j] == kept else first
    for j in range(first, first + row.size):
        w = row.items[j % row.size]
        out, back = _link(dynamic, lost, w, OUT), _link(dynamic, w, lost, OUT)
        doubled = w != kept and dynamic.edits.adjacent(dynamic.reader, kept, w, OUT)
        if w == kept or (doubled and change.heir < 0):
            change.end_edges(out)
            change.end_edges(back)
            continue
        if doubled:
            change.remove_link(kept, w, _link(dynamic, kept, w, OUT))
            change.remove_link(w, kept, _link(dynamic, w, kept, OUT))
        change.add_half_edge(kept, w, out, CwCcw(lost, change.around(kept, lost).ccw))
        change.add_half_edge(w, kept, back, CwCcw(lost, change.around(w, lost).ccw))
    return 0
