"""Typed columns. Each gives back values of exactly the type that went in."""

cimport cython
from libc.stdint cimport uint32_t
from cpython.dict cimport PyDict_Contains
from cpython.exc cimport PyErr_Clear, PyErr_ExceptionMatches
from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.float cimport PyFloat_AS_DOUBLE
from cpython.ref cimport Py_INCREF, Py_XDECREF
from libc.string cimport memcpy
from cpython.list cimport PyList_GET_ITEM
from cpython.unicode cimport PyUnicode_DecodeUTF8

from nx_succinct.bits.compiled cimport address, damaged, item, scramble

import numpy as np

# The types that typed columns hold, by the name that they are saved under.
SCALAR_TYPES = {kind.__name__: kind for kind in (bool, int, float, str, bytes)} | {
    f"numpy.{name}": getattr(np, name)
    for name in (
        "bool_ int8 int16 int32 int64 longlong uint8 uint16 uint32 uint64 ulonglong "
        "float16 float32 float64 str_ bytes_"
    ).split()
}

cdef frozenset TYPED = frozenset([*SCALAR_TYPES.values(), tuple])

cdef enum:
    LONG_TEXT = 2048
    FEW_CATEGORIES = 64
    FLOAT_BITS = 8

cdef object ZERO = 0.0


cdef Py_hash_t unhashable(key) except -1:
    """Hashing has just failed. Pythons differ in how a dict words that, so one is asked."""
    if not PyErr_ExceptionMatches(TypeError):
        return -1
    PyErr_Clear()
    PyDict_Contains({}, key)
    return hash(key)


def check_key(key):
    """Raise what a dict would if it cannot have this key."""
    hash_key(key)


cdef object scalar_type(str name):
    if name not in SCALAR_TYPES:
        damaged("a column has an unknown type")
    return SCALAR_TYPES[name]


cpdef object kind_of(value):
    """The kind of column that a value belongs in: its type, or `object`.

    A NaN equals only itself, so it stays the same object. Long text would gain nothing from
    packing, and would be decoded whenever a value beside it is read.
    """
    kind = type(value)
    if kind is str or kind is bytes:
        return kind if len(value) <= LONG_TEXT else object
    if kind is int:
        return kind
    return kind if kind in TYPED and (kind is tuple or value == value) else object


cdef dict NUMBER_TYPES = {
    bool: INTEGER, int: INTEGER, float: FLOAT, np.int64: NUMPY, np.float64: NUMPY | FLOAT
}


cdef int number_type(object kind) except -1:
    return NUMBER_TYPES.get(kind, OTHER_TYPE)


cdef object boxed(double value, int kind):
    if kind & NUMPY:
        return np.float64(value) if kind & FLOAT else np.int64(<int64_t>value)
    if kind & FLOAT:
        return value
    return <int64_t>value


cdef PyObject* recent_floats[1 << FLOAT_BITS]


cdef inline object shared_float(double value):
    """Values repeat among neighbours, as along a street. So their dicts can share an object."""
    cdef uint64_t bits
    memcpy(&bits, &value, 8)
    cdef PyObject** recent = recent_floats + (scramble(bits) >> (64 - FLOAT_BITS))
    if recent[0] and value != 0 and PyFloat_AS_DOUBLE(<object>recent[0]) == value:  # not -0.0
        return <object>recent[0]
    made = <object>value if bits else ZERO
    Py_INCREF(made)
    Py_XDECREF(recent[0])
    recent[0] = <PyObject*>made
    return made


def object_array(values):
    """A flat array of the values themselves, even if they are sequences."""
    return np.fromiter(values, object, len(values))


def shared_places(list values not None):
    """The places of the values that something else refers to as well."""
    cdef Py_ssize_t j
    return [j for j in range(len(values)) if references(PyList_GET_ITEM(values, j)) > 1]


