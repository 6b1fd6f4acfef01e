"""Contract an edge in place, moving the edges of the smaller end.

If that is the end whose name stays, the two vertices trade their slots first. An edge
keeps its link, and so its attributes, when it moves.
"""

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Ids, push
from nx_succinct.dynamic.compiled cimport CwCcw, DynamicGraph, Handle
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
    handle.before_change()
    cdef int64_t degree = _both_degrees(dynamic, goes)
    cdef bint swapped = degree > FEW and degree > FEW + _both_degrees(dynamic, stays)
    cdef uint32_t kept = goes if swapped else stays, lost = stays if swapped else goes
    cdef Ids row = Ids(NULL, 0, 0), links = Ids(NULL, 0, 0)
    try:
        if dynamic.rotation is not None:
            _check_halves(dynamic, kept, lost, &row)
        detach_rows(dynamic, goes)
        if swapped:
            dynamic.swap_names(kept, lost)
        if dynamic.rotation is not None:
            _splice(dynamic, kept, lost, swapped, &row)
        else:
            for side in range(1 + dynamic.edits.directed):
                _move(dynamic, kept, lost, side, swapped, &row, &links)
        dynamic.remove_node(lost, False)
    finally:
        free(row.items)
        free(links.items)
        handle.version += 1
    edited(handle)
    return True


cdef inline int64_t _both_degrees(DynamicGraph dynamic, uint32_t v) except -1:
    cdef int64_t degree = dynamic.edits.degree(dynamic.reader, v, OUT)
    return degree + (dynamic.edits.directed and dynamic.edits.degree(dynamic.reader, v, IN))


cdef inline int64_t _link(DynamicGraph dynamic, uint32_t v, uint32_t w, int side) except -1:
    return dynamic.edits.known_link(dynamic.reader, v, w, side)


cdef int _move(
    DynamicGraph dynamic, uint32_t kept, uint32_t lost, int side, bint swapped, Ids* row, Ids* links
) except -1:
    """Give `kept` the links in one of the rows of `lost`."""
    cdef uint32_t w, source, target
    cdef uint64_t j
    cdef int64_t link, rival
    dynamic.edits.row(dynamic.reader, lost, side, row)
    links.size = 0
    for j in range(row.size):
        push(links, _link(dynamic, lost, row.items[j], side))
    for j in range(row.size):
        w, link = row.items[j], links.items[j]
        if w == lost and side == IN:
            continue
        if w == kept:
            if dynamic.parallel_edges is not None:
                dynamic.parallel_edges.tally(lost, w, side, 1 - dynamic.parallel_edges.size(link))
                dynamic.parallel_edges.forget(link)
            continue
        if dynamic.parallel_edges is not None:
            dynamic.parallel_edges.tally(lost, w, side, 1 - dynamic.parallel_edges.size(link))
        w = kept if w == lost else w
        source, target = (w, kept) if side == IN else (kept, w)
        rival = dynamic.edits.link(dynamic.reader, kept, w, side)
        if dynamic.parallel_edges is not None:
            more = dynamic.parallel_edges.size(link) - (rival < 0)
            dynamic.parallel_edges.tally(kept, w, side, more)
        if rival < 0:
            dynamic.edits.add_link(source, target, link)
            continue
        # Of two parallel edges, that of the node that stays comes first.
        if swapped and not (dynamic.parallel_edges is None and dynamic.edges.bare()):
            dynamic.edits.remove_link(source, target)
            dynamic.edits.add_link(source, target, link)
            link, rival = rival, link
        if dynamic.parallel_edges is None:
            dynamic.edges.forget(link)
        else:
            _merge_parallel(dynamic, rival, link)
    return 0


cdef int _merge_parallel(DynamicGraph dynamic, uint64_t into, uint64_t link) except -1:
    for edge in list(dynamic.parallel_edges.items(link).values()):
        key = dynamic.parallel_edges.size(into)
        while dynamic.parallel_edges.edge(into, key) >= 0:
            key += 1
        dynamic.parallel_edges.add(into, key, dynamic.edges.get(edge), False)
    return dynamic.parallel_edges.forget(link)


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


cdef int _splice(
    DynamicGraph dynamic, uint32_t kept, uint32_t lost, bint swapped, Ids* row
) except -1:
    """Put the rotation of `lost` where `kept` has it. Parallel edges go first."""
    cdef uint32_t w, doubled
    cdef uint64_t j, first = 0
    dynamic.edits.row(dynamic.reader, lost, OUT, row)
    for j in range(row.size):
        w, doubled = row.items[j], kept if swapped else lost
        for side in (OUT, IN):
            if w != kept and dynamic.edits.adjacent(dynamic.reader, kept, w, side):
                _remove_half(dynamic, doubled, w, side)
    dynamic.rotation.around(dynamic.reader, lost, row)
    for j in range(row.size):
        first = j if row.items[j] == kept else first
    for j in range(first + 1, first + row.size):
        w = row.items[j % row.size]
        _add_before(dynamic, kept, w, lost, _link(dynamic, lost, w, OUT))
        _add_before(dynamic, w, kept, lost, _link(dynamic, w, lost, OUT))
    return 0


cdef int _remove_half(DynamicGraph dynamic, uint32_t v, uint32_t w, int side) except -1:
    if side == IN:
        v, w = w, v
    return dynamic.remove_link(v, w, _link(dynamic, v, w, OUT))


cdef int _add_before(
    DynamicGraph dynamic, uint32_t v, uint32_t w, uint32_t following, uint64_t link
) except -1:
    cdef uint32_t before = dynamic.rotation.get(dynamic.reader, v, following).ccw
    dynamic.edits.add_link(v, w, link)
    return dynamic.insert_half_edge(v, w, CwCcw(following, before))
