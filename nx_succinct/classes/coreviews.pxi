"""NetworkX's read-only views of the mappings, such as ``G[u]``, compiled.

They have NetworkX's names, count as its classes, and pickle as them.

Most views are asked for one item and then dropped, as in ``G[u][v][0]``. So one of a row or of a
link's keys is *lazy*: it has only their numbers, and gets the mapping itself when it needs that,
or before the numbers change.
"""

cimport cython
from cpython.object cimport PyTypeObject

import collections.abc
import copyreg

from networkx.classes import coreviews


cdef extern from "Python.h":
    object PyType_GenericAlloc(PyTypeObject* kind, Py_ssize_t items)


@cython.freelist(8)
@cython.no_gc_clear
@cython.collection_type("mapping")
cdef class AtlasView:
    """It is lazy while it has a `dynamic` graph: of the row of `vertex`, unless it has a `link`."""

    cdef object atlas  # or while it is lazy, the row's node
    cdef Handle handle
    cdef DynamicGraph dynamic
    cdef int64_t link
    cdef uint32_t vertex
    cdef int side
    cdef Listener listener

    def __init__(self, d):
        stop_listening(&self.listener)
        self.atlas, self.handle, self.dynamic = d, None, None

    def __dealloc__(self):
        stop_listening(&self.listener)

    def __reduce__(self):
        kind = getattr(coreviews, type(self).__name__)
        return copyreg._reconstructor, (kind, object, None), {"_atlas": self._atlas}

    @property
    def _atlas(self):
        return _mapping_of(self)

    def __len__(self):
        if self.dynamic is None:
            return len(self.atlas)
        if self.link >= 0:
            return self.dynamic.parallel_edges.size(self.link)
        return row_length(self.dynamic, self.vertex, self.side)

    def __iter__(self):
        return _iterate_mapping(self, KEYS)

    def __reversed__(self):
        raise TypeError(f"{type(self).__name__!r} object is not reversible")

    def __contains__(self, key):
        cdef DynamicGraph dynamic = self.dynamic
        if dynamic is None:
            return key in self.atlas
        if self.link >= 0:
            return dynamic.parallel_edges.edge(self.link, key) >= 0
        return is_in_row(dynamic, self.vertex, self.side, key)

    def __getitem__(self, key):
        cdef DynamicGraph dynamic = self.dynamic
        cdef Handle handle = self.handle
        cdef int64_t w, found
        if dynamic is None:
            return self.atlas[key]
        if self.link >= 0:
            if (found := dynamic.parallel_edges.edge(self.link, key)) < 0:
                raise KeyError(key)
            return record_of(dynamic.edges, found, False)
        if (found := link_to(dynamic, self.vertex, self.side, key, &w)) < 0:
            raise KeyError(key)
        return link_data(handle, dynamic, self.vertex, w, self.side, found, False)

    def get(self, key, default=None):
        return self[key] if key in self else default

    def keys(self):
        return _abstract_view(AtlasKeys, self)

    def items(self):
        return _abstract_view(AtlasItems, self)

    def values(self):
        return _abstract_view(AtlasValues, self)

    def copy(self):
        return {n: self[n].copy() for n in self}

    def __eq__(self, other):
        return collections.abc.Mapping.__eq__(self, other)

    def __str__(self):
        return str(_mapping_of(self))

    def __repr__(self):
        return f"{type(self).__name__}({_mapping_of(self)!r})"


@cython.no_gc_clear
cdef class AdjacencyView(AtlasView):
    def __getitem__(self, key):
        cdef DynamicGraph dynamic = self.dynamic
        cdef Handle handle = self.handle
        cdef int64_t w, link
        if dynamic is None:
            return view_of_item(AtlasView.__new__(AtlasView), self.atlas, key)
        if (link := link_to(dynamic, self.vertex, self.side, key, &w)) < 0:
            raise KeyError(key)
        return _lazy(AtlasView.__new__(AtlasView), handle, dynamic, link)


