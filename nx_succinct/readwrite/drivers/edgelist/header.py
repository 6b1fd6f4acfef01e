"""Which of an edge list's first rows are no edges, and what its columns are called."""

import re
from collections import Counter
from typing import NamedTuple

from nx_succinct.readwrite.parsed import Settings
from nx_succinct.readwrite.tables.column_names import MOST_NAMES, named_ends
from nx_succinct.readwrite.tables.geometries import is_line
from nx_succinct.readwrite.text.cells import MISSING, unguarded
from nx_succinct.readwrite.text.dialect import NUMBER, Row
from nx_succinct.readwrite.text.rows import Rows

__all__ = ["Header", "find_header"]

MOST_TITLES = 8


class Header(NamedTuple):
    skipped: int  # rows of title and header
    width: int
    names: list[str] | None = None  # an unnamed column has ""
    origin: str = "none"


def find_header(reader: Rows, sample: list[Row], settings: Settings) -> Header:
    rows, given = [fields for _, fields in sample], settings.header
    words = reader.delimiter is None  # then a title has many fields
    above = _above_lines(rows) if given is not False else None
    skipped = above or (0 if given is False else _leading(rows, words))
    body = rows[skipped:] or rows
    width = _width(body)
    if given is False:
        return Header(0, width)
    if given and given is not True:
        return Header(skipped, len(given), list(given), "as given")
    line, last = sample[skipped - 1] if skipped else (0, [])
    if names := _with_row_names(reader, line, last, body, width, settings):
        return Header(skipped, width, names, f"line {line}")
    if above:
        return _named(skipped, line, last)
    if last and (
        named_ends(last) or len(last) == width or (len(last) > width and not words)
    ):
        if given is None and _may_be_an_edge(last, rows[skipped:]):
            reader.source.assume(
                line, f"{last[0]!r}, {last[1]!r} is taken for a header", "header"
            )
        return _named(skipped, line, last)
    if not skipped and (header := _in_comment(reader, rows, width, bool(given))):
        return header
    if given and rows:
        skipped = skipped if len(last) > 1 else min(skipped + 1, len(rows))
        skipped += skipped == 1 and [*map(len, rows[:2])] == [1, 1]  # two counts
        line, last = sample[skipped - 1]
        if all(map(str.isdecimal, last)) and not _numbered(last):  # it gives counts
            return Header(skipped, _width(rows[skipped:]))
        if len(last) > 1:
            return Header(skipped, len(last), [*map(unguarded, last)], f"line {line}")
        return Header(skipped, width)
    if last and not _numeric(rows[-1]):
        reader.source.assume(line, "this is taken for a title", "header")
    return Header(skipped, width)


def _above_lines(rows: list[list[str]]) -> int | None:
    """How many rows a column of lines has above it, of which the last has its name."""
    for at, row in enumerate(rows[: 2 * MOST_TITLES]):
        for j in (j for j, cell in enumerate(row[:MOST_NAMES]) if is_line(cell)):
            named = [
                k + 1
                for k, earlier in enumerate(rows[:at])
                if re.fullmatch(
                    r"(?!.*EMPTY)[^\W\d][^(){}]+", "".join(earlier[j : j + 1])
                )
                and earlier[j].lower() not in MISSING
            ]
            return named[-1] if named else None
    return None


def _named(skipped: int, line: int, row: list[str]) -> Header:
    names = [*map(unguarded, row)]
    if _numbered(row):
        names = [""] * (not row[0]) + ["source", "target", "weight"] + [""] * len(row)
    return Header(skipped, len(row), names[: len(row)], f"line {line}")


def _numbered(row: list[str]) -> bool:
    """Whether the row is pandas's header for columns that have no names."""
    cells = row if row[0] else row[1:]
    return len(cells) > 1 and cells == [*map(str, range(len(cells)))]


def _with_row_names(
    reader: Rows,
    line: int,
    last: list[str],
    body: list[list[str]],
    width: int,
    settings: Settings,
) -> list[str] | None:
    """R leaves the column of row names out of its header, and white space hides pandas's."""
    firsts = [row[0] for row in body]
    if len(last) != width - 1 or width < 3 or len(set(firsts)) < len(firsts):
        return None
    if not (reader.quotes_names and line == reader.first):
        counted = any(
            firsts == [*map(str, range(low, low + len(firsts)))] for low in (0, 1)
        )
        named = named_ends(last) or last[0] in ("V1", "X1") or settings.source in last
        if not (counted and (named or settings.header)):
            return None
        if settings.source is None:
            reader.source.assume(
                line, "the first column is taken for row names", "source"
            )
    return ["", *last]


