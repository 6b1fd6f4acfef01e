"""The edges between two nodes of a multigraph, where they are too many for a real dict."""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.dynamic.compiled cimport MOST_IN_A_DICT, DynamicGraph, Handle, ParallelEdges

import weakref


cdef inline object link_data(
    Handle handle, DynamicGraph dynamic, uint32_t v, uint32_t w, int side, uint64_t link
):
    """What v's row has for w, in time that does not grow with the number of edges."""
    cdef ParallelEdges parallel = dynamic.parallel_edges
    if (
        parallel is None
        or parallel.count < dynamic.edits.links + MOST_IN_A_DICT
        or parallel.size(link) <= MOST_IN_A_DICT
        or parallel.find(link) is not None
    ):
        return dynamic.link_data(v, w, side, link)
    cdef KeyMap keys = KeyMap.__new__(KeyMap)
    keys.handle, keys.dynamic, keys.link, keys.watch = handle, dynamic, link, Dissolver(keys)
    handle.tell_of_change(keys.watch, additions=False)
    return keys


@cython.final
cdef class KeyMap(Mapping):
    """From key to attribute dict. Before anything is removed, it gives way to a `real` dict."""

    cdef Handle handle
    cdef DynamicGraph dynamic
    cdef uint64_t link
    cdef object real, watch
    cdef object __weakref__

    def __reduce__(self):
        return _itself(self.dissolved())

    cpdef object dissolved(self):
        if self.real is None:
            self.real = {} if self.dynamic is None else self.dynamic.parallel_edges.get(self.link)
            self.dynamic = None
        return self.real

    cdef object writable(self):
        return self.dissolved()

    cdef Py_ssize_t size(self) except -1:
        if self.dynamic is None:
            return len(self.dissolved())
        return self.dynamic.parallel_edges.size(self.link)

    cdef int has(self, key) except -1:
        if self.dynamic is None:
            return key in self.dissolved()
        return self.dynamic.parallel_edges.edge(self.link, key) >= 0

    cdef object fetch(self, key):
        cdef DynamicGraph dynamic = self.dynamic
        if dynamic is None:
            return self.dissolved().get(key)
        cdef int64_t edge = dynamic.parallel_edges.edge(self.link, key)
        return None if edge < 0 else dynamic.edges.get(edge)

    cdef object iterate(self, Yields yields):
        if self.dynamic is None:
            return iterate_dict(self.dissolved(), yields)
        return _iterate_keys(self, yields, self.size())


@cython.final
cdef class Dissolver:
    """Listens for a `KeyMap`, which as a mapping cannot be hashed."""

    cdef object keys
    cdef object __weakref__

    def __cinit__(self, keys):
        self.keys = weakref.ref(keys)

    def before_change(self):
        if (keys := self.keys()) is not None:
            keys.dissolved()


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
            yield (key, dynamic.edges.get(edge)) if yields == ITEMS else dynamic.edges.get(edge)
    if done < size or keys.size() != size:
        yield from _rest(keys.dissolved(), yields, size, done)
