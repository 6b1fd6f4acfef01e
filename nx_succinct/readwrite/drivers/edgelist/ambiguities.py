"""Check an edge list, once it is read, for signs that it was meant otherwise."""

import re
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from nx_succinct.columns.choose import Values, distinct_bits
from nx_succinct.compression.arrays import Ends
from nx_succinct.readwrite.tables.column_names import named_ends
from nx_succinct.readwrite.text.cells import INTEGER
from nx_succinct.readwrite.text.dialect import NUMBER
from nx_succinct.readwrite.text.rows import Grid
from nx_succinct.scratch.shelf import Shelf, joined_arrays

__all__ = [
    "check_comments",
    "check_first_row",
    "check_matrix",
    "check_ragged",
    "drop_counts",
]

SPREADSHEET_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|VALUE)!)")
AT_ONCE = 1 << 16  # cells
NO_CHANCE = 10  # rows; with fewer, an edge may well happen to be their number


def drop_counts(table: Grid, rows: list[list[str]]) -> int:
    """Take out the numbers of nodes and edges, if the first `rows` are those.

    Returns how many rows went.
    """
    lead = rows[:2] if [*map(len, rows[:2])] == [1, 1] else rows[:1]
    words, count = [*chain(*lead)], len(table.lines) - len(lead)
    if count < 1 or not all(re.fullmatch("[0-9]{1,18}", word) for word in words):
        return 0
    numbers, source = [*map(int, words)], table.rows.source
    apart = all(len(row) != len(lead[0]) for row in rows[len(lead) :])
    # Edges may be counted in one direction and listed in both, or the reverse.
    sizes = {count, count / 2, 2 * count} if count >= NO_CHANCE else {count}
    swappable = len(words) == 2 and (apart or count >= NO_CHANCE)
    if swappable and numbers[1] not in sizes:
        numbers.reverse()
    if len(words) > 1 and numbers[-1] not in sizes:
        return 0
    nodes, highest = _count_nodes(table, len(lead))
    if len(words) == 1:
        fits = numbers[0] == count or numbers[0] >= max(nodes, highest)
    else:
        fits = numbers[0] >= nodes
    if not fits:
        return 0
    dropped = len(lead) if apart or count >= NO_CHANCE else 0
    what = "counts of nodes or edges" if dropped else "an edge, but may be counts"
    source.assume(
        table.lines[0], f"this is taken for {what}, as METIS has them too", "header"
    )
    table.drop(dropped)
    return dropped


def _count_nodes(table: Grid, skipped: int) -> tuple[int, int]:
    """How many there are after some rows, and the highest that is a number."""
    cells = chain.from_iterable(islice(c, skipped, None) for c in table.columns[:2])
    numbers, others = Shelf[NDArray[np.int64]](), set()
    while run := set(islice(cells, AT_ONCE)):
        whole = {
            cell
            for cell in run
            if cell.isascii() and cell.isdecimal() and len(cell) < 19
        }
        numbers.append(np.array([*whole], np.int64))
        others |= run - whole
    distinct = distinct_bits(joined_arrays(numbers))
    return len(distinct) + len(others), int(distinct.max(initial=0))


def check_first_row(table: Grid, row: list[str], nodes: Values, ends: Ends) -> None:
    """It is an edge for certain if it looks like the others, or shares a node with one."""
    if len(table.lines) < 2 or nodes.kind not in (int, str):
        return
    u, v = (int(end[0]) for end in ends)
    alone = [all((end[1:] != node).all() for end in ends) for node in (u, v)]
    if nodes.kind is int:
        others = np.delete(nodes.array, v)
        # Counts that are wrong: the highest node, and then a higher one that has no edge.
        odd = (
            alone[1]
            and len(others) > NO_CHANCE
            and nodes.array[v] - 1 > nodes.array[u] == others.max()
        )
        if row == [*map(str, range(len(row)))]:
            odd |= _is_out_of_place(table, len(row), nodes, ends, alone)
    else:
        # A header may have numbers too, such as years; an edge that touches no other is rare.
        valued = any(NUMBER.fullmatch(field) or field[:1] == "{" for field in row[2:])
        connected = len(nodes.array) < len(table.lines)
        odd = all(alone) and (not valued or connected or bool(NUMBER.fullmatch(row[0])))
    if odd:
        first, second = nodes.take([u, v]).tolist()
        table.rows.source.assume(
            table.lines[0], f"the edge {first!r}, {second!r} may be a header", "header"
        )


