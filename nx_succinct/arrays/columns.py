"""One attribute of some records as an array, of the plainest dtype that holds its values."""

from collections.abc import Hashable, Iterable, Mapping
from enum import Flag, auto
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_succinct.arrays.naming import is_integer
from nx_succinct.columns.choose import TYPE_NAMES, Values
from nx_succinct.columns.compiled import object_array
from nx_succinct.compression.arrays import Ids
from nx_succinct.records.compiled import Records

__all__ = [
    "Attribute",
    "Sorts",
    "check_present",
    "is_uniform",
    "of_dicts",
    "of_records",
]

EXACT = 2**53  # a float holds every integer up to here


class Sorts(Flag):
    """The sorts of value that were seen."""

    NONE = 0
    MISSING = auto()
    TRUTH = auto()
    INTEGER = auto()
    WIDE_INTEGER = auto()
    FLOAT = auto()
    OTHER = auto()


# The first that holds them all counts.
DTYPES = {
    Sorts.NONE: np.float64,
    Sorts.TRUTH: np.bool_,
    Sorts.TRUTH | Sorts.INTEGER | Sorts.WIDE_INTEGER: np.int64,
    Sorts.TRUTH | Sorts.INTEGER | Sorts.FLOAT | Sorts.MISSING: np.float64,
    ~Sorts.NONE: np.object_,
}


class Attribute(NamedTuple):
    """Of so many records, those that have the attribute, in runs with their values."""

    size: int
    runs: list[tuple[NDArray[Any], Values]]

    def sorts(self) -> Sorts:
        present = sum(len(rows) for rows, _ in self.runs)
        sorts = Sorts.MISSING if present < self.size else Sorts.NONE
        for _, values in self.runs:
            sorts |= _sorts_of(values)
        return sorts

    def array(self, others: Sorts = Sorts.NONE) -> NDArray[Any]:
        """Its dtype holds some other sorts too."""
        sorts = self.sorts() | others
        dtype = next(dtype for held, dtype in DTYPES.items() if sorts in held)
        array: NDArray[Any] = np.empty(self.size, dtype)  # of objects, it is all None
        if dtype is np.float64:
            array.fill(np.nan)
        for rows, values in self.runs:
            boxed = dtype is np.object_
            array[rows] = object_array(values.tolist()) if boxed else values.array
        return array


def _sorts_of(values: Values) -> Sorts:
    kind, array = values
    if array.dtype == np.float64:
        return Sorts.FLOAT
    if kind in (bool, np.bool_):
        return Sorts.TRUTH
    if array.dtype == np.int64:
        return _sort_of(int(array.min())) | _sort_of(int(array.max()))
    if kind is not object:
        return Sorts.OTHER
    sorts = Sorts.NONE
    for sort in set(map(_sort_of, array)):
        sorts |= sort
    return sorts


def _sort_of(value: Any) -> Sorts:
    if is_integer(value):
        return Sorts.INTEGER if abs(int(value)) <= EXACT else Sorts.WIDE_INTEGER
    if type(value) in (bool, np.bool_):
        return Sorts.TRUTH
    is_float = type(value) in (float, np.float64, np.float32, np.float16)
    return Sorts.FLOAT if is_float else Sorts.OTHER


def of_records(records: Records, items: Ids, name: Hashable) -> Attribute:
    return Attribute(len(items), records.excerpt(items).column(name))


def of_dicts(dicts: Iterable[Mapping[Any, Any]], name: Hashable) -> Attribute:
    present, values = bytearray(), []
    for record in dicts:
        present.append(name in record)
        if present[-1]:
            values.append(record[name])
    run = np.flatnonzero(present), Values(object, object_array(values))
    return Attribute(len(present), [run])


def is_uniform(records: Records, name: Hashable) -> bool:
    """Whether all records are known to have a scalar of one type for a name."""
    table = records.table
    if table is None or records.changed or table.count < records.count:
        return False
    return any(
        name in {key} and presence is None and column.kind in TYPE_NAMES
        for key, column, presence in zip(
            table.keys, table.columns, table.presence, strict=True
        )
    )


def check_present(sorts: Sorts, name: Hashable, what: str) -> None:
    if sorts is Sorts.MISSING:
        raise KeyError(f"no {what} has the attribute {name!r}")
