"""Columns of distinct node names that can be searched, as a dict's keys can."""

cimport cython
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.sequence cimport PySequence_GetItem
from cpython.object cimport Py_EQ, PyObject_RichCompareBool
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from libc.stdint cimport uint64_t

from nx_succinct.bits.compiled cimport EliasFano, address, bit_length, damaged, low_bits, scramble
from nx_succinct.columns.compiled cimport hash_key, scalar_type

import sys

import numpy as np

cdef extern from "Python.h":
    void PyObject_GC_UnTrack(void*)

cdef enum:
    PLACES = 8

MOST_PLACES = PLACES

# Reading a NumPy integer out of an array takes a quarter of the time of calling its type.
cdef object SCRATCH = np.zeros(1, np.int64)
cdef int64_t* scratch = <int64_t*>address(SCRATCH, "i8")
cdef dict SCRATCH_AS = {
    np.dtype(code).type: SCRATCH.view(code) for code in np.typecodes["AllInteger"]
}
cdef object HASH_MODULUS = sys.hash_info.modulus


cdef class Keys(Column):
    cdef int64_t find(self, object name) except -2:
        """The index of the name that equals `name`, or -1."""
        raise NotImplementedError

    cdef int64_t find_integer(self, int64_t name) noexcept nogil:
        return -1

    cdef int64_t integer_at(self, uint64_t i) noexcept nogil:
        return 0

    def position(self, name):
        return self.find(name)


@cython.final
cdef class IntegerKeys(Keys):
    """Sorted integers, or sorted tuples of them.

    Place p of a name lies in ``lows[p] .. lows[p] + spans[p]``, and the places are the
    digits of its code. `codes` lists the codes, or is None if they are 0..count-1.
    """

    cdef EliasFano codes
    cdef tuple lows, spans
    cdef int64_t low[PLACES]
    cdef uint64_t span[PLACES]
    cdef Py_ssize_t places
    cdef bint tuples
    cdef str name
    cdef object digit_type

    def __cinit__(
        self,
        uint32_t count,
        str kind,
        bint tuples,
        tuple lows not None,
        tuple spans not None,
        EliasFano codes,
    ):
        self.count, self.name, self.digit_type = count, kind, scalar_type(kind)
        self.tuples, self.lows, self.spans, self.codes = tuples, lows, spans, codes
        self.places = len(lows)
        if (
            not 1 <= len(lows) == len(spans) <= (PLACES if tuples else 1)
            or np.dtype(self.digit_type).kind not in "iu"
            or (codes is not None and len(codes) != count)
            or (tuples and max(spans) >= 2**63)
        ):
            damaged("the node names are malformed")
        for p in range(self.places):
            self.low[p], self.span[p] = lows[p], spans[p]

    cpdef tuple parts(self):
        return self.count, self.name, self.tuples, self.lows, self.spans, self.codes

    cdef object get(self, uint64_t i):
        cdef uint64_t code = i if self.codes is None else self.codes.get(i)
        cdef Py_ssize_t p
        if not self.tuples:
            return self.boxed(self.low[0] + code)
        cdef tuple name = PyTuple_New(self.places)
        PyObject_GC_UnTrack(<void*>name)  # as the collector would, since it holds only numbers
        for p in range(self.places - 1, -1, -1):
            digit = self.boxed(self.low[p] + code % (self.span[p] + 1))
            Py_INCREF(digit)
            PyTuple_SET_ITEM(name, p, digit)
            code //= self.span[p] + 1
        return name

    cdef inline object boxed(self, int64_t value):
        if self.digit_type is int:
            return value
        scratch[0] = value
        return PySequence_GetItem(SCRATCH_AS[self.digit_type], 0)

    cdef int64_t find(self, object name) except -2:
        cdef uint64_t code = 0, digit
        cdef bint hashed = False
        cdef Py_ssize_t p
        if not self.tuples:
            if not self.digit(name, 0, &code):
                return -1
        else:
            if not isinstance(name, tuple) or len(<tuple>name) != self.places:
                return _missing(name)
            for p in range(self.places):
                if type((<tuple>name)[p]) is not int and not hashed:
                    hash_key(name)  # so that an error names the tuple
                    hashed = True
                if not self.digit((<tuple>name)[p], p, &digit):
                    return _missing(name)
                code = code * (self.span[p] + 1) + digit
        if self.codes is not None:
            return self.codes.find(code)
        return <int64_t>code if code < self.count else -1

    cdef inline int digit(self, object value, Py_ssize_t p, uint64_t* digit) except -1:
        """Whether `value` equals an integer that place p can hold, and which."""
        cdef int overflow
        if type(value) is not int:
            value = _equal_integer(value, self.lows[p], self.spans[p])
            if value is None:
                return False
        digit[0] = <uint64_t>PyLong_AsLongLongAndOverflow(value, &overflow) - self.low[p]
        return not overflow and digit[0] <= self.span[p]

    cdef int64_t integer_at(self, uint64_t i) noexcept nogil:
        """As `get`, if the names are no tuples."""
        return self.low[0] + (i if self.codes is None else self.codes.get(i))

    cdef int64_t find_integer(self, int64_t name) noexcept nogil:
        """As `find`, likewise."""
        cdef uint64_t code = <uint64_t>name - self.low[0]
        if code > self.span[0]:
            return -1
        if self.codes is not None:
            return self.codes.find(code)
        return <int64_t>code if code < self.count else -1

    def unpack(self):
        if self.tuples and self.digit_type is not int:
            return tuple, Column.unpack(self)[1]
        codes = np.arange(self.count, dtype=np.int64) if self.codes is None else self.codes.unpack()
        if not self.tuples:
            return self.digit_type, codes + self.low[0]
        rows = np.empty((self.count, self.places), np.int64)
        for p in range(self.places - 1, -1, -1):
            codes, rows[:, p] = np.divmod(codes, self.spans[p] + 1)
        return tuple, rows + self.lows


