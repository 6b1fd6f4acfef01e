"""The names that a graph has lately made or found, as one entry of the pool.

Names are too small to be worth an entry each. Here a new one just takes the place of another. A
graph gets a table once it has missed some names, and one for all its nodes once it has missed
each twice: so a scan does not bring that about. A slot keeps its name and its position for good.
"""

cimport cython
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.object cimport Py_EQ, PyObject_RichCompareBool
from cpython.ref cimport Py_INCREF, Py_XDECREF
from libc.stdlib cimport calloc, free

from nx_succinct.bits.compiled cimport bit_length
from nx_succinct.pool.compiled cimport largest_entry

import numpy as np

cdef enum:
    FEWEST_NAMED = 256  # nodes; Python has the integers up to there ready
    SOME_NAMED = 4096
    READILY_NAMED = 16384
    MISSES_PER_LOOK = 256
    NAME_BYTES = 64

cdef type NUMPY_INTEGER = np.integer


@cython.final
cdef class NameTable:
    """It has only plain names, which can be part of no cycle, and whose end nobody sees."""

    def __cinit__(self, uint64_t room):
        self.named = <Named*>calloc(room, sizeof(Named) + 2 * sizeof(Found))
        if self.named == NULL:
            raise MemoryError()
        self.found, self.mask = <Found*>(self.named + room), room - 1

    def __dealloc__(self):
        cdef uint64_t j
        for j in range(self.mask + 1 if self.named else 0):
            Py_XDECREF(self.named[j].name)
            _vacate_found(self.found + 2 * j)
            _vacate_found(self.found + 2 * j + 1)
        free(self.named)


cdef inline void _vacate_found(Found* found) noexcept:
    if found.tag:
        Py_XDECREF(<PyObject*>found.word)


cdef bint _is_plain(name) noexcept:
    if type(name) is int or type(name) is str:
        return True
    if type(name) is tuple:
        for part in <tuple>name:
            if not (type(part) is int or type(part) is str or type(part) is float):
                return False
        return True
    return isinstance(name, NUMPY_INTEGER)


cdef inline uint64_t _table_bytes(uint64_t room, uint64_t names) noexcept:
    return room * (sizeof(Named) + 2 * sizeof(Found)) + min(room, names) * NAME_BYTES


cdef inline int _missed(DynamicGraph dynamic) except -1:
    dynamic.missed_names += 1
    return 0 if dynamic.missed_names % MISSES_PER_LOOK else _renew_names(dynamic)


cdef int _renew_names(DynamicGraph dynamic) except -1:
    cdef uint64_t size = dynamic.edits.size, room = 1ULL << bit_length(size)
    if (room > READILY_NAMED and dynamic.missed_names < 2 * size) or (
        _table_bytes(room, size) > largest_entry()
    ):
        room = min(room, <uint64_t>SOME_NAMED)
    cdef PyObject* old = peek(dynamic.naming, 0)
    if size <= FEWEST_NAMED or (old and (<NameTable>old).mask + 1 >= room) or (
        _table_bytes(room, size) > largest_entry()
    ):
        return 0
    if dynamic.naming is NO_FRAMES:
        dynamic.naming = Frames()
    cdef Frames naming = dynamic.naming
    naming.enter(0, NameTable(room), _table_bytes(room, size), NULL)
    if room > READILY_NAMED:
        dynamic.missed_names = 0
    return naming.admit(0, room > READILY_NAMED)


cdef int64_t _found_slot(DynamicGraph dynamic, name) except -2:
    """That of a plain name which the table has, or -1. Its node may have been removed."""
    cdef PyObject* table = use(dynamic.naming, 0)
    cdef Found* found
    cdef uint64_t hashed, home, way
    cdef int overflow
    if table == NULL:
        return -1
    if type(name) is int:
        hashed = PyLong_AsLongLongAndOverflow(name, &overflow)
        return -1 if overflow else found_integer(<NameTable>table, hashed)
    if not _is_plain(name):
        return -1
    hashed = hash(name)
    home = home_of(<NameTable>table, hashed)
    for way in range(WAYS):
        found = (<NameTable>table).found + (home ^ way)
        if found.tag == _tag(hashed) and type(<object><PyObject*>found.word) is type(name):
            if PyObject_RichCompareBool(<object><PyObject*>found.word, name, Py_EQ):
                return found.slot - 1
    return -1


cdef inline uint32_t _tag(uint64_t hashed) noexcept:
    return <uint32_t>(hashed ^ hashed >> 32) << 1 | 1


cdef int _note_found(DynamicGraph dynamic, name, uint32_t slot) except -1:
    cdef PyObject* table = peek(dynamic.naming, 0)
    cdef Found new = Found(<int64_t><PyObject*>name, slot + 1, 0)
    cdef uint64_t hashed, home, way
    cdef int overflow = 0
    if table == NULL or not _is_plain(name):
        return 0
    if type(name) is int:
        new.word = PyLong_AsLongLongAndOverflow(name, &overflow)
        hashed = new.word
    else:
        hashed = hash(name)
        new.tag = _tag(hashed)
        Py_INCREF(name)
    if overflow:
        return 0
    home = home_of(<NameTable>table, hashed)
    cdef Found* found
    for way in range(WAYS):  # a vacant one, or that of the same name
        found = (<NameTable>table).found + (home ^ way)
        if not found.slot or (found.tag == new.tag and (new.tag or found.word == new.word)):
            break
    else:
        (<NameTable>table).turn += 1
        found = (<NameTable>table).found + (home ^ (<NameTable>table).turn % WAYS)
    _vacate_found(found)
    found[0] = new
    return 0


cdef int _note_made(DynamicGraph dynamic, name, uint32_t slot) except -1:
    """An integer that is handed out is likely to be looked for next."""
    cdef PyObject* table = peek(dynamic.naming, 0)
    cdef Named* named
    if table and _is_plain(name):
        named = (<NameTable>table).named + (slot & (<NameTable>table).mask)
        Py_INCREF(name)
        Py_XDECREF(named.name)
        named.name, named.slot = <PyObject*>name, slot + 1
        if type(name) is int and slot < dynamic.edits.base:
            _note_found(dynamic, name, slot)
    return _missed(dynamic)
