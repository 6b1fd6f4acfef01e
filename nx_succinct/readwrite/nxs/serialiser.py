"""The inner layer of an ``.nxs`` file: structures and plain data as tagged values.

The tags are specified in docs/format.md. Reading runs no code but the constructors of
`STRUCTURES`, which check what they are given.
"""

import math
import struct
from collections.abc import Collection, Iterator
from enum import IntEnum
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.format import descr_to_dtype, dtype_to_descr
from numpy.typing import NDArray

from nx_succinct._tags import STRUCTURES, class_of, tag_of
from nx_succinct.bits.compiled import PackedInts, Structure
from nx_succinct.columns.compiled import (
    Tuples,
    is_plain,
    object_array,
)
from nx_succinct.columns.shapely_copies import (
    GeometryParts,
    geometry_types,
)
from nx_succinct.readwrite.nxs import long_doubles
from nx_succinct.readwrite.nxs.value_types import MAKERS, taken_apart
from nx_succinct.records.compiled import LiveDict, Records

__all__ = ["Deserialiser", "Serialiser"]

BUFFER_TYPES = ("|u1", "<u2", "<u4", "<u8", "<f4", "<f8")
DOUBLE = struct.Struct("<d")

DEEPEST = 500  # containers within containers, in a value that is saved
# What a file may have, with its structures. Hashing a far deeper tuple overflows the stack.
DEEPEST_READ = 10_000


Steps = Iterator["Steps"]


class Tag(IntEnum):
    NONE = 0
    FALSE = 1
    TRUE = 2
    INT = 3
    FLOAT = 4
    STR = 5
    BYTES = 6
    TUPLE = 7
    LIST = 8
    SET = 9
    FROZENSET = 10
    DICT = 11
    MADE = 12
    SCALAR = 13
    ARRAY = 14
    AGAIN = 15
    PICKLED = 16
    STRUCTURE = 17
    BUFFER = 18


COLLECTIONS: dict[type, Tag] = {
    tuple: Tag.TUPLE,
    list: Tag.LIST,
    set: Tag.SET,
    frozenset: Tag.FROZENSET,
}


def _shareable(value: Any) -> bool:
    """Whether a value may be referred to again.

    Nested tuples may not: a small file could make one that takes for ever to hash. Nor may the
    structures that could be nested so.
    """
    if isinstance(value, Structure | Records):
        return type(value) is PackedInts or is_plain(value)
    return type(value) not in (tuple, frozenset) or not any(
        type(item) in (tuple, frozenset) for item in value
    )


