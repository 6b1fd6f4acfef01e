"""The methods of the degree views. Each leaves a mapping that is not ours to NetworkX."""

cimport cython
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
    loops_twice = loops_twice and not has_no_loops(dynamic)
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
    cdef PyObject* found = known_entry(dynamic, v, side)
    cdef list weights = []
    cdef Neighbors entry
    cdef uint64_t j = 0, link
    if found and (<Neighbors>found).epoch == dynamic.epoch:
        entry = <Neighbors>found
        while j < entry.size:
            _weigh(dynamic, _link_at(dynamic, entry, j, v, side), key, weights)
            j += 1
        return weights
    cdef Ids row = borrow_ids()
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


cdef inline object degree_of(DynamicGraph dynamic, uint32_t v, int side, int counts, weight):
    cdef int64_t degree = 0
    if weight is not None:
        return _weighted_degree(dynamic, v, side, counts, weight)
    if not dynamic.edits.directed and dynamic.parallel_edges is None and has_no_loops(dynamic):
        return row_length(dynamic, v, side) * (1 + (counts == SUCCESSORS | PREDECESSORS))
    if counts & SUCCESSORS:
        degree = _edges_at(dynamic, v, side, counts & LOOPS_TWICE)
    if counts & PREDECESSORS:
        degree += _edges_at(dynamic, v, dynamic.edits.directed - side, False)
    return degree


cdef class DegreeOperators:
    """The base of the degree views. Those of NetworkX's attributes that it reads are its fields."""

    cdef public object _succ, _nodes, _weight
    cdef int counts

    def __cinit__(self):
        self.counts = self._counts

    def __getstate__(self):
        state = super().__getstate__()
        return state | {"_succ": self._succ, "_nodes": self._nodes, "_weight": self._weight}

    def __setstate__(self, state):
        for name, value in state.items():
            setattr(self, name, value)

    def __getitem__(self, n):
        cdef Adjacency out = _counted(self, self._weight)
        cdef DynamicGraph dynamic
        cdef int64_t v
        if out is not None:
            dynamic = out.handle.dynamic
            if (v := find_node(dynamic, n)) >= 0:
                return degree_of(dynamic, v, out.side, self.counts, self._weight)
        return self._plain.__getitem__(self, n)

    def __call__(self, nbunch=None, weight=None):
        cdef Adjacency out = _counted(self, weight)
        if out is None or nbunch is None or self._nodes is not out:
            return self._plain.__call__(self, nbunch, weight)
        cdef DynamicGraph dynamic = out.handle.dynamic
        cdef int64_t v = find_node(dynamic, nbunch) if is_hashable(nbunch) else -1
        if v < 0:
            return _view_of_some(self, out, nbunch, weight)
        try:
            return degree_of(dynamic, v, out.side, self.counts, weight)
        except TypeError:  # of weights that cannot be added, which NetworkX takes for the node's
            pass
        return self._plain.__call__(self, nbunch, weight)

    def __iter__(self):
        cdef DegreeIterator degrees = DegreeIterator.__new__(DegreeIterator)
        degrees.view, degrees.weight, degrees.counts = self, self._weight, self.counts
        degrees.out = _counted(self, self._weight)
        return self._plain.__iter__(self) if degrees.out is None else degrees


cdef inline Adjacency _counted(DegreeOperators view, weight):
    """The view's successors, if they are ours and a weight is stored."""
    if not compressed(view._succ):
        return None
    if weight is None or (<Adjacency>view._succ).handle.dynamic.rotation is None:
        return <Adjacency>view._succ
    return None


cdef object _view_of_some(DegreeOperators whole, Adjacency out, nbunch, weight):
    """NetworkX's code raises for what is no collection of nodes."""
    cdef list nodes = []
    try:
        given = iter(nbunch)
    except TypeError:
        return whole._plain.__call__(whole, nbunch, weight)
    for node in given:
        if not is_hashable(node):
            return whole._plain.__call__(whole, [node], weight)
        if out.has(node):
            nodes.append(node)
    cdef DegreeOperators view = type(whole).__new__(type(whole))
    view.__dict__ = whole.__dict__.copy()
    view._succ, view._nodes, view._weight = out, nodes, weight
    return view


@cython.final
@cython.internal
cdef class DegreeIterator:
    """Of the `nodes` that a view lists, or of all in a NodeIterator."""

    cdef DegreeOperators view
    cdef object nodes, weight, item
    cdef Adjacency out
    cdef int counts

    def __iter__(self):
        return self

    def __next__(self):
        cdef int64_t v = -1
        cdef DynamicGraph dynamic
        if self.view is None:
            raise StopIteration
        if self.nodes is None:  # as NetworkX's generator, it begins at the first item
            self.nodes = iter(self.view._nodes)
        if type(self.nodes) is NodeIterator:
            node = next_node(<NodeIterator>self.nodes, &v)
            if v < 0 and (<NodeIterator>self.nodes).rest is None:
                raise StopIteration
        if v < 0:
            node = next(self.nodes)
            dynamic = self.out.handle.dynamic
            v = find_node(dynamic, node)  # an expanded graph's has none
        else:
            dynamic = (<NodeIterator>self.nodes).dynamic
        degree = self.view[node] if v < 0 else (
            degree_of(dynamic, v, self.out.side, self.counts, self.weight)
        )
        if references(<PyObject*>self.item) == 1 and type(node) in (int, str):
            return refilled_pair(<PyObject*>self.item, <PyObject*>node, <PyObject*>degree)
        self.item = item = node, degree
        return item
