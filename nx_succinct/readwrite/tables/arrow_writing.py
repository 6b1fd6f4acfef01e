"""Rows of any values as Arrow's batches, with the notes by which `read` gets them back."""

import datetime as dt
import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from numpy.typing import NDArray

from nx_succinct._extras import require
from nx_succinct.columns.compiled import object_array
from nx_succinct.columns.shapely_copies import are_ordinary, come_back, geometry_types
from nx_succinct.columns.wkb import from_wkb
from nx_succinct.readwrite import data_loss

__all__ = ["ABSENT", "BATCH", "DECODERS", "Columns", "end_names", "is_json"]

ABSENT = object()
BATCH = 1 << 16  # rows
DECODERS: dict[str, Callable[[str], Any]] = {
    "json": json.loads,
    "datetime": dt.datetime.fromisoformat,
    "time": dt.time.fromisoformat,
}
ARROW_TYPES = {
    bool: "bool_",
    int: "int64",
    float: "float64",
    str: "string",
    bytes: "binary",
    dt.date: "date32",
}
JSON_SCALARS = {bool, int, float, str, type(None)}


class Encoding(NamedTuple):
    arrow_type: str
    encode: Callable[[Any], Any] | None = None
    note: str | None = None  # how it is decoded; "text" if it is not


def end_names(names: Iterable[str]) -> list[str]:
    """For the nodes' columns, beside attributes of these names."""
    taken, found = set(names), ["source", "target"]
    while not taken.isdisjoint(found):
        found = [end + "_" for end in found]
    return found


def is_json(value: Any) -> bool:
    """Whether JSON gives it back."""
    return {*map(type, value if type(value) is list else [value])} <= JSON_SCALARS


def _kind(value: Any) -> type:
    """`list` stands for all that needs JSON."""
    kind = type(value)
    if kind is int:
        return int if -(2**63) <= value < 2**63 else list
    if kind is list:
        return list if is_json(value) else object
    if isinstance(value, dt.datetime):  # as pandas's is, which may have nanoseconds
        return object if getattr(value, "nanosecond", 0) else dt.datetime
    return kind


class Columns:
    """``rows()`` is gone over twice. The first `alike` columns get one type."""

    def __init__(
        self,
        names: list[str],
        rows: Callable[[], Iterator[Sequence[Any]]],
        alike: int = 0,
    ) -> None:
        self.names, self.rows = names, rows
        self.kinds: list[set[type]] = [set() for _ in names]
        self.have_nan: set[str] = set()
        self.have_z = False
        for block in self._blocks():
            for name, kinds, cells in zip(names, self.kinds, block, strict=True):
                cells = [cell for cell in cells if cell is not ABSENT]
                kinds.update(found := {*map(_kind, cells)})
                if found == {float} and any(cell != cell for cell in cells):
                    self.have_nan.add(name)
                if found and found <= {*geometry_types()}:
                    _check_geometries(shapes := object_array(cells))
                    self.have_z |= bool(sys.modules["shapely"].has_z(shapes).any())
        self.kinds[:alike] = [set().union(*self.kinds[:alike])] * alike
        self.encodings = [*map(_encoding, self.kinds)]
        data_loss.as_text(self.named("text"))

    def _blocks(self) -> Iterator[list[list[Any]]]:
        rows = self.rows()
        while block := list(islice(rows, BATCH)):
            yield [[*map(data_loss.plain, cells)] for cells in zip(*block, strict=True)]

    def named(self, note: str) -> list[str]:
        both = zip(self.names, self.encodings, strict=True)
        return [name for name, encoding in both if encoding.note == note]

    def notes(self) -> dict[str, Any]:
        return {note: self.named(note) for note in (*DECODERS, "wkb")}

    def schema(self, metadata: Any = None) -> Any:
        arrow = require("pyarrow", "writing this format")
        types = (getattr(arrow, encoding.arrow_type)() for encoding in self.encodings)
        return arrow.schema([*zip(self.names, types, strict=True)], metadata)

    def batches(self, schema: Any, report: Callable[[int], object]) -> Iterator[Any]:
        arrow, done = sys.modules["pyarrow"], 0
        for block in self._blocks():
            arrays = [
                arrow.array(
                    [
                        None if cell is ABSENT else encode(cell) if encode else cell
                        for cell in cells
                    ],
                    kind,
                )
                for cells, (_, encode, _), kind in zip(
                    block, self.encodings, schema.types, strict=True
                )
            ]
            yield arrow.record_batch(arrays, schema=schema)
            report(done := done + len(block[0]))


def _encoding(kinds: set[type]) -> Encoding:
    for kind, arrow_type in ARROW_TYPES.items():
        if kinds <= {kind}:
            return Encoding(arrow_type)
    if kinds <= {*geometry_types()}:
        return Encoding("binary", _wkb, "wkb")
    if kinds in ({dt.datetime}, {dt.time}):  # as text, each keeps its own offset
        return Encoding("string", str, next(iter(kinds)).__name__)
    if kinds <= {*JSON_SCALARS, list}:
        return Encoding("string", json.dumps, "json")
    return Encoding("string", str, "text")


def _wkb(geometry: Any) -> Any:
    """With ISO's codes for a third dimension, which are not Shapely's default."""
    return sys.modules["shapely"].to_wkb(geometry, flavor="iso")


def _check_geometries(block: NDArray[Any]) -> None:
    shapely = sys.modules["shapely"]

    def copies(shapes: NDArray[Any]) -> list[Any]:
        return [from_wkb(shapely, wkb) for wkb in _wkb(shapes)]

    is_ring = shapely.get_type_id(block) == shapely.GeometryType.LINEARRING
    block = block[is_ring | (shapely.get_srid(block) != 0) | ~are_ordinary(block)]
    if len(changed := block[~come_back(block, copies)]):
        data_loss.warn(
            f"the format changes {changed[0]!r}: it has no place for an SRID, a "
            "precision grid, a ring outside a polygon or a point of NaNs"
        )
