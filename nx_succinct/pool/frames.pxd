from cpython.object cimport PyObject
from libc.stdint cimport int16_t, int32_t, uint8_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport scramble


cdef extern from "Python.h":
    Py_ssize_t references "Py_REFCNT"(PyObject*)


cdef enum:
    FRAME_BYTES = 64  # with its share of the vacant ones, and its ticket


# How a caller is `scanning`, if it is.
cdef enum:
    SCAN = 1
    LAST_USE = 2  # it has no more use for the entry, even if all would fit


cdef enum State:
    HELD  # only by others: the frame does not keep it alive
    KEPT  # outside the budget, since it could not be given up
    RECENT  # in the pool, on probation
    FREQUENT  # in the pool, and was wanted again after it had left


cdef struct Frame:
    PyObject* entry  # NULL in a vacant frame
    uint32_t key
    uint32_t ticket  # its place in its queue
    uint32_t size  # in bytes
    uint8_t state
    uint8_t used  # since the clock's hand has passed
    uint8_t dirty  # it has, or may have, what the compressed data lacks
    uint8_t seat  # the offset of the entry's Seat, or zero if it has none


# Where an object of our own is entered. Its `__dealloc__` calls `leave`.
cdef struct Seat:
    PyObject* frames  # NULL if it is nowhere
    uint32_t key


cdef class Frames:
    cdef Frame* array
    cdef uint64_t room, bound
    cdef uint32_t size, extent, listed, dirty, kept, scanned
    cdef int32_t credit
    cdef uint32_t number, serial
    cdef uint32_t behind[2]
    cdef uint32_t hits_before, proven  # by the last miss; the tickets on probation below this
    cdef int16_t reuse, recurring
    cdef uint8_t shift  # of a key's hash, or zero if the key is its own place
    cdef uint8_t doomed, is_transient, expects_loop
    cdef Frames holders
    cdef readonly uint64_t hits, misses, pooled_bytes

    cdef int reserve(self, uint64_t more, uint64_t bound) except -1
    cdef int enter(self, uint32_t key, entry, uint64_t size, Seat* seat) except -1
    cdef int admit(self, uint32_t key, bint wanted=*) except -1
    cdef int add(
        self, uint32_t key, entry, uint64_t size, Seat* seat, uint64_t extent, int scanning
    ) except -1
    cdef bint passes_over(self, uint32_t key, uint64_t size) except -1
    cdef int tick(self) except -1
    cdef int grow(self, uint32_t key, uint64_t more) except -1
    cdef void soil(self, uint32_t key) noexcept
    cdef void clean(self, Frame* frame) noexcept
    cdef void remove(self, uint32_t key) noexcept
    cdef void dismiss(self) noexcept
    cdef bint write_back(self, uint32_t key, entry) except -1
    cdef int evict(self, uint32_t key) except -1
    cdef int store(self, uint32_t key) except -1
    cpdef int flush(self) except -1
    cpdef int review(self) except -1
    cpdef int vacate(self) except -1
    cpdef dict dirty_entries(self)
    cpdef dict held_entries(self)
    cdef dict entries(self)


cdef uint64_t largest_entry() noexcept


cdef inline Frame* frame_of(Frames frames, uint32_t key) noexcept:
    """It is valid until any other code runs."""
    if frames.shift == 0:
        return frames.array + key if key < frames.room and frames.array[key].entry else NULL
    cdef uint64_t at = scramble(key) >> frames.shift
    while frames.array[at].entry:
        if frames.array[at].key == key:
            return frames.array + at
        at = (at + 1) & (frames.room - 1)
    return NULL


cdef inline bint is_alive(const Frame* frame) noexcept:
    """Python puts off freeing what is deeply nested, so an entry may have no references."""
    return frame != NULL and frame.entry != NULL and references(frame.entry) != 0


cdef inline PyObject* peek(Frames frames, uint32_t key) noexcept:
    """An entry or NULL, without counting that as a use."""
    cdef Frame* frame = frame_of(frames, key)
    return frame.entry if is_alive(frame) else NULL


cdef inline PyObject* use(Frames frames, uint32_t key) noexcept:
    cdef Frame* frame = frame_of(frames, key)
    if not is_alive(frame):
        return NULL
    frame.used = True
    return frame.entry


cdef inline PyObject* hit(Frames frames, uint32_t key) noexcept:
    """The same, for what the hit rate counts."""
    cdef PyObject* entry = use(frames, key)
    frames.hits += entry != NULL
    return entry


cdef inline void leave(Seat* seat) noexcept:
    if seat.frames:
        (<Frames>seat.frames).remove(seat.key)
