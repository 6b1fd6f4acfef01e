"""A table that comes as Arrow's batches of rows, as Parquet and GDAL give them."""

from collections import deque
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import partial
from itertools import compress
from operator import is_not
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct._extras import require
from nx_succinct.columns.choose import Values, from_array, from_list
from nx_succinct.columns.compiled import object_array
from nx_succinct.columns.runs import Runs
from nx_succinct.readwrite.description import Description
from nx_succinct.readwrite.tables.arrow_writing import DECODERS
from nx_succinct.readwrite.tables.geometries import (
    Features,
    features_of,
    features_of_wkb,
    to_shapes,
)
from nx_succinct.readwrite.tables.table import SAMPLED, Column, Declared, Table, spread
from nx_succinct.scratch.shelf import Shelf, joined_arrays

__all__ = ["ArrowTable", "Batch"]

Batch = Mapping[int, Any]  # by column, an array of Arrow's

# GeoArrow's encodings, which are also Shapely's names of the types.
NATIVE = [f"{m}{k}" for m in ("", "multi") for k in ("point", "linestring", "polygon")]


def _arrow() -> Any:
    return require("pyarrow", "reading this format")


class ArrowTable(Table):
    """``batches(columns)`` goes over the rows; `first` has the first of them, of all columns.

    `encodings` names how some columns hold their values: as one of `DECODERS`, as "wkb", or
    in a way of GeoArrow's.
    """

    def __init__(
        self,
        source: Description,
        names: list[str],
        first: Batch,
        batches: Callable[[Collection[int]], Iterator[Batch]],
    ) -> None:
        super().__init__(source, names)
        self.encodings: dict[int, str] = {}
        self.decode: Callable[[bytes], str] = bytes.decode
        self._first, self._batches = first, batches
        self._columns: dict[int, _Collector] = {}
        self._unread = True

    def take_notes(self, notes: Mapping[str, Any]) -> None:
        """Those that `export` has made."""
        for j, name in enumerate(self.names):
            for encoding in (*DECODERS, "wkb"):
                if name in notes.get(encoding, ()):
                    self.encodings[j] = encoding
        self.names = [notes.get("names", {}).get(name, name) for name in self.names]
        self.declared = Declared(
            notes.get("directed"),
            notes.get("multigraph") or None,
            (0, 1),
            notes.get("key"),
            {**(self.declared.graph_data or {}), **notes.get("graph", {})},
        )

    def sample(self, j: int, count: int = SAMPLED) -> list[Any]:
        if j not in self._first:
            return []
        collector = _Collector(self, j if self.encodings.get(j) in NATIVE else None)
        collector.add(self._first[j][:count])
        values, missing = collector.column()
        cells = zip(values.tolist(), missing.tolist(), strict=True)
        return [None if blank else cell for cell, blank in cells]

    def select(self, columns: Collection[int]) -> None:
        self._columns = {j: _Collector(self, j) for j in columns}

    def _read(self, *more: int) -> Iterator[Batch]:
        """The one pass, which takes down the columns that were selected."""
        self._unread = False
        for batch in self._batches({*self._columns, *more}):
            for j, collector in self._columns.items():
                collector.add(batch[j])
            yield batch

    def column(self, j: int) -> Column:
        if self._unread:
            deque(self._read(), 0)
        column = self._columns.pop(j).column()
        _arrow().default_memory_pool().release_unused()
        return column

    def features(self, j: int) -> Iterator[Features]:
        arrow = _arrow()
        for batch in self._read(j):
            array = _plain(batch[j])
            if len(array) and array.type in (arrow.binary(), arrow.large_binary()):
                yield features_of_wkb(*_bytes_of(array))
            else:
                yield features_of(_shapes(array, self.encodings.get(j)))


