from cpython.object cimport PyObject
from libc.stdint cimport int64_t, uint64_t

from nx_succinct.bits.compiled cimport Structure


cdef class Memo:
    cdef double* values


cdef class Column(Structure):
    cdef readonly uint64_t count
    cdef readonly object kind
    cdef uint64_t unsized
    cdef object get(self, uint64_t i)
    cdef object peek(self, uint64_t i)
    cdef double number(self, uint64_t i) noexcept nogil
    cdef tuple number_range(self)
    cdef Memo memo(self)


cdef inline double recalled(Column column, Memo memo, uint64_t i) noexcept nogil:
    """A number, by way of the column's memo if it has one. Threads would note the same."""
    if memo is None:
        return column.number(i)
    cdef double value = memo.values[i]
    if value == 0:
        memo.values[i] = value = column.number(i)
    return value


cdef object scalar_type(str name)
cpdef object kind_of(value)


# The type of a number, such that ORing two gives the type of their sum.
cdef enum:
    INTEGER = 0
    FLOAT = 1
    NUMPY = 2
    OTHER_TYPE = 4


cdef enum:
    FEW_REFERENCES = 3
    NUMBER_BYTES = 32
    OBJECT_BYTES = 72  # a guess


cdef int number_type(object kind) except -1
cdef object boxed(double value, int kind)

cdef extern from "Python.h":
    Py_ssize_t references "Py_REFCNT"(PyObject*)
    Py_hash_t unchecked_hash "PyObject_Hash"(object)


cdef Py_hash_t unhashable(key) except -1


cdef inline Py_hash_t hash_key(key) except -1:
    """`hash`, with the error that a dict gives."""
    cdef Py_hash_t hashed = unchecked_hash(key)
    return unhashable(key) if hashed == -1 else hashed


cdef inline uint64_t footprint(value, uint64_t unsized) noexcept:
    """About the bytes that keeping a value takes. One that many refer to takes none."""
    if references(<PyObject*>value) > FEW_REFERENCES:
        return 0
    if type(value) is float or type(value) is int:
        return NUMBER_BYTES
    return OBJECT_BYTES + (len(<str>value) if type(value) is str else unsized)
