"""Edge lists: SNAP, KONECT, CSV, TSV, and what NetworkX, pandas, R and Gephi write."""

import ast
import re
from collections import Counter
from itertools import chain, islice
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nx_succinct.columns.choose import Values, from_array, from_list
from nx_succinct.columns.groups import Group, from_columns
from nx_succinct.compression.arrays import Ends
from nx_succinct.convert.assembly import number_nodes
from nx_succinct.readwrite import oddities
from nx_succinct.readwrite.cells import INTEGER, Cells, attributes, nodes_of
from nx_succinct.readwrite.declarations import declarations, directions
from nx_succinct.readwrite.dialect import NUMBER
from nx_succinct.readwrite.ends import EVIDENCE, find_ends, named_ends
from nx_succinct.readwrite.formats import has_usual_name
from nx_succinct.readwrite.header import find_header
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.rows import SAMPLE, Rows, TextTable
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.verbatim import read_verbatim
from nx_succinct.records.compiled import Collector

__all__ = ["read_edge_list"]


def read_edge_list(source: Source, settings: Settings) -> Parsed:
    if parsed := read_verbatim(source, settings):
        return parsed
    reader = Rows(
        source,
        settings.delimiter,
        "#%" if settings.comments is None else settings.comments,
    )
    rest = iter(reader)
    sample = [(line, reader.uncommented(row)) for line, row in islice(rest, SAMPLE)]
    declared = declarations(reader.preamble)
    header = find_header(reader, sample, settings)
    source.description.facts.update(
        delimiter=repr(reader.delimiter) if reader.delimiter else "white space",
        header=header.origin,
    )
    body, headed = (
        [row for _, row in sample[header.skipped :]],
        header.names is not None,
    )
    table = TextTable(reader, header.width, body)
    again = sample[header.skipped - 1][1] if header.skipped and headed else None
    table.extend(chain(sample[header.skipped :], rest), again)

    # Nothing but its rows says what the file is.
    bare = (
        not headed
        and settings.header is None
        and not declared.konect
        and declared.edges is None
    )
    if bare:
        before = len(table.lines)
        oddities.drop_counts(table, body)
        body = body[before - len(table.lines) :]
    if settings.source is settings.target is None and not declared.konect:
        oddities.check_matrix(table, ["", *(again or ())][-header.width :])
    names = header.names or _usual_names(header.width, body, declared.konect)
    pair = find_ends(
        source,
        names,
        headed,
        lambda j: [] if declared.konect else list(islice(table.columns[j], EVIDENCE)),
        settings,
    )
    table.check_ends(pair)
    nodetype = settings.nodetype or (str if declared.text_nodes else None)
    columns = _attribute_columns(source, table, names, pair, headed)
    nodes, ends = nodes_of(
        source, [table.columns[j] for j in pair], table.lines, nodetype
    )

    if bare and body:
        oddities.check_first_row(table, body[0], nodes, ends)
        if settings.format is None:
            oddities.check_ragged(table)
    oddities.check_punctuation(source, nodes, settings)
    if settings.comments is None and body:
        oddities.check_comments(table, body[0], nodes)
    if nodes.kind is not int and not (
        settings.format
        or has_usual_name(source)
        or (headed and named_ends(names))
        or declared.directed is not None
    ):
        source.assume(
            None, "its name tells no format, so it is read as an edge list", "format"
        )
    for j in pair:
        table.columns[j].blocks.clear()
    node_data: list[Group] = []
    if declared.konect == "bip":
        nodes, ends, node_data = _two_sides(nodes, ends)
    if settings.header is not False:
        declared.compare(source, len(nodes.array), ends)
    directed, symmetric = declared.directed, cast(ArrayLike, False)
    if directed is None and headed:
        directed, symmetric = directions(source, columns, settings)
    if (
        not headed
        and len(columns) == 1
        and len(table.lines)
        and _holds_dicts(*columns.values())
    ):
        edge_data = _dicts(source, next(iter(columns.values())), table.lines)
    else:
        edge_data = attributes(
            source, columns, table.lines, reader.delimiter, settings.decimal
        )
    return Parsed(
        nodes,
        ends,
        directed,
        node_data,
        edge_data,
        symmetric,
        multigraph=declared.multigraph,
    )


def _usual_names(width: int, rows: list[list[str]], konect: str | None) -> list[str]:
    third = [row[2] for row in rows if len(row) > 2 and row[2]]
    weighted = 2 * sum(bool(NUMBER.fullmatch(field)) for field in third) >= len(third)
    more = ["weight", "time"] if konect else ["weight"] * weighted
    return ["source", "target", *more, *[""] * width][:width]


def _attribute_columns(
    source: Source,
    table: TextTable,
    names: list[str],
    pair: tuple[int, int],
    headed: bool,
) -> dict[str, Cells]:
    """By name, without an index that only numbers the rows."""
    index = not names[0] and table.columns[0].first_unlike(INTEGER) is None
    kept = [j for j in range(index, len(names)) if j not in pair]
    # Without a header, the names were meant for nodes in the first two columns.
    names = [
        name if name and (headed or j > 1) else f"column{j + 1}"
        for j, name in enumerate(names)
    ]
    for name, count in Counter(names[j] for j in kept).items():
        if count > 1:
            raise source.error(
                table.rows.first, f"two columns are named {name!r}; rename one"
            )
    return {names[j]: table.columns[j] for j in kept}


def _two_sides(nodes: Values, ends: Ends) -> tuple[Values, Ends, list[Group]]:
    """KONECT numbers each side of a bipartite graph from 1, so the ids need their side."""
    sided, ends = number_nodes(np.column_stack([2 * ends[0], 2 * ends[1] + 1]))
    sides = sided.array & 1
    names = zip(sides.tolist(), nodes.take(sided.array >> 1).tolist(), strict=True)
    node_data = from_columns({"bipartite": from_array(sides)}, len(sides))
    return from_list(list(names)), ends, node_data


def _holds_dicts(cells: Cells) -> bool:
    return cells.first_unlike(r"\{[^\0]*\}|") is None


class _Numbers(ast.NodeTransformer):
    """Makes literals of what `repr` gives for NumPy's scalars, and for inf and nan."""

    def visit_Name(self, node: ast.Name) -> ast.AST:
        return ast.Constant(float(node.id)) if node.id in ("inf", "nan") else node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        truth = {"np.True_": True, "np.False_": False}.get(ast.unparse(node))
        return node if truth is None else ast.Constant(truth)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        scalar = re.fullmatch(r"np\.(u?int\d+|float\d+|str_)", ast.unparse(node.func))
        return self.visit(node.args[0]) if scalar and len(node.args) == 1 else node


def _literal(text: str) -> Any:
    tree = ast.parse(text, mode="eval")
    try:
        return ast.literal_eval(tree)
    except ValueError:
        return ast.literal_eval(_Numbers().visit(tree))


def _dicts(source: Source, cells: Cells, lines: NDArray[np.int64]) -> list[Group]:
    records = Collector()
    for line, text in zip(lines, cells, strict=True):
        try:
            records.add({} if text in ("", "{}") else _literal(text))
        except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
            raise source.error(
                line, f"{text[:40]!r} is not a dict of plain data"
            ) from None
    return records.groups()