cdef int64_t _missing(name) except -2:
    hash_key(name)
    return -1


cdef object _equal_integer(value, low, span):
    """The integer from `low` to ``low + span`` that a dict takes `value` for, if any.

    Equal numbers hash alike, and an integer's hash is its remainder, so there are
    only a few candidates.
    """
    cdef object code = hash_key(value)
    if low <= code <= low + span and PyObject_RichCompareBool(value, code, Py_EQ):
        return code
    if code != -2 and -HASH_MODULUS < low and low + span < HASH_MODULUS:
        return None
    for base in [-2, -1] if code == -2 else [code]:  # -1 hashes to -2
        for candidate in range(
            base - 4 * HASH_MODULUS, base + 5 * HASH_MODULUS, HASH_MODULUS
        ):
            if low <= candidate <= low + span and hash(candidate) == code:
                if PyObject_RichCompareBool(value, candidate, Py_EQ):
                    return candidate
    return None


@cython.final
cdef class HashedKeys(Keys):
    """Any names, found through a table of their Python hashes.

    A slot holds an index plus one, under as many bits of the hash as fit. Hashes differ
    between processes, so the table is derived, on the first search: by then, names that
    are being unpickled are whole.
    """

    cdef Column names
    cdef object slots
    cdef const uint32_t* slot
    cdef uint64_t room
    cdef unsigned width

    def __cinit__(self, Column names not None):
        self.names, self.count = names, names.count
        if names.count >> 31:
            damaged("there are too many node names")
        self.room, self.width = self.count * 5 // 4 + 1, bit_length(self.count)

    cpdef tuple parts(self):
        return (self.names,)

    cdef object derived(self):
        return self.slots

    cdef object get(self, uint64_t i):
        return self.names.get(i)

    def unpack(self):
        return self.names.unpack()

    cpdef int index(self) except -1:
        """Derive the table."""
        slots = np.zeros(self.room, np.uint32)
        cdef uint32_t* slot = <uint32_t*>address(slots, "u4")
        cdef uint64_t i, code, at
        for i in range(self.count):
            code = scramble(hash(self.names.get(i)))
            at = (code >> 32) * self.room >> 32
            while slot[at]:
                at = at + 1 if at + 1 < self.room else 0
            slot[at] = <uint32_t>(code >> 16) << self.width | (i + 1)
        if self.slot == NULL:  # else another thread was faster, and may be using it
            self.slots, self.slot = slots, slot
        return 0

    cdef int64_t find(self, object name) except -2:
        cdef Py_hash_t hashed = hash_key(name)
        cdef uint64_t code = scramble(hashed), at = (code >> 32) * self.room >> 32
        cdef uint32_t trace = <uint32_t>(code >> 16) << self.width, i
        if self.slot == NULL:
            self.index()
        while self.slot[at]:
            if (self.slot[at] ^ trace) >> self.width == 0:
                i = low_bits(self.slot[at], self.width) - 1
                other = self.names.get(i)
                if other is name or (type(other) is str is type(name) and other == name):
                    return i
                if hash(other) == hashed and other == name:
                    return i
            at = at + 1 if at + 1 < self.room else 0
        return -1
