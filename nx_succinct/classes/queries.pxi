"""The graph methods and view methods that are worth compiling.

A view of a graph is an instance of its class whose mappings were replaced. So each
method looks at the mapping first, and leaves any that is not ours to NetworkX.
"""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Ids, Marks, assign, lookup, mark, marked
from nx_succinct.dynamic.compiled cimport DynamicGraph

from itertools import islice


def has_edge(self, u, v):
    """Return True if the edge (u, v) is in the graph."""
    adjacency = self._adj
    if not compressed(adjacency):
        return self._plain.has_edge(self, u, v)
    cdef DynamicGraph dynamic = (<Adjacency>adjacency).handle.dynamic
    cdef int64_t source = dynamic.find(u), target = -1
    if source >= 0:
        target = dynamic.find(v)
    return target >= 0 and <bint>dynamic.edits.adjacent(
        dynamic.reader, source, target, (<Adjacency>adjacency).side
    )


def has_keyed_edge(self, u, v, key=None):
    """Return True if there is an edge from u to v, with this key if one is given."""
    if key is None and compressed(self._adj):
        return has_edge(self, u, v)
    return self._plain.has_edge(self, u, v, key)


def neighbors(self, n):
    """Return an iterator over the neighbours, or successors, of node n."""
    adjacency = self._adj
    row = _neighbors(<Adjacency>adjacency, n) if compressed(adjacency) else None
    return self._plain.neighbors(self, n) if row is None else row


def predecessors(self, n):
    """Return an iterator over the predecessors of node n."""
    adjacency = self._pred
    row = _neighbors(<Adjacency>adjacency, n) if compressed(adjacency) else None
    return self._plain.predecessors(self, n) if row is None else row


cdef inline object _neighbors(Adjacency adjacency, node):
    cdef DynamicGraph dynamic = adjacency.handle.dynamic
    cdef int64_t v = dynamic.find(node)
    if v < 0:
        return None
    return iterate_row(adjacency.handle, dynamic, node, v, adjacency.side, KEYS)


# What a degree view counts: its class says so in `_counts`.
cdef enum:
    SUCCESSORS = 1
    PREDECESSORS = 2
    LOOPS_TWICE = 4

cdef enum:
    LONG_ROW = 256


cdef int64_t _edges_at(DynamicGraph dynamic, uint32_t v, int side, bint loops_twice) except -1:
    cdef int64_t count = dynamic.edits.degree(dynamic.reader, v, side), loop = -1
    cdef bint parallel = dynamic.parallel_edges is not None and (
        dynamic.parallel_edges.count != dynamic.edits.links
    )
    if loops_twice and (dynamic.edits.changed or dynamic.reader.has_loop(v)):
        loop = dynamic.edits.link(dynamic.reader, v, v, side)
    if not parallel:
        return count + (loop >= 0)
    return count + _extra(dynamic, v, side) + (0 if loop < 0 else dynamic.parallel_edges.size(loop))


cdef int64_t _extra(DynamicGraph dynamic, uint32_t v, int side) except -1:
    """How many more edges than links a row has. That of a long row is remembered."""
    cdef Ids row = Ids(NULL, 0, 0)
    cdef int64_t extra = lookup(&dynamic.parallel_edges.extra, 2 * <uint64_t>v + side, -1)
    cdef uint64_t j
    if extra >= 0:
        return extra
    try:
        dynamic.edits.row(dynamic.reader, v, side, &row)
        extra = -row.size
        for j in range(row.size):
            extra += dynamic.parallel_edges.size(
                dynamic.edits.link(dynamic.reader, v, row.items[j], side)
            )
        if row.size > LONG_ROW:
            assign(&dynamic.parallel_edges.extra, 2 * <uint64_t>v + side, extra)
    finally:
        free(row.items)
    return extra


cdef inline int64_t _counted_degree(
    view, Adjacency out, DynamicGraph dynamic, uint32_t v
) except -1:
    cdef int counts = view._counts
    cdef int64_t degree = 0
    if counts & SUCCESSORS:
        degree = _edges_at(dynamic, v, out.side, counts & LOOPS_TWICE)
    if counts & PREDECESSORS:
        degree += _edges_at(dynamic, v, dynamic.edits.directed - out.side, False)
    return degree


cdef inline Adjacency _counted(view):
    """The view's successors, if it counts edges, at all nodes, and they are ours."""
    out = view._succ
    if compressed(out) and view._weight is None and view._nodes is out:
        return <Adjacency>out
    return None


