"""The entries of one owner, such as the attribute dicts of a graph's nodes, by number.

The owner keeps them alive, and the pool only decides for how long: so they go with it.

An entry with a *seat* is an object of our own. It exists once while anybody holds it, and tells
of writes by `soil`. Any other is *silent*. If it can be changed in place, it is soiled as it is
entered, and can go only once nobody else holds it.

Whatever evicts may run any code: the hash of a key, or the end of a value.
"""

cimport cython
from cpython.object cimport PyTypeObject, traverseproc, visitproc
from cpython.ref cimport Py_DECREF, Py_INCREF
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Ids, push

import gc

from nx_succinct._interrupts import Finalizer, is_interrupt

cdef enum:
    FRAME_BYTES = 56  # with its share of the vacant ones, and its ticket
    FEW_KEPT = 256
    ANY_STATE = 15  # as a set of bits

cdef bint watching = False


@cython.no_gc_clear
cdef class Frames:
    """`holders` are frames whose entries hold these, and so have to go first.

    Nothing tells when others let go of a silent entry. So those that are kept are reviewed once
    the `credit` of admissions is used up, and at each full collection of garbage.
    """

    def __cinit__(self):
        self.credit = FEW_KEPT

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
        if not (_has_room(self, more, bound) or _rehash(self, self.size + more)):
            raise MemoryError()
        if self.kept + more > FEW_KEPT and not watching:
            _watch()
        return _register(self) if self.number == 0 else 0

    cdef int enter(self, uint32_t key, entry, uint64_t size, Seat* seat) except -1:
        """In place of any other. It is not in the pool until it is admitted."""
        self.reserve(1, <uint64_t>key + 1)
        cdef Frame* frame = frame_of(self, key)
        cdef PyObject* old = NULL
        if frame:
            old = _release(self, frame)
        else:
            frame = _vacancy(self, key)
            self.size += 1
        frame[0] = Frame(<PyObject*>entry, key, 0, _charge(size), HELD, False, False, 0)
        if seat:
            seat[0] = Seat(<PyObject*>self, key)
            frame.seat = <char*>seat - <char*>frame.entry
        else:
            _keep(self, frame)
        if old:
            Py_DECREF(<object>old)
        return 0

    cdef int admit(self, uint32_t key, bint wanted=False) except -1:
        """Offer an entry to the pool. One that is `wanted` needs no probation."""
        self.credit -= 1
        if self.credit < 0:
            self.review()
        return _admit(self, key, wanted)

    cdef int make_way(self, uint32_t key, uint64_t count) except -1:
        """For the key that a scan of so many has just entered.

        A scan too long for probation gives up each entry soon, and so displaces nothing.
        """
        cdef uint32_t passed = self.behind[1]
        self.behind[1], self.behind[0] = self.behind[0], key
        cdef Frame* frame = frame_of(self, passed)
        if frame == NULL or frame.state != RECENT or frame.used or passed == key:
            return 0
        return self.evict(passed) if count * frame.size > pool.recent.limit else 0

    cdef int grow(self, uint32_t key, uint64_t more) except -1:
        """An entry takes so many more bytes."""
        cdef Frame* frame = frame_of(self, key)
        if frame == NULL or (frame.size + more) >> 32:
            return 0
        if frame.state >= RECENT:
            _account(self, frame, more)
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
            self.soiled[self.listed] = key
        self.listed += 1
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
        if frame == NULL or frame.state == HELD:
            return 0
        if frame.state >= RECENT:
            _remember(self, key)
            _keep(self, frame)
        if frame.dirty and (frame := _written_back(self, frame)) == NULL:
            return 0
        if frame.state != KEPT:  # it was admitted again meanwhile
            return 0
        if frame.seat and references(frame.entry) > 1:
            frame.state = HELD
            self.kept -= 1
            Py_DECREF(<object>frame.entry)
        else:
            self.remove(key)
        return 0

    cpdef int flush(self) except -1:
        """Write back what was soiled. What stays dirty is kept, and not tried again here."""
        cdef Ids keys = Ids(NULL, 0, 0)
        cdef Frame* frame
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
                push(&keys, self.soiled[j])
            self.listed = 0
            for j in range(keys.size):
                frame = frame_of(self, keys.items[j])
                if frame != NULL and frame.dirty and not (
                    frame.seat and frame.state != KEPT and _written_back(self, frame) != NULL
                ):
                    self.evict(keys.items[j])
        except BaseException:
            self.listed = _most_listed(self.room) + 1
            raise
        finally:
            free(keys.items)
        return 0

    cpdef int review(self) except -1:
        """Give up what was kept, as far as that can be by now."""
        self.credit = PY_SSIZE_T_MAX
        try:
            if self.kept:
                _evict_all(self, 1 << KEPT)
        finally:
            self.credit = FEW_KEPT + self.kept // 2 + self.room // 8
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


cdef inline void _keep(Frames frames, Frame* frame) noexcept:
    """Of an entry that is not kept yet."""
    if frame.state == HELD:
        Py_INCREF(<object>frame.entry)
    else:
        _account(frames, frame, -<int64_t>frame.size)
    frame.state = KEPT
    frames.kept += 1


cdef inline PyObject* _release(Frames frames, Frame* frame) noexcept:
    """Take a frame out of all counts. Return its entry if the frame has a reference to it."""
    if frame.seat:
        (<Seat*>(<char*>frame.entry + frame.seat)).frames = NULL
    if frame.state >= RECENT:
        _account(frames, frame, -<int64_t>frame.size)
    frames.kept -= frame.state == KEPT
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