def _is_out_of_place(
    table: Grid, width: int, nodes: Values, ends: Ends, alone: list[bool]
) -> bool:
    """Whether a first row 0,1,2... is unlike the others, and so may be pandas's header."""
    many, delimited = len(table.lines) > NO_CHANCE, table.rows.delimiter is not None
    if width > 2 and delimited:
        fractions = any(
            cells.first_unlike(f"{INTEGER}|") for cells in table.columns[2:]
        )
        if many or fractions:
            return True
    others = nodes.array[2:]
    if any(alone) and len(others) and (others.min() > 2 or others.min() < 0):
        return all(alone) or delimited
    # Either it comes again, or it alone is apart from a graph that hangs together.
    again = ((ends[0][1:] == 0) & (ends[1][1:] == 1)).any()
    return (again and delimited) or (all(alone) and len(others) <= len(table.lines))


def check_ragged(table: Grid) -> None:
    """Without a header, nothing says what a field is that only some rows have."""
    last = table.columns[-1]
    if len(table.columns) > 2 and (row := last.first_blank()) is not None and any(last):
        table.rows.source.assume(
            table.lines[row],
            "the rows differ in length, and are taken for edges that lack values, not for "
            "lists of neighbours",
            "header",
            "format",
        )


def check_matrix(table: Grid, header: list[str]) -> None:
    count, columns = len(table.lines), table.columns
    labelled = len(columns) == count + 1 and header[1:] == list(columns[0])
    if (
        count in (2, 3)
        and len(columns) > NO_CHANCE
        and not any(header)
        and not any(cells.first_unlike(NUMBER.pattern) for cells in columns)
    ):
        table.rows.source.assume(
            None, "its rows are taken for edges, but its columns may be those", "source"
        )
    if count < 3 or not (labelled or len(columns) == count):
        return
    if not labelled:
        if any(cells.first_unlike(NUMBER.pattern) for cells in columns):
            return
        diagonal = {
            next(islice(cells, j, None)) for j, cells in enumerate(columns[:64])
        }
        if len(diagonal) > 1 and len({cell for cells in columns for cell in cells}) > 2:
            return
    what = "it seems to be an adjacency matrix"
    if count == 3 and not labelled:
        table.rows.source.assume(
            None, f"it is read as an edge list, though {what}", "source"
        )
        return
    raise table.rows.source.error(
        None,
        f"{what}, which networkx.from_numpy_array takes; if not, pass `source` and `target`",
    )


def check_comments(table: Grid, sample: list[str], nodes: Values) -> None:
    """Look for comments that could be rows, as the row `sample` is one."""
    rows, source = table.rows, table.rows.source
    before = [(line, rows.fields(text)) for line, text in rows.preamble]
    for line, fields in [*before, *rows.comments.values()]:
        if fields and SPREADSHEET_ERROR.fullmatch(fields[0]):
            raise source.error(
                line, f"{fields[0]} is a spreadsheet's error, not a node"
            )
        if not max(min(len(sample), 3), 2) <= len(fields) <= len(table.columns):
            continue
        pairs = list(zip(sample, fields, strict=False))[1 if nodes.kind is int else 2 :]
        if named_ends(fields) or any(
            NUMBER.fullmatch(usual) and field and not NUMBER.fullmatch(field)
            for usual, field in pairs
        ):
            continue
        name, amid = fields[0], rows.first is not None and line > rows.first
        problem = f"{name[:40]!r} may be a node or begin a comment"
        if nodes.kind is int:  # then "#1 2" is an edge that was commented out
            suspect = amid and not NUMBER.fullmatch(name[1:].strip() or "0")
        elif re.match(r".\w", name) and (amid or (nodes.array == name).any()):
            raise source.error(line, f"{problem}; pass `comments` as '' or {name[0]!r}")
        else:
            suspect = (
                re.match(r".\w", name) is not None or (nodes.array == fields[1]).any()
            )
        if suspect:
            source.assume(line, f"{problem}, and is taken for a comment", "comments")
