from cpython.object cimport PyObject
from libc.stdint cimport uint64_t


# In a ring of those that have to be told before links go or are renumbered.
cdef struct Listener:
    Listener* previous
    Listener* next
    PyObject* owner
    int (*tell)(PyObject* owner) except -1  # it calls `stop_listening`


cdef class Handle:
    cdef readonly DynamicGraph dynamic
    cdef readonly uint64_t version, generation
    cdef readonly dict indexes
    cdef readonly tuple dicts
    cdef public object origin, graph
    cdef uint64_t begun  # changes of shape, also those that are still under way
    cdef uint64_t tried  # the last version that a read tried to compact
    cdef set listeners
    cdef Listener ring
    cdef object __weakref__
    cdef int before_addition(self) except -1
    cdef int tell_ring(self) except -1
    cdef int before_change(self) except -1
    cdef int begin_edit(self, bint only_adds) except -1
    cpdef int expand(self, str cause) except -1
    cpdef int replace(self, DynamicGraph dynamic) except -1


cdef inline void listen(Handle handle, Listener* listener) noexcept:
    """Its owner has to hold the handle."""
    listener.previous, listener.next = &handle.ring, handle.ring.next
    listener.next.previous = listener
    handle.ring.next = listener


cdef inline void stop_listening(Listener* listener) noexcept:
    if listener.next:
        listener.previous.next, listener.next.previous = listener.next, listener.previous
        listener.next = NULL
