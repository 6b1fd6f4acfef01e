"""The methods of an embedding that work on single half-edges, with NetworkX's semantics.

An embedding whose mappings were replaced is left to NetworkX's own method, and so is a
query that fails, for the sake of its error.
"""

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.structure cimport Ids, damaged
from nx_succinct.classes.compact cimport edited
from nx_succinct.classes.content cimport Content, Core
from nx_succinct.classes.editing cimport clear_cache, own_core, vertex_for
from nx_succinct.classes.turns cimport Turn
from nx_succinct.store.lists cimport OUT

import networkx as nx

__all__ = [
    "add_half_edge",
    "leftmost",
    "neighbors_cw_order",
    "next_face_half_edge",
    "rank_neighbor_ccw",
    "remove_edge",
    "select_neighbor_ccw",
]


cdef inline int64_t _successor(Content content, int64_t v, node) except -2:
    """The vertex of a node, if there is a half-edge from v to it; else -1."""
    cdef int64_t w = -1 if v < 0 else content.find(node)
    return w if w >= 0 and content.edits.adjacent(content.reader, v, w, OUT) else -1


cdef inline int64_t _degree(Content content, int64_t v) except -1:
    return 0 if v < 0 else content.edits.degree(content.reader, v, OUT)


def leftmost(self, node):
    """The neighbour that a node's rotation is listed from, or None."""
    cdef Core core = own_core(self)
    if core is None:
        return next(reversed(list(self._succ.get(node, ()))), None)
    cdef Content content = core.content
    cdef int64_t v = content.find(node)
    if not _degree(content, v):
        return None
    return content.name(content.edits.last(content.reader, v, OUT))


def neighbors_cw_order(self, v):
    """Iterate over the neighbours of node v in clockwise order."""
    cdef Core core = own_core(self)
    if core is None:
        yield from self._plain.neighbors_cw_order(self, v)
        return
    cdef uint64_t version = core.version
    cdef list nodes = _first_neighbors(core.content, v)
    if not nodes:
        return
    for node in nodes:
        yield node
        if core.version != version:
            break
    else:
        if len(nodes) > 1:
            return
    # At a hub, or after a change, each step is a query of its own.
    cdef int64_t left = len(self._succ[v])
    while (node := self._succ[v][node]["cw"]) != nodes[0]:
        yield node
        if core.version != version:
            version, left = core.version, len(self._succ[v]) + 1
        left -= 1
        if left < 0:
            damaged("a rotation does not close")


cdef list _first_neighbors(Content content, node):
    """A short rotation whole, and of a long one only the start."""
    cdef int64_t v = content.find(node)
    cdef Ids row = Ids(NULL, 0, 0)
    cdef uint64_t first = 0, j
    if v < 0:
        raise KeyError(node)
    if content.edits.hubs <= v < content.edits.base:
        content.frozen.warm(content.reader, v, OUT)
    cdef int64_t degree = _degree(content, v)
    if not degree:
        return []
    cdef uint32_t start = content.edits.last(content.reader, v, OUT)
    if degree > 256:
        return [content.name(start)]
    try:
        content.turns.around(content.reader, v, &row)
        for j in range(row.size):
            first = j if row.items[j] == start else first
        return [content.name(row.items[(first + j) % row.size]) for j in range(row.size)]
    finally:
        free(row.items)


def next_face_half_edge(self, v, w):
    """Return the half-edge that follows (v, w) around the face on its right."""
    cdef Core core = own_core(self)
    cdef Content content = None if core is None else core.content
    cdef int64_t pivot = -1 if core is None else content.find(w)
    cdef int64_t back = _successor(content, pivot, v)
    if back < 0:
        return self._plain.next_face_half_edge(self, v, w)
    return w, content.name(content.turns.get(content.reader, pivot, back).ccw)


cdef Content _whole(E):
    cdef Core core = own_core(E)
    if core is None:
        raise nx.NetworkXError(
            "a view of part of an embedding, or an expanded one, has no rotations of its own"
        )
    return core.content