class _Collector:
    """One column's batches. Equal texts become one object, and only at the end."""

    def __init__(self, table: ArrowTable, j: int | None) -> None:
        self.decode, self.encoding = table.decode, table.encodings.get(j)  # type: ignore[arg-type]
        self.runs, self.present = Runs(), Shelf([np.empty(0, bool)])
        self.dictionaries: list[Any] = []  # by batch
        self.codes: Shelf[NDArray[Any]] = Shelf()

    def add(self, array: Any) -> None:
        array, types = _plain(array), _arrow().types
        kind, given = array.type, _valid(array)
        self.present.append(given)
        if not given.any():
            return
        if self.encoding in ("wkb", *NATIVE):
            shapes = _shapes(array, self.encoding)[given]
            if not all(map(partial(is_not, None), shapes)):
                raise ValueError(
                    "a geometry is malformed, curved, or nested too deeply"
                )
            self.runs.append(Values(object, shapes))
        elif (
            types.is_integer(kind) or types.is_floating(kind) or types.is_boolean(kind)
        ):
            self.runs.append(from_array(_numbers(array)[given]))
        elif types.is_string(kind) or types.is_large_string(kind):
            coded = array.dictionary_encode()
            self.codes.append(_numbers(coded.indices)[given])
            self.dictionaries.append(coded.dictionary.cast("large_string", safe=False))
        elif types.is_timestamp(kind) or types.is_date(kind):
            coded = array.dictionary_encode()
            distinct = from_list(coded.dictionary.to_pylist())
            self.runs.append(distinct.take(_numbers(coded.indices)[given]))
        else:
            self.runs.append(from_list([*compress(array.to_pylist(), given)]))

    def column(self) -> Column:
        values = self.runs.joined()
        if self.dictionaries and len(values.array):
            raise ValueError("a column is text in some of its parts, and not in others")
        return spread(
            self.texts() if self.dictionaries else values, joined_arrays(self.present)
        )

    def texts(self) -> Values:
        coded = _arrow().concat_arrays(self.dictionaries).dictionary_encode()
        numbers, first, blocks = _numbers(coded.indices), 0, []
        for dictionary, codes in zip(self.dictionaries, self.codes, strict=True):
            blocks.append(numbers[first:][codes])
            first += len(dictionary)
        codes, texts = np.concatenate(blocks), coded.dictionary
        if _bytes_of(texts)[1].max(initial=0) < 0x80:  # ASCII
            distinct = texts.to_pylist()
        else:
            distinct = [*map(self.decode, texts.cast("large_binary").to_pylist())]
        if self.encoding is None:
            return from_list(distinct).take(codes)
        parse = partial(_decoded, DECODERS[self.encoding])
        if self.encoding != "json":
            return from_list([*map(parse, distinct)]).take(codes)
        return from_list(
            [*map(parse, object_array(distinct)[codes])]
        )  # lists are not shared


def _shapes(array: Any, encoding: str | None) -> NDArray[Any]:
    if encoding not in NATIVE or not array.type.num_fields:
        return to_shapes(object_array(array.to_pylist()))
    shapely = require("shapely", "a table with geometries")
    shapes, given = np.full(len(array), None), _valid(array)
    offsets: list[NDArray[Any]] = []
    if not len(array := array.drop_null()):
        return shapes
    while hasattr(array, "offsets"):
        offsets.insert(0, _numbers(array.offsets) - array.offsets[0].as_py())
        array = array.flatten()
    if hasattr(array.type, "list_size"):
        points = _numbers(array.flatten()).reshape(len(array), -1)[:, :3]
    else:
        axes = [field.name for field in array.type if field.name != "m"]
        points = np.column_stack([_numbers(array.field(name)) for name in axes])
    kind = shapely.GeometryType[str(encoding).upper()]
    shapes[given] = shapely.from_ragged_array(kind, points, offsets or None)
    return shapes


def _decoded(decode: Callable[[str], Any], text: str) -> Any:
    """GDAL calls a column JSON that has numbers and bare text."""
    try:
        return decode(text)
    except ValueError:
        return text


def _plain(array: Any) -> Any:
    """Without views and dictionaries, for which Arrow lacks some functions."""
    arrow = _arrow()
    if arrow.types.is_dictionary(array.type):
        array = _plain(array.dictionary).take(array.indices)
    name = getattr(array.type, "extension_name", "")
    if name and name != "arrow.uuid":
        array = array.storage
    views = {"string_view": arrow.large_string(), "binary_view": arrow.large_binary()}
    return array.cast(views[str(array.type)]) if str(array.type) in views else array


# Arrow's own `to_numpy` imports pandas, which takes longer than reading a town.
def _bits(array: Any, buffer: Any) -> NDArray[np.bool_]:
    bits = np.frombuffer(buffer, np.uint8)[array.offset // 8 :]
    count = array.offset % 8 + len(array)
    return np.unpackbits(bits, count=count, bitorder="little")[array.offset % 8 :].view(
        bool
    )


def _valid(array: Any) -> NDArray[np.bool_]:
    if array.null_count in (0, len(array)):
        return np.full(len(array), not array.null_count)
    return _bits(array, array.buffers()[0])


def _numbers(array: Any) -> NDArray[Any]:
    """With anything at all for a null."""
    types, buffer = _arrow().types, array.buffers()[1]
    if types.is_boolean(array.type):
        return _bits(array, buffer)
    code = "f" if types.is_floating(array.type) else str(array.type)[0]
    dtype = f"{code}{array.type.bit_width // 8}"
    return np.frombuffer(buffer, dtype, array.offset + len(array))[array.offset :]


def _bytes_of(array: Any) -> tuple[NDArray[np.int64], NDArray[np.uint8]]:
    """Of text or bytes: the offsets, and the values end to end."""
    _, offsets, data = array.buffers()
    dtype = np.int64 if str(array.type).startswith("large") else np.int32
    offsets = np.frombuffer(offsets, dtype, array.offset + len(array) + 1)[
        array.offset :
    ]
    data = np.frombuffer(data or b"", np.uint8)[offsets[0] : offsets[-1]]
    return offsets.astype(np.int64) - offsets[0], data