cdef class Column(Structure):
    """`kind` is the values' common type, or `object`.

    A value that is made has about `unsized` bytes beyond its own object, such as its elements.
    """

    def __cinit__(self, *parts):
        self.kind = object

    cdef object get(self, uint64_t i):
        """The value at `i`, which is below `count`."""
        raise NotImplementedError

    cdef object peek(self, uint64_t i):
        """The same, or a copy if nobody holds the value."""
        return self.get(i)

    cdef double number(self, uint64_t i) noexcept nogil:
        """The same as a double, in a column that has a `number_range`."""
        return 0

    cdef tuple number_range(self):
        """The numbers' type, and a bound below them; or None for other values."""
        return None

    cdef Memo memo(self):
        """Where numbers that are slow to work out are noted, if the pool has room for that."""
        return None

    def __len__(self):
        return self.count

    def __iter__(self):
        cdef uint64_t i
        for i in range(self.count):
            yield self.get(i)

    def __getitem__(self, uint64_t i):
        if i >= self.count:
            raise IndexError(i)
        return self.get(i)

    def unpack(self, at=None, bint lend=False):
        """The kind, and an array of all values or of those at some indices.

        Unless they are lent, lists and sets that nobody holds are copies.
        """
        cdef const uint32_t* index = NULL if at is None else <uint32_t*>address(at, "u4")
        cdef uint64_t count = self.count if at is None else len(at), i, j
        cdef list values = []
        for j in range(count):
            i = j if index == NULL else index[j]
            if i >= self.count:
                damaged("a value is missing from its column")
            values.append(self.get(i) if lend else self.peek(i))
        return self.kind, object_array(values)

    def take_back(self):
        """Let go of the lists and sets that are neither held nor changed."""

    def frames(self):
        """Those in which it has entries of the pool."""
        return []


@cython.final
cdef class Integers(Column):
    """``low + offsets[i]``, as Python's or NumPy's integers or truth values."""

    cdef readonly PackedInts offsets
    cdef int64_t low
    cdef str name

    def __cinit__(self, str kind, int64_t low, PackedInts offsets not None):
        self.name, self.kind = kind, scalar_type(kind)
        self.low, self.offsets, self.count = low, offsets, offsets.c.count
        if np.dtype(self.kind).kind not in "biu":
            damaged("a column of integers has another type")

    cpdef tuple parts(self):
        return self.name, self.low, self.offsets

    cdef object get(self, uint64_t i):
        if self.kind is bool:
            return self.low + item(&self.offsets.c, i) != 0
        value = <int64_t>(self.low + item(&self.offsets.c, i))
        return value if self.kind is int else self.kind(value)

    def unpack(self, at=None, lend=False):
        return self.kind, self.offsets.unpack(at).view(np.int64) + self.low

    cdef double number(self, uint64_t i) noexcept nogil:
        return <int64_t>(self.low + item(&self.offsets.c, i))

    cdef tuple number_range(self):
        return self.kind, self.low


@cython.final
cdef class Decimals(Column):
    """Floats that are exactly ``(low + offsets[i]) / 10 ** digits``."""

    cdef readonly PackedInts offsets
    cdef int64_t low
    cdef unsigned digits
    cdef double scale
    cdef str name

    def __cinit__(
        self, str kind, unsigned digits, int64_t low, PackedInts offsets not None
    ):
        self.name, self.kind = kind, scalar_type(kind)
        self.low, self.offsets, self.count = low, offsets, offsets.c.count
        if np.dtype(self.kind).kind != "f" or digits > 18:
            damaged("a column of decimals is malformed")
        self.digits, self.scale = digits, int(10) ** int(digits)

    cpdef tuple parts(self):
        return self.name, self.digits, self.low, self.offsets

    cdef object get(self, uint64_t i):
        cdef double value = <int64_t>(self.low + item(&self.offsets.c, i)) / self.scale
        return shared_float(value) if self.kind is float else self.kind(value)

    def unpack(self, at=None, lend=False):
        whole = self.offsets.unpack(at).view(np.int64) + self.low
        return self.kind, whole / self.scale

    cdef double number(self, uint64_t i) noexcept nogil:
        return <int64_t>(self.low + item(&self.offsets.c, i)) / self.scale

    cdef tuple number_range(self):
        return self.kind, self.low / self.scale


@cython.final
cdef class Floats(Column):
    """Floats in four or eight bytes."""

    cdef object array, least
    cdef str name
    cdef const float* singles
    cdef const double* doubles

    def __cinit__(self, str kind, array):
        self.name, self.kind, self.array = kind, scalar_type(kind), array
        if getattr(array, "dtype", None) == "f4":
            self.singles = <const float*>address(array, "f4")
        else:
            self.doubles = <const double*>address(array, "f8")
        self.count = len(array)
        if np.dtype(self.kind).kind != "f":
            damaged("a column of floats has another type")

    cpdef tuple parts(self):
        return self.name, self.array

    cdef object get(self, uint64_t i):
        cdef double value = self.doubles[i] if self.doubles else self.singles[i]
        return shared_float(value) if self.kind is float else self.kind(value)

    def unpack(self, at=None, lend=False):
        array = self.array if at is None else self.array[at]
        return self.kind, array.astype(np.float64, copy=False)

    cdef double number(self, uint64_t i) noexcept nogil:
        return self.doubles[i] if self.doubles else self.singles[i]

    cdef tuple number_range(self):
        if self.least is None:
            self.least = float(self.array.min(initial=np.inf))
        return self.kind, self.least


