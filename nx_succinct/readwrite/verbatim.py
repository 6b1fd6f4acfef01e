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
from numpy.typing import NDArray

from nx_succinct.columns.choose import Values, from_array, from_list
from nx_succinct.columns.groups import from_columns
from nx_succinct.convert.assembly import number_names
from nx_succinct.readwrite.cells import (
    GUARD,
    INTEGER,
    MISSING,
    Cells,
    nodes_of,
    unguarded,
)
from nx_succinct.readwrite.declarations import declarations
from nx_succinct.readwrite.ends import find_ends
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.rows import Rows, TextTable
from nx_succinct.readwrite.source import Source

__all__ = ["ABSENT", "end_names", "field", "opening", "read_verbatim"]

ABSENT = "NA"  # where white space leaves no room for a blank
COMMENT = "# Quoted fields are text"
HEADED = ", and the first row names the columns"
SIGNATURE = re.compile(
    r'(?:"(source_*)"|source_*)([,\t])(?(1)target_*|"target_*")(?:\2|\n|\Z)'
)
FLOAT = r"-?(?:(?:0|[1-9][0-9]*+)(?:\.[0-9]++(?:e[+-]?[0-9]++)?|e[+-]?[0-9]++)|inf)|nan"
LITERAL = re.compile(f"({INTEGER})|({FLOAT})|(True|False)")
RESERVED = {*MISSING, "true", "false", "inf", "infinity", "nan"}


def field(value: Any, guarded: bool) -> str:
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


def end_names(names: list[str]) -> list[str]:
    """For the nodes' columns, beside attributes of these names."""
    ends = ["source", "target"]
    while not set(ends).isdisjoint(names):
        ends = [end + "_" for end in ends]
    return ends


def opening(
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
            delimiter.join(ends + [field(name, delimiter != " ") for name in names])
            + "\n"
        )


def read_verbatim(source: Source, settings: Settings) -> Parsed | None:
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
    table = TextTable(reader, len(names), [])
    table.extend(chain(first[headed:], rows), top if signature else None)
    source.description.facts.update(
        format="edgelist, as exported",
        header=f"line {reader.first}" if headed else "none",
    )
    pair = find_ends(source, names, True, lambda j: [], settings)
    table.check_ends(pair)
    texts = [table.columns[j] for j in pair]
    if settings.nodetype or not any(cells.first_unlike(INTEGER) for cells in texts):
        for cells in texts:
            cells.rewrite(lambda _, block: re.sub('(?<![^\0])"', "", block))
        nodes, ends = nodes_of(source, texts, table.lines, settings.nodetype)
    else:
        nodes, ends = number_names(
            zip(*(map(_value, cells) for cells in texts), strict=True)
        )
    values, missing = {}, {}
    for j, name in enumerate(names):
        if j not in pair:
            values[name], lacking = _column(table.columns[j])
            missing.update({name: lacking} if lacking.any() else {})
    declared = declarations(reader.preamble)
    directed = bool(signature[1]) if signature else declared.directed
    edge_data = from_columns(values, len(table.lines), missing)
    return Parsed(nodes, ends, directed, [], edge_data, multigraph=declared.multigraph)


def _text(cell: str) -> str:
    return unguarded(cell.removeprefix('"'))


def _value(cell: str) -> Any:
    match = LITERAL.fullmatch(cell)
    if match is None:
        return _text(cell)
    return int(cell) if match[1] else float(cell) if match[2] else cell == "True"


def _column(cells: Cells) -> tuple[Values, NDArray[np.bool_]]:
    """Its values, and which rows have none."""
    for pattern, dtype in (("0|-?[1-9][0-9]{0,17}", np.int64), (FLOAT, np.float64)):
        if cells.first_unlike(pattern) is None:
            array = cells.parse(dtype)
            return from_array(array), np.zeros(len(array), bool)
    missing = np.fromiter((cell in ("", ABSENT) for cell in cells), bool)
    filler = next((cell for cell in cells if cell not in ("", ABSENT)), "")
    return from_list(
        [_value(filler if cell in ("", ABSENT) else cell) for cell in cells]
    ), missing
