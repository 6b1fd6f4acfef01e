"""Contract an edge in place, moving the edges of the smaller end.

If that is the end whose name stays, the two vertices trade their slots first. An edge
keeps its link, and so its attributes, when it moves.
"""

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.structure cimport Ids, push
from nx_succinct.classes.adjacency cimport detach_rows
from nx_succinct.classes.compact cimport edited
from nx_succinct.classes.content cimport Content, Core
from nx_succinct.classes.turns cimport Turn
from nx_succinct.store.lists cimport IN, OUT

import networkx as nx

__all__ = ["contract"]

cdef enum:
    FEW = 16  # more edges are moved for the sake of NetworkX's order of neighbours


def contract(Core core not None, u, v):
    """Merge v into u, and say whether they are two nodes with an edge between them."""
    cdef Content content = core.content
    cdef int64_t stays = content.find(u), goes = content.find(v)
    if stays < 0 or goes < 0 or stays == goes or not (
        content.edits.adjacent(content.reader, goes, stays, OUT)
        or content.edits.adjacent(content.reader, goes, stays, content.edits.directed)
    ):
        return False
    cdef int64_t degree = _degree(content, goes)
    cdef bint swapped = degree > FEW and degree > FEW + _degree(content, stays)
    cdef uint32_t kept = goes if swapped else stays, lost = stays if swapped else goes
    cdef Ids row = Ids(NULL, 0, 0), links = Ids(NULL, 0, 0)
    try:
        if content.turns is not None:
            _check_halves(content, kept, lost, &row)
        detach_rows(content, goes)
        if swapped:
            content.swap_names(kept, lost)
        if content.turns is not None:
            _splice(content, kept, lost, swapped, &row)
        else:
            for side in range(1 + content.edits.directed):
                _move(content, kept, lost, side, swapped, &row, &links)
        content.remove_node(lost, False)
    finally:
        free(row.items)
        free(links.items)
        core.version += 1
    edited(core)
    return True


cdef inline int64_t _degree(Content content, uint32_t v) except -1:
    cdef int64_t degree = content.edits.degree(content.reader, v, OUT)
    return degree + (content.edits.directed and content.edits.degree(content.reader, v, IN))


cdef inline int64_t _link(Content content, uint32_t v, uint32_t w, int side) except -1:
    return content.edits.known_link(content.reader, v, w, side)


cdef int _move(
    Content content, uint32_t kept, uint32_t lost, int side, bint swapped, Ids* row, Ids* links
) except -1:
    """Give `kept` the links in one of the rows of `lost`."""
    cdef uint32_t w, source, target
    cdef uint64_t j
    cdef int64_t link, rival
    content.edits.row(content.reader, lost, side, row)
    links.size = 0
    for j in range(row.size):
        push(links, _link(content, lost, row.items[j], side))
    for j in range(row.size):
        w, link = row.items[j], links.items[j]
        if w == lost and side == IN:
            continue
        if w == kept:
            if content.bundles is not None:
                content.bundles.tally(lost, w, side, 1 - content.bundles.size(link))
                content.bundles.forget(link)
            continue
        if content.bundles is not None:
            content.bundles.tally(lost, w, side, 1 - content.bundles.size(link))
        w = kept if w == lost else w
        source, target = (w, kept) if side == IN else (kept, w)
        rival = content.edits.link(content.reader, kept, w, side)
        if content.bundles is not None:
            content.bundles.tally(kept, w, side, content.bundles.size(link) - (rival < 0))
        if rival < 0:
            content.edits.add_link(source, target, link)
            continue
        # Of two parallel edges, that of the node that stays comes first.
        if swapped and not (content.bundles is None and content.edges.bare()):
            content.edits.remove_link(source, target)
            content.edits.add_link(source, target, link)
            link, rival = rival, link
        if content.bundles is None:
            content.edges.forget(link)
        else:
            _merge_bundles(content, rival, link)
    return 0


cdef int _merge_bundles(Content content, uint64_t into, uint64_t link) except -1:
    for edge in list(content.bundles.items(link).values()):
        key = content.bundles.size(into)
        while content.bundles.edge(into, key) >= 0:
            key += 1
        content.bundles.add(into, key, content.edges.get(edge), False)
    return content.bundles.forget(link)


cdef int _check_halves(Content content, uint32_t kept, uint32_t lost, Ids* row) except -1:
    """The edges that a contraction touches must be whole."""
    cdef uint32_t v, w
    cdef uint64_t j
    for side in (OUT, IN):
        content.edits.row(content.reader, lost, side, row)
        for j in range(row.size):
            w = row.items[j]
            for v in (lost, kept):
                if w == lost or content.edits.adjacent(content.reader, v, w, OUT) != (
                    content.edits.adjacent(content.reader, v, w, IN)
                ):
                    raise nx.NetworkXError(
                        f"the edge between {content.name(v)!r} and {content.name(w)!r} "
                        "has only one half-edge"
                    )
    return 0


cdef int _splice(
    Content content, uint32_t kept, uint32_t lost, bint swapped, Ids* row
) except -1:
    """Put the rotation of `lost` where `kept` has it. Parallel edges go first."""
    cdef uint32_t w, doubled
    cdef uint64_t j, first = 0
    content.edits.row(content.reader, lost, OUT, row)
    for j in range(row.size):
        w, doubled = row.items[j], kept if swapped else lost
        for side in (OUT, IN):
            if w != kept and content.edits.adjacent(content.reader, kept, w, side):
                _remove_half(content, doubled, w, side)
    content.turns.around(content.reader, lost, row)
    for j in range(row.size):
        first = j if row.items[j] == kept else first
    for j in range(first + 1, first + row.size):
        w = row.items[j % row.size]
        _add_before(content, kept, w, lost, _link(content, lost, w, OUT))
        _add_before(content, w, kept, lost, _link(content, w, lost, OUT))
    return 0


cdef int _remove_half(Content content, uint32_t v, uint32_t w, int side) except -1:
    if side == IN:
        v, w = w, v
    return content.remove_link(v, w, _link(content, v, w, OUT))


cdef int _add_before(
    Content content, uint32_t v, uint32_t w, uint32_t following, uint64_t link
) except -1:
    cdef uint32_t before = content.turns.get(content.reader, v, following).ccw
    content.edits.add_link(v, w, link)
    return content.turn_in(v, w, Turn(following, before))