@cython.final
@cython.no_gc_clear
cdef class MultiAdjacencyView(AdjacencyView):
    def __getitem__(self, key):
        return view_of_item(AdjacencyView.__new__(AdjacencyView), self.atlas, key)


cdef inline AtlasView _lazy(AtlasView view, Handle handle, DynamicGraph dynamic, int64_t link):
    view.handle, view.dynamic, view.link = handle, dynamic, link
    view.listener.owner, view.listener.tell = <PyObject*>view, _resolve
    listen(handle, &view.listener)
    return view


cdef inline AtlasView view_of_item(AtlasView view, mapping, key):
    """Make a new view that of ``mapping[key]``."""
    if not compressed(mapping):
        view.atlas = mapping[key]
        return view
    cdef DynamicGraph dynamic = (<Adjacency>mapping).handle.dynamic
    cdef int64_t v = find_node(dynamic, key)
    if v < 0:
        raise KeyError(key)
    view.atlas, view.vertex, view.side = key, v, (<Adjacency>mapping).side
    return _lazy(view, (<Adjacency>mapping).handle, dynamic, -1)


cdef int _resolve(PyObject* owner) except -1:
    view = <AtlasView>owner
    _mapping_of(view)
    return 0


cdef object _mapping_of(AtlasView view):
    cdef DynamicGraph dynamic = view.dynamic
    cdef Handle handle = view.handle
    if dynamic is None:
        return view.atlas
    if view.link >= 0:
        mapping = keys_of_link(handle, dynamic, view.link, False)
    else:
        node = view.atlas
        mapping = _row(handle, dynamic, node, view.vertex, view.side, False)
    if view.dynamic is not None:  # or another thread was sooner
        stop_listening(&view.listener)
        view.atlas, view.handle, view.dynamic = mapping, None, None
    return view.atlas


cdef object _iterate_mapping(AtlasView view, Yields yields):
    cdef DynamicGraph dynamic = view.dynamic
    if dynamic is not None and view.link < 0:
        handle, node = view.handle, view.atlas
        return iterate_row(handle, dynamic, node, view.vertex, view.side, yields, False)
    mapping = _mapping_of(view)
    if isinstance(mapping, Mapping):
        return (<Mapping>mapping).iterate(yields)
    return iterate_dict(mapping, yields)


coreviews.AtlasView.register(AtlasView)
coreviews.AdjacencyView.register(AdjacencyView)
coreviews.MultiAdjacencyView.register(MultiAdjacencyView)


cdef inline object _abstract_view(kind, mapping):
    view = PyType_GenericAlloc(<PyTypeObject*>kind, 0)
    view._mapping = mapping
    return view


cdef object _iterate_atlas(view, Yields yields):
    mapping = view._mapping
    if isinstance(mapping, Filtered):
        return iterate_filtered(<Filtered>mapping, yields)
    if yields != KEYS and type(mapping) is not AtlasView:
        return _inner_views(mapping, iter(mapping), yields)
    return _iterate_mapping(mapping, yields)


def _inner_views(AtlasView mapping, keys, Yields yields):
    for key in keys:
        yield (key, mapping[key]) if yields == ITEMS else mapping[key]


def _iterate_atlas_keys(self):
    return _iterate_atlas(self, KEYS)


def _iterate_atlas_items(self):
    return _iterate_atlas(self, ITEMS)


def _iterate_atlas_values(self):
    return _iterate_atlas(self, VALUES)


def _length(self):
    return len(self._mapping)


cdef object _with_quick_iteration(kind, iterate):
    methods = {"__iter__": iterate, "__len__": _length, "__slots__": ()}
    methods["__reduce__"] = lambda self: (kind, (self._mapping,))
    return type(kind)(kind.__name__, (kind,), methods | {"__module__": __name__})


cdef object AtlasKeys = _with_quick_iteration(collections.abc.KeysView, _iterate_atlas_keys)
cdef object AtlasItems = _with_quick_iteration(collections.abc.ItemsView, _iterate_atlas_items)
cdef object AtlasValues = _with_quick_iteration(collections.abc.ValuesView, _iterate_atlas_values)
