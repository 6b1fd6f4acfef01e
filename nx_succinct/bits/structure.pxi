"""The base of every immutable structure, and checked access to its buffers.

A structure is rebuilt by passing its ``parts()`` to its class. Parts are plain
values, flat arrays and smaller structures, so sizing, pickling and saving are each
one walk over them. Several structures may have a part in common. Constructors check
what is cheap to check and queries check the rest: no content of a buffer can make a
structure read out of bounds.
"""

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from libc.stdlib cimport realloc
from libc.string cimport memcpy

import sys

import numpy as np

from nx_succinct._tags import reduce_to_arguments


cdef object ndarray = np.ndarray
cdef dict DTYPES = {name: np.dtype(name) for name in "u1 u2 u4 u8 i4 i8 f4 f8".split()}
cdef Py_ssize_t ARRAY_HEADER = sys.getsizeof(np.empty(0))


class DamagedError(ValueError):
    """The buffers of a structure contradict each other."""


cdef class Structure:
    cpdef tuple parts(self):
        """The constructor's arguments."""
        raise NotImplementedError

    cdef object derived(self):
        """Buffers that the constructor computes from the parts."""
        return None

    cdef object object_bytes(self):
        """Those of the Python objects that it has as values."""
        return 0

    @property
    def nbytes(self):
        """Resident bytes: the buffers and the objects that hold them."""
        return added_bytes(self, {})

    def __reduce__(self):
        return reduce_to_arguments(self, *self.parts())


cpdef object added_bytes(part, dict counted):
    """The bytes of a part, but for the structures that are `counted`, by id. It adds its own."""
    if isinstance(part, ndarray):
        return ARRAY_HEADER + part.nbytes
    if isinstance(part, tuple):
        return sum([added_bytes(item, counted) for item in part])
    if not isinstance(part, Structure) or id(part) in counted:
        return 0
    cdef Structure structure = part
    counted[id(part)] = part
    own = sys.getsizeof(part) + structure.object_bytes()
    return own + added_bytes((structure.parts(), structure.derived()), counted)


cdef void* address(object array, str dtype) except? NULL:
    """The memory of a flat array. It is valid while the caller keeps the array."""
    cdef Py_buffer view
    if not isinstance(array, ndarray) or array.dtype != DTYPES[dtype] or array.ndim != 1:
        raise DamagedError(f"expected a flat array of {dtype}")
    PyObject_GetBuffer(array, &view, PyBUF_SIMPLE)
    cdef void* start = view.buf
    PyBuffer_Release(&view)
    return start


cdef object ids_array(const Ids* ids):
    array = np.empty(ids.size, np.uint32)
    if ids.size:
        memcpy(address(array, "u4"), ids.items, 4 * ids.size)
    return array


cdef int damaged(const char* what) except -1 nogil:
    with gil:
        raise DamagedError(f"the compressed graph is damaged: {what.decode()}")


cdef void* resized(void* block, size_t nbytes) except NULL nogil:
    """``realloc`` that raises, and leaves the block as it was if it does."""
    cdef void* moved = realloc(block, max(nbytes, 1))
    if moved == NULL:
        with gil:
            raise MemoryError()
    return moved
