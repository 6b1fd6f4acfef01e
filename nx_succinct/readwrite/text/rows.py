"""Split the lines of an edge list into rows, and the rows into columns."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from nx_succinct.readwrite.errors import FormatError
from nx_succinct.readwrite.source import LONGEST_LINE, Source
from nx_succinct.readwrite.text.cells import Cells
from nx_succinct.readwrite.text.dialect import NUMBER, Row, Splitter, find_delimiter
from nx_succinct.scratch.shelf import Shelf, joined_arrays

__all__ = ["SAMPLE", "Grid", "Rows"]

SAMPLE = 500  # rows that the delimiter and the header are worked out from
BATCH = 500  # rows; many more live lists would keep the garbage collector busy
MOST_FIELDS = 1 << 16


class Rows:
    """A file's rows, without comments, blank rows and blank fields at their ends.

    A delimiter of " " is white space. With `verbatim`, a quoted field keeps its opening quote.
    """

    def __init__(
        self, source: Source, delimiter: str | None, marks: str, verbatim: bool = False
    ) -> None:
        self.source, self._marks, self._verbatim = source, marks, verbatim
        self.preamble: list[tuple[int, str]] = []  # the comments before the first row
        self.comments: dict[
            tuple[int, bool], Row
        ] = {}  # the first of each look after it
        self._hint = re.match(r'"?sep=(.)"?\s', source.opening)  # as Excel reads it
        mark = delimiter or (self._hint[1] if self._hint else None)
        if mark is None:
            texts = (
                text[:4096] for lines in source.content(marks) for text in lines.texts
            )
            mark = find_delimiter(list(islice(texts, SAMPLE)), source.suffix)
        self.delimiter = None if mark == " " else mark
        self._splitter = Splitter(self.delimiter)
        self.first: int | None = None  # the first row's line
        self.quotes_names = False  # whether all of that row is quoted, as R has it

    def __iter__(self) -> Iterator[Row]:
        source, marks, delimiter = self.source, self._marks, self.delimiter
        lines = chain.from_iterable(
            zip(*block, strict=True) for block in source.blocks()
        )
        for number, text in islice(lines, self._hint is not None, None):
            if not text.isascii():
                text = text.lstrip("\ufeff")  # where files were joined
            bare = text.strip()
            if not bare:
                continue
            if bare[0] in marks:
                self._note_comment(number, bare[:4096])
                continue
            if not text.isascii():
                text = source.repair(text, number)
            if (
                len(text) > MOST_FIELDS
                and len(text.split(delimiter, MOST_FIELDS)) > MOST_FIELDS
                and '"' not in text
                and "{" not in text
            ):
                raise source.error(number, f"a row has at most {MOST_FIELDS:,} fields")
            if (
                '"' in text
                or "{" in text
                or (delimiter is None and ("'" in text or "(" in text))
            ):
                fields = self._quoted(number, text, lines)
            elif delimiter is None:
                fields = text.split()
            else:
                fields = [*map(str.strip, text.split(delimiter))]
            while fields and not fields[-1]:
                fields.pop()
            if fields:
                self.first = self.first or number
                yield number, fields

    def fields(self, comment: str) -> list[str]:
        """What a comment would be as a row."""
        fields = [
            field.removeprefix('"') for field in self._splitter.split(comment) or ()
        ]
        return fields[
            : max((j + 1 for j, field in enumerate(fields) if field), default=0)
        ]

    def _note_comment(self, number: int, text: str) -> None:
        if self.first is None:
            self.preamble[SAMPLE:] = [(number, text)]
        elif fields := self.fields(text):
            self.comments.setdefault(
                (len(fields), text[1:2].isspace()), (number, fields)
            )

    def _quoted(
        self, number: int, text: str, lines: Iterator[tuple[int, str]]
    ) -> list[str]:
        """A quoted field may go on over further lines."""
        fields = self._splitter.split(text)
        if fields is None and text.count('"') % 2:
            parts, size = [text], len(text)
            for line, more in lines:
                parts.append(self.source.repair(more, line))
                size += len(more) + 64  # short lines take more memory than their text
                if more.count('"') % 2 or size > LONGEST_LINE:
                    break
            fields = self._splitter.split("".join(parts))
        if fields is None:
            raise self.source.error(number, "the quotes do not pair up")
        if self._verbatim:
            return fields
        if self.first is None:
            self.quotes_names = all(field[:1] == '"' for field in fields)
        if self.quotes_names and "NA" in fields:  # a text "NA" would be quoted
            fields = ["" if field == "NA" else field for field in fields]
        return [field.removeprefix('"') for field in fields]

    def uncommented(self, fields: list[str]) -> list[str]:
        """The fields without a comment after them, and split again if spaces were meant."""
        if self.delimiter == "\t" and len(fields) == 1:
            words = fields[0].split()
            return words if words and all(map(NUMBER.fullmatch, words)) else fields
        if self.delimiter is None:
            for j, field in enumerate(fields[2:], 2):
                if field in ("#", "%"):
                    return fields[:j]
        return fields


class Grid:
    """The text of each column, and each row's line.

    `sample` has the file's first rows, by which a refusal tells what it seems to be.
    """

    def __init__(self, rows: Rows, width: int, sample: list[list[str]]) -> None:
        self.rows, self._sample = rows, sample
        self.columns = [Cells() for _ in range(width)]
        self.lines: NDArray[np.int64] = np.empty(0, np.int64)

    def extend(self, rows: Iterable[Row], header: list[str] | None = None) -> None:
        """A `header` may come again where files were joined."""
        rows, width, lines = iter(rows), len(self.columns), Shelf([self.lines])
        while batch := list(islice(rows, BATCH)):
            if header:
                batch = [row for row in batch if row[1] != header]
            table = [
                row[1] if len(row[1]) == width else self._fitted(*row) for row in batch
            ]
            for cells, texts in zip(
                self.columns, zip(*table, strict=True), strict=False
            ):
                cells.add(texts)
            lines.append(np.array([number for number, _ in batch], np.int64))
        self.lines = joined_arrays(lines)

    def drop(self, count: int) -> None:
        """Take out the first few rows."""
        self.lines = self.lines[count:]
        for cells in self.columns:
            cells.rewrite(
                lambda j, block: (
                    block if j else "".join(block.split("\0", count)[count:])
                )
            )

    def _fitted(self, line: int, fields: list[str]) -> list[str]:
        fields, width = self.rows.uncommented(fields), len(self.columns)
        if len(fields) > width and not (
            self.rows.delimiter is None and fields[width][:1] in ("#", "%")
        ):
            raise self._refusal(
                line,
                f"expected {width} fields, but found {len(fields)}",
                "quote a name that holds the delimiter, or pass `delimiter` or `header`",
            )
        return fields[:width] + [""] * (width - len(fields))

    def check_ends(self, ends: tuple[int, int]) -> None:
        blanks = [(self.columns[j].first_blank(), j) for j in ends]
        if found := [(row, j) for row, j in blanks if row is not None]:
            row, j = min(found)
            hint = "" if row else "; pass `header`, or `source` and `target`"
            if len({*ends}) == 1:
                raise self.rows.source.error(self.lines[row], "a node needs an id")
            raise self._refusal(
                self.lines[row], "an edge needs two nodes", f"column {j} is blank{hint}"
            )

    def _refusal(self, line: int, problem: str, advice: str) -> FormatError:
        sample = self._sample
        widths = [len(fields) for fields in sample]
        usual = max(widths, key=widths.count, default=0)
        ragged = 5 * widths.count(usual) < 4 * len(widths) and max(widths) > 2
        if set(widths[1:] or widths) == {1}:
            advice = (
                "it seems to be a list of single values; if not, pass its `delimiter`"
            )
        elif ragged and all(field.isdecimal() for fields in sample for field in fields):
            advice = (
                "it seems to list neighbours; pass `format` as 'metis' or 'adjlist'"
            )
        elif ragged and len(set(widths)) > 2:
            advice = (
                "it seems to be prose, or to list neighbours as `format` 'adjlist' does"
            )
        return self.rows.source.error(line, f"{problem}; {advice}")
