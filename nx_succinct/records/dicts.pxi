"""Real dicts that are made when they are asked for, and exist once while in use."""

cimport cython
from cpython.dict cimport PyDict_DelItem, PyDict_SetItem
from cpython.object cimport PyObject
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport assign, discard, lookup
from nx_succinct.columns.compiled cimport references


@cython.final
cdef class Ledger:
    """What dicts tell their graph of writes. It outlasts a compaction.

    `handle` is a weak reference, and is None if no write can be too much for the graph.
    `watched` counts the writes to some keys.
    """

    cdef int note(self, key) except -1:
        self.writes += 1
        if self.watched and key in self.watched:
            self.watched[key] += 1
        return 0

    cdef int note_all(self) except -1:
        """Of a write that may have been to any key."""
        self.writes += 1
        for key in list(self.watched or ()):
            self.watched[key] += 1
        return 0

    cdef int expand(self, str cause) except -1:
        handle = None if self.handle is None else self.handle()
        return 0 if handle is None else handle.expand(cause)


cdef class Registry:
    """The dicts in use, by item. It keeps alive only the last two that it was told to `keep`.

    Python puts off freeing what is deeply nested. So an entry may be dead, with no references.
    """

    def __dealloc__(self):
        free(self.live.pairs)

    cdef object find(self, uint64_t item):
        cdef uint64_t found = lookup(&self.live, item, 0)
        return <object><PyObject*>found if found and references(<PyObject*>found) else None

    cdef int enter(self, LiveDict record, uint64_t item) except -1:
        assign(&self.live, item, <uint64_t><PyObject*>record)
        record.leave()
        record.owner, record.item = self, item
        return 0

    cdef void keep(self, record) noexcept:
        """For a dict of many keys, which are often asked for in turn."""
        self.last, self.next_to_last = record, self.last

    cdef void let_go(self) noexcept:
        self.last = self.next_to_last = None

    cdef list members(self):
        """Those that others hold."""
        cdef list records = []
        cdef uint64_t at
        self.let_go()
        for at in range(self.live.room):
            if self.live.pairs[at].key and references(<PyObject*>self.live.pairs[at].value):
                records.append(<object><PyObject*>self.live.pairs[at].value)
        return records

    cdef int store(self, LiveDict record, key, value) except -1:
        """Called before a key of one of its dicts is set."""
        raise NotImplementedError

    cdef int erase(self, LiveDict record, key) except -1:
        """Called before one is deleted."""
        raise NotImplementedError

    cdef int abandon(self) except -1:
        """The graph is gone: its dicts go on as plain ones."""
        self.ledger.handle = None
        return self.dismiss()

    cdef int dismiss(self) except -1:
        """Its owner calls this in the end, since the dicts refer to it."""
        for record in self.members() if self.live.size else ():
            (<LiveDict>record).leave()
        return 0


# The collector must not clear `owner`: it is needed to leave the registry.
@cython.no_gc_clear
cdef class LiveDict(dict):
    """It has an `owner`, or a `ledger` if it is pinned. All writes are `put` and `drop`."""

    def __dealloc__(self):
        self.leave()

    cdef void leave(self) noexcept:
        if self.owner is not None:
            if lookup(&self.owner.live, self.item, 0) == <uint64_t><PyObject*>self:
                discard(&self.owner.live, self.item)
            self.owner = None

    cdef int put(self, key, value) except -1:
        if self.owner is not None:
            self.owner.store(self, key, value)
        elif self.ledger is not None:
            self.ledger.note(key)
        return PyDict_SetItem(self, key, value)

    cdef int drop(self, key) except -1:
        """Of a key that it has."""
        if self.owner is not None:
            self.owner.erase(self, key)
        elif self.ledger is not None:
            self.ledger.note(key)
        return PyDict_DelItem(self, key)

    def __reduce_ex__(self, protocol):
        return dict, (), None, None, iter(self.items())

    def __setitem__(self, key, value):
        self.put(key, value)

    def __delitem__(self, key):
        self.pop(key)

    def __init__(self, /, *args, **kwargs):
        self.update(*args, **kwargs)

    def __ior__(self, other):
        self.update(other)
        return self

    def update(self, /, *args, **kwargs):
        cdef dict items = {}
        try:
            items.update(*args, **kwargs)
        finally:  # a dict keeps what came before an error
            for key, value in items.items():
                self.put(key, value)

    def setdefault(self, key, default=None, /):
        if key not in self:
            self.put(key, default)
        return self[key]

    def pop(self, key, /, *default):
        if key not in self or len(default) > 1:
            return {}.pop(key, *default)
        value = self[key]
        self.drop(key)
        return value

    def popitem(self):
        for key in reversed(self):
            return key, self.pop(key)
        return {}.popitem()

    def clear(self):
        for key in list(reversed(self)):
            self.pop(key, None)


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

    cdef int put(self, key, value) except -1:
        if key not in SIDES:
            return LiveDict.put(self, key, value)
        if not (key in self and self[key] == value):
            _rotating(self)
        return PyDict_SetItem(self, key, value)

    cdef int drop(self, key) except -1:
        if key in SIDES:
            _rotating(self)
        return LiveDict.drop(self, key)


SIDES = frozenset(["cw", "ccw"])


cdef int _rotating(LiveDict record) except -1:
    cdef Ledger ledger = record.ledger if record.owner is None else record.owner.ledger
    return 0 if ledger is None else ledger.expand('a write to a half-edge\'s "cw" or "ccw"')


def without_sides(record):
    return {key: value for key, value in record.items() if key not in SIDES}
