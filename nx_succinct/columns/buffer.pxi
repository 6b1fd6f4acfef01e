"""A column that can be written to, without an object for a number or a repeated string.

Each value is a *code* in `Cells`, which are as wide as the largest. From FIRST_FLOAT on, a code
is that plus the bits of a float. Below, its two low bits say what the others are: one of a few
constants, an integer in zigzag form, or an index in `objects`. The constants from FIRST_PACKED
on are places in `packs`, which are columns of what were objects.
"""

from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.object cimport PyTypeObject
from libc.stdint cimport int64_t, uint32_t
from libc.stdlib cimport free
from libc.string cimport memcpy

from nx_succinct.bits.compiled cimport (
    address,
    cell,
    cells_bytes,
    free_cells,
    push,
    reserve,
    reserve_cell,
    set_cell,
    unzigzag,
    zigzag,
)

import sys

import numpy as np

cdef extern from "Python.h":
    PyTypeObject PyFloat_Type

cdef enum:
    CONSTANT = 0
    WHOLE_NUMBER = 1
    OWN_OBJECT = 2
    SHARED_TEXT = 3
    CODE_OF_FALSE = 8
    CODE_OF_TRUE = 12
    CODE_OF_NONE = 16
    FEW_TEXTS = 256
    PACK_BITS = 16  # of a place in a pack
    FIRST_PACKED = 1 << PACK_BITS

cdef uint64_t FIRST_FLOAT = 1ULL << 50
cdef frozenset FLOAT_TYPES = frozenset([float, np.float32, np.float64])
cdef frozenset INTEGER_TYPES = frozenset(
    [kind for kind in SCALAR_TYPES.values() if np.dtype(kind).kind in "iu"]
)


