"""The names that a graph has lately made or found, as one entry of the pool.

Names are too small to be worth an entry each. Here a new one just takes the place of another. A
graph gets a table once it has missed some names, and one for all its nodes once it has missed more
than two scans would. A slot keeps its name and its position for good.

A graph that is gone through so often also gains from having all its pieces decoded. So that table
brings its reader a larger cache, which the pool counts.
"""

cimport cython
from cpython.object cimport Py_EQ, PyObject_RichCompareBool
from cpython.ref cimport Py_INCREF, Py_XDECREF
from libc.stdlib cimport calloc, free

from nx_succinct.bits.compiled cimport bit_length, prefetch
from nx_succinct.pool.compiled cimport Frame, largest_entry
from nx_succinct.static.compiled cimport Names, rank_of

import numpy as np

cdef enum:
    FEW_NODES = 256
    MISSES_OF_FEW = 1024  # there may be many such graphs, and most are read only a few times
    SPARE_NAMES = 8
    SOME_NAMED = 4096
    READILY_NAMED = 16384
    MISSES_PER_LOOK = 256
    MISSES_TO_COME = 8
    INTEGER_BYTES = 32
    NAME_BYTES = 80

cdef type NUMPY_INTEGER = np.integer, INT64 = np.int64
cdef Frame NO_FRAME


@cython.final
@cython.no_gc
cdef class NameTable:
    """It has only plain names, which can be part of no cycle, and whose end nobody sees."""

    def __cinit__(self, uint64_t room):
        self.named = <Named*>calloc(room + _found_room(room), sizeof(Named))
        if self.named == NULL:
            raise MemoryError()
        self.room, self.named_mask = room, (1ULL << bit_length(room) - 1) - 1
        self.found, self.found_mask = <Found*>(self.named + room), _found_room(room) - 1

    def __dealloc__(self):
        cdef uint64_t j
        if self.piece_bytes:
            self.reader.change_budget(-<int64_t>self.piece_bytes)
        for j in range(self.room):
            Py_XDECREF(self.named[j].name)
        for j in range(self.found_mask + 1 if self.named else 0):
            _vacate_found(self.found + j)
        free(self.named)