def get_degree(self, n):
    cdef Adjacency out = _counted(self)
    cdef DynamicGraph dynamic
    cdef int64_t v
    if out is not None:
        dynamic = out.handle.dynamic
        v = dynamic.find(n)
        if v >= 0:
            return _counted_degree(self, out, dynamic, v)
    return self._plain.__getitem__(self, n)


def call_degree(self, nbunch=None, weight=None):
    cdef Adjacency out = _counted(self) if weight is None else None
    cdef DynamicGraph dynamic
    cdef int64_t v = -1
    if out is not None and nbunch is not None:
        dynamic = out.handle.dynamic
        try:
            v = dynamic.find(nbunch)
        except TypeError:
            pass
        if v >= 0:
            return _counted_degree(self, out, dynamic, v)
    return self._plain.__call__(self, nbunch, weight)


def iterate_degrees(self):
    cdef Adjacency out = _counted(self)
    if out is None:
        yield from self._plain.__iter__(self)
        return
    cdef NodeIterator nodes = iterate_nodes(out, KEYS)
    cdef DynamicGraph dynamic
    cdef int64_t v
    while (v := nodes.advance()) >= 0:
        dynamic = nodes.dynamic
        yield dynamic.name(v), _counted_degree(self, out, dynamic, v)
    for node in nodes.rest or ():
        yield node, self[node]


@cython.final
cdef class Passed:
    """The nodes that an iteration is done with: a bit each, where NetworkX has a dict."""

    cdef Marks marks
    cdef DynamicGraph dynamic
    cdef uint32_t count

    def __dealloc__(self):
        free(self.marks.words)

    cdef int follow(self, DynamicGraph dynamic) except -1:
        cdef uint32_t position
        if dynamic is not self.dynamic:
            free(self.marks.words)
            self.marks, self.dynamic = Marks(NULL, 0), dynamic
            for position in range(min(self.count, dynamic.edits.size)):
                if dynamic.at(position) >= 0:
                    mark(&self.marks, dynamic.at(position))
        return 0


def iterate_edges(
    Adjacency adjacency not None, bint once, bint flip, bint tolerant, keys, data, default
):
    """What an edge view of the whole graph yields.

    `once` leaves out the second sighting of an undirected edge, and `flip` puts the
    neighbour first. A `tolerant` view reads each row whole before it yields, so edges
    may be removed meanwhile. `keys` is None in a simple graph.
    """
    cdef NodeIterator nodes = iterate_nodes(adjacency, KEYS)
    cdef Passed passed = Passed()
    cdef RowIterator row
    cdef DynamicGraph dynamic
    cdef int64_t v, w
    cdef bint bare = data is False and keys is None
    while (v := nodes.advance()) >= 0:
        dynamic = nodes.dynamic
        node = dynamic.name(v)
        row = iterate_row(
            adjacency.handle, dynamic, node, v, adjacency.side, KEYS if bare else ITEMS
        )
        ahead = [] if tolerant else None
        while (w := row.advance()) >= 0:
            if once:
                passed.follow(row.dynamic)
                if marked(&passed.marks, w):
                    continue
            other = row.dynamic.name(w)
            edge = (other, node) if flip else (node, other)
            if ahead is not None:
                ahead.append(edge)
            elif keys is not None:
                for key, record in row.data(w).items():
                    yield _report(edge + (key,) if keys else edge, record, data, default)
            elif data is False:
                yield edge
            else:
                yield _report(edge, row.data(w), data, default)
        if ahead:
            yield from ahead
        if row.rest is not None:
            seen = set(islice(adjacency, passed.count if once else 0))
            rest = dict.fromkeys(row.rest).items() if bare else row.rest
            yield from _plain_edges(node, rest, seen, flip, keys, data, default)
        passed.count += 1
        if once:
            passed.follow(dynamic)
            mark(&passed.marks, v)
    if nodes.rest is None:
        return
    seen = set(islice(adjacency, passed.count if once else 0))
    for node in nodes.rest:
        rest = adjacency[node].items()
        yield from _plain_edges(
            node, list(rest) if tolerant else rest, seen, flip, keys, data, default
        )
        if once:
            seen.add(node)


def _plain_edges(node, row, set seen, bint flip, keys, data, default):
    """The same for the items of a row that has become a real dict meanwhile."""
    for other, records in row:
        if other not in seen:
            edge = (other, node) if flip else (node, other)
            for key, record in [(None, records)] if keys is None else records.items():
                yield _report(edge + (key,) if keys else edge, record, data, default)


cdef inline tuple _report(tuple edge, record, data, default):
    if data is False:
        return edge
    if data is not True:
        record = record[data] if data in record else default
    return (edge[0], edge[1], record) if len(edge) == 2 else edge + (record,)
