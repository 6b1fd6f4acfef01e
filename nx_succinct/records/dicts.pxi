"""Real dicts that are made when they are asked for, and exist once while in use."""

cimport cython
from cpython.object cimport PyObject
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport IntMap, assign, discard, lookup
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
        """Do a `write` of one of its dicts, there too."""
        raise NotImplementedError

    cdef int wipe(self, LiveDict record) except -1:
        """Empty one in a single step, and say if that could be."""
        return False

    cdef int tidy(self) except -1:
        return 0

    cdef void abandon(self) noexcept:
        """The graph is gone: its dicts go on as plain ones."""
        self.ledger.handle = None
        self.dismiss()

    cdef void dismiss(self) noexcept:
        """Its owner calls this in the end, since the dicts refer to it."""
        cdef uint64_t at
        for at in range(self.live.room):
            if self.live.pairs[at].key and references(<PyObject*>self.live.pairs[at].value):
                (<LiveDict><PyObject*>self.live.pairs[at].value).owner = None
        free(self.live.pairs)
        self.live = IntMap(NULL, 0, 0, 0)
        self.let_go()


# The collector must not clear `owner`: it is needed to leave the registry.
@cython.no_gc_clear
cdef class LiveDict(dict):
    """It has an `owner`, or a `ledger` if it is pinned. All changes go through `write`."""

    def __dealloc__(self):
        self.leave()

    cdef void leave(self) noexcept:
        if self.owner is not None:
            if lookup(&self.owner.live, self.item, 0) == <uint64_t><PyObject*>self:
                discard(&self.owner.live, self.item)
            self.owner = None

    cdef int write(self, key, value) except -1:
        """Set a key, or with GONE delete one that it has."""
        cdef Registry owner = self.owner
        if owner is not None:
            return owner.store(self, key, value)
        if self.ledger is not None:
            self.ledger.note(key)
        return write_through(self, key, value)

    def __reduce_ex__(self, protocol):
        return dict, (), None, None, iter(self.items())

    def __setitem__(self, key, value):
        self.write(key, value)
        _finish(self)

    def __delitem__(self, key):
        if key not in self:
            raise KeyError(key)
        self.write(key, GONE)
        _finish(self)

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
                self.write(key, value)
        _finish(self)

    def setdefault(self, key, default=None, /):
        if key not in self:
            self[key] = default
        return self[key]

    def pop(self, key, /, *default):
        if not len(self) or key not in self or len(default) > 1:
            return {}.pop(key, *default)
        value = self[key]
        self.write(key, GONE)
        _finish(self)
        return value

    def popitem(self):
        for key in reversed(self):
            return key, self.pop(key)
        return {}.popitem()

    def clear(self):
        cdef Registry owner = self.owner
        if owner is None or not owner.wipe(self):
            for key in list(reversed(self)):
                self.pop(key, None)


cdef inline int _finish(LiveDict record) except -1:
    """After all writes of a call, so that an interrupt cannot come between them."""
    cdef Registry owner = record.owner
    return owner.tidy() if owner is not None and owner.due else 0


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

    cdef int write(self, key, value) except -1:
        if not (key in self and key in SIDES):
            return LiveDict.write(self, key, value)
        if value is GONE or not self[key] == value:
            _rotating(self)
        return write_through(self, key, value)


SIDES = frozenset(["cw", "ccw"])


cdef int _rotating(LiveDict record) except -1:
    cdef Ledger ledger = record.ledger if record.owner is None else record.owner.ledger
    return 0 if ledger is None else ledger.expand('a write to a half-edge\'s "cw" or "ccw"')


def without_sides(record):
    return {key: value for key, value in record.items() if key not in SIDES}
