"""The methods of the degree views. Each leaves a mapping that is not ours to NetworkX."""

from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport Ids, assign, lookup
from nx_succinct.dynamic.compiled cimport DynamicGraph

# What a degree view counts: its class says so in `_counts`.
cdef enum:
    SUCCESSORS = 1
    PREDECESSORS = 2
    LOOPS_TWICE = 4

cdef enum:
    LONG_ROW = 256


cdef inline int64_t _loop(DynamicGraph dynamic, uint32_t v, int side) except -2:
    """The link of v's self-loop, or -1."""
    if dynamic.edits.changed or dynamic.reader.has_loop(v):
        return dynamic.edits.link(dynamic.reader, v, v, side)
    return -1


cdef int64_t _edges_at(DynamicGraph dynamic, uint32_t v, int side, bint loops_twice) except -1:
    cdef PyObject* row = known_entry(dynamic, v, side)
    cdef int64_t count, loop = -1, j
    cdef bint parallel = dynamic.parallel_edges is not None and (
        dynamic.parallel_edges.count != dynamic.edits.links
    )
    if row and (<Neighbors>row).epoch == dynamic.epoch and (
        (count := (<Neighbors>row).size) <= SCANNED_BY_VERTEX
    ):
        for j in range(count if loops_twice else 0):
            if (<Neighbors>row).items[j].vertex == v:
                loop = _loop(dynamic, v, side)
    else:
        count = dynamic.edits.degree(dynamic.reader, v, side)
        if loops_twice:
            loop = _loop(dynamic, v, side)
    if not parallel:
        return count + (loop >= 0)
    return count + _extra(dynamic, v, side) + (0 if loop < 0 else dynamic.parallel_edges.size(loop))


cdef int64_t _extra(DynamicGraph dynamic, uint32_t v, int side) except -1:
    """How many more edges than links a row has. That of a long row is remembered."""
    cdef int64_t extra = lookup(&dynamic.parallel_edges.extra, 2 * <uint64_t>v + side, -1)
    cdef uint64_t j
    if extra >= 0:
        return extra
    cdef Ids row = borrow_ids()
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
        return_ids(row)
    return extra


cdef list _weights_at(DynamicGraph dynamic, uint32_t v, int side, key):
    cdef Ids row = borrow_ids()
    cdef list weights = []
    cdef uint64_t j, link
    try:
        dynamic.edits.row(dynamic.reader, v, side, &row)
        for j in range(row.size):
            link = dynamic.edits.known_link(dynamic.reader, v, row.items[j], side)
            _weigh(dynamic, link, key, weights)
    finally:
        return_ids(row)
    return weights


cdef inline list _weigh(DynamicGraph dynamic, uint64_t link, key, list weights):
    """Append the weights of a link's edges."""
    cdef uint64_t edge = link
    if dynamic.parallel_edges is None or dynamic.parallel_edges.span(link, &edge) == 1:
        weights.append(dynamic.edges.value(edge, key, 1))
    else:
        for edge in list(dynamic.parallel_edges.items(link).values()):
            weights.append(dynamic.edges.value(edge, key, 1))
    return weights


cdef object _weighted_degree(DynamicGraph dynamic, uint32_t v, int side, int counts, key):
    """With the very sums that NetworkX makes, since their order decides the rounding."""
    cdef int back = dynamic.edits.directed - side
    cdef int64_t loop
    if not counts & SUCCESSORS:
        return sum(_weights_at(dynamic, v, back, key))
    degree = sum(_weights_at(dynamic, v, side, key))
    if counts & PREDECESSORS:
        return degree + sum(_weights_at(dynamic, v, back, key))
    if counts & LOOPS_TWICE:
        loop = _loop(dynamic, v, side)
        if dynamic.parallel_edges is None:
            return degree + (False if loop < 0 else dynamic.edges.value(loop, key, 1))
        if loop >= 0:
            degree += sum(_weigh(dynamic, loop, key, []))
    return degree


cdef inline object _view_degree(view, Adjacency out, DynamicGraph dynamic, uint32_t v, weight):
    cdef int counts = view._counts
    cdef int64_t degree = 0
    if weight is not None:
        return _weighted_degree(dynamic, v, out.side, counts, weight)
    if counts & SUCCESSORS:
        degree = _edges_at(dynamic, v, out.side, counts & LOOPS_TWICE)
    if counts & PREDECESSORS:
        degree += _edges_at(dynamic, v, dynamic.edits.directed - out.side, False)
    return degree


cdef inline Adjacency _counted(view, weight):
    """The view's successors, if it is of all nodes, they are ours, and a weight is stored."""
    out = view._succ
    if compressed(out) and view._nodes is out:
        if weight is None or (<Adjacency>out).handle.dynamic.rotation is None:
            return <Adjacency>out
    return None


def get_degree(self, n):
    weight = self._weight
    cdef Adjacency out = _counted(self, weight)
    cdef DynamicGraph dynamic
    cdef int64_t v
    if out is not None:
        dynamic = out.handle.dynamic
        v = find_node(dynamic, n)
        if v >= 0:
            return _view_degree(self, out, dynamic, v, weight)
    return self._plain.__getitem__(self, n)


def call_degree(self, nbunch=None, weight=None):
    cdef Adjacency out = _counted(self, weight)
    cdef DynamicGraph dynamic
    cdef int64_t v
    if out is not None and nbunch is not None:
        dynamic = out.handle.dynamic
        try:
            if (v := find_node(dynamic, nbunch)) >= 0:
                return _view_degree(self, out, dynamic, v, weight)
        except TypeError:
            pass
    return self._plain.__call__(self, nbunch, weight)


def iterate_degrees(self):
    weight = self._weight
    cdef Adjacency out = _counted(self, weight)
    if out is None:
        yield from self._plain.__iter__(self)
        return
    cdef NodeIterator nodes = iterate_nodes(out, KEYS)
    cdef DynamicGraph dynamic
    cdef int64_t v
    while (v := nodes.advance()) >= 0:
        dynamic = nodes.dynamic
        yield nodes.name(), _view_degree(self, out, dynamic, v, weight)
    for node in nodes.rest or ():
        yield node, self[node]
