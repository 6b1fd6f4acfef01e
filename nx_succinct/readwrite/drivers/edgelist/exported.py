"""Edge lists as `export` writes them, in which nothing is left to guess.

A quoted field is text. A bare one is a number, a truth value, missing, or else text. A comment
says that a file is of this kind. CSV and TSV have no comments, so there one of the names of the
nodes' columns is quoted, which other programs do not notice: the first for a directed graph.
"""

import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

import numpy as np

from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.columns.choose import Values, from_array, from_list
from nx_succinct.compression.arrays import Ends
from nx_succinct.convert.assembly import number_names
from nx_succinct.readwrite import data_loss
from nx_succinct.readwrite.data_loss import plain
from nx_succinct.readwrite.drivers.edgelist.declarations import declarations
from nx_succinct.readwrite.parsed import Settings
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.tables.arrow_writing import end_names
from nx_succinct.readwrite.tables.table import Column, Declared, spread
from nx_succinct.readwrite.tables.text import TextTable
from nx_succinct.readwrite.text.cells import GUARD, INTEGER, MISSING, unguarded
from nx_succinct.readwrite.text.rows import Grid, Rows

__all__ = ["edge_list", "exported_table"]

ABSENT = "NA"  # where white space leaves no room for a blank
COMMENT = "# Quoted fields are text"
HEADED = ", and the first row names the columns"
SIGNATURE = re.compile(
    r'(?:"(source_*)"|source_*)([,\t])(?(1)target_*|"target_*")(?:\2|\n|\Z)'
)
FLOAT = r"-?(?:(?:0|[1-9][0-9]*+)(?:\.[0-9]++(?:e[+-]?[0-9]++)?|e[+-]?[0-9]++)|inf)|nan"
LITERAL = re.compile(f"({INTEGER})|({FLOAT})|(True|False)")
RESERVED = {*MISSING, "true", "false", "inf", "infinity", "nan"}


def edge_list(S: SuccinctGraph, delimiter: str = " ") -> Iterator[str]:
    """CSV and TSV have a header, and no comments that a spreadsheet would show."""
    types, table = data_loss.edge_table(S), delimiter != " "
    data_loss.values_as_text(types)
    data_loss.nodes_as_text(S, data_loss.SCALARS)
    keys, absent = list(types), "" if table else ABSENT
    # Without a header, NetworkX's readers take the file as it is.
    weighted = keys == ["weight"] and types["weight"] <= {int, float}
    bare = not keys or (weighted and all(data for *_, data in S.edges(data=True)))
    names = None if bare and not table else [*map(str, keys)]
    yield from _opening(names, delimiter, S.is_directed(), S.is_multigraph())
    for u, v, data in S.edges(data=True):
        cells = [_field(plain(u), table), _field(plain(v), table)]
        cells += [
            _field(plain(data[key]), table) if key in data else absent for key in keys
        ]
        yield delimiter.join(cells) + "\n"


def _field(value: Any, guarded: bool) -> str:
    """`guarded` keeps a spreadsheet from taking text for a formula."""
    if type(value) in (bool, int, float):
        return repr(value)
    text = str(value)
    if re.match(GUARD, text) and (guarded or text[0] == "'"):
        text = "'" + text
    if "\0" in text:
        raise ValueError(f"an edge list cannot hold {text!r}")
    if re.fullmatch(r"[^\W\d][\w.-]*", text) and text.lower() not in RESERVED:
        return text
    return '"' + text.replace('"', '""') + '"'


def _opening(
    names: list[str] | None, delimiter: str, directed: bool, multigraph: bool
) -> Iterator[str]:
    """The comments and the header. `names` are the attributes', or None for no header."""
    if delimiter == " ":
        yield f"# {'Directed' if directed else 'Undirected'} {'multi' * multigraph}graph\n"
        yield COMMENT + HEADED * (names is not None) + "\n"
    if names is not None:
        ends = end_names(names)
        if delimiter != " ":
            ends[not directed] = f'"{ends[not directed]}"'
        yield (
            delimiter.join(ends + [_field(name, delimiter != " ") for name in names])
            + "\n"
        )


def exported_table(source: Source, settings: Settings) -> TextTable | None:
    """None for any other file, or if the caller says how to read it."""
    signature = SIGNATURE.match(source.opening)
    comment = re.match(rf"# \w+ \w+\n{COMMENT}({HEADED})?\n", source.opening)
    if signature:
        delimiter, headed = signature[2], True
    elif comment:
        delimiter, headed = " ", comment[1] is not None
    else:
        return None
    if (
        settings.delimiter not in (None, delimiter)
        or settings.header not in (None, headed)
        or settings.decimal == ","
    ):
        return None
    reader = Rows(source, delimiter, "#", verbatim=True)
    rows = iter(reader)
    first = list(islice(rows, 1))
    top = first[0][1] if first else ["source", "target"]
    names = (
        [*map(_text, top)]
        if headed
        else ["source", "target", "weight"][: max(len(top), 2)]
    )
    grid = Grid(reader, len(names), [])
    grid.extend(chain(first[headed:], rows), top if signature else None)
    source.facts.update(
        format="edgelist, as exported",
        header=f"line {reader.first}" if headed else "none",
    )
    table, declared = _Exported(grid, names, True, None), declarations(reader.preamble)
    directed = bool(signature[1]) if signature else declared.directed
    table.declared = Declared(directed, declared.multigraph, (0, 1))
    return table


class _Exported(TextTable):
    def nodes(
        self, pair: tuple[int, int], nodetype: type | None
    ) -> tuple[Values, Ends]:
        self.grid.check_ends(pair)
        texts = [self.grid.columns[j] for j in pair]
        if nodetype or not any(cells.first_unlike(INTEGER) for cells in texts):
            for cells in texts:
                cells.rewrite(lambda _, block: re.sub('(?<![^\0])"', "", block))
            return super().nodes(pair, nodetype)
        return number_names(zip(*(map(_value, cells) for cells in texts), strict=True))

    def column(self, j: int) -> Column:
        cells = self.grid.columns[j]
        for pattern, dtype in (("0|-?[1-9][0-9]{0,17}", np.int64), (FLOAT, np.float64)):
            if cells.first_unlike(pattern) is None:
                array = cells.parse(dtype)
                return Column(from_array(array), np.zeros(len(array), bool))
        missing = np.fromiter((cell in ("", ABSENT) for cell in cells), bool)
        given = [_value(cell) for cell in cells if cell not in ("", ABSENT)]
        return spread(from_list(given), ~missing)


def _text(cell: str) -> str:
    return unguarded(cell.removeprefix('"'))


def _value(cell: str) -> Any:
    match = LITERAL.fullmatch(cell)
    if match is None:
        return _text(cell)
    return int(cell) if match[1] else float(cell) if match[2] else cell == "True"
