"""A table whose cells are text, as in CSV."""

from collections.abc import Iterator
from itertools import islice, takewhile
from typing import Any

from numpy.typing import NDArray

from nx_succinct.columns.choose import Values
from nx_succinct.columns.compiled import object_array
from nx_succinct.compression.arrays import Ends
from nx_succinct.readwrite.tables.table import SAMPLED, Column, Table
from nx_succinct.readwrite.text.cells import INTEGER, nodes_of, typed
from nx_succinct.readwrite.text.rows import Grid

__all__ = ["TextTable"]


class TextTable(Table):
    def __init__(
        self, grid: Grid, names: list[str], headed: bool, decimal: str | None
    ) -> None:
        super().__init__(grid.rows.source, names)
        self.grid, self.headed, self.decimal = grid, headed, decimal
        # Where pandas's index has no names, it leaves the header blank.
        blank = len([*takewhile("".__eq__, names)])
        if blank > 1 or (blank and grid.columns[0].first_unlike(INTEGER) is None):
            self.index = tuple(range(blank))

    def sample(self, j: int, count: int = SAMPLED) -> list[Any]:
        return list(islice(self.grid.columns[j], count))

    def column(self, j: int) -> Column:
        grid, name = self.grid, self.names[j] or f"column{j + 1}"
        return Column(
            *typed(
                self.source,
                name,
                grid.columns[j],
                grid.lines,
                grid.rows.delimiter,
                self.decimal,
            )
        )

    def nodes(
        self, pair: tuple[int, int], nodetype: type | None
    ) -> tuple[Values, Ends]:
        self.grid.check_ends(pair)
        cells = [self.grid.columns[j] for j in pair]
        found = nodes_of(self.source, cells, self.grid.lines, nodetype)
        for column in cells:
            column.blocks.clear()
        return found

    def blocks(self, j: int) -> Iterator[NDArray[Any]]:
        cells = iter(self.grid.columns[j])
        while block := list(islice(cells, SAMPLED)):
            yield object_array(block)

    def header_line(self) -> int | None:
        return self.grid.rows.first
