"""The graph methods that only read, and are worth compiling.

A view of a graph is an instance of its class whose mappings were replaced. So each
method looks at the mapping first, and leaves any that is not ours to NetworkX.
"""

from libc.stdint cimport int64_t

from nx_succinct.dynamic.compiled cimport DynamicGraph


cdef inline int64_t link_between(DynamicGraph dynamic, u, v) except -2:
    """The link from one node to another, or -1."""
    cdef int64_t source = find_node(dynamic, u), target
    return -1 if source < 0 else link_to(dynamic, source, 0, v, &target)


cdef int64_t edge_named(DynamicGraph dynamic, tuple e) except -2:
    """The edge (u, v), or in a multigraph (u, v, key); or -1."""
    if len(e) != 2 + (dynamic.parallel_edges is not None):
        return -1
    cdef int64_t link = link_between(dynamic, e[0], e[1])
    return link if link < 0 or len(e) == 2 else dynamic.parallel_edges.edge(link, e[2])


cdef inline object _edge_data(DynamicGraph dynamic, tuple e):
    """Its dict, or None if NetworkX's code has to look."""
    cdef int64_t edge = edge_named(dynamic, e) if dynamic.rotation is None else -1
    return None if edge < 0 else record_of(dynamic.edges, edge, False)


def has_edge(self, u, v):
    """Return True if the edge (u, v) is in the graph."""
    adjacency = self._adj
    if not compressed(adjacency):
        return self._plain.has_edge(self, u, v)
    cdef DynamicGraph dynamic = (<Adjacency>adjacency).handle.dynamic
    cdef int64_t source = find_node(dynamic, u)
    cdef int side = (<Adjacency>adjacency).side
    return source >= 0 and is_in_row(dynamic, source, side, v)


def number_of_edges(self, u=None, v=None):
    """Return the number of edges between two nodes, or in all."""
    adjacency = self._adj
    if u is None or not compressed(adjacency) or not (<Adjacency>adjacency).has(u):
        return self._plain.number_of_edges(self, u, v)
    return int(has_edge(self, u, v))


def get_edge_data(self, u, v, default=None):
    """Return the attribute dict of the edge (u, v), or the default."""
    cdef Handle handle = own_handle(self)
    if handle is None:
        return self._plain.get_edge_data(self, u, v, default)
    return _data_between(handle, u, v, default)


cdef inline object _data_between(Handle handle, u, v, default):
    cdef DynamicGraph dynamic = handle.dynamic
    cdef int64_t source = find_node(dynamic, u), target, link
    if source < 0 or (link := link_to(dynamic, source, 0, v, &target)) < 0:
        return default
    return link_data(handle, dynamic, source, target, 0, link, False)


def has_keyed_edge(self, u, v, key=None):
    """Return True if there is an edge from u to v, with this key if one is given."""
    cdef Handle handle = own_handle(self)
    if handle is None:
        return self._plain.has_edge(self, u, v, key)
    return has_edge(self, u, v) if key is None else edge_named(handle.dynamic, (u, v, key)) >= 0


def number_of_keyed_edges(self, u=None, v=None):
    """Return the number of edges between two nodes, or in all."""
    cdef Handle handle = own_handle(self)
    if handle is None or u is None:
        return self._plain.number_of_edges(self, u, v)
    cdef DynamicGraph dynamic = handle.dynamic
    cdef int64_t link = link_between(dynamic, u, v)
    return 0 if link < 0 else dynamic.parallel_edges.size(link)


def get_keyed_edge_data(self, u, v, key=None, default=None):
    """Return the attribute dict of the edge (u, v, key), or without a key all by key."""
    cdef Handle handle = own_handle(self)
    if handle is None:
        return self._plain.get_edge_data(self, u, v, key, default)
    if key is None:
        return _data_between(handle, u, v, default)
    record = _edge_data(handle.dynamic, (u, v, key))
    return default if record is None else record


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
    cdef int64_t v = find_node(dynamic, node)
    if v < 0:
        return None
    return iterate_row(adjacency.handle, dynamic, node, v, adjacency.side, KEYS, False)


def count_links(adjacency):
    """Or None, if the rows are not ours."""
    return (<Adjacency>adjacency).handle.dynamic.edits.links if compressed(adjacency) else None


def count_loops(adjacency):
    """Likewise, of the edges from a node to itself."""
    if not compressed(adjacency):
        return None
    cdef DynamicGraph dynamic = (<Adjacency>adjacency).handle.dynamic
    cdef uint64_t count = 0
    cdef int64_t link
    cdef uint32_t v
    for v in range(0 if has_no_loops(dynamic) else dynamic.edits.size):
        if not marked(&dynamic.edits.gone, v) and (link := _loop(dynamic, v, 0)) >= 0:
            count += 1 if dynamic.parallel_edges is None else dynamic.parallel_edges.size(link)
    return count