def _may_be_an_edge(row: list[str], body: list[list[str]]) -> bool:
    """Whether a header's cells for the nodes look as the nodes below them do."""
    ends = named_ends(row) or (0, 1)
    if not row[0] or len(row) < 2 or _numbered(row):
        return False
    if any(NUMBER.fullmatch(row[j]) for j in ends):
        return True
    below = {
        re.sub("[0-9]+", "0", r[j])
        for r in body
        for j in ends
        if r != row and j < len(r)
    }
    alike = any(re.sub("[0-9]+", "0", row[j]) in below for j in ends)
    return alike and not _unlike(row, _numeric_columns(body))


def _in_comment(
    reader: Rows, rows: list[list[str]], width: int, given: bool
) -> Header | None:
    """SNAP and NumPy put the header behind the mark of a comment."""
    candidates = []
    for line, text in reader.preamble[::-1]:
        text = re.sub(r"^[#%]+\s*(\w+: )?", "", text)
        fields = reader.fields(text)
        if len(fields) != width:  # its delimiter may be another
            fields = re.findall(r"[^\s,;]+", text)
        if len(fields) > 1 and not any(map(NUMBER.fullmatch, fields)):
            candidates.append((line, fields))
    for line, fields in candidates:
        ends = named_ends(fields)
        if ends and abs(ends[0] - ends[1]) == 1 and len(fields) == width:
            return _named(0, line, fields)
    for line, fields in candidates[:1]:
        fits = len(fields) == width and line == reader.preamble[-1][0]
        # Other delimiters than spaces hardly come about in prose.
        delimited = (
            reader.delimiter
            and reader.preamble[-1][1].count(reader.delimiter) >= width - 1 > 1
        )
        if fits and delimited and ", " not in reader.preamble[-1][1]:
            if not given:
                reader.source.assume(
                    line, "this comment is taken for a header", "header"
                )
            return _named(0, reader.preamble.pop()[0], fields)
        if fits and given and any(map(NUMBER.fullmatch, rows[0] if rows else ())):
            return _named(0, line, fields)
        sentence = re.search(
            r"(?i)\b(graph|network|edges|list|data|file|by|of|a?sym|bip)\b",
            " ".join(fields),
        )
        if (
            not given
            and width > 2
            and (named_ends(fields[:2]) or (fits and not sentence))
        ):
            reader.source.assume(
                line, "this comment is not taken for a header", "header"
            )
    return None


def _numeric(row: list[str]) -> bool:
    return len(row) > 1 and all(map(NUMBER.fullmatch, row[:2]))


def _width(rows: list[list[str]]) -> int:
    """How many fields a row may have."""
    counts = Counter(len(row) for row in rows if len(row) > 1)
    usual = max(sorted(counts), key=counts.__getitem__, default=2)
    # Numbers may be left out at the end of a row, but more words are a name with a space.
    longer = [len(row) for row in rows if all(NUMBER.fullmatch(f) for f in row[usual:])]
    return min(max([usual, *longer]), usual + 1)


def _numeric_columns(body: list[list[str]]) -> list[bool]:
    return [
        2 * sum(bool(NUMBER.fullmatch(row[j])) for row in body if len(row) > j)
        > len(body)
        for j in range(_width(body))
    ]


def _unlike(row: list[str], numeric: list[bool]) -> bool:
    """Whether the row has a word where the others have numbers."""
    return any(
        number and not NUMBER.fullmatch(field) and field.lower() not in MISSING
        for number, field in zip(numeric, row, strict=False)
    )


def _leading(rows: list[list[str]], words: bool) -> int:
    """How many rows come before the edges."""
    body = rows[len(rows) // 2 :]
    numeric = _numeric_columns(body)
    nodes = Counter(field for row in rows for field in set(row[:2]))

    def foreign(row: list[str]) -> bool:
        """Whether the row has no node of any other row."""
        own = rows.count(row)
        fields = row if words and not all(numeric[:2]) else row[:2]
        return all(nodes[f] == own * (f in row[:2]) for f in fields if f)

    for j, row in enumerate(rows[:MOST_TITLES]):
        if _numeric(row):
            break
        ends = named_ends(row)
        # Among nodes named by letters, "u v" is an edge.
        worded = ends and (len(row[ends[0]]) > 1 or all(numeric[:2]) or not row[0])
        if worded and (foreign(row) or j == 0):
            return j + 1
    for j, row in enumerate(rows[:-1][:MOST_TITLES]):
        if len(row) >= len(numeric) and not row[0] and all(r[0] for r in body):
            return j + 1  # the header of an index
        if _numbered(row) and not words and not any(numeric[:2]) and foreign(row):
            return j + 1
        odd = len(row) < 2 or (words and len(row) > len(numeric))
        if NUMBER.fullmatch(row[0]) or not (
            (odd or _unlike(row, numeric)) and foreign(row)
        ):
            return j
    return min(max(len(rows) - 1, 0), MOST_TITLES)
