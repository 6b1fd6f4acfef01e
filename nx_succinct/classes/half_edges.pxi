"""The methods of an embedding that work on single half-edges, with NetworkX's semantics.

An embedding whose mappings were replaced is left to NetworkX's own method, and so is a
query that fails, for the sake of its error.
"""

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Ids, damaged
from nx_succinct.dynamic.compiled cimport Change, CwCcw, DynamicGraph, Handle
from nx_succinct.store.lists cimport OUT

import networkx as nx


cdef inline int64_t _successor(DynamicGraph dynamic, int64_t v, node) except -2:
    """The vertex of a node, if there is a half-edge from v to it; else -1."""
    cdef int64_t w = -1 if v < 0 else dynamic.find(node)
    return w if w >= 0 and dynamic.edits.adjacent(dynamic.reader, v, w, OUT) else -1


cdef inline int64_t _degree(DynamicGraph dynamic, int64_t v) except -1:
    return 0 if v < 0 else dynamic.edits.degree(dynamic.reader, v, OUT)


def leftmost(self, node):
    """The neighbour that a node's rotation is listed from, or None."""
    cdef Handle handle = own_handle(self)
    if handle is None:
        return next(reversed(list(self._succ.get(node, ()))), None)
    cdef DynamicGraph dynamic = handle.dynamic
    cdef int64_t v = dynamic.find(node)
    if not _degree(dynamic, v):
        return None
    return dynamic.name(dynamic.edits.last(dynamic.reader, v, OUT))


def neighbors_cw_order(self, v):
    """Iterate over the neighbours of node v in clockwise order."""
    cdef Handle handle = own_handle(self)
    if handle is None:
        yield from self._plain.neighbors_cw_order(self, v)
        return
    cdef uint64_t version = handle.version
    cdef list nodes = _first_neighbors(handle.dynamic, v)
    if not nodes:
        return
    for node in nodes:
        yield node
        if handle.version != version:
            break
    else:
        if len(nodes) > 1:
            return
    # At a hub, or after a change, each step is a query of its own.
    cdef int64_t left = len(self._succ[v])
    while (node := self._succ[v][node]["cw"]) != nodes[0]:
        yield node
        if handle.version != version:
            version, left = handle.version, len(self._succ[v]) + 1
        left -= 1
        if left < 0:
            damaged("a rotation does not close")


cdef list _first_neighbors(DynamicGraph dynamic, node):
    """A short rotation whole, and of a long one only the start."""
    cdef int64_t v = dynamic.find(node)
    cdef Ids row = Ids(NULL, 0, 0)
    cdef uint64_t first = 0, j
    if v < 0:
        raise KeyError(node)
    if dynamic.edits.hubs <= v < dynamic.edits.base:
        dynamic.static.warm(dynamic.reader, v, OUT)
    cdef int64_t degree = _degree(dynamic, v)
    if not degree:
        return []
    cdef uint32_t start = dynamic.edits.last(dynamic.reader, v, OUT)
    if degree > 256:
        return [dynamic.name(start)]
    try:
        dynamic.rotation.around(dynamic.reader, v, &row)
        for j in range(row.size):
            first = j if row.items[j] == start else first
        return [dynamic.name(row.items[(first + j) % row.size]) for j in range(row.size)]
    finally:
        free(row.items)


def next_face_half_edge(self, v, w):
    """Return the half-edge that follows (v, w) around the face on its right."""
    cdef Handle handle = own_handle(self)
    cdef DynamicGraph dynamic = None if handle is None else handle.dynamic
    cdef int64_t pivot = -1 if handle is None else dynamic.find(w)
    cdef int64_t back = _successor(dynamic, pivot, v)
    if back < 0:
        return self._plain.next_face_half_edge(self, v, w)
    return w, dynamic.name(dynamic.rotation.get(dynamic.reader, pivot, back).ccw)


cdef DynamicGraph _whole(E):
    cdef Handle handle = own_handle(E)
    if handle is None:
        raise nx.NetworkXError(
            "a view of part of an embedding, or an expanded one, has no rotations of its own"
        )
    return handle.dynamic


cdef int64_t _place(DynamicGraph dynamic, int64_t v, x, y) except -1:
    cdef int64_t w = _successor(dynamic, v, y)
    if v < 0:
        raise nx.NetworkXError(f"The node {x} is not in the planar embedding.")
    if w < 0:
        raise nx.NetworkXError(f"The node {y} is not a neighbor of {x}.")
    return dynamic.rotation.place(dynamic.reader, v, w)


