"""The entries of one owner, such as the attribute dicts of a graph's nodes, by number.

The owner keeps them alive, and the pool only decides for how long: so they go with it.

An entry with a *seat* is an object of our own. It exists once while anybody holds it, and tells
of writes by `soil`. Any other is *silent*. If it can be changed in place, it is soiled as it is
entered, and can go only once nobody else holds it.

Whatever evicts may run any code: the hash of a key, or the end of a value.
"""

cimport cython
from cpython.object cimport PyTypeObject, traverseproc, visitproc
from cpython.ref cimport Py_DECREF, Py_INCREF, Py_XDECREF
from libc.stdint cimport INT32_MAX
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Ids, push

import gc

from nx_succinct._interrupts import Finalizer, is_interrupt

cdef enum:
    FEW_KEPT = 256
    ANY_STATE = 15  # as a set of bits

cdef bint watching = False


@cython.no_gc_clear
cdef class Frames:
    """`holders` are frames whose entries hold these, and so have to go first.

    If it `is_transient`, they never get beyond probation. If it `expects_loop` and all would fit,
    they need none.

    Nothing tells when others let go of a silent entry. So those that are kept are reviewed once
    the `credit` of ticks is used up, and at each full collection of garbage.
    """

    def __cinit__(self):
        self.credit, self.reuse = FEW_KEPT, MOST_REUSE

    def __del__(self):
        """The collector may now take the owner apart, so the pool must keep away."""
        self.doomed = True

    def __dealloc__(self):
        _unregister(self)
        _dismiss(self)

    @property
    def cache_bytes(self):
        """Of the table, as far as the pool's budget does not cover it."""
        cdef uint64_t covered = 0, at
        for at in range(self.room):
            if self.array[at].entry and self.array[at].state >= RECENT:
                covered += FRAME_BYTES
        return _table_bytes(self.room) - min(covered, _table_bytes(self.room))

    cdef int reserve(self, uint64_t more, uint64_t bound) except -1:
        """After this, `enter` cannot fail for so many keys below the bound."""
        self.bound = max(self.bound, bound)
        if self.number == 0:
            _register(self)
        if not (_has_room(self, more, self.bound) or _rehash(self, self.size + more)):
            raise MemoryError()
        if self.kept + more > FEW_KEPT and not watching:
            _watch()
        return 0

    cdef int enter(self, uint32_t key, entry, uint64_t size, Seat* seat) except -1:
        """In place of any other. It is not in the pool until it is admitted."""
        cdef PyObject* old = NULL
        _enter(self, key, <PyObject*>entry, size, seat, &old)
        Py_XDECREF(old)
        return 0

    cdef int admit(self, uint32_t key, bint wanted=False) except -1:
        """Offer an entry to the pool. One that is `wanted` needs no probation."""
        cdef Frame* frame = frame_of(self, key)
        if frame != NULL and frame.state < RECENT:
            _admit(self, frame, FREQUENT if wanted else UNDECIDED)
        return self.tick() + _trim()

    cdef int add(
        self, uint32_t key, entry, uint64_t size, Seat* seat, uint64_t extent, int scanning
    ) except -1:
        """Enter and admit what was missed, among so many keys, which the caller may be scanning."""
        cdef PyObject* old = NULL
        self.extent, self.misses = min(extent, 0xFFFFFFFFULL), self.misses + 1
        _note_loop(self)
        self.hits_before = self.hits
        self.scanned += scanning != 0 and self.scanned < 0xFFFFFFFFU
        cdef Frame* frame = _enter(self, key, <PyObject*>entry, size, seat, &old)
        try:
            _admit(self, frame, RECENT if scanning and _has_few_scans(self) else UNDECIDED)
        finally:
            Py_XDECREF(old)
        _look_behind(self, key, scanning)
        return self.tick() + _trim()

    cdef bint passes_over(self, uint32_t key, uint64_t size) except -1:
        """Whether an entry that was missed is not worth adding. It then counts as a miss."""
        if self.reuse > 0 or <uint32_t>self.hits != self.hits_before or key % SAMPLED == 0:
            return False
        if size * self.extent <= LARGE_OWNER * pool.budget:
            return False
        self.misses += 1
        _let_time_pass(self, size)
        return True

    cdef int tick(self) except -1:
        """After each entry that was made."""
        self.credit -= 1
        return self.review() if self.credit < 0 else 0

    cdef int grow(self, uint32_t key, uint64_t more) except -1:
        """An entry takes so many more bytes."""
        cdef Frame* frame = frame_of(self, key)
        if frame == NULL or (frame.size + more) >> 32:
            return 0
        if frame.state >= RECENT:
            _account(self, frame, more, 0)
        frame.size += more
        return _trim()

    cdef void soil(self, uint32_t key) noexcept:
        """Note that an entry is dirty. One that was only held is then kept."""
        cdef Frame* frame = frame_of(self, key)
        if frame == NULL or frame.dirty:
            return
        frame.dirty = True
        self.dirty += 1
        if self.listed < _most_listed(self.room):
            _soiled(self)[self.listed] = key
        self.listed += self.listed <= _most_listed(self.room)
        if frame.state == HELD:
            _keep(self, frame)

    cdef void clean(self, Frame* frame) noexcept:
        self.dirty -= frame.dirty
        frame.dirty = False

    cdef void remove(self, uint32_t key) noexcept:
        """Forget an entry, dirty or not. Whoever holds it keeps it."""
        cdef Frame* frame = frame_of(self, key)
        if frame == NULL:
            return
        cdef PyObject* entry = _release(self, frame)
        _delete(self, frame)
        if entry:
            Py_DECREF(<object>entry)

    cdef void dismiss(self) noexcept:
        """The same for all."""
        _dismiss(self)

    cdef bint write_back(self, uint32_t key, entry) except -1:
        """Store what a dirty entry has, and say whether it is now stored.

        For an entry with a seat it also calls `clean`, before any other code can run.
        """
        return False

    cdef int evict(self, uint32_t key) except -1:
        """Give up an entry, after writing it back. If that cannot be, it is kept."""
        cdef Frame* frame = frame_of(self, key)
        return 0 if frame == NULL or frame.state == HELD else _evict(self, frame)

    cdef int store(self, uint32_t key) except -1:
        """Write an entry back, if it is dirty. One of our own then stays in the pool."""
        cdef Frame* frame = frame_of(self, key)
        if frame == NULL or not frame.dirty:
            return 0
        if frame.seat and frame.state != KEPT and _written_back(self, frame) != NULL:
            return 0
        return self.evict(key)

    cpdef int flush(self) except -1:
        """Write back what was soiled. What stays dirty is kept, and not tried again here."""
        cdef Ids keys = Ids(NULL, 0, 0)
        cdef uint64_t j
        if self.credit < 0:
            self.review()
        if not (self.listed and self.dirty):
            self.listed = 0
            return 0
        try:
            if self.listed > _most_listed(self.room):
                _list_keys(self, ANY_STATE, True, &keys)
            for j in range(self.listed if self.listed <= _most_listed(self.room) else 0):
                push(&keys, _soiled(self)[j])
            self.listed = 0
            for j in range(keys.size):
                self.store(keys.items[j])
        except BaseException:
            self.listed = _most_listed(self.room) + 1
            raise
        finally:
            free(keys.items)
        return 0

    cpdef int review(self) except -1:
        """Give up what was kept, as far as that can be by now."""
        self.credit = INT32_MAX
        try:
            if self.kept:
                _evict_all(self, 1 << KEPT)
        finally:
            self.credit = min(FEW_KEPT + self.kept // 2 + self.room // 8, <uint64_t>INT32_MAX)
        return 0

    def recall(self):
        """Review now, and again at the next use."""
        self.review()
        self.credit = -1

    cpdef int vacate(self) except -1:
        """Evict all, so that the entries that are left are held by others, or dirty."""
        if self.holders is not None:
            self.holders.vacate()
        if self.size:
            _evict_all(self, ANY_STATE)
        if not self.size:
            _dismiss(self)
        return 0

    cdef dict entries(self):
        return _entries(self, False, 0)

    cpdef dict dirty_entries(self):
        return _entries(self, True, 0) if self.dirty else {}

    cpdef dict held_entries(self):
        """Those that something else refers to."""
        return _entries(self, False, 1)


cdef inline uint32_t _charge(uint64_t size) noexcept:
    return min(size + FRAME_BYTES, 0xFFFFFFFFULL)


cdef inline Frame* _enter(
    Frames frames, uint32_t key, PyObject* entry, uint64_t size, Seat* seat, PyObject** old
) except NULL:
    """The caller lets go of any `old` entry."""
    frames.bound = max(frames.bound, <uint64_t>key + 1)
    if not _has_room(frames, 1, frames.bound) or (frames.kept >= FEW_KEPT and not watching):
        frames.reserve(1, frames.bound)
    cdef Frame* frame = _place(frames, key)
    if frame.entry:
        old[0] = _release(frames, frame)
    else:
        frames.size += 1
    frame[0] = Frame(entry, key, 0, _charge(size), HELD, False, False, 0)
    if seat:
        seat[0] = Seat(<PyObject*>frames, key)
        frame.seat = <char*>seat - <char*>entry
    else:
        _keep(frames, frame)
    return frame


cdef int _evict(Frames frames, Frame* frame) except -1:
    if frame.state >= RECENT and not frames.is_transient:
        _remember(frames, frame.key)
    if frame.dirty:
        if frame.state != KEPT:
            _keep(frames, frame)
        frame = _written_back(frames, frame)
        if frame == NULL or frame.state != KEPT:  # it may have been admitted again meanwhile
            return 0
    cdef PyObject* entry = frame.entry
    if frame.seat and references(entry) > 1:
        _unqueue(frames, frame)
        frame.state = HELD
    else:
        _release(frames, frame)
        _delete(frames, frame)
    Py_DECREF(<object>entry)
    return 0


cdef inline void _unqueue(Frames frames, Frame* frame) noexcept:
    if frame.state >= RECENT:
        _account(frames, frame, -<int64_t>frame.size, -1)
    frames.kept -= frame.state == KEPT


cdef inline void _keep(Frames frames, Frame* frame) noexcept:
    """Of an entry that is not kept yet."""
    if frame.state == HELD:
        Py_INCREF(<object>frame.entry)
    else:
        _account(frames, frame, -<int64_t>frame.size, -1)
    frame.state = KEPT
    frames.kept += 1


cdef inline PyObject* _release(Frames frames, Frame* frame) noexcept:
    """Take a frame out of all counts. Return its entry if the frame has a reference to it."""
    if frame.seat:
        (<Seat*>(<char*>frame.entry + frame.seat)).frames = NULL
    _unqueue(frames, frame)
    frames.dirty -= frame.dirty
    return NULL if frame.state == HELD else frame.entry


cdef void _dismiss(Frames frames) noexcept:
    cdef Frame* table = frames.array
    cdef uint64_t room = frames.room, at
    for at in range(room):
        if table[at].entry:
            table[at].entry = _release(frames, table + at)
    _forget_table(frames)
    for at in range(room):
        if table[at].entry:
            Py_DECREF(<object>table[at].entry)
    free(table)


cdef Frame* _written_back(Frames frames, Frame* frame) except? NULL:
    """The frame of a dirty entry once that is stored, or NULL.

    The caller may be reading another graph. So only an interrupt is its business.
    """
    cdef uint32_t key = frame.key
    if not frame.seat:
        if references(frame.entry) > 1:
            return NULL
        frame.used = False
    entry = <object>frame.entry
    try:
        if not frames.write_back(key, entry):
            return NULL
    except Exception as error:
        if is_interrupt(error):
            raise
        return NULL
    frame = frame_of(frames, key)
    if frame == NULL or frame.entry != <PyObject*>entry:
        return NULL
    if frame.seat:
        return NULL if frame.dirty or frame.state == HELD else frame
    return NULL if frame.used or references(frame.entry) > 2 else frame


cdef int _list_keys(Frames frames, unsigned states, bint dirty, Ids* keys) except -1:
    cdef uint64_t at
    for at in range(frames.room):
        if frames.array[at].entry and states >> frames.array[at].state & 1:
            if frames.array[at].dirty or not dirty:
                push(keys, frames.array[at].key)
    return 0


cdef int _evict_all(Frames frames, unsigned states) except -1:
    cdef Ids keys = Ids(NULL, 0, 0)
    cdef uint64_t j
    try:
        _list_keys(frames, states & ~(1 << HELD), False, &keys)
        for j in range(keys.size):
            frames.evict(keys.items[j])
    finally:
        free(keys.items)
    return 0


cdef dict _entries(Frames frames, bint dirty, Py_ssize_t others):
    """By key, those with at least so many references beside the frame's."""
    cdef Ids keys = Ids(NULL, 0, 0)
    cdef dict found = {}
    cdef Frame* frame
    cdef uint64_t j
    try:
        _list_keys(frames, ANY_STATE, dirty, &keys)
        for j in range(keys.size):
            frame = frame_of(frames, keys.items[j])
            if is_alive(frame) and references(frame.entry) - (frame.state != HELD) >= others:
                found[keys.items[j]] = <object>frame.entry
    finally:
        free(keys.items)
    return found


@Finalizer
def _collected(phase, info):
    cdef Frames frames
    cdef uint32_t number = 0
    if phase == "stop" and info["generation"] == 2:
        while (number := number + 1) < pool.owners:
            if (frames := _owner(number)) is not None and frames.kept > FEW_KEPT:
                frames.review()


cdef int _watch() except -1:
    global watching
    gc.callbacks.append(_collected)
    watching = True
    return 0


# Cython shows the collector only the attributes that it knows to be objects.
cdef traverseproc traverse_attributes = (<PyTypeObject*>Frames).tp_traverse


cdef int _traverse(PyObject* frames, visitproc visit, void* argument) except -1:
    cdef Frame* table = (<Frames>frames).array
    cdef uint64_t at
    cdef int stop
    for at in range((<Frames>frames).room):
        if table[at].entry and table[at].state != HELD:
            if stop := visit(table[at].entry, argument):
                return stop
    return traverse_attributes(frames, visit, argument)


(<PyTypeObject*>Frames).tp_traverse = _traverse
