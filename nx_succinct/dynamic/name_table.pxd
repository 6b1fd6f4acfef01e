from cpython.object cimport PyObject
from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport scramble
from nx_succinct.store.compiled cimport Reader

cdef extern from "Python.h":
    """
    #if PY_VERSION_HEX >= 0x030C0000
    #define nxs_is_compact(number) PyUnstable_Long_IsCompact((PyLongObject*)(number))
    #define nxs_compact_value(number) PyUnstable_Long_CompactValue((PyLongObject*)(number))
    #else
    #define nxs_is_compact(number) (Py_SIZE(number) == 1)
    #define nxs_compact_value(number) (((PyLongObject*)(number))->ob_digit[0])
    #endif
    """
    bint is_compact "nxs_is_compact"(PyObject* number)
    Py_ssize_t compact_value "nxs_compact_value"(PyObject* number)
    long long long_value "PyLong_AsLongLongAndOverflow"(PyObject* number, int* overflow)

cdef enum:
    WAYS = 4


# Element i is for position i, and for slot i or one that has its place.
cdef struct Named:
    PyObject* name
    uint32_t slot  # the name's, plus one
    uint32_t slot_at  # that at the position, plus one


# A name that was looked for: an integer itself, or with a `tag` the address of an object.
cdef struct Found:
    int64_t word
    uint32_t slot  # plus one
    uint32_t tag


cdef class NameTable:
    cdef Named* named
    cdef Found* found
    cdef uint64_t room, named_mask, found_mask
    cdef unsigned turn
    cdef bint is_partial  # it lacks room for all names. An integer then has one way only
    cdef Reader reader
    cdef uint64_t piece_bytes


cdef inline Named* named_for(NameTable table, uint32_t slot) noexcept:
    return table.named + (slot if slot < table.room else slot & table.named_mask)


cdef inline uint64_t home_of(NameTable table, uint64_t hashed) noexcept:
    """Integers that follow each other stay so, and never collide."""
    return (hashed + (scramble(hashed & ~table.found_mask) >> 32)) & table.found_mask


cdef inline int64_t found_integer(NameTable table, int64_t name) noexcept:
    """Its slot, or -1."""
    cdef uint64_t home = home_of(table, name), way
    cdef Found* found
    for way in range(WAYS):
        found = table.found + (home ^ way)
        if found.word == name and not found.tag:
            return <int64_t>found.slot - 1
        if table.is_partial:
            break
    return -1


cdef inline bint as_int64(name, int64_t* number) noexcept:
    """Of an int: say whether it fits."""
    cdef int overflow = 0
    if is_compact(<PyObject*>name):
        number[0] = compact_value(<PyObject*>name)
    else:
        number[0] = long_value(<PyObject*>name, &overflow)
    return not overflow
