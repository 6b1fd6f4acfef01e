"""What every tabular source gives: named columns, and what it declares of them."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_succinct.columns.choose import Values, from_array
from nx_succinct.columns.groups import item_type
from nx_succinct.compression.arrays import Ends
from nx_succinct.readwrite.description import Description
from nx_succinct.readwrite.tables.geometries import Features, features_of, to_shapes
from nx_succinct.readwrite.tables.node_types import numbered_ends

__all__ = ["SAMPLED", "Column", "Declared", "Table", "spread"]

SAMPLED = 20_000  # rows


class Column(NamedTuple):
    """A row that is `missing` has any of the others' values."""

    values: Values
    missing: NDArray[np.bool_]

    def take(self, rows: Any) -> "Column":
        return Column(self.values.take(rows), self.missing[rows])

    def objects(self) -> NDArray[Any]:
        """With None for a blank."""
        return np.where(self.missing, None, self.values.array)  # type: ignore[call-overload]


def spread(values: Values, given: NDArray[np.bool_]) -> Column:
    """From the values of the rows that have one."""
    if not len(values.array):
        values = from_array(given)
    elif len(values.array) < len(given):
        values = values.take(given.cumsum(dtype=item_type(len(given))) - 1)
    return Column(values, ~given)


class Declared(NamedTuple):
    """What a file says beside its rows. If it says the `ends`, nothing is guessed."""

    directed: bool | None = None
    multigraph: bool | None = None
    ends: tuple[int, int] | None = None
    key: int | None = None
    graph_data: Mapping[str, Any] | None = None


class Table(ABC):
    """After `select`, each of those columns is read once, and the geometries first."""

    headed = True  # whether the file names the columns; an unnamed one has ""
    index: tuple[int, ...] = ()  # the columns that were pandas's index
    geometry: int | None = None  # the column that the file says has the geometries
    is_layer = False  # whether those are known to be the edges
    declared = Declared()

    def __init__(self, source: Description, names: list[str]) -> None:
        self.source, self.names = source, names

    @abstractmethod
    def sample(self, j: int, count: int = SAMPLED) -> list[Any]:
        """The first values of a column. A blank one is None or ""."""

    @abstractmethod
    def column(self, j: int) -> Column: ...

    def select(self, columns: Collection[int]) -> None:  # noqa: B027
        """Say which columns will be asked for."""

    def nodes(
        self, pair: tuple[int, int], nodetype: type | None
    ) -> tuple[Values, Ends]:
        """The nodes by first appearance, and the edges between their positions."""
        first = self.column(pair[0])
        second = first if pair[0] == pair[1] else self.column(pair[1])
        missing = first.missing | second.missing
        for values, _ in (first, second):
            if values.array.dtype.kind == "f":
                missing |= np.isnan(values.array)
        if missing.any():
            need = "an edge needs two nodes" if pair[0] != pair[1] else "nodes need ids"
            names = " or ".join(dict.fromkeys(repr(self.names[j]) for j in pair))
            raise self.source.error(
                None, f"{need}, and row {missing.argmax():,} lacks one in {names}"
            )
        exact = self.declared.ends is not None
        return numbered_ends(self.source, first.values, second.values, nodetype, exact)

    def features(self, j: int) -> Iterator[Features]:
        """The lines in a column of geometries, some rows at a time."""
        for cells in self.blocks(j):
            yield features_of(to_shapes(cells))

    def blocks(self, j: int) -> Iterator[NDArray[Any]]:
        """The objects in a column, with None for a blank."""
        column = self.column(j)
        for first in range(0, len(column.missing), SAMPLED):
            yield column.take(slice(first, first + SAMPLED)).objects()

    def find(self, given: str | int) -> int:
        """The column that the caller names, or counts from 0."""
        if given in self.names:
            return self.names.index(given)
        # Shapefiles tend to have capitals.
        alike = [j for j, n in enumerate(self.names) if n.lower() == str(given).lower()]
        column = int(given) if isinstance(given, str) and given.isdecimal() else given
        if len(alike) == 1:
            return alike[0]
        if not isinstance(column, int) or not 0 <= column < len(self.names):
            raise self.source.error(
                None, f"there is no column {column!r} among {self.names}"
            )
        return column

    def attributes(self, used: Collection[int | None]) -> dict[str, int]:
        """The other columns by name, without an index that only numbers the rows."""
        found: dict[str, int] = {}
        for j, name in enumerate(self.names):
            if j in used or (self.index == (j,) and not name):
                continue
            # Without a header, the names were meant for nodes in the first two columns.
            if not (
                (self.headed and self.declared.ends)
                or (name and (self.headed or j > 1))
            ):
                name = f"column{j + 1}"
            if found.setdefault(name, j) != j:
                raise self.source.error(
                    self.header_line(), f"two columns are named {name!r}; rename one"
                )
        return found

    def header_line(self) -> int | None:
        return None
