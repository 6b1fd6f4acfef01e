"""The methods of the edge views, on a whole graph."""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Marks, mark, marked
from nx_succinct.dynamic.compiled cimport DynamicGraph, Handle

from itertools import islice


def get_edge(self, e):
    """``G.edges[e]``."""
    adjacency = self._adjdict
    if compressed(adjacency) and type(e) is tuple and not (<Adjacency>adjacency).side:
        if (record := _edge_data((<Adjacency>adjacency).handle.dynamic, <tuple>e)) is not None:
            return record
    return self._plain.__getitem__(self, e)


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
    while (v := nodes.advance()) >= 0:
        dynamic = nodes.dynamic
        node = nodes.name()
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
                    yield _report((source, target), row.data(w), data, default)
            elif dynamic.parallel_edges.span(row.link(w), &first) == 1:
                version = handle.version
                yield _report_single(dynamic, source, target, first, keys, data, default)
                # NetworkX would be iterating over the keys, and so notice one more.
                if version != handle.version and len(adjacency.get(node, {}).get(other, ())) > 1:
                    raise RuntimeError(RESIZED)
            else:
                for key, record in row.data(w).items():
                    edge = (source, target, key) if keys else (source, target)
                    yield _report(edge, record, data, default)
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


def iterate_bunch(list rows, bint once, bint flip, keys, data, default):
    """The same for some nodes, each with its row."""
    cdef set seen = set()
    for node, row in rows:
        if data is False and keys is None:
            for other in row:
                if not seen or other not in seen:
                    yield (other, node) if flip else (node, other)
        else:
            yield from _plain_edges(node, row.items(), seen, flip, keys, data, default)
        if once and len(rows) > 1:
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
    """The same for the items of any row, which may have become a real dict meanwhile."""
    for other, records in row:
        if not seen or other not in seen:
            edge = (other, node) if flip else (node, other)
            if keys is None:
                yield _report(edge, records, data, default)
                continue
            for key, record in records.items():
                yield _report((edge[0], edge[1], key) if keys else edge, record, data, default)


cdef inline tuple _report(tuple edge, record, data, default):
    if data is False:
        return edge
    if data is not True:
        record = record[data] if data in record else default
    return (edge[0], edge[1], record) if len(edge) == 2 else (*edge, record)
