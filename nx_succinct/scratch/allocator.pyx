"""An allocator for NumPy that puts large arrays in scratch files.

NumPy chooses its allocator by context variable (NEP 49), so this one serves only the context
that installs it. The same code thus builds a graph in memory and out of core.
"""

cimport cython
from cpython.exc cimport PyErr_Fetch, PyErr_Restore
from cpython.object cimport PyObject
from cpython.pycapsule cimport PyCapsule_GetPointer, PyCapsule_New
from libc.errno cimport errno
from libc.stdint cimport uint8_t
from libc.string cimport memcpy, strcpy

import os
import sys
from contextvars import ContextVar

import numpy as np

__all__ = ["AVAILABLE", "Files", "resident_zeros"]

cdef extern from "files.h" nogil:
    void* nxs_map_file(const char* folder, size_t nbytes)
    void nxs_unmap(void* start, size_t nbytes)
    void nxs_drop_pages(void* start, size_t nbytes)
    int nxs_leave_file(char* start, size_t nbytes)

# NumPy's PyDataMem_Handler and three places in its table of functions. They are fixed by its
# binary interface, and declaring them spares building against its headers.
cdef struct Allocator:
    void* context
    void* (*malloc)(void*, size_t) noexcept nogil
    void* (*calloc)(void*, size_t, size_t) noexcept nogil
    void* (*realloc)(void*, void*, size_t) noexcept nogil
    void (*free)(void*, void*, size_t) noexcept nogil

cdef struct Handler:
    char name[127]
    uint8_t version
    Allocator allocator

cdef enum:
    GET_VERSION = 0
    SET_HANDLER = 304
    DEFAULT_HANDLER = 306
    LAST_KNOWN_VERSION = 0x02000000
    PAGE = 4096  # or a divisor of it

ctypedef unsigned (*GetVersion)() noexcept
ctypedef object (*SetHandler)(object)

cdef object core = np.core if np.__version__.startswith("1.") else np._core
cdef void** api = <void**>PyCapsule_GetPointer(core._multiarray_umath._ARRAY_API, NULL)
# Windows cannot put memory in the place of a mapped file.
AVAILABLE = (<GetVersion>api[GET_VERSION])() <= LAST_KNOWN_VERSION and sys.platform != "win32"
cdef object usual_capsule
cdef Allocator usual
if AVAILABLE:
    usual_capsule = <object>(<void**>api[DEFAULT_HANDLER])[0]
    usual = (<Handler*>PyCapsule_GetPointer(usual_capsule, b"mem_handler")).allocator
cdef Handler handler
strcpy(handler.name, b"nx_succinct_scratch")
handler.version, handler.allocator = 1, Allocator(NULL, _malloc, _calloc, _realloc, _free)
cdef object capsule = PyCapsule_New(&handler, b"mem_handler", NULL)

cdef object current = ContextVar("scratch files", default=None)
cdef dict blocks = {}  # by address: the length, and its `Files` unless it has left them


@cython.final
cdef class Files:
    """Arrays of `least` bytes or more go to `folder`. They take `nbytes` there.

    `failure` is the number of the system's error, if one could not be made.
    """

    cdef bytes folder
    cdef public size_t least
    cdef readonly size_t nbytes, most_bytes
    cdef readonly int failure

    def __cinit__(self, folder, size_t least):
        self.folder, self.least = os.fsencode(folder), least

    def install(self):
        """For the rest of this context, and for its copies."""
        current.set(self)
        (<SetHandler>api[SET_HANDLER])(capsule)

    def rest(self):
        """Leave the arrays' pages to the system's cache, until they are used again."""
        for start, (nbytes, files) in blocks.copy().items():
            if files is self and start in blocks:
                nxs_drop_pages(<void*><size_t>start, nbytes)

    def leave(self):
        """Move the arrays that are still there to memory. Nothing may write to them meanwhile."""
        for start, (nbytes, files) in blocks.copy().items():
            if files is self and start in blocks:
                blocks[start] = nbytes, None
                self.nbytes -= nbytes
                if nxs_leave_file(<char*><size_t>start, nbytes):
                    raise MemoryError(f"there is no room for {nbytes:,} bytes")


def resident_zeros(shape, dtype):
    """An array in memory, whatever allocator is installed."""
    before = (<SetHandler>api[SET_HANDLER])(usual_capsule)
    try:
        return np.zeros(shape, dtype)
    finally:
        (<SetHandler>api[SET_HANDLER])(before)


cdef bint _is_large(size_t nbytes) noexcept with gil:
    cdef Files files = current.get()
    return files is not None and nbytes >= files.least


cdef void* _map(size_t nbytes) noexcept with gil:
    cdef Files files = current.get()
    cdef void* start = nxs_map_file(files.folder, nbytes)
    if start == NULL:
        files.failure = errno
        return NULL
    blocks[<size_t>start] = nbytes, files
    files.nbytes += nbytes
    files.most_bytes = max(files.most_bytes, files.nbytes)
    return start


cdef size_t _length(void* start, bint forget) noexcept nogil:
    """That of one of our blocks, or else 0."""
    cdef PyObject* raised[3]
    cdef size_t length
    if <size_t>start % PAGE:
        return 0
    with gil:
        PyErr_Fetch(raised, raised + 1, raised + 2)  # arrays are also freed as one unwinds
        length, files = blocks.get(<size_t>start, (0, None))
        if length and forget:
            del blocks[<size_t>start]
            if files is not None:
                (<Files>files).nbytes -= length
        PyErr_Restore(raised[0], raised[1], raised[2])
    return length


cdef void* _malloc(void* context, size_t nbytes) noexcept nogil:
    return _map(nbytes) if _is_large(nbytes) else usual.malloc(usual.context, nbytes)


cdef void* _calloc(void* context, size_t count, size_t size) noexcept nogil:
    if _is_large(count * size):
        return _map(count * size)
    return usual.calloc(usual.context, count, size)


cdef void* _realloc(void* context, void* start, size_t nbytes) noexcept nogil:
    cdef size_t length = _length(start, False)
    if length // 2 < nbytes <= length:
        return start
    if not length and not _is_large(nbytes):
        return usual.realloc(usual.context, start, nbytes)
    cdef void* moved = _malloc(context, nbytes)
    cdef void* grown
    if moved != NULL and not length:  # only so can we know how much of it may be read
        grown = usual.realloc(usual.context, start, nbytes)
        if grown == NULL:
            _free(context, moved, nbytes)
            return NULL
        start, length = grown, nbytes
    if moved != NULL:
        memcpy(moved, start, min(length, nbytes))
        _free(context, start, length)
    return moved


cdef void _free(void* context, void* start, size_t nbytes) noexcept nogil:
    cdef size_t length = _length(start, True)
    if length:
        nxs_unmap(start, length)
    else:
        usual.free(usual.context, start, nbytes)
