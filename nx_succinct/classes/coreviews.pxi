"""NetworkX's read-only views of the mappings, such as ``G[u]``, compiled.

They have NetworkX's names, count as its classes, and pickle as them. What no loop waits for is
its own code.
"""

cimport cython
from cpython.object cimport PyTypeObject

import collections.abc
import copyreg

from networkx.classes import coreviews


cdef extern from "Python.h":
    object PyType_GenericAlloc(PyTypeObject* kind, Py_ssize_t items)


@cython.freelist(8)
@cython.collection_type("mapping")
cdef class AtlasView:
    cdef object atlas

    def __init__(self, d):
        self.atlas = d

    def __reduce__(self):
        kind = getattr(coreviews, type(self).__name__)
        return copyreg._reconstructor, (kind, object, None), {"_atlas": self._atlas}

    @property
    def _atlas(self):
        """What NetworkX's view would look at."""
        return (<KeyMap>self.atlas).dissolved() if type(self.atlas) is KeyMap else self.atlas

    def __len__(self):
        return len(self.atlas)

    def __iter__(self):
        return iter(self.atlas)

    def __reversed__(self):
        raise TypeError(f"{type(self).__name__!r} object is not reversible")

    def __contains__(self, key):
        return key in self.atlas

    def __getitem__(self, key):
        return self.atlas[key]

    def get(self, key, default=None):
        return self[key] if key in self.atlas else default

    def keys(self):
        return _abstract_view(AtlasKeys, self)

    def items(self):
        return _abstract_view(AtlasItems, self)

    def values(self):
        return _abstract_view(AtlasValues, self)

    def copy(self):
        return {n: self[n].copy() for n in self.atlas}

    def __eq__(self, other):
        return collections.abc.Mapping.__eq__(self, other)

    def __str__(self):
        return str(self.atlas)

    def __repr__(self):
        return f"{type(self).__name__}({self.atlas!r})"


cdef class AdjacencyView(AtlasView):
    def __getitem__(self, key):
        if type(self.atlas) is Row and (<Row>self.atlas).dynamic is not None:
            return atlas_view(_keys_in_row(<Row>self.atlas, key))
        return atlas_view(self.atlas[key])


@cython.final
cdef class MultiAdjacencyView(AdjacencyView):
    def __getitem__(self, key):
        return adjacency_view(self.atlas[key])


cdef inline AtlasView atlas_view(atlas):
    cdef AtlasView view = AtlasView.__new__(AtlasView)
    view.atlas = atlas
    return view


cdef inline AtlasView adjacency_view(atlas):
    cdef AtlasView view = AdjacencyView.__new__(AdjacencyView)
    view.atlas = atlas
    return view


coreviews.AtlasView.register(AtlasView)
coreviews.AdjacencyView.register(AdjacencyView)
coreviews.MultiAdjacencyView.register(MultiAdjacencyView)


cdef inline object _abstract_view(kind, AtlasView mapping):
    view = PyType_GenericAlloc(<PyTypeObject*>kind, 0)
    view._mapping = mapping
    return view


cdef object _iterate_atlas(view, Yields yields):
    cdef AtlasView mapping = view._mapping
    if yields != KEYS and type(mapping) is not AtlasView:
        return _inner_views(mapping, iter(mapping.atlas), yields)
    if isinstance(mapping.atlas, Mapping):
        return (<Mapping>mapping.atlas).iterate(yields)
    return iterate_dict(mapping.atlas, yields)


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
