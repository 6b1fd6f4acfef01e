"""Real dicts that are made when they are asked for, and exist once while in use."""

cimport cython
from cpython.object cimport PyObject
from cpython.version cimport PY_VERSION_HEX

from nx_succinct.pool.compiled cimport Frame, frame_of, leave


cdef extern from "Python.h":
    void PyObject_GC_UnTrack(void*)

cdef enum:
    OWN_BYTES = 128  # of a dict of ours, with the head of its keys
    BYTES_PER_PLACE = 12


@cython.no_gc_clear
cdef class Dicts(Frames):
    """The dicts of one sort that a graph has at the moment, by item."""

    cdef list moves(self, Dicts target, index):
        """Each dict that others hold, with its item in a target that makes room for it."""
        cdef list found = [
            (record, int(index[item]))
            for item, record in self.held_entries().items()
            if item < len(index) and index[item] >= 0
        ]
        if found:
            target.reserve(len(found), max([item for _, item in found]) + 1)
        return found

    cdef int take(self, list moves) except -1:
        """Of dicts whose attributes it has. It cannot fail."""
        cdef LiveDict own
        cdef uint64_t item, nbytes
        for record, item in moves:
            if type(record) is dict:
                _enter_dirty(<Records?>self, item, record)
                continue
            own = <LiveDict>record
            nbytes = entry_bytes(<Dicts>own.seat.frames, own.seat.key) if own.seat.frames else 0
            leave(&own.seat)
            own.written = 0
            self.enter(item, own, nbytes, &own.seat)
        return 0


cdef uint64_t dict_bytes(uint64_t width) noexcept:
    """Without the values. Python fills two thirds of a power of two."""
    cdef uint64_t places = 8 if width else 0
    while 2 * places // 3 < width:
        places *= 2
    return OWN_BYTES + BYTES_PER_PLACE * places


cdef uint64_t entry_bytes(Dicts dicts, uint32_t item) noexcept:
    cdef Frame* frame = frame_of(dicts, item)
    return frame.size if frame else 0


cdef object untracked(record):
    """Until 3.14, Python spares its collector a dict until that gets a container. So do we."""
    if PY_VERSION_HEX < 0x030E0000:
        PyObject_GC_UnTrack(<void*>record)
    return record


# The collector must not empty it while its frame can still hand it out.
@cython.no_gc_clear
cdef class LiveDict(dict):
    """All changes go through `write`. Without a seat it is as any other dict."""

    def __dealloc__(self):
        leave(&self.seat)

    cdef int write(self, key, value) except -1:
        """Set a key, or with GONE delete one."""
        return write_through(self, key, value)

    def __reduce_ex__(self, protocol):
        return dict, (), None, None, iter(self.items())

    def __setitem__(self, key, value):
        self.write(key, value)
        _finish(self)

    def __delitem__(self, key):
        self.write(key, GONE)
        _finish(self)

    def __init__(self, /, *args, **kwargs):
        self.update(*args, **kwargs)

    def __ior__(self, other):
        self.update(other)
        return self

    def update(self, /, *args, **kwargs):
        cdef dict items = kwargs
        if len(args) == 1 and type(args[0]) is dict and not kwargs:
            items = (<dict>args[0]).copy()
        elif args:
            items = {}
            try:
                items.update(*args, **kwargs)
            except BaseException:  # a dict keeps what came before an error
                self.update(items)
                raise
        for key, value in items.items():
            self.write(key, value)
        _finish(self)

    def setdefault(self, key, default=None, /):
        cdef PyObject* found = PyDict_GetItemWithError(self, key)
        if found:
            return <object>found
        self[key] = default
        return default

    def pop(self, key, /, *default):
        cdef PyObject* found = PyDict_GetItemWithError(self, key) if len(self) else NULL
        if found == NULL or len(default) > 1:
            return default[0] if len(default) == 1 else {}.pop(key, *default)
        value = <object>found
        self.write(key, GONE)
        _finish(self)
        return value

    def popitem(self):
        for key in reversed(self):
            return key, self.pop(key)
        return {}.popitem()

    def clear(self):
        for key in list(reversed(self)):
            self.pop(key, None)


cdef inline int _finish(LiveDict record) except -1:
    """After all writes of a call, so that an interrupt cannot come between them."""
    cdef PyObject* owner = record.seat.frames
    return _tidy(owner) if owner and (<Dicts>owner).due else 0


cdef int _tidy(PyObject* owner) except -1:
    records = <Records>owner
    return records.tidy()


cdef inline int _set_and_finish(AttrDict record, key, value) except -1:
    if type(record) is AttrDict:
        _write_attribute(record, key, value)
    else:
        record.write(key, value)
    return _finish(record)


@cython.no_gc_clear
cdef class AttrDict(LiveDict):
    """The attributes of a node or an edge."""

    cdef int write(self, key, value) except -1:
        return _write_attribute(self, key, value)

    def __setitem__(self, key, value):
        _set_and_finish(self, key, value)

    def __delitem__(self, key):
        _set_and_finish(self, key, GONE)

    def clear(self):
        if self.seat.frames == NULL or type(self) is not AttrDict:
            return LiveDict.clear(self)
        _clear_attributes(self)
        _finish(self)


@cython.final
@cython.no_gc_clear
cdef class KeyDict(LiveDict):
    """The edges between two nodes of a multigraph, by key."""

    cdef int write(self, key, value) except -1:
        if (key in self or value is not GONE) and self.seat.frames:
            _expand(self, "a write to the dict of keys between two nodes")
        return write_through(self, key, value)


@cython.final
@cython.no_gc_clear
cdef class HalfEdgeDict(AttrDict):
    """The attributes of a half-edge. "cw" and "ccw" only show the rotation."""

    cdef int write(self, key, value) except -1:
        if not (key in self and key in SIDES):
            return AttrDict.write(self, key, value)
        if value is GONE or not self[key] == value:
            _expand(self, 'a write to a half-edge\'s "cw" or "ccw"')
        return write_through(self, key, value)


SIDES = frozenset(["cw", "ccw"])


cdef int _expand(LiveDict record, str cause) except -1:
    cdef Ledger ledger = (<Dicts>record.seat.frames).ledger if record.seat.frames else None
    return 0 if ledger is None else ledger.expand(cause)


def without_sides(record):
    return {key: value for key, value in record.items() if key not in SIDES}
