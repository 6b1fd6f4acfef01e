"""Edge lists: SNAP, KONECT, CSV, TSV, and what NetworkX, pandas, R and Gephi write."""

import ast
import re
from collections import Counter
from itertools import chain, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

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
    return read_verbatim(source, settings) or _EdgeList(source, settings).parsed()


class _EdgeList:
    """The file as a table of text, with its header taken off."""

    def __init__(self, source: Source, settings: Settings) -> None:
        self.source, self.settings = source, settings
        marks = "#%" if settings.comments is None else settings.comments
        reader = Rows(source, settings.delimiter, marks)
        rest = iter(reader)
        sample = [(line, reader.uncommented(row)) for line, row in islice(rest, SAMPLE)]
        self.declared = declared = declarations(reader.preamble)
        header = find_header(reader, sample, settings)
        source.description.facts.update(
            delimiter=repr(reader.delimiter) if reader.delimiter else "white space",
            header=header.origin,
        )
        self.headed = header.names is not None
        top = sample[header.skipped - 1][1] if header.skipped and self.headed else []
        rows = [row for _, row in sample[header.skipped :]]
        self.table = TextTable(reader, header.width, rows)
        self.table.extend(chain(sample[header.skipped :], rest), top)

        # Whether nothing but its rows says what the file is.
        self.bare = (
            not (self.headed or declared.konect or declared.line)
            and settings.header is None
        )
        if self.bare:
            rows = rows[oddities.drop_counts(self.table, rows) :]
        if settings.source is settings.target is None and not declared.konect:
            oddities.check_matrix(self.table, ["", *top][-header.width :])
        self.first_row = rows[0] if rows else None
        self.names = header.names or _usual_names(header.width, rows, declared.konect)

    def parsed(self) -> Parsed:
        source, settings, table, declared = (
            self.source,
            self.settings,
            self.table,
            self.declared,
        )
        pair = find_ends(source, self.names, self.headed, self.evidence, settings)
        table.check_ends(pair)
        columns = _attribute_columns(source, table, self.names, pair, self.headed)
        nodetype = settings.nodetype or (str if declared.text_nodes else None)
        nodes, ends = nodes_of(
            source, [table.columns[j] for j in pair], table.lines, nodetype
        )
        self.check(nodes, ends)
        for j in pair:
            table.columns[j].blocks.clear()
        parsed = Parsed(
            nodes,
            ends,
            declared.directed,
            [],
            self.edge_data(columns),
            multigraph=declared.multigraph,
        )
        if declared.konect == "bip":
            parsed = _two_sides(parsed)
        if settings.header is not False:
            declared.compare(source, len(parsed.nodes.array), parsed.ends)
        if declared.directed is None and self.headed:
            directed, symmetric = directions(source, columns, settings)
            parsed = parsed._replace(directed=directed, symmetric=symmetric)
        return parsed

    def evidence(self, j: int) -> list[str]:
        return (
            []
            if self.declared.konect
            else list(islice(self.table.columns[j], EVIDENCE))
        )

    def check(self, nodes: Values, ends: Ends) -> None:
        source, settings, table = self.source, self.settings, self.table
        if self.first_row is None:
            return
        if self.bare:
            oddities.check_first_row(table, self.first_row, nodes, ends)
        if self.bare and settings.format is None:
            oddities.check_ragged(table)
        oddities.check_punctuation(source, nodes, settings)
        if settings.comments is None:
            oddities.check_comments(table, self.first_row, nodes)
        known = self.declared.directed is not None or (
            self.headed and named_ends(self.names)
        )
        if nodes.kind is not int and not (
            known or settings.format or has_usual_name(source)
        ):
            source.assume(
                None,
                "its name tells no format, so it is read as an edge list",
                "format",
            )

    def edge_data(self, columns: dict[str, Cells]) -> list[Group]:
        lines, delimiter = self.table.lines, self.table.rows.delimiter
        if len(columns) == 1 and not self.headed and len(lines):
            [cells] = columns.values()
            if cells.first_unlike(r"\{[^\0]*\}|") is None:
                return _dicts(self.source, cells, lines)
        return attributes(self.source, columns, lines, delimiter, self.settings.decimal)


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


def _two_sides(parsed: Parsed) -> Parsed:
    """KONECT numbers each side of a bipartite graph from 1, so the ids need their side."""
    nodes, ends = parsed.nodes, parsed.ends
    sided, ends = number_nodes(np.column_stack([2 * ends[0], 2 * ends[1] + 1]))
    sides = sided.array & 1
    names = zip(sides.tolist(), nodes.take(sided.array >> 1).tolist(), strict=True)
    node_data = from_columns({"bipartite": from_array(sides)}, len(sides))
    return parsed._replace(nodes=from_list(list(names)), ends=ends, node_data=node_data)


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