cdef class Buffer:
    """Only floats and integers of the first type to come are coded. If `repeats` are likely,
    `texts` has the codes of strings.
    """

    def __dealloc__(self):
        free_cells(&self.cells)
        free(self.vacant.items)

    @property
    def nbytes(self):
        objects = deep_size((self.objects, self.texts)) if self.objects else 0
        objects += sum([column.nbytes for column in self.packs or ()])
        return sys.getsizeof(self) + cells_bytes(&self.cells) + 4 * self.vacant.room + objects

    cdef uint64_t estimated_bytes(self) noexcept:
        return cells_bytes(&self.cells) + (OBJECT_BYTES * len(self.objects) if self.objects else 0)

    cdef int64_t integer_code(self, value) except -1:
        """Of a value of the `integer_type`, or UNSET if it is too large."""
        cdef int overflow
        cdef uint64_t folded = zigzag(PyLong_AsLongLongAndOverflow(value, &overflow))
        return UNSET if overflow or folded >= FIRST_FLOAT >> 2 else folded << 2 | WHOLE_NUMBER

    cdef uint64_t encode(self, value) except 0:
        """The code of a value that is about to be `put`."""
        cdef uint64_t code
        cdef double number
        kind = type(value)
        if kind is bool or value is None:
            return CODE_OF_NONE if value is None else CODE_OF_TRUE if value else CODE_OF_FALSE
        if kind is str:
            if self.repeats:
                return _encode_text(self, value)
        elif kind is self.float_type or (
            self.float_type is None and kind is not self.integer_type and kind in FLOAT_TYPES
        ):
            self.float_type, number = kind, value
            if number == number:
                memcpy(&code, &number, 8)
                return code + FIRST_FLOAT
        elif kind is self.integer_type or (self.integer_type is None and kind in INTEGER_TYPES):
            self.integer_type = kind
            if code := self.integer_code(value):
                return code
        return _keep(self, value) << 2 | OWN_OBJECT

    cdef object decode(self, uint64_t code):
        """Of any code but UNSET and REMOVED."""
        cdef object value
        if code >= FIRST_FLOAT:
            value = shared_float(_float_of(code))
            return value if self.float_type is float else self.float_type(value)
        if code & 3 == WHOLE_NUMBER:
            value = unzigzag(code >> 2)
            return value if self.integer_type is int else self.integer_type(value)
        if code & 3 != CONSTANT:
            return self.objects[code >> 2]
        if code >= FIRST_PACKED:
            code >>= 2
            return (<Column>self.packs[(code >> PACK_BITS) - 1]).get(code % FIRST_PACKED)
        return None if code == CODE_OF_NONE else code == CODE_OF_TRUE

    cdef bint as_float(self, uint64_t i, double* number) noexcept nogil:
        """Whether a value is Python's own float, and which."""
        cdef uint64_t code = cell(&self.cells, i)
        number[0] = _float_of(code)
        return code >= FIRST_FLOAT and <PyObject*>self.float_type == <PyObject*>&PyFloat_Type

    cdef object kind(self, uint64_t code):
        """What `kind_of` says of a code's value."""
        if code >= FIRST_FLOAT:
            return self.float_type
        if code & 3 == CONSTANT:
            return object if code >= CODE_OF_NONE else bool
        return self.integer_type if code & 3 == WHOLE_NUMBER else kind_of(self.objects[code >> 2])

    cdef int prepare(self, uint64_t i, uint64_t code) except -1:
        """After this, the same `put` cannot fail."""
        if self.objects is not None and _is_own_object(cell(&self.cells, i)):
            reserve(&self.vacant, self.vacant.size + 1)
        return reserve_cell(&self.cells, i, code)

    cdef object put(self, uint64_t i, uint64_t code):
        """Return any object that was there: its end may run anything, so it has to wait."""
        cdef uint64_t old = cell(&self.cells, i)
        if not _is_own_object(old):
            set_cell(&self.cells, i, code)
            return None
        self.prepare(i, code)
        set_cell(&self.cells, i, code)
        push(&self.vacant, old >> 2)
        value = self.objects[old >> 2]
        self.objects[old >> 2] = None
        return value

    cdef int give_up(self, uint64_t i, list dropped) except -1:
        """Move a value to a list, if it is an object of its own. It then reads as None."""
        if _is_own_object(cell(&self.cells, i)):
            dropped.append(self.put(i, CODE_OF_NONE))
        return 0

    cdef int pack(self, uint64_t start, uint64_t stop, packer) except -1:
        """Offer the objects in some cells, if nobody else holds them, to a maker of columns."""
        cdef uint64_t i, code, first
        cdef list cells = [], values = []
        for i in range(start, min(stop, start + FIRST_PACKED) if self.objects else 0):
            code = cell(&self.cells, i)
            if _is_own_object(code) and references(PyList_GET_ITEM(self.objects, code >> 2)) == 1:
                values.append(self.objects[code >> 2])
                cells.append(i)
        cdef Column column = packer(values) if values else None
        if column is None:
            return 0
        self.packs, self.unsized = [*(self.packs or ()), column], column.unsized
        first = len(self.packs) << PACK_BITS
        for j, i in enumerate(cells):
            code = cell(&self.cells, i)
            if _is_own_object(code) and self.objects[code >> 2] is values[j]:
                self.prepare(i, (first + j) << 2)
                self.put(i, (first + j) << 2)
        return 0

    def packed_places(self, at):
        """For each of an array of indices, its pack or -1, and its place there."""
        cdef const uint32_t* index = <const uint32_t*>address(at, "u4")
        codes = np.empty(len(at), np.int64)
        cdef int64_t* found = <int64_t*>address(codes, "i8")
        cdef uint64_t code
        cdef Py_ssize_t j
        for j in range(len(at)):
            code = cell(&self.cells, index[j])
            found[j] = code >> 2 if FIRST_PACKED <= code < FIRST_FLOAT and not code & 3 else 0
        return (codes >> PACK_BITS) - 1, codes % FIRST_PACKED

    def unpack(self, at):
        """The values at some indices: as `Column.unpack` gives them, or else as a list."""
        cdef const uint32_t* index = <const uint32_t*>address(at, "u4")
        cdef Py_ssize_t count = len(at), floats = 0, integers = 0, j
        numbers = np.empty(count, np.int64)
        cdef int64_t* number = <int64_t*>address(numbers, "i8")
        cdef uint64_t code
        for j in range(count):
            code = cell(&self.cells, index[j])
            if code >= FIRST_FLOAT:
                number[j], floats = code - FIRST_FLOAT, floats + 1
            elif code & 3 == WHOLE_NUMBER:
                number[j], integers = unzigzag(code >> 2), integers + 1
            else:
                break
        if count and floats == count:
            return self.float_type, numbers.view(np.float64)
        if count and integers == count:
            return self.integer_type, numbers
        return None, [self.decode(cell(&self.cells, index[j])) for j in range(count)]


cdef inline bint _is_own_object(uint64_t code) noexcept:
    return code < FIRST_FLOAT and code & 3 == OWN_OBJECT


cdef inline double _float_of(uint64_t code) noexcept nogil:
    cdef double number
    code -= FIRST_FLOAT
    memcpy(&number, &code, 8)
    return number


cdef int64_t _keep(Buffer buffer, value) except -1:
    """Put a value among the objects, and say where."""
    cdef uint32_t place
    if buffer.vacant.size:
        buffer.vacant.size -= 1
        place = buffer.vacant.items[buffer.vacant.size]
        buffer.objects[place] = value
        return place
    if buffer.objects is None:
        buffer.objects = []
    buffer.objects.append(value)
    return len(buffer.objects) - 1


cdef uint64_t _encode_text(Buffer buffer, str text) except 0:
    if buffer.texts is None:
        buffer.texts = {}
    known = buffer.texts.get(text)
    if known is not None:
        return known
    cdef uint64_t place = _keep(buffer, text)
    # A shared text stays when it is overwritten, and costs twice as much if it never repeats.
    if len(text) > LONG_TEXT or <uint64_t>len(buffer.texts) > FEW_TEXTS + buffer.cells.size // 4:
        return place << 2 | OWN_OBJECT
    buffer.texts[text] = place << 2 | SHARED_TEXT
    return place << 2 | SHARED_TEXT