cdef int64_t _place(Content content, int64_t v, x, y) except -1:
    cdef int64_t w = _successor(content, v, y)
    if v < 0:
        raise nx.NetworkXError(f"The node {x} is not in the planar embedding.")
    if w < 0:
        raise nx.NetworkXError(f"The node {y} is not a neighbor of {x}.")
    return content.turns.place(content.reader, v, w)


def select_neighbor_ccw(self, x, y, r):
    """Return the r-th neighbour of x counter-clockwise, y itself being the first.

    Raises `networkx.NetworkXError` if y is no neighbour of x, or r is not from 1 to the
    number of neighbours.
    """
    cdef Content content = _whole(self)
    cdef int64_t v = content.find(x), place = _place(content, v, x, y)
    cdef int64_t degree = _degree(content, v), steps
    if not 1 <= r <= degree:
        raise nx.NetworkXError(f"The node {x} has {degree} neighbors, so no number {r}.")
    steps = r.__index__() - 1
    return content.name(content.turns.at(content.reader, v, (place + degree - steps) % degree))


def rank_neighbor_ccw(self, x, y, z):
    """Count the neighbours of x from y counter-clockwise to z, both included.

    Raises `networkx.NetworkXError` if y or z is no neighbour of x.
    """
    cdef Content content = _whole(self)
    cdef int64_t v = content.find(x), degree = max(_degree(content, v), 1)
    return (_place(content, v, x, y) + degree - _place(content, v, x, z)) % degree + 1


def add_half_edge(self, start_node, end_node, *, cw=None, ccw=None):
    """Add a half-edge, next to the neighbour that is to be its `cw` or its `ccw`."""
    cdef Core core = own_core(self)
    if nx.is_frozen(self):
        raise nx.NetworkXError("Frozen graph can't be modified")
    if core is None:
        return self._plain.add_half_edge(self, start_node, end_node, cw=cw, ccw=ccw)
    cdef Content content = core.content
    cdef int64_t v = content.find(start_node), reference = -1, last = -1
    cdef Turn turn
    if _degree(content, v):
        if cw is None and ccw is None:
            raise nx.NetworkXError(
                "Node already has out-half-edge(s), either cw or ccw reference node required."
            )
        reference = _successor(content, v, ccw if cw is None else cw)
        if reference < 0:
            way = "counterclockwise" if cw is None else "clockwise"
            raise nx.NetworkXError(f"Invalid {way} reference node.")
        if cw is not None and ccw is not None:
            raise nx.NetworkXError("Only one of cw/ccw can be specified.")
        if _successor(content, v, end_node) >= 0:
            core.expand("a half-edge that is added twice")
            return self._plain.add_half_edge(self, start_node, end_node, cw=cw, ccw=ccw)
        turn = content.turns.get(content.reader, v, reference)
        turn = Turn(turn.cw, reference) if cw is None else Turn(reference, turn.ccw)
        last = content.edits.last(content.reader, v, OUT)
    elif cw is not None or ccw is not None:
        raise nx.NetworkXError("Invalid reference node.")
    v = vertex_for(core, content, start_node)
    cdef uint32_t w = vertex_for(core, content, end_node)
    content.edges.append({})
    content.edits.add_link(v, w, content.edits.next_link)
    content.turn_in(v, w, Turn(w, w) if last < 0 else turn)
    # NetworkX lists a rotation from the row's last entry, and keeps that leftmost.
    if last >= 0 and (cw is None or reference != last):
        content.edits.move_to_end(v, last, OUT)
    edited(core)
    clear_cache(self)


def remove_edge(self, u, v):
    """Remove both half-edges between u and v."""
    cdef Core core = own_core(self)
    if core is None:
        return self._plain.remove_edge(self, u, v)
    cdef Content content = core.content
    cdef int64_t source = content.find(u), target = _successor(content, source, v)
    if _successor(content, target, u) < 0:
        raise nx.NetworkXError(f"The edge {u}-{v} is not in the planar embedding.")
    content.remove_link(source, target, content.edits.link(content.reader, source, target, OUT))
    if source != target:
        content.remove_link(
            target, source, content.edits.link(content.reader, target, source, OUT)
        )
    edited(core)
    clear_cache(self)
