"""Edge lists: SNAP, KONECT, CSV, TSV, and what NetworkX writes."""

import re
from ast import literal_eval
from collections.abc import Iterator
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from nx_succinct.columns.choose import Values, from_array, from_list
from nx_succinct.columns.groups import Group, from_columns
from nx_succinct.compression.arrays import Ends
from nx_succinct.compression.limits import check_size
from nx_succinct.convert.assembly import number_names, number_nodes
from nx_succinct.readwrite.cells import (
    Cells,
    attribute,
    integer_nodes,
    unguarded,
    whole_floats,
)
from nx_succinct.readwrite.dialect import NUMBER, Layout, Row, find_layout, named_ends
from nx_succinct.readwrite.numbers import joined_arrays
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.rows import SAMPLE, Rows
from nx_succinct.readwrite.source import Source
from nx_succinct.records.compiled import Collector

__all__ = ["TEXT_NODES", "read_edge_list"]

BATCH = 500  # rows; many more live lists would keep the garbage collector busy
TEXT_NODES = "# Nodes are text"
SPREADSHEET_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|VALUE)!)")


def read_edge_list(source: Source, settings: Settings) -> Parsed:
    reader = Rows(source, settings)
    rows = iter(reader)
    sample = [
        (n, _uncommented(fields, reader.delimiter))
        for n, fields in islice(rows, SAMPLE)
    ]
    layout = find_layout(source, sample, reader.delimiter is None, settings)
    konect = re.match(r"%\s*(sym|asym|bip)\s", source.opening)
    if konect and not layout.headed:
        layout.names[2:4] = ["weight", "time"][: len(layout.names) - 2]
    header = sample[layout.skipped - 1][1] if layout.skipped and layout.headed else None
    columns, lines = _columns(
        source, chain(sample[layout.skipped :], rows), layout, header, reader.delimiter
    )

    nodetype = settings.nodetype or (str if TEXT_NODES in source.opening else None)
    nodes, ends = _nodes(
        source, [columns.pop(layout.names[j]) for j in layout.ends], lines, nodetype
    )
    named = nodes.kind is str
    _check_comments(source, reader.suspects, layout, named)
    if named and reader.delimiter and not layout.headed and settings.header is None:
        _check_first_row(source, nodes, ends, lines)
    if named and not layout.headed and settings.target is None and len(columns) == 1:
        _check_relation(source, nodes, ends, *columns.values())
    node_data: list[Group] = []
    if konect and konect[1] == "bip":
        nodes, ends, node_data = _two_sides(nodes, ends)
    directed = (
        konect[1] == "asym"
        if konect
        else bool(re.search(r"(?im)^#\s*directed\b", source.opening))
    )
    edge_data = _attributes(
        source, columns, lines, layout.headed, reader.delimiter, settings
    )
    return Parsed(nodes, ends, directed, node_data, edge_data)


def _uncommented(fields: list[str], delimiter: str | None) -> list[str]:
    """The fields without a comment after them, and split again if spaces were meant."""
    if delimiter == "\t" and len(fields) == 1:
        words = fields[0].split()
        return words if all(map(NUMBER.fullmatch, words)) else fields
    if delimiter is None:
        for j, field in enumerate(fields[2:], 2):
            if field in ("#", "%"):
                return fields[:j]
    return fields


def _columns(
    source: Source,
    rows: Iterator[Row],
    layout: Layout,
    header: list[str] | None,
    delimiter: str | None,
) -> tuple[dict[str, Cells], NDArray[np.int64]]:
    """The text of each column, and each row's line."""
    columns = {name: Cells() for name in layout.names}
    width = len(columns)
    lines: list[NDArray[np.int64]] = []
    while batch := list(islice(rows, BATCH)):
        if header:  # it comes again where files were joined
            batch = [row for row in batch if row[1] != header]
        numbers = [number for number, _ in batch]
        table = [
            fields
            if len(fields) == width
            else _fitted(source, number, fields, width, delimiter)
            for number, fields in batch
        ]
        for j, (cells, texts) in enumerate(
            zip(columns.values(), zip(*table, strict=True), strict=False)
        ):
            if j in layout.ends and "" in texts:
                row = texts.index("")
                hint = "" if lines or row else "; if this is a header, pass `header`"
                raise source.error(numbers[row], f"an edge needs two nodes{hint}")
            cells.add(texts)
        lines.append(np.array(numbers, np.int64))
    return columns, joined_arrays(lines)


