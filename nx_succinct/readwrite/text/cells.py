"""Give a column of text its type, once all of it has been seen."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice, starmap
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.columns.choose import Values, from_array, from_list
from nx_succinct.compression.arrays import Ends
from nx_succinct.compression.limits import check_size
from nx_succinct.convert.assembly import number_names, number_nodes
from nx_succinct.readwrite.description import Description
from nx_succinct.scratch.shelf import Shelf, joined_arrays

__all__ = [
    "GUARD",
    "INTEGER",
    "MISSING",
    "Cells",
    "nodes_of",
    "typed",
    "unguarded",
]

MOST_SHARED = 1 << 14
MISSING = ("", "na", "n/a", "null", "none", "#n/a", "-")
# An apostrophe keeps a spreadsheet from taking text for a formula.
GUARD = "'*[=+@\\t\\r-]"

INTEGER = "(?:0|-?[1-9][0-9]{0,3999})"
WHOLE = r"[+-]?(?:0|[1-9][0-9]*)"
GROUPED = r"[+-]?[1-9][0-9]{{0,2}}(?:[{}' \xa0\u202f][0-9]{{3}})+"
SPECIAL = "[+-]?(?i:inf|infinity|nan)"
ABSENT = f"(?i:{'|'.join(MISSING)})"


def _decimal(mark: str, thousands: str) -> str:
    whole = f"(?:{GROUPED.format(thousands)}|{WHOLE})"
    return rf"(?:{whole}(?:[{mark}][0-9]*)?|[+-]?[{mark}][0-9]+)(?:[eE][+-]?[0-9]+)?|{SPECIAL}"


DECIMALS = {".": _decimal(".", ","), ",": _decimal(",", ".")}


class Cells:
    """One column's text, as one string for each block of rows."""

    def __init__(self) -> None:
        self.blocks: Shelf[str] = Shelf()

    def add(self, cells: Iterable[str]) -> None:
        self.blocks.append("\0".join(cells) + "\0")

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(block[:-1].split("\0") for block in self.blocks)

    def first_unlike(self, pattern: str) -> tuple[int, str] | None:
        """The row and text of the first cell that does not match."""
        row, cells = 0, re.compile(f"(?:(?:{pattern})\0)*+")
        for block in self.blocks:
            stop = cells.match(block).end()  # type: ignore[union-attr]
            if stop < len(block):
                return row + block.count("\0", 0, stop), block[
                    stop : block.index("\0", stop)
                ]
            row += block.count("\0")
        return None

    def first_blank(self) -> int | None:
        blank = any(block[0] == "\0" or "\0\0" in block for block in self.blocks)
        return next(row for row, cell in enumerate(self) if not cell) if blank else None

    def rewrite(self, change: Callable[[int, str], str]) -> None:
        """Put ``change(index, block)`` in the place of each block."""
        self.blocks = Shelf(filter(None, starmap(change, enumerate(self.blocks))))

    def texts(self, value: Callable[[str], Any] = str) -> NDArray[Any]:
        """An array of objects. A text that came lately is the same object again."""
        made = lru_cache(MOST_SHARED)(value)
        return np.fromiter(map(made, self), object)

    def parse(self, dtype: type, rewrite: Callable[[str], str] = str) -> NDArray[Any]:
        texts = (rewrite(block)[:-1].split("\0") for block in self.blocks)
        return joined_arrays(Shelf(np.array(cells, dtype) for cells in texts), dtype)


def unguarded(text: str) -> str:
    return text[1:] if text[:1] == "'" and re.match(GUARD, text[1:]) else text


def nodes_of(
    source: Description, ends: list[Cells], lines: NDArray[Any], nodetype: type | None
) -> tuple[Values, Ends]:
    """The nodes by first appearance, and the edges between their positions."""
    check_size(0, len(lines))
    whole = None if nodetype is str else _whole_floats(source, ends, lines, nodetype)
    if whole is not None:
        return number_nodes(whole)
    if not _integer_nodes(source, ends, lines, nodetype):
        return number_names(
            zip(*(map(unguarded, cells) for cells in ends), strict=True)
        )
    try:
        return number_nodes(np.column_stack([cells.parse(np.int64) for cells in ends]))
    except OverflowError:
        return number_names(zip(*(map(int, cells) for cells in ends), strict=True))