@cython.final
cdef class Strings(Column):
    """Text in UTF-8, or bytes, end to end. Value i ends where value i + 1 starts."""

    cdef PackedInts starts
    cdef object array
    cdef str name
    cdef const char* data
    cdef uint64_t size
    cdef bint text

    def __cinit__(self, str kind, PackedInts starts not None, array):
        self.name, self.kind = kind, scalar_type(kind)
        self.starts, self.array = starts, array
        self.data, self.size = <const char*>address(array, "u1"), len(array)
        if starts.c.count == 0 or not issubclass(self.kind, (str, bytes)):
            damaged("a column of strings is malformed")
        self.count, self.text = starts.c.count - 1, issubclass(self.kind, str)
        self.unsized = self.size // starts.c.count

    cpdef tuple parts(self):
        return self.name, self.starts, self.array

    cdef object get(self, uint64_t i):
        cdef uint64_t start = item(&self.starts.c, i), stop = item(&self.starts.c, i + 1)
        if not start <= stop <= self.size:
            damaged("a string lies outside its column")
        if self.text:
            value = PyUnicode_DecodeUTF8(self.data + start, stop - start, "surrogatepass")
        else:
            value = PyBytes_FromStringAndSize(self.data + start, stop - start)
        return value if type(value) is self.kind else self.kind(value)


@cython.final
cdef class Categories(Column):
    """``values[codes[i]]``, for values that repeat or that another table has too.

    A few strings are kept `decoded`, and of many the `last`, since neighbours are often alike.
    """

    cdef readonly PackedInts codes
    cdef readonly Column values
    cdef tuple decoded
    cdef object last
    cdef uint64_t last_code

    def __cinit__(self, PackedInts codes not None, Column values not None):
        self.codes, self.values, self.count, self.kind = codes, values, codes.c.count, values.kind
        self.unsized = values.unsized
        if type(values) is Strings and values.count <= min(FEW_CATEGORIES, self.count // 256):
            self.decoded = tuple(values)

    cpdef tuple parts(self):
        return self.codes, self.values

    cdef object object_bytes(self):
        return deep_size(self.decoded)

    cdef inline uint64_t code(self, uint64_t i) except? 0:
        cdef uint64_t code = item(&self.codes.c, i)
        if code >= self.values.count:
            damaged("a category does not exist")
        return code

    cdef object get(self, uint64_t i):
        i = self.code(i)
        if self.decoded is not None:
            return self.decoded[i]
        if self.kind is not str:
            return self.values.get(i)
        if self.last is None or self.last_code != i:
            self.last, self.last_code = self.values.get(i), i
        return self.last

    def unpack(self, at=None, lend=False):
        codes = self.codes.unpack(at)
        if codes.max(initial=0) >= max(self.values.count, 1):
            damaged("a category does not exist")
        if len(codes) < self.values.count:
            return self.values.unpack(codes.astype(np.uint32), lend)
        return self.kind, self.values.unpack(None, lend)[1][codes.view(np.int64)]

    def take_back(self):
        self.values.take_back()

    def frames(self):
        return self.values.frames()

    cdef double number(self, uint64_t i) noexcept nogil:
        cdef uint64_t code = item(&self.codes.c, i)
        return self.values.number(code) if code < self.values.count else 0

    cdef tuple number_range(self):
        return self.values.number_range()


@cython.final
cdef class Tuples(Column):
    """Tuples of one length, as a column for each place."""

    cdef readonly tuple places

    def __cinit__(self, tuple places not None):
        cdef Column place
        self.places, self.count, self.kind = places, len(places[0]) if places else 0, tuple
        for place in places:
            if place is None or place.count != self.count:
                damaged("the places of a column of tuples differ in length")
            self.unsized += 8 + (place.unsized + OBJECT_BYTES if place.unsized else NUMBER_BYTES)

    cpdef tuple parts(self):
        return (self.places,)

    cdef object get(self, uint64_t i):
        return tuple([(<Column>place).get(i) for place in self.places])


@cython.final
cdef class Objects(Column):
    """Anything else, as it is."""

    cdef list values

    def __cinit__(self, list values not None):
        self.values, self.count = values, len(values)

    cpdef tuple parts(self):
        return (self.values,)

    cdef object object_bytes(self):
        return deep_size(self.values)

    cdef object get(self, uint64_t i):
        return self.values[i]
