"""The edges between two nodes of a multigraph, where they are too many for a real dict."""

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
    if dynamic.parallel_edges is not None:
        return keys_of_link(handle, dynamic, link, scanning)
    if dynamic.rotation is not None:
        return dynamic.half_edge_data(v, w, side, link, scanning)
    return record_of(dynamic.edges, link, scanning)


cdef object keys_of_link(Handle handle, DynamicGraph dynamic, uint64_t link, bint scanning):
    cdef ParallelEdges parallel = dynamic.parallel_edges
    if (
        parallel.count < dynamic.edits.links + MOST_IN_A_DICT
        or parallel.existing(link) is not None
        or parallel.size(link) <= MOST_IN_A_DICT
    ):
        return parallel.get(link, scanning)
    cdef KeyMap keys = KeyMap.__new__(KeyMap)
    keys.handle, keys.dynamic, keys.link = handle, dynamic, link
    keys.listener.owner, keys.listener.tell = <PyObject*>keys, _dissolve
    listen(handle, &keys.listener)
    return keys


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
        if self.dynamic is None:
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
