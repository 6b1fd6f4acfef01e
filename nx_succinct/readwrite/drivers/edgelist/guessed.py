"""Edge lists that others wrote, whose delimiter and header have to be worked out."""

import ast
import re
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct.columns.choose import Values, from_array, from_list
from nx_succinct.columns.groups import Group, from_columns
from nx_succinct.compression.arrays import Ends
from nx_succinct.convert.assembly import number_nodes
from nx_succinct.readwrite.drivers.edgelist import ambiguities
from nx_succinct.readwrite.drivers.edgelist.declarations import declarations
from nx_succinct.readwrite.drivers.edgelist.header import find_header
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.tables.column_names import named_ends
from nx_succinct.readwrite.tables.edges import read_edges
from nx_succinct.readwrite.tables.table import Declared
from nx_succinct.readwrite.tables.text import TextTable
from nx_succinct.readwrite.text.cells import Cells
from nx_succinct.readwrite.text.dialect import NUMBER
from nx_succinct.readwrite.text.node_names import check_punctuation
from nx_succinct.readwrite.text.rows import SAMPLE, Grid, Rows
from nx_succinct.records.compiled import Collector

__all__ = ["SUFFIXES", "EdgeList"]

SUFFIXES = "csv tsv edges el snap konect"
# These say nothing against an edge list.
PLAIN_SUFFIXES = "txt text dat data tab ssv edge edgelist links ncol list net paj"


class EdgeList:
    """The file as a table of text, with its header taken off."""

    def __init__(
        self, source: Source, settings: Settings, of_nodes: bool = False
    ) -> None:
        self.source, self.settings = source, settings
        marks = "#%" if settings.comments is None else settings.comments
        reader = Rows(source, settings.delimiter, marks)
        rest = iter(reader)
        sample = [(line, reader.uncommented(row)) for line, row in islice(rest, SAMPLE)]
        self.declared = declared = declarations(reader.preamble)
        if of_nodes:  # it has a header, unless it begins with numbers
            headed = any(not any(map(NUMBER.fullmatch, row)) for _, row in sample[:1])
            settings = replace(settings, header=headed)
        header = find_header(reader, sample, settings)
        source.facts.update(
            delimiter=repr(reader.delimiter) if reader.delimiter else "white space",
            header=header.origin,
        )
        headed = header.names is not None
        self.top = sample[header.skipped - 1][1] if header.skipped and headed else []
        rows = [row for _, row in sample[header.skipped :]]
        grid = Grid(reader, header.width, rows)
        grid.extend(chain(sample[header.skipped :], rest), self.top)

        # Whether nothing but its rows says what the file is.
        self.bare = (
            not (headed or declared.konect or declared.line) and settings.header is None
        )
        if self.bare:
            rows = rows[ambiguities.drop_counts(grid, rows) :]
        self.first_row = rows[0] if rows else None
        unnamed = [""] * header.width if of_nodes else None
        names = (
            header.names or unnamed or _usual_names(header.width, rows, declared.konect)
        )
        self.table = TextTable(grid, names, headed, settings.decimal)
        self.table.declared = Declared(
            declared.directed, declared.multigraph, (0, 1) if declared.konect else None
        )

    def parsed(self) -> Parsed:
        source, settings, table = self.source, self.settings, self.table
        grid, declared, dicts = table.grid, self.declared, None
        if settings.source is settings.target is None and not declared.konect:
            ambiguities.check_matrix(grid, ["", *self.top][-len(grid.columns) :])
        third = len(table.names) == 3 and not table.headed and settings.oneway is None
        if third and grid.columns[2].first_unlike(r"\{[^\0]*\}|") is None:
            dicts = _dicts(source, grid.columns[2], grid.lines)
            del table.names[2]
        if declared.text_nodes and not settings.nodetype:
            settings = replace(settings, nodetype=str)
        parsed = read_edges(table, settings)
        if parsed.node_data:  # they are lines
            return parsed
        self.check(parsed.nodes, parsed.ends)
        if declared.konect == "bip":
            parsed = _two_sides(parsed)
        if settings.header is not False:
            declared.compare(source, len(parsed.nodes.array), parsed.ends)
        return parsed if dicts is None else parsed._replace(edge_data=dicts)

    def check(self, nodes: Values, ends: Ends) -> None:
        source, settings, grid = self.source, self.settings, self.table.grid
        if self.first_row is None:
            return
        if self.bare:
            ambiguities.check_first_row(grid, self.first_row, nodes, ends)
        if self.bare and settings.format is None:
            ambiguities.check_ragged(grid)
        check_punctuation(source, nodes, settings)
        if settings.comments is None:
            ambiguities.check_comments(grid, self.first_row, nodes)
        known = (
            settings.format
            or self.declared.directed is not None
            or (self.table.headed and named_ends(self.table.names))
            or source.suffix in f" {SUFFIXES} {PLAIN_SUFFIXES}".split(" ")
        )
        if nodes.kind is not int and not known:
            source.assume(
                None,
                "its name tells no format, so it is read as an edge list",
                "format",
            )


def _usual_names(width: int, rows: list[list[str]], konect: str | None) -> list[str]:
    third = [row[2] for row in rows if len(row) > 2 and row[2]]
    weighted = 2 * sum(bool(NUMBER.fullmatch(field)) for field in third) >= len(third)
    more = ["weight", "time"] if konect else ["weight"] * weighted
    return ["source", "target", *more, *[""] * width][:width]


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
