"""Real dicts that are made when they are asked for, and exist once while in use."""

cimport cython
from cpython.dict cimport PyDict_DelItem, PyDict_SetItem
from cpython.object cimport PyObject
from libc.stdlib cimport free

from nx_succinct.bits.mutable cimport assign, discard, lookup

__all__ = ["AttrDict", "HalfEdgeDict", "KeyDict", "without_sides"]


cdef class Registry:
    """The dicts in use, by item. It does not keep them alive."""

    def __dealloc__(self):
        free(self.live.pairs)

    cdef object find(self, uint64_t item):
        cdef uint64_t found = lookup(&self.live, item, 0)
        return <object><PyObject*>found if found else None

    cdef int enter(self, LiveDict record, uint64_t item) except -1:
        assign(&self.live, item, <uint64_t><PyObject*>record)
        record.leave()
        record.owner, record.item = self, item
        return 0

    cdef list members(self):
        cdef list records = []
        cdef uint64_t at
        for at in range(self.live.room):
            if self.live.pairs[at].key:
                records.append(<object><PyObject*>self.live.pairs[at].value)
        return records

    cdef int pin(self, LiveDict record) except -1:
        """Called before a dict is first written to."""
        raise TypeError(
            "the keys of a succinct multigraph are changed with add_edge and remove_edge"
        )


# The collector must not clear `owner`: it is needed to leave the registry.
@cython.no_gc_clear
cdef class LiveDict(dict):
    def __dealloc__(self):
        self.leave()

    cdef void leave(self) noexcept:
        if self.owner is not None:
            discard(&self.owner.live, self.item)
            self.owner = None

    def __reduce_ex__(self, protocol):
        return dict, (), None, None, iter(self.items())

    def __setitem__(self, key, value):
        _writing(self)
        PyDict_SetItem(self, key, value)

    def __delitem__(self, key):
        _writing(self)
        PyDict_DelItem(self, key)

    def __init__(self, /, *args, **kwargs):
        self.update(*args, **kwargs)

    def __ior__(self, other):
        self.update(other)
        return self

    def update(self, /, *args, **kwargs):
        if kwargs or len(args) != 1 or not isinstance(args[0], dict) or args[0]:
            _writing(self)
            _update(self, *args, **kwargs)

    def setdefault(self, key, default=None, /):
        if key not in self:
            self[key] = default
        return self[key]

    def pop(self, key, /, *default):
        if key in self:
            _writing(self)
        return _pop(self, key, *default)

    def popitem(self):
        _writing(self)
        return _popitem(self)

    def clear(self):
        _writing(self)
        _clear(self)


cdef object _update = dict.__dict__["update"], _pop = dict.__dict__["pop"]
cdef object _popitem = dict.__dict__["popitem"], _clear = dict.__dict__["clear"]


cdef inline int _writing(LiveDict record) except -1:
    if record.owner is not None:
        record.owner.pin(record)
    return 0


@cython.final
@cython.no_gc_clear
cdef class AttrDict(LiveDict):
    """The attributes of a node or an edge."""


@cython.final
@cython.no_gc_clear
cdef class KeyDict(LiveDict):
    """The edges between two nodes of a multigraph, by key."""


@cython.final
@cython.no_gc_clear
cdef class HalfEdgeDict(LiveDict):
    """The attributes of a half-edge. "cw" and "ccw" only show the rotation."""

    def __setitem__(self, key, value):
        if key in SIDES and key in self and self[key] == value:
            return
        _not_a_side(key)
        LiveDict.__setitem__(self, key, value)

    def __delitem__(self, key):
        _not_a_side(key)
        LiveDict.__delitem__(self, key)

    def update(self, /, *args, **kwargs):
        for key, value in dict(*args, **kwargs).items():
            self[key] = value

    def pop(self, key, /, *default):
        _not_a_side(key)
        return LiveDict.pop(self, key, *default)

    def popitem(self):
        _not_a_side(next(reversed(self), None))
        return LiveDict.popitem(self)

    def clear(self):
        _not_a_side("cw")


SIDES = frozenset(["cw", "ccw"])


cdef int _not_a_side(key) except -1:
    if key in SIDES:
        raise TypeError(
            f"{key!r} shows the rotation of a succinct embedding, which is changed with "
            "add_half_edge and remove_edge"
        )
    return 0


def without_sides(record):
    return {key: value for key, value in record.items() if key not in SIDES}