class Serialiser:
    """Gathers the tree's bytes, the structures' buffers, and objects to be pickled."""

    def __init__(self) -> None:
        self.out = bytearray()
        self.buffers: list[Any] = []
        self.objects: list[Any] = []
        self._offset = 0
        self._geometry_parts = GeometryParts()
        self._seen: dict[int, tuple[int, Any]] = {}  # the value keeps its id taken

    def next_tree(self) -> bytearray:
        """The tree so far. The next one shares only the buffers and objects with it."""
        tree, self.out, self._seen = self.out, bytearray(), {}
        return tree

    def number(self, number: int) -> None:
        while number > 127:
            self.out.append(number & 127 | 128)
            number >>= 7
        self.out.append(number)

    def run(self, tag: Tag, data: bytes) -> None:
        self.out.append(tag)
        self.number(len(data))
        self.out += data

    def has(self, value: Any) -> bool:
        """Whether this very object is in the tree."""
        return id(value) in self._seen

    def again(self, value: Any) -> None:
        self.out.append(Tag.AGAIN)
        self.number(self._seen[id(value)][0])

    def part(self, part: Any) -> None:
        """Write a structure or one of its parts."""
        self._write(self._part(part, 0))

    def value(self, value: Any, depth: int = 0) -> None:
        """Write data of the user's, which lies within `depth` containers."""
        self._write(self._values([value], depth))

    def _write(self, steps: Steps) -> None:
        """Steps yield the steps for what they hold, so depth takes nothing of the stack."""
        stack = [steps]
        while stack:
            if (inner := next(stack[-1], None)) is None:
                stack.pop()
            else:
                stack.append(inner)

    def _part(self, part: Any, depth: int) -> Steps:
        if isinstance(part, Structure) and self.has(part):
            self.again(part)
        elif isinstance(part, Structure | Records):
            if _shareable(part):
                self._seen[id(part)] = len(self.out), part
            self.run(Tag.STRUCTURE, str(tag_of(type(part))).encode())
            yield self._part(part.parts(), depth + isinstance(part, Tuples))
        elif type(part) is tuple:
            self.out.append(Tag.TUPLE)
            self.number(len(part))
            for item in part:
                yield self._part(item, depth)
        elif isinstance(part, np.ndarray):
            self.out.append(Tag.BUFFER)
            for number in (BUFFER_TYPES.index(part.dtype.str), self._offset, len(part)):
                self.number(number)
            self.buffers += [part.view(np.uint8).data, bytes(-part.nbytes % 8)]
            self._offset += part.nbytes + -part.nbytes % 8
        else:  # if it is a list or a dict of values, it is ours and does not count
            yield self._values([part], depth - 1)

    def _values(self, values: Collection[Any], depth: int) -> Steps:
        for value in values:
            kind = type(value)
            if value is None or kind is bool:
                self.out.append(Tag.NONE if value is None else Tag.FALSE + value)
            elif kind is float:
                self.out += bytes([Tag.FLOAT]) + DOUBLE.pack(value)
            elif kind is int and value.bit_length() < 48:
                self.integer(value)
            elif id(value) in self._seen:
                self.again(value)
            else:
                start = len(self.out)
                if kind in (list, dict) or isinstance(value, LiveDict):
                    self._seen[id(value)] = start, value  # it may hold itself
                if (items := self.compound(value, values)) is not None:
                    yield self._values(items, _within(value, depth))
                if _shareable(value):
                    self._seen[id(value)] = start, value

    def integer(self, value: int) -> None:
        size = value.bit_length() // 8 + 1
        self.run(Tag.INT, value.to_bytes(size, "little", signed=True))

    def compound(self, value: Any, beside: Collection[Any]) -> Collection[Any] | None:
        """Begin a value, and return the items that are to follow, if it has any."""
        kind = type(value)
        if kind is int:
            self.integer(value)
        elif kind is str:
            self.run(Tag.STR, value.encode("utf-8", "surrogatepass"))
        elif kind is bytes:
            self.run(Tag.BYTES, value)
        elif kind in COLLECTIONS:
            return self.items(COLLECTIONS[kind], value)
        elif kind is dict or isinstance(value, LiveDict):
            return self.items(Tag.DICT, [*chain.from_iterable(value.items())])
        elif parts := taken_apart(value):
            return self.items(Tag.MADE, parts)
        elif (kind is np.ndarray or _numpy_scalar(value)) and (
            value.dtype == object or not value.dtype.hasobject
        ):
            tag = Tag.ARRAY if kind is np.ndarray else Tag.SCALAR
            return self.items(tag, _array_parts(np.asarray(value)))
        elif kind in geometry_types():
            return self.items(Tag.MADE, self._geometry_parts(value, beside))
        else:
            self.out.append(Tag.PICKLED)
            self.number(len(self.objects))
            self.objects.append(value)
        return None

    def items(self, tag: Tag, items: Collection[Any]) -> Collection[Any]:
        items = tuple(items)  # as many as are counted, whatever other threads do
        self.out.append(tag)
        self.number(len(items))
        return items


def _within(container: Any, depth: int) -> int:
    """The depth of what a value is written as, whose own is given."""
    if isinstance(container, np.ndarray) and container.dtype.hasobject:
        return depth  # its list of objects counts
    if not isinstance(container, (*COLLECTIONS, dict)):
        return 0
    if depth >= DEEPEST:
        raise ValueError(
            f"a node or an attribute is nested more than {DEEPEST} deep, too deeply to be saved"
        )
    return depth + 1


def _description(dtype: np.dtype[Any]) -> Any:
    """`.npy` tells only an integer's size, and which C types share one varies by system."""
    sized = np.int32, np.uint32, np.int64, np.uint64
    own = dtype.char in "iIqQ" and dtype.type not in sized
    return dtype.char if own and dtype.isnative else dtype_to_descr(dtype)


def _numpy_scalar(value: Any) -> bool:
    return isinstance(value, np.generic) and type(value) is value.dtype.type


class Unfinished(NamedTuple):
    """A value whose items are being read."""

    tag: Tag
    start: int
    size: int
    items: list[Any]
    kind: Any  # of a structure


