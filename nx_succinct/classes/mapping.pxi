"""A mapping that behaves as a dict does, given five primitives."""

cimport cython
from cpython.object cimport PyObject, PyObject_RichCompare

from nx_succinct.columns.compiled cimport hash_key
from nx_succinct.kernel.compiled cimport sized_dict

import collections.abc


cdef extern from "Python.h":
    Py_hash_t PyObject_HashNotImplemented(object) except -1


@cython.binding(False)  # the interpreter calls such methods sooner
cdef class Mapping:
    cdef Py_ssize_t size(self) except -1:
        raise NotImplementedError

    cdef int has(self, key) except -1:
        raise NotImplementedError

    cdef object fetch(self, key):
        """The value, or None."""
        raise NotImplementedError

    cdef object iterate(self, Yields yields):
        raise NotImplementedError

    cdef object writable(self):
        """A real dict, which this mapping stands for from now on."""
        raise NotImplementedError

    cdef dict key_dict(self):
        cdef dict keys = sized_dict(self.size())
        for key in self.iterate(KEYS):
            keys[key] = None
        return keys

    def __len__(self):
        return self.size()

    def __contains__(self, key):
        return self.has(key)

    def __getitem__(self, key):
        value = self.fetch(key)
        if value is None:
            raise KeyError(key)
        return value

    def __setitem__(self, key, value):
        hash_key(key)
        self.writable()[key] = value

    def __delitem__(self, key):
        self.pop(key)

    def pop(self, key, /, *default):
        return (self.writable() if self.has(key) else {}).pop(key, *default)

    def popitem(self):
        return (self.writable() if self.size() else {}).popitem()

    def clear(self):
        if self.size():
            self.writable().clear()

    def setdefault(self, key, default=None, /):
        if not self.has(key):
            self[key] = default
        return self.get(key)

    def update(self, items=(), /, **more):
        if hasattr(items, "keys"):
            items = [(key, items[key]) for key in items.keys()]
        for key, value in items:
            self[key] = value
        for key, value in more.items():
            self[key] = value

    def __ior__(self, other):
        self.update(other)
        return self

    def get(self, key, default=None, /):
        value = self.fetch(key)
        return default if value is None else value

    def __iter__(self):
        return self.iterate(KEYS)

    def __reversed__(self):
        return reversed(list(self.iterate(KEYS)))

    def keys(self):
        return _view(KeysView.__new__(KeysView), self, KEYS)

    def values(self):
        return _view(ValuesView.__new__(ValuesView), self, VALUES)

    def items(self):
        return _view(ItemsView.__new__(ItemsView), self, ITEMS)

    def copy(self):
        return dict(self.iterate(ITEMS))

    def __copy__(self):
        return self.copy()

    def __eq__(self, other):
        if not isinstance(other, (dict, Mapping)):
            return NotImplemented
        if len(other) != self.size():
            return False
        for key, value in other.items():
            own = self.fetch(key)
            if own is None or (own is not value and own != value):
                return False
        return True

    def __or__(self, other):
        return self.copy() | (other.copy() if isinstance(other, Mapping) else other)

    def __ror__(self, other):
        return other | self.copy()

    def __repr__(self):
        return repr(self.copy())


cdef inline bint is_hashable(item) except -1:
    if type(item) is int or type(item) is str:
        return True
    if (<PyObject*>item).ob_type.tp_hash == PyObject_HashNotImplemented:  # it spares an exception
        return False
    try:
        hash(item)
    except TypeError:
        return False
    return True


cdef object iterate_dict(plain, Yields yields):
    if yields == KEYS:
        return iter(plain)
    return iter(plain.values() if yields == VALUES else plain.items())


cdef inline View _view(View view, Mapping mapping, Yields yields):
    view.source, view.yields = mapping, yields
    return view


@cython.internal
@cython.freelist(8)
cdef class View:
    cdef Mapping source
    cdef Yields yields

    def __cinit__(self):
        self.source = NOTHING

    def __len__(self):
        return self.source.size()

    def __iter__(self):
        return self.source.iterate(self.yields)

    def __reversed__(self):
        return reversed(list(self))

    def __repr__(self):
        return repr(self.plain())

    cdef object plain(self):
        """The same view of a real dict, whose set operations order their results."""
        if self.yields == KEYS:
            return self.source.key_dict().keys()
        plain = self.source.copy()
        return plain.values() if self.yields == VALUES else plain.items()


cdef Mapping NOTHING = Mapping()


@cython.final
cdef class ValuesView(View):
    pass


@cython.internal
cdef class SetView(View):
    def __and__(self, other):
        # As a dict's views do it: the smaller side is walked.
        if type(other) is set and self.source.size() <= len(<set>other):
            return other.intersection(self)
        walked, searched = other, self
        if type(other) is not set and isinstance(other, _SET_VIEWS) and len(other) > len(self):
            walked, searched = self, other
        return {item for item in walked if item in searched}

    def __rand__(self, other):
        return self & other

    def __or__(self, other):
        return self.plain() | _plain(other)

    def __ror__(self, other):
        return other | self.plain()

    def __sub__(self, other):
        cdef set rest = set(self.source.key_dict() if self.yields == KEYS else self.plain())
        rest.difference_update(other)
        return rest

    def __rsub__(self, other):
        return other - self.plain()

    def __xor__(self, other):
        return self.plain() ^ _plain(other)

    def __rxor__(self, other):
        return other ^ self.plain()

    def __richcmp__(self, other, int op):
        return PyObject_RichCompare(self.plain(), _plain(other), op)

    def isdisjoint(self, other):
        return not self & other


cdef object _plain(other):
    return (<View>other).plain() if isinstance(other, View) else other


@cython.final
cdef class KeysView(SetView):
    def __contains__(self, key):
        return self.source.has(key)


@cython.final
cdef class ItemsView(SetView):
    def __contains__(self, item):
        if not isinstance(item, tuple) or len(item) != 2:
            return False
        value = self.source.fetch(item[0])
        return value is not None and (value is item[1] or value == item[1])


cdef tuple _SET_VIEWS = (SetView, type({}.keys()), type({}.items()))

collections.abc.MutableMapping.register(Mapping)
collections.abc.KeysView.register(KeysView)
collections.abc.ValuesView.register(ValuesView)
collections.abc.ItemsView.register(ItemsView)