def _whole_floats(
    source: Description,
    ends: Sequence[Cells],
    lines: NDArray[Any],
    nodetype: type | None,
) -> NDArray[np.int64] | None:
    """The nodes, if they are whole numbers written as floats, as NumPy and R write them."""
    pattern = rf"-?[0-9]+\.0+|-?[0-9](?:\.[0-9]+)?[eE]\+[0-9]{{2}}|{INTEGER}"
    if not any(
        "." in block or "+" in block for cells in ends for block in cells.blocks
    ) or any(cells.first_unlike(pattern) for cells in ends):
        return None
    pairs = np.column_stack([cells.parse(np.float64) for cells in ends])
    if np.abs(pairs).max() >= 2**53 or (pairs % 1).any():
        return None
    if nodetype is None:
        source.assume(
            lines[0], "the nodes are whole numbers, so are read as integers", "nodetype"
        )
    return pairs.astype(np.int64)


def _integer_nodes(
    source: Description,
    ends: Sequence[Cells],
    lines: NDArray[Any],
    nodetype: type | None,
) -> bool:
    """Whether the nodes are integers. They are text if that would change any, as 007."""
    if nodetype is str:
        return False
    pattern = "[+-]?[0-9]{1,4000}" if nodetype is int else INTEGER
    odd = min(
        filter(None, (cells.first_unlike(pattern) for cells in ends)), default=None
    )
    if odd is None:
        return True
    if nodetype is int:
        raise source.error(lines[odd[0]], f"the node {odd[1][:40]!r} is not an integer")
    sample = [cell for cells in ends for cell in islice(cells, 500)]
    if 2 * sum(bool(re.fullmatch(INTEGER, cell)) for cell in sample) > len(sample):
        source.assume(
            lines[odd[0]],
            f"the node {odd[1][:40]!r} is no plain integer, so all nodes are text",
            "nodetype",
        )
    return False


def typed(
    source: Description,
    name: str,
    cells: Cells,
    lines: NDArray[Any],
    delimiter: str | None,
    decimal: str | None,
) -> tuple[Values, NDArray[np.bool_]]:
    """A column's values, and which rows have none."""
    whole = cells.first_unlike(f"[+]?{INTEGER}|{ABSENT}") is None
    mark = "." if whole else _mark(source, name, cells, lines, delimiter, decimal)
    if mark is None:
        missing = np.fromiter((not cell for cell in cells), bool, len(lines))
        if cells.first_unlike("True|False|TRUE|FALSE|true|false|") is None:
            return from_array(
                np.fromiter((cell[:1] in "Tt" for cell in cells), bool, len(lines))
            ), missing
        return Values(str, cells.texts(unguarded)), missing
    missing = np.zeros(len(lines), bool)
    if cells.first_unlike(f"(?!{ABSENT}\0)[^\0]*") is not None:
        missing = np.fromiter(
            (cell.lower() in MISSING for cell in cells), bool, len(lines)
        )
    separators = str.maketrans(mark, ".", ".,' \xa0\u202f".replace(mark, ""))

    def rewrite(block: str) -> str:
        if missing.any():
            block = re.sub(f"(?<![^\0]){ABSENT}\0", "0\0", block)
        return block.translate(separators)

    try:
        return from_array(
            cells.parse(np.int64 if whole else np.float64, rewrite)
        ), missing
    except OverflowError:
        return from_list(
            [0 if cell.lower() in MISSING else int(cell) for cell in cells]
        ), missing


def _mark(
    source: Description,
    name: str,
    cells: Cells,
    lines: NDArray[Any],
    delimiter: str | None,
    decimal: str | None,
) -> str | None:
    """The decimal mark of a column of numbers, or None if it is text."""
    odd = {
        mark: cells.first_unlike(f"{DECIMALS[mark]}|{ABSENT}")
        for mark in decimal or ".,"
    }
    marks = [mark for mark in odd if odd[mark] is None]
    if not marks:
        row, text = max(filter(None, odd.values()))
        if name == "weight":
            raise source.error(lines[row], f"the weight {text[:40]!r} is not a number")
        sample = [cell for cell in islice(cells, 500) if cell]
        numbers = sum(bool(re.fullmatch(DECIMALS["."], cell)) for cell in sample)
        if 2 * numbers > len(sample) and not re.fullmatch("0[0-9]+", text):
            source.assume(
                lines[row], f"{text[:40]!r} is no number, so all of {name!r} is text"
            )
        return None
    if len(marks) == 1:
        return marks[0]
    # Only numbers such as 1,234 and 1.234 can be read both ways.
    comma, point = (cells.first_unlike(f"[^{mark}\0]*") for mark in ",.")
    if comma is None and (point is None or delimiter != ";"):
        return "."
    if point is None and delimiter == ";":
        return ","
    row, text = min(filter(None, (comma, point)))
    raise source.error(
        lines[row],
        f"{text!r} may have decimals or thousands; pass `decimal` as '.' or ','",
    )