class Deserialiser:
    """Raises whatever a constructor does if the bytes make no sense."""

    def __init__(
        self, tree: memoryview, buffers: memoryview, objects: list[Any]
    ) -> None:
        self._tree, self._buffers, self._objects = bytes(tree), buffers, objects
        self._at = 0
        self._seen: dict[int, Any] = {}

    def number(self) -> int:
        number = 0
        for shift in range(0, 64, 7):
            byte = self._tree[self._at]
            self._at += 1
            number |= (byte & 127) << shift
            if byte < 128:
                return number
        raise ValueError("a number is too long")

    def take(self, count: int) -> bytes:
        self._at += count
        if self._at > len(self._tree):
            raise ValueError("a value runs past the end of its section")
        return self._tree[self._at - count : self._at]

    def at_end(self) -> bool:
        return not any(self._tree[self._at :])

    def value(self) -> Any:
        """Values that are not yet whole wait in a list, so depth takes nothing of the stack."""
        waiting: list[Unfinished] = []
        while True:
            value = self._begin()
            if type(value) is Unfinished:
                waiting.append(value)
                if len(waiting) > DEEPEST_READ:
                    raise ValueError("a value is nested too deeply")
            elif waiting:
                waiting[-1].items.append(value)
            else:
                return value
            while len(waiting[-1].items) == waiting[-1].size:
                value = self._finish(waiting.pop())
                if not waiting:
                    return value
                waiting[-1].items.append(value)

    def _begin(self) -> Any:
        start, tag = self._at, self.take(1)[0]
        if tag <= Tag.TRUE:
            return (None, False, True)[tag]
        match tag:
            case Tag.FLOAT:
                return DOUBLE.unpack(self.take(8))[0]
            case Tag.AGAIN:
                return self._seen[self.number()]
            case Tag.INT:
                data = self.take(self.number())
                return self._note(start, int.from_bytes(data, "little", signed=True))
            case Tag.STR:
                data = self.take(self.number())
                return self._note(start, data.decode("utf-8", "surrogatepass"))
            case Tag.BYTES:
                return self._note(start, self.take(self.number()))
            case Tag.PICKLED:
                return self._note(start, self._objects[self.number()])
            case Tag.BUFFER:
                dtype, offset, count = self.number(), self.number(), self.number()
                if offset % 8:
                    raise ValueError("a buffer is not aligned")
                return np.frombuffer(self._buffers, BUFFER_TYPES[dtype], count, offset)
            case Tag.STRUCTURE:
                name = self.take(self.number()).decode()
                if name not in STRUCTURES:
                    raise ValueError(f"it has an unknown structure, {name!r}")
                return Unfinished(Tag.STRUCTURE, start, 1, [], class_of(name))
            case Tag.LIST | Tag.DICT:  # it may hold itself
                self._seen[start] = [] if tag == Tag.LIST else {}
        return Unfinished(Tag(tag), start, self.number(), [], None)

    def _finish(self, value: Unfinished) -> Any:
        tag, start, _, items, kind = value
        match tag:
            case Tag.STRUCTURE:
                return self._note(start, kind(*items[0]))
            case Tag.LIST:
                self._seen[start] += items
                return self._seen[start]
            case Tag.DICT:
                self._seen[start].update(zip(items[::2], items[1::2], strict=True))
                return self._seen[start]
            case Tag.MADE:
                return self._note(start, MAKERS[items[0]](*items[1:]))
            case Tag.ARRAY:
                return self._note(start, _array(*items))
            case Tag.SCALAR:
                return self._note(start, _array(*items)[()])
        return self._note(start, {v: k for k, v in COLLECTIONS.items()}[tag](items))

    def _note(self, start: int, value: Any) -> Any:
        if _shareable(value):
            self._seen[start] = value
        return value


def _array_parts(array: NDArray[Any]) -> list[Any]:
    dtype = array.dtype
    if dtype.char in "gG":
        return [dtype.byteorder + dtype.char, array.shape, long_doubles.to_parts(array)]
    if dtype.names and long_doubles.are_in(dtype):
        fields = [_array_parts(array[name]) for name in dtype.names]
        return [dtype_to_descr(dtype), array.shape, fields]
    return [
        _description(dtype),
        array.shape,
        array.ravel().tolist() if dtype.hasobject else array.tobytes(),
    ]


def _array(description: Any, shape: tuple[int, ...], content: Any) -> NDArray[Any]:
    if description == "|O":
        return object_array(list(content)).reshape(shape)
    dtype = descr_to_dtype(description)
    if dtype.char in "gG" and type(content) is list:
        return long_doubles.from_parts(content, dtype).reshape(shape)
    if dtype.names and type(content) is list:
        array = np.zeros(shape, dtype)
        for name, parts in zip(dtype.names, content, strict=True):
            array[name] = _array(*parts).reshape(array[name].shape)
        return array
    if dtype.hasobject or len(content) != math.prod(shape) * dtype.itemsize:
        raise ValueError("an array's bytes do not match its type")
    return np.ndarray(shape, dtype, bytes(memoryview(content))).copy()