cdef inline uint64_t _found_room(uint64_t room) noexcept:
    return 1ULL << bit_length(5 * room // 4)


cdef inline void _vacate_found(Found* found) noexcept:
    if found.tag:
        Py_XDECREF(<PyObject*>found.word)


cdef inline bint _is_plain(name) noexcept:
    return type(name) is int or type(name) is str or _is_otherwise_plain(name)


cdef bint _is_otherwise_plain(name) noexcept:
    if type(name) is tuple:
        for part in <tuple>name:
            if not (type(part) is int or type(part) is str or type(part) is float):
                return False
        return True
    return type(name) is INT64 or isinstance(name, NUMPY_INTEGER)


cdef inline uint64_t _table_bytes(DynamicGraph dynamic, uint64_t room) except? 0:
    cdef uint64_t each = INTEGER_BYTES if dynamic.names.integral else NAME_BYTES
    return room * (sizeof(Named) + each) + _found_room(room) * sizeof(Found)


cdef inline int _missed(DynamicGraph dynamic) except -1:
    dynamic.missed_names += 1
    return 0 if dynamic.missed_names % MISSES_PER_LOOK else _renew_names(dynamic)


cdef bint has_all_names(DynamicGraph dynamic, const uint32_t* wanted, uint64_t count) except -1:
    """Whether the table has room for all. If not, these count as missed again and again."""
    cdef PyObject* table = name_table(dynamic)
    cdef uint64_t j
    if table and not (<NameTable>table).is_partial:
        for j in range(count):
            prefetch(named_for(<NameTable>table, wanted[j]).name)
        return True
    dynamic.missed_names += MISSES_TO_COME * count
    _renew_names(dynamic)
    return False


cdef int _renew_names(DynamicGraph dynamic) except -1:
    cdef uint64_t size = dynamic.edits.size, room = size + size // 16 + SPARE_NAMES, piece_bytes = 0
    cdef PyObject* old = dynamic.name_frame.entry
    cdef uint64_t old_room = (<NameTable>old).room if old else 0
    cdef bint is_frequent = 2 * dynamic.missed_names >= 5 * size and size > READILY_NAMED
    if old_room >= size or (size <= FEW_NODES and dynamic.missed_names < MISSES_OF_FEW):
        return 0
    if size > READILY_NAMED and not is_frequent or _table_bytes(dynamic, room) > largest_entry():
        room, is_frequent = min(room, <uint64_t>SOME_NAMED), False
    cdef uint64_t nbytes = _table_bytes(dynamic, room)
    if 2 * room < 3 * old_room or nbytes > largest_entry():
        return 0
    cdef NameTable table = NameTable(room)
    table.is_partial = room < size
    if room >= size and dynamic.names.sequence is None and dynamic.names.ordered_by_rank:
        _list_positions(table, dynamic.names)
    if is_frequent:
        piece_bytes = min(dynamic.reader.shortfall(), largest_entry() - nbytes)
        table.reader, table.piece_bytes, dynamic.missed_names = dynamic.reader, piece_bytes, 0
        table.reader.change_budget(piece_bytes)
    cdef Frames naming = Frames() if dynamic.naming is NO_FRAMES else dynamic.naming
    naming.reserve(1, 1)
    dynamic.naming, dynamic.name_frame = naming, naming.array  # which never moves
    naming.enter(0, table, nbytes + piece_bytes, NULL)
    return naming.admit(0, is_frequent)


cdef void _list_positions(NameTable table, Names names) noexcept:
    """To invert the ranks at once takes a fraction of the time."""
    cdef uint32_t v
    cdef uint64_t rank
    for v in range(names.count):
        if (rank := rank_of(names, v)) < names.count:
            table.named[rank].slot_at = v + 1


cdef int64_t _found_slot(DynamicGraph dynamic, name) except -2:
    """That of a plain name which the table has, or -1. Its node may have been removed."""
    cdef PyObject* table = name_table(dynamic)
    cdef Found* found
    cdef uint64_t hashed, home, way
    cdef int64_t number
    if table == NULL:
        return -1
    if type(name) is int:
        return found_integer(<NameTable>table, number) if as_int64(name, &number) else -1
    if not _is_plain(name):
        return -1
    hashed = hash(name)
    home = home_of(<NameTable>table, hashed)
    for way in range(WAYS):
        found = (<NameTable>table).found + (home ^ way)
        if found.tag == _tag(hashed) and (
            <PyObject*>found.word == <PyObject*>name
            or (<PyObject*>found.word).ob_type == (<PyObject*>name).ob_type
            and PyObject_RichCompareBool(<object><PyObject*>found.word, name, Py_EQ)
        ):
            return found.slot - 1
    return -1


cdef inline uint32_t _tag(uint64_t hashed) noexcept:
    return <uint32_t>(hashed ^ hashed >> 32) << 1 | 1


cdef int _note_found(DynamicGraph dynamic, name, uint32_t slot) except -1:
    cdef PyObject* table = dynamic.name_frame.entry
    cdef int64_t number
    cdef uint64_t hashed
    if table == NULL or not _is_plain(name):
        return 0
    if type(name) is not int:
        hashed = hash(name)
        Py_INCREF(name)
        number = <int64_t><PyObject*>name
        _place_found(<NameTable>table, hashed, Found(number, slot + 1, _tag(hashed)))
    elif as_int64(name, &number):
        _note_int(<NameTable>table, number, slot)
    return 0


cdef inline void _note_int(NameTable table, int64_t name, uint32_t slot) noexcept:
    cdef Found* found
    if table.is_partial:
        found = table.found + home_of(table, name)
        _vacate_found(found)
        found[0] = Found(name, slot + 1, 0)
    else:
        _place_found(table, name, Found(name, slot + 1, 0))


cdef void _place_found(NameTable table, uint64_t hashed, Found new) noexcept:
    cdef uint64_t home = home_of(table, hashed), way
    cdef Found* found
    for way in range(WAYS):  # a vacant one, or that of the same name
        found = table.found + (home ^ way)
        if not found.slot or (found.tag == new.tag and (new.tag or found.word == new.word)):
            break
    else:
        table.turn += 1
        found = table.found + (home ^ table.turn % WAYS)
    _vacate_found(found)
    found[0] = new


cdef inline void _note_named(NameTable table, name, uint32_t slot) noexcept:
    cdef Named* named = named_for(table, slot)
    Py_INCREF(name)
    Py_XDECREF(named.name)
    named.name, named.slot = <PyObject*>name, slot + 1


cdef int _note_made(DynamicGraph dynamic, name, uint32_t slot) except -1:
    """An integer is likely to be looked for next, and a small table would not have it for long."""
    cdef PyObject* table = dynamic.name_frame.entry
    if table and _is_plain(name):
        _note_named(<NameTable>table, name, slot)
        if type(name) is int and (<NameTable>table).is_partial:
            _note_found(dynamic, name, slot)
    return _missed(dynamic)
