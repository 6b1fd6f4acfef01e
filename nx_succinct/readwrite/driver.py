"""What a format has to say of itself, after the model of GDAL's drivers."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from itertools import islice
from typing import IO, NamedTuple

import networkx as nx

from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.tables.table import Table

__all__ = ["JSON", "XML", "Driver", "Report", "Writer", "text_writer"]

Report = Callable[[int], object]

LINES_AT_ONCE = 10_000
# For openings: up to the name of the root element, and up to the first key that tells.
XML = r"(?s)(?:<\?.*?\?>\s*+|<!--.*?-->\s*+|<!DOCTYPE[^>\[]*+(?:\[.*?\]\s*)?>\s*+)*+<(?:\w+:)?"
TELLING_KEYS = "nodes|links|edges|multigraph|elements|features|geometry"
JSON = rf'\x1e?\{{(?s:(?!"(?:{TELLING_KEYS})"\s*:).)*+'


class Writer(NamedTuple):
    """``write(S, file, report)`` reports how many of ``steps(S)`` are done."""

    name: str
    suffixes: str
    write: Callable[[SuccinctGraph, IO[bytes], Report], None]
    steps: Callable[[SuccinctGraph], int] = lambda S: S.size()
    # It raises if the file at a path has to stay.
    check_replaceable: Callable[[str], None] = lambda path: None


class Driver(NamedTuple):
    """A format is known by its `magic` bytes, else by the `opening` of its text, else by the
    end of its name, else by an opening that could also be an edge list's first rows.
    """

    name: str
    title: str
    suffixes: str  # which are also other names for it
    read: Callable[[Source, Settings], Parsed | nx.Graph]
    summary: str  # of the graph, for the docs
    magic: bytes | None = None
    opening: str | None = None
    likely_opening: str | None = None
    aliases: str = ""
    options: str = ""  # the arguments of `read` that only some formats take
    has_parts: bool = False  # whether many files in a folder are one table
    # If it can hold a table of nodes.
    table: Callable[[Source, Settings], AbstractContextManager[Table]] | None = None
    writers: tuple[Writer, ...] = ()


def text_writer(
    lines: Callable[[SuccinctGraph], Iterator[str]],
) -> Callable[[SuccinctGraph, IO[bytes], Report], None]:
    def write(S: SuccinctGraph, file: IO[bytes], report: Report) -> None:
        texts, done = lines(S), 0
        while block := list(islice(texts, LINES_AT_ONCE)):
            file.write("".join(block).encode())
            report(done := done + len(block))

    return write
