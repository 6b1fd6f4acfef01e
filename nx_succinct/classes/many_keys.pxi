"""The edges between two nodes of a multigraph, without a real dict.

That is for a view, as ``G[u][v]`` is, and wherever they are too many.
"""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.dynamic.compiled cimport (
    MOST_IN_A_DICT,
    DynamicGraph,
    Handle,
    Listener,
    ParallelEdges,
    listen,
    stop_listening,
)


cdef inline object link_data(
    Handle handle, DynamicGraph dynamic, uint32_t v, uint32_t w, int side, uint64_t link,
    bint scanning,
):
    """What v's row has for w, in time that does not grow with the number of edges."""
    cdef ParallelEdges parallel = dynamic.parallel_edges
    if parallel is None and dynamic.rotation is None:
        return record_of(dynamic.edges, link, scanning)
    if (
        parallel is None
        or parallel.count < dynamic.edits.links + MOST_IN_A_DICT
        or parallel.size(link) <= MOST_IN_A_DICT
        or parallel.existing(link) is not None
    ):
        return dynamic.link_data(v, w, side, link, scanning)
    return _key_map(handle, dynamic, link)


cdef inline KeyMap _key_map(Handle handle, DynamicGraph dynamic, uint64_t link):
    cdef KeyMap keys = KeyMap.__new__(KeyMap)
    keys.handle, keys.dynamic, keys.link = handle, dynamic, link
    keys.listener.owner, keys.listener.tell = <PyObject*>keys, _dissolve
    listen(handle, &keys.listener)
    return keys


cdef object _keys_in_row(Row row, key):
    """``row[key]``, for a view that will not ask for a real dict."""
    cdef DynamicGraph dynamic = row.dynamic
    cdef int64_t w, link
    if dynamic.parallel_edges is None:
        return row[key]
    if (link := _link_in_row(row, dynamic, key, &w)) < 0:
        raise KeyError(key)
    return _key_map(row.handle, dynamic, link)


cdef int _dissolve(PyObject* owner) except -1:
    keys = <KeyMap>owner
    keys.dissolved()
    return 0


@cython.final
@cython.no_gc_clear
cdef class KeyMap(Mapping):
    """From key to attribute dict. Before anything is removed, it gives way to a `real` dict."""

    cdef Handle handle
    cdef DynamicGraph dynamic
    cdef uint64_t link
    cdef object real
    cdef Listener listener

    def __dealloc__(self):
        stop_listening(&self.listener)

    def __reduce__(self):
        return _itself(self.dissolved())

    cpdef object dissolved(self):
        cdef DynamicGraph dynamic = self.dynamic
        if self.real is None:
            self.real = {} if dynamic is None else dynamic.parallel_edges.get(self.link, False)
            stop_listening(&self.listener)
            self.dynamic = self.handle = None
        return self.real

    cdef object writable(self):
        return self.dissolved()

    cdef Py_ssize_t size(self) except -1:
        if self.dynamic is None:
            return len(self.dissolved())
        return self.dynamic.parallel_edges.size(self.link)

    cdef int has(self, key) except -1:
        cdef DynamicGraph dynamic = self.dynamic
        if dynamic is None:
            return key in self.dissolved()
        return dynamic.parallel_edges.edge(self.link, key) >= 0

    cdef object fetch(self, key):
        cdef DynamicGraph dynamic = self.dynamic
        if dynamic is None:
            return self.dissolved().get(key)
        cdef int64_t edge = dynamic.parallel_edges.edge(self.link, key)
        return None if edge < 0 else record_of(dynamic.edges, edge, False)

    cdef object iterate(self, Yields yields):
        if self.dynamic is None or self.size() <= MOST_IN_A_DICT:
            return iterate_dict(self.dissolved(), yields)
        return _iterate_keys(self, yields, self.size())


def _iterate_keys(KeyMap keys, Yields yields, Py_ssize_t size):
    cdef DynamicGraph dynamic = keys.dynamic
    cdef Py_ssize_t done = 0
    for key, edge in () if dynamic is None else dynamic.parallel_edges.listed(keys.link):
        if keys.dynamic is None or keys.size() != size:
            break
        done += 1
        if yields == KEYS:
            yield key
        else:
            record = record_of(dynamic.edges, edge, False)
            yield (key, record) if yields == ITEMS else record
            record = None
    if done < size or keys.size() != size:
        yield from _rest(keys.dissolved(), yields, size, done)
