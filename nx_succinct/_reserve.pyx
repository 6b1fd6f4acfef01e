"""A reserve of memory, without which NumPy crashes when memory runs out.

To cast or gather operands, NumPy asks Python's raw allocator for buffers. If that refuses, a
ufunc raises without the GIL, and indexing goes on without its buffer: both are segmentation
faults. So importing this wraps that allocator, and such a request, once refused, is met
from here. The reserve is not resident until then.
"""

from cpython.pythread cimport (
    WAIT_LOCK,
    PyThread_acquire_lock,
    PyThread_allocate_lock,
    PyThread_release_lock,
    PyThread_type_lock,
)
from libc.string cimport memcpy, memset

import numpy as np

cdef extern from "Python.h" nogil:
    ctypedef struct PyMemAllocatorEx:
        void* ctx
        void* (*malloc)(void*, size_t) noexcept nogil
        void* (*realloc)(void*, void*, size_t) noexcept nogil
        void (*free)(void*, void*) noexcept nogil

    ctypedef enum PyMemAllocatorDomain:
        PYMEM_DOMAIN_RAW

    void PyMem_GetAllocator(PyMemAllocatorDomain, PyMemAllocatorEx*)
    void PyMem_SetAllocator(PyMemAllocatorDomain, PyMemAllocatorEx*)
    int PyGILState_Check()

cdef extern from "portability.h" nogil:
    void* nxs_caller()

cdef enum:
    UNIT = 1024  # bytes
    UNITS = 2048
    MOST_UNITS = 255  # of a block: NumPy buffers 8,192 items
    PROBE = 777  # items, by which one request for a buffer is recognised

cdef char memory[(UNITS + 1) * UNIT]
cdef char* first = memory + -<size_t>memory % UNIT
cdef unsigned char length[UNITS]  # of the block that has a unit, or zero
cdef PyThread_type_lock lock = PyThread_allocate_lock()
cdef PyMemAllocatorEx usual, wrapped
cdef void* in_numpy = NULL  # the place that asks for buffers


cdef inline size_t _unit(void* block) noexcept nogil:
    """Below UNITS for one of the reserve."""
    return (<size_t>block - <size_t>first) // UNIT


cdef void* _malloc(void* context, size_t nbytes) noexcept nogil:
    cdef void* block = usual.malloc(context, nbytes)
    cdef size_t units = nbytes // UNIT + 1, vacant = 0, j
    if block != NULL or units > MOST_UNITS:
        return block
    if PyGILState_Check() and (in_numpy == NULL or nxs_caller() != in_numpy):
        return NULL
    PyThread_acquire_lock(lock, WAIT_LOCK)
    for j in range(UNITS):
        vacant = 0 if length[j] else vacant + 1
        if vacant == units:
            block = first + (j + 1 - units) * UNIT
            memset(length + _unit(block), units, units)
            break
    PyThread_release_lock(lock)
    return block


cdef void* _probe(void* context, size_t nbytes) noexcept nogil:
    global in_numpy
    if nbytes == 8 * PROBE:
        in_numpy = nxs_caller()
    return usual.malloc(context, nbytes)


cdef void* _realloc(void* context, void* block, size_t nbytes) noexcept nogil:
    if _unit(block) >= UNITS:
        return usual.realloc(context, block, nbytes)
    cdef void* moved = usual.malloc(context, nbytes)
    if moved:
        memcpy(moved, block, min(nbytes, <size_t>UNIT * length[_unit(block)]))
        _free(context, block)
    return moved


cdef void _free(void* context, void* block) noexcept nogil:
    if _unit(block) >= UNITS:
        usual.free(context, block)
        return
    PyThread_acquire_lock(lock, WAIT_LOCK)
    memset(length + _unit(block), 0, length[_unit(block)])
    PyThread_release_lock(lock)


if lock == NULL:
    raise MemoryError()
# The context stays, so other threads may allocate meanwhile.
PyMem_GetAllocator(PYMEM_DOMAIN_RAW, &usual)
wrapped = usual
wrapped.malloc = _probe
PyMem_SetAllocator(PYMEM_DOMAIN_RAW, &wrapped)
np.nditer(np.zeros(2 * PROBE, "u1"), ["buffered"], op_dtypes="i8", buffersize=PROBE)
wrapped.malloc, wrapped.realloc, wrapped.free = _malloc, _realloc, _free
PyMem_SetAllocator(PYMEM_DOMAIN_RAW, &wrapped)