def select_neighbor_ccw(self, x, y, r):
    """Return the r-th neighbour of x counter-clockwise, y itself being the first.

    Raises `networkx.NetworkXError` if y is no neighbour of x, or r is not from 1 to the
    number of neighbours.
    """
    cdef DynamicGraph dynamic = _whole(self)
    cdef int64_t v = dynamic.find(x), place = _place(dynamic, v, x, y)
    cdef int64_t degree = _degree(dynamic, v), steps
    if not 1 <= r <= degree:
        raise nx.NetworkXError(f"The node {x} has {degree} neighbors, so no number {r}.")
    steps = r.__index__() - 1
    return dynamic.name(dynamic.rotation.at(dynamic.reader, v, (place + degree - steps) % degree))


def rank_neighbor_ccw(self, x, y, z):
    """Count the neighbours of x from y counter-clockwise to z, both included.

    Raises `networkx.NetworkXError` if y or z is no neighbour of x.
    """
    cdef DynamicGraph dynamic = _whole(self)
    cdef int64_t v = dynamic.find(x), degree = max(_degree(dynamic, v), 1)
    return (_place(dynamic, v, x, y) + degree - _place(dynamic, v, x, z)) % degree + 1


def add_half_edge(self, start_node, end_node, *, cw=None, ccw=None):
    """Add a half-edge, next to the neighbour that is to be its `cw` or its `ccw`."""
    cdef Handle handle = handle_to_edit(self)
    if nx.is_frozen(self):
        raise nx.NetworkXError("Frozen graph can't be modified")
    if handle is None:
        return self._plain.add_half_edge(self, start_node, end_node, cw=cw, ccw=ccw)
    cdef DynamicGraph dynamic = handle.dynamic
    cdef int64_t v = dynamic.find(start_node), reference = -1, last = -1
    cdef CwCcw around = CwCcw(0, 0)
    if _degree(dynamic, v):
        if cw is None and ccw is None:
            raise nx.NetworkXError(
                "Node already has out-half-edge(s), either cw or ccw reference node required."
            )
        reference = _successor(dynamic, v, ccw if cw is None else cw)
        if reference < 0:
            way = "counterclockwise" if cw is None else "clockwise"
            raise nx.NetworkXError(f"Invalid {way} reference node.")
        if cw is not None and ccw is not None:
            raise nx.NetworkXError("Only one of cw/ccw can be specified.")
        if _successor(dynamic, v, end_node) >= 0:
            handle.expand("a half-edge that is added twice")
            return self._plain.add_half_edge(self, start_node, end_node, cw=cw, ccw=ccw)
        around = dynamic.rotation.get(dynamic.reader, v, reference)
        around = CwCcw(around.cw, reference) if cw is None else CwCcw(reference, around.ccw)
        last = dynamic.edits.last(dynamic.reader, v, OUT)
    elif cw is not None or ccw is not None:
        raise nx.NetworkXError("Invalid reference node.")
    cdef Change change = begin(handle, False)
    v = vertex_for(handle, dynamic, start_node)
    cdef uint32_t w = vertex_for(handle, dynamic, end_node)
    change.add_half_edge(v, w, dynamic.edits.next_link, CwCcw(w, w) if last < 0 else around)
    # NetworkX lists a rotation from the row's last entry, and keeps that leftmost.
    if last >= 0 and (cw is None or reference != last):
        change.move_to_end(v, last, OUT)
    finish(handle, change)


def remove_half_edges(self, u, v):
    """Remove both half-edges between u and v."""
    cdef Handle handle = handle_to_edit(self)
    if handle is None:
        return self._plain.remove_edge(self, u, v)
    cdef DynamicGraph dynamic = handle.dynamic
    cdef int64_t source = dynamic.find(u), target = _successor(dynamic, source, v)
    if _successor(dynamic, target, u) < 0:
        raise nx.NetworkXError(f"The edge {u}-{v} is not in the planar embedding.")
    cdef Change change = begin(handle, False)
    change.remove_link(source, target, _link(dynamic, source, target, OUT))
    if source != target:
        change.remove_link(target, source, _link(dynamic, target, source, OUT))
    finish(handle, change)
