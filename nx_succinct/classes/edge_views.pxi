"""The methods of the edge views. Each leaves a mapping that is not ours to NetworkX."""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Marks, mark, marked
from nx_succinct.dynamic.compiled cimport DynamicGraph, Handle

from itertools import islice

cdef object NO_KEY = object()


def get_edge(self, e):
    """``G.edges[e]``."""
    adjacency = self._adjdict
    if compressed(adjacency) and type(e) is tuple and not (<Adjacency>adjacency).side:
        if (record := _edge_data((<Adjacency>adjacency).handle.dynamic, <tuple>e)) is not None:
            return record
    return self._plain.__getitem__(self, e)


def has_pair(self, e):
    """``e in G.edges``, of a graph without parallel edges."""
    adjacency = self._adjdict
    if not (compressed(adjacency) and type(e) is tuple and len(<tuple>e) == 2):
        return self._plain.__contains__(self, e)
    cdef DynamicGraph dynamic = (<Adjacency>adjacency).handle.dynamic
    if dynamic.rotation is not None:  # where it is undirected, either half counts
        return self._plain.__contains__(self, e)
    cdef int64_t v = find_node(dynamic, (<tuple>e)[0])
    return v >= 0 and is_in_row(dynamic, v, (<Adjacency>adjacency).side, (<tuple>e)[1])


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
    cdef Handle handle = adjacency.handle
    cdef uint64_t first = 0, version
    while (node := next_node(nodes, &v)) is not None:
        dynamic = nodes.dynamic
        row = iterate_row(
            adjacency.handle, dynamic, node, v, adjacency.side, KEYS if bare else ITEMS, True
        )
        ahead = [] if tolerant else None
        while (w := row.advance()) >= 0:
            if once:
                passed.follow(row.dynamic)
                if marked(&passed.marks, w):
                    continue
            dynamic = row.dynamic
            other = row.name(w)
            source, target = (other, node) if flip else (node, other)
            if ahead is not None:
                ahead.append((source, target))
            elif bare:
                yield source, target
            elif keys is None:
                if dynamic.rotation is None:
                    yield source, target, _datum(dynamic, row.link(w), data, default)
                else:
                    yield _report(source, target, NO_KEY, row.data(w), data, default)
            elif dynamic.parallel_edges.span(row.link(w), &first) == 1:
                version = handle.version
                yield _report_single(dynamic, source, target, first, keys, data, default)
                # NetworkX would be iterating over the keys, and so notice one more.
                if version != handle.version and len(adjacency.get(node, {}).get(other, ())) > 1:
                    raise RuntimeError(RESIZED)
            else:
                for key, record in row.data(w).items():
                    yield _report(source, target, key if keys else NO_KEY, record, data, default)
        if ahead:
            yield from ahead
        if row.rest is not None:
            seen = set(islice(adjacency, passed.count if once else 0))
            rest = dict.fromkeys(row.rest).items() if bare else row.rest
            yield from _plain_edges(node, rest, seen, flip, keys, data, default)
        passed.count += 1
        if once:
            passed.follow(nodes.dynamic)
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


def call_edges(self, nbunch=None, data=False, *, default=None):
    """``G.edges(...)``."""
    if nbunch is None and data is False:
        return self
    return _data_view(self, nbunch, data, default, None)


def call_keyed_edges(self, nbunch=None, data=False, *, default=None, keys=False):
    if nbunch is None and data is False and keys is True:
        return self
    return _data_view(self, nbunch, data, default, (keys,))


cdef object _data_view(viewer, nbunch, data, default, tuple keys):
    """One of a single node is made without the functions that only NetworkX's code needs."""
    kind, adjacency = viewer.dataview, viewer._adjdict
    if nbunch is None or not compressed(adjacency) or nbunch not in viewer._graph:
        if keys is None:
            return kind(viewer, nbunch, data, default=default)
        return kind(viewer, nbunch, data, default=default, keys=keys[0])
    view = PyType_GenericAlloc(<PyTypeObject*>kind, 0)
    view._viewer, view._adjdict, view._nbunch = viewer, adjacency, {nbunch: None}
    view._data, view._default = data, default
    if keys is not None:
        view.keys = keys[0]
    return view


def iterate_edge_data(self):
    adjacency, nbunch = self._adjdict, self._nbunch
    if not compressed(adjacency):
        return self._plain.__iter__(self._completed())
    way, keys = self._way, (self.keys is True if self._multi else None)
    cdef bint once = way == "once", flip = way == "in"
    if nbunch is None:
        return iterate_edges(adjacency, once, flip, False, keys, self._data, self._default)
    rows = [(node, adjacency[node]) for node in nbunch]
    return _iterate_bunch(rows, once and len(rows) > 1, flip, keys, self._data, self._default)


def count_edge_data(self):
    adjacency, nbunch = self._adjdict, self._nbunch
    cdef DynamicGraph dynamic
    cdef int64_t v
    if nbunch is not None and len(nbunch) == 1 and compressed(adjacency):
        dynamic = (<Adjacency>adjacency).handle.dynamic
        if (v := find_node(dynamic, next(iter(nbunch)))) >= 0:
            return _edges_at(dynamic, v, (<Adjacency>adjacency).side, False)
    return count_edges(self._completed())


def count_edges(self):
    adjacency = self._adjdict
    if compressed(adjacency) and getattr(self, "_nbunch", None) is None:
        dynamic = (<Adjacency>adjacency).handle.dynamic
        if dynamic.edits.directed != (self._way == "once"):
            return dynamic.edge_count
    return self._plain.__len__(self)


def _iterate_bunch(list rows, bint once, bint flip, keys, data, default):
    """What `iterate_edges` does, for some nodes, each with its row."""
    cdef set seen = set() if once else None
    cdef bint bare = data is False and keys is None
    for node, row in rows:
        for item in (<Mapping>row).iterate(KEYS if bare else ITEMS):
            other, records = (item, None) if bare else <tuple>item
            if once and other in seen:
                continue
            source, target = (other, node) if flip else (node, other)
            if keys is None:
                yield _report(source, target, NO_KEY, records, data, default)
                continue
            for key, record in records.items():
                yield _report(source, target, key if keys else NO_KEY, record, data, default)
        if once:
            seen.add(node)


cdef inline object _datum(DynamicGraph dynamic, uint64_t edge, data, default):
    if data is True:
        return record_of(dynamic.edges, edge, True)
    return dynamic.edges.value(edge, data, default)


cdef inline tuple _report_single(
    DynamicGraph dynamic, source, target, uint64_t edge, bint keys, data, default
):
    """Of a multigraph's edge that has none parallel to it."""
    key = dynamic.parallel_edges.key(edge, 0) if keys else None
    if data is False:
        return (source, target, key) if keys else (source, target)
    datum = _datum(dynamic, edge, data, default)
    return (source, target, key, datum) if keys else (source, target, datum)


def _plain_edges(node, row, set seen, bint flip, keys, data, default):
    """The same for the items of a row that has become a real dict meanwhile."""
    for other, records in row:
        if other not in seen:
            source, target = (other, node) if flip else (node, other)
            for key, record in [(None, records)] if keys is None else records.items():
                yield _report(source, target, key if keys else NO_KEY, record, data, default)


cdef inline tuple _report(source, target, key, record, data, default):
    if data is False:
        return (source, target) if key is NO_KEY else (source, target, key)
    if data is not True:
        record = record[data] if data in record else default
    return (source, target, record) if key is NO_KEY else (source, target, key, record)
