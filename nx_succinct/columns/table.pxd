from cpython.dict cimport PyDict_SetItem
from cpython.object cimport PyObject, PyTypeObject
from cpython.tuple cimport PyTuple_GET_ITEM, PyTuple_GET_SIZE
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport BitVector, EliasFano, PackedInts, Structure, item, rank


cdef extern from "Python.h":
    bint PyObject_GC_IsTracked(object)
    void PyObject_GC_UnTrack(void*)


cdef class Table(Structure):
    cdef readonly uint64_t count
    cdef readonly tuple keys, columns, presence
    cdef Column key_column
    cdef readonly PackedInts layout, combinations
    cdef readonly object starts, members, combined
    cdef object saved_members
    cdef const uint8_t* is_combined
    cdef const uint32_t* start
    cdef const uint32_t* member
    cdef uint64_t layouts
    cdef bint has_objects
    cdef object hashes
    cdef const int64_t* hashed
    cdef int64_t layout_of(self, uint64_t i) except -1 nogil
    cdef int64_t layout_at(self, uint64_t combination) except -1 nogil
    cdef int64_t place_at(self, uint32_t c, uint64_t i, uint64_t combination) except -1
    cdef int64_t place(self, uint32_t c, uint64_t i) except -1
    cdef int has_key(self, uint32_t c, key, Py_hash_t hashed) except -1
    cdef object lookup(self, uint64_t i, key, default)
    cdef int give_up(self, uint64_t i, key, list dropped) except -1
    cdef int64_t fill(self, object record, uint64_t i, tuple known=*) except -1
    cdef object first(self, uint64_t i, object default)
    cdef object value(self, uint32_t c, uint64_t i)


cdef inline uint64_t combination_of(Table table, uint64_t i) noexcept nogil:
    return i if table.combinations is None else item(&table.combinations.c, i)


cdef inline uint64_t place_among(PyObject* presence, uint64_t i) noexcept nogil:
    if presence == <PyObject*>None:
        return i
    if presence.ob_type == <PyTypeObject*>BitVector:
        return rank(&(<BitVector>presence).c, i)
    return (<EliasFano>presence).find(i)


cdef inline bint is_leaf(value) noexcept:
    """Whether it can never be in a cycle. Python would track a dict for it all the same."""
    return not (PyObject_GC_IsTracked(value) or isinstance(value, dict))


cdef inline int64_t put_value(
    record, PyObject* key, value, uint64_t unsized, tuple known, Py_ssize_t j
) except -1:
    """Give a dict its j-th value, unless it is `known` to have it. Return the bytes it adds."""
    if known is not None and j < PyTuple_GET_SIZE(known):
        if PyTuple_GET_ITEM(known, j) == <PyObject*>value:
            return 0
    cdef uint64_t nbytes = footprint(value, unsized)
    cdef bint spared = unsized and is_leaf(value) and not PyObject_GC_IsTracked(record)
    PyDict_SetItem(record, <object>key, value)
    if spared and is_leaf(<object>key):
        PyObject_GC_UnTrack(<void*>record)
    return nbytes