def _fitted(
    source: Source, line: int, fields: list[str], width: int, delimiter: str | None
) -> list[str]:
    fields = _uncommented(fields, delimiter)
    if len(fields) > width and not (
        delimiter is None and fields[width][:1] in ("#", "%")
    ):
        raise source.error(
            line,
            f"expected {width} fields, but found {len(fields)}; quote a name that holds "
            "the delimiter, or pass `delimiter` or `header`",
        )
    return fields[:width] + [""] * (width - len(fields))


def _nodes(
    source: Source,
    columns: list[Cells],
    lines: NDArray[np.int64],
    nodetype: type | None,
) -> tuple[Values, Ends]:
    check_size(0, len(lines))
    whole = None if nodetype is str else whole_floats(source, columns, lines, nodetype)
    if whole is not None:
        return number_nodes(whole)
    if not integer_nodes(source, columns, lines, nodetype):
        return number_names(
            zip(*(map(unguarded, cells) for cells in columns), strict=True)
        )
    try:
        return number_nodes(
            np.column_stack([cells.parse(np.int64) for cells in columns])
        )
    except OverflowError:
        return number_names(zip(*(map(int, cells) for cells in columns), strict=True))


def _check_comments(
    source: Source, suspects: list[Row], layout: Layout, named: bool
) -> None:
    for line, fields in suspects:
        if SPREADSHEET_ERROR.fullmatch(fields[0]):
            raise source.error(
                line, f"{fields[0]} is a spreadsheet's error, not a node"
            )
        if named and len(fields) == len(layout.names) and not named_ends(fields):
            raise source.error(
                line,
                f"{fields[0][:40]!r} may be a node or begin a comment; pass `comments` as "
                f"'' or {fields[0][0]!r}",
            )


def _check_first_row(
    source: Source, nodes: Values, ends: Ends, lines: NDArray[np.int64]
) -> None:
    """A header that uses words of its own is an edge that touches no other."""
    degrees = np.bincount(np.concatenate(ends))
    alone = (degrees[ends[0]] == 1) & (degrees[ends[1]] == 1)
    if alone[0] and 4 * alone.sum() <= len(alone):
        u, v = nodes.array[:2]
        source.warn(
            lines[0],
            f"the edge {u!r}, {v!r} may be a header; pass `header` to choose",
        )


def _check_relation(source: Source, nodes: Values, ends: Ends, third: Cells) -> None:
    """Rows such as "a -> b" have their second node last."""
    first, second = (set(nodes.array[end[:SAMPLE]]) for end in ends)
    if not first & second and not first.isdisjoint(islice(third, SAMPLE)):
        source.warn(
            None,
            "the third field looks more like a node than the second; pass `target` as 2 or 1",
        )


def _two_sides(nodes: Values, ends: Ends) -> tuple[Values, Ends, list[Group]]:
    """KONECT numbers each side of a bipartite graph from 1, so the ids need their side."""
    sided, ends = number_nodes(np.column_stack([2 * ends[0], 2 * ends[1] + 1]))
    sides = sided.array & 1
    names = zip(sides.tolist(), nodes.take(sided.array >> 1).tolist(), strict=True)
    node_data = from_columns({"bipartite": from_array(sides)}, len(sides))
    return from_list(list(names)), ends, node_data


def _attributes(
    source: Source,
    columns: dict[str, Cells],
    lines: NDArray[np.int64],
    headed: bool,
    delimiter: str | None,
    settings: Settings,
) -> list[Group]:
    if len(columns) == 1 and not headed and len(lines):
        [cells] = columns.values()
        if cells.first_unlike(r"\{[^\0]*\}|") is None:
            return _dicts(source, cells, lines)
    values, missing = {}, {}
    for name, cells in columns.items():
        values[name], lacking = attribute(
            source, name, cells, lines, delimiter, settings.decimal
        )
        if lacking.any():
            missing[name] = lacking
    return from_columns(values, len(lines), missing)


def _dicts(source: Source, cells: Cells, lines: NDArray[np.int64]) -> list[Group]:
    records = Collector()
    for line, text in zip(lines, cells, strict=True):
        try:
            records.add({} if text in ("", "{}") else literal_eval(text))
        except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
            raise source.error(
                line, f"{text[:40]!r} is not a dict of plain data"
            ) from None
    return records.groups()
