"""TNTP road networks: metadata in angle brackets, then a row for each link."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np

from nx_succinct.columns.choose import Values
from nx_succinct.readwrite.driver import Driver
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.tables.edges import read_edges
from nx_succinct.readwrite.tables.table import Declared
from nx_succinct.readwrite.tables.text import TextTable
from nx_succinct.readwrite.text.dialect import NUMBER, Row
from nx_succinct.readwrite.text.numbers import check_nodes
from nx_succinct.readwrite.text.rows import Grid, Rows

__all__ = ["DRIVERS"]

USUAL = [
    "init_node",
    "term_node",
    "capacity",
    "length",
    "free_flow_time",
    "b",
    "power",
    "speed",
    "toll",
    "link_type",
]


def read_tntp(source: Source, settings: Settings) -> Parsed:
    metadata: dict[str, Any] = {}
    headers: list[Row] = []

    rows = _links(source, metadata, headers)
    first = next(rows, None)
    line, names = headers[0] if headers else (None, [])
    if re.match(r"node\w* x", " ".join(names)):
        raise source.error(
            line, "it seems to be TNTP's list of nodes; read the network's file"
        )
    width = max(len(first[1]), 2) if first else 2
    if not isinstance(settings.header, bool | None):
        line, names = None, list(settings.header)
    elif not width <= len(names) <= width + 2:
        line, names = (
            None,
            USUAL[:width] + [f"column{j + 1}" for j in range(len(USUAL), width)],
        )
        if width not in (2, len(USUAL)):
            source.assume(
                None,
                "no header fits the rows, so the columns get TNTP's usual names",
                "header",
            )
    source.facts["header"] = f"line {line}" if line else "none"
    grid = Grid(Rows(source, " ", "~"), len(names), [])
    grid.extend(chain([first] if first else [], rows))
    if len(set(names[2:])) < len(names[2:]):
        raise source.error(line, "two columns have the same name; pass `header`")
    table = TextTable(grid, names, True, settings.decimal)
    table.declared = Declared(True, None, (0, 1), graph_data=metadata)
    found = read_edges(table, settings)
    nodes, ends = found.nodes, found.ends

    promised, count = metadata.get("number_of_links"), metadata.get("number_of_nodes")
    if isinstance(promised, int) and promised != len(grid.lines):
        source.assume(
            None,
            f"the header promises {promised:,} links, but the file has {len(grid.lines):,}",
        )
    if (
        isinstance(count, int)
        and nodes.kind is int
        and ((nodes.array >= 1) & (nodes.array <= count)).all()
    ):
        check_nodes(
            source, None, count, len(grid.lines)
        )  # they are numbered from 1, and some may have no link
        places = (nodes.array - 1).astype(np.uint32)
        nodes, ends = (
            Values(int, np.arange(1, count + 1, dtype=np.int64)),
            (places[ends[0]], places[ends[1]]),
        )
    elif isinstance(count, int) and count != len(nodes.array):
        source.assume(
            None,
            f"the header promises {count:,} nodes, but the links have {len(nodes.array):,}",
        )
    return found._replace(nodes=nodes, ends=ends)


def _links(
    source: Source, metadata: dict[str, Any], headers: list[Row]
) -> Iterator[Row]:
    """The rows. Meanwhile it notes the metadata, and the latest comment as the header."""
    for lines in source.content("#%"):
        for line, text in zip(*lines, strict=True):
            if text[0] == "<":
                key, _, value = source.repair(text[1:], line).partition(">")
                key, value = _name(key), value.strip()
                if key not in ("original_header", "end_of_metadata"):
                    metadata[key] = (
                        int(value) if re.fullmatch("[0-9]{1,18}", value) else value
                    )
            elif text.startswith("Origin"):
                raise source.error(
                    line,
                    "it seems to be TNTP's table of trips; read the network's file",
                )
            elif NUMBER.match(text):
                yield line, re.sub("~.*|[;:]", " ", text).split()
            else:
                headers[:] = [(line, _names(text[:4096]))]


def _name(text: str) -> str:
    return "_".join(text.lower().split())


def _names(text: str) -> list[str]:
    """Older files have names of several words between tabs, and their units."""
    text = re.sub(r"\([^()]*+\)|[~;:]", "", text).strip()
    return [
        _name(name)
        for name in text.split("\t" if "\t" in text else None)
        if name.strip()
    ]


DRIVERS = [
    Driver(
        "tntp", "TNTP", "tntp", read_tntp,
        "Directed. Edges have its columns, as `free_flow_time`, and the graph its metadata",
        opening=r"(?i)(?:~.*+\s*+)*+<(NUMBER OF|FIRST THRU|ORIGINAL HEADER|END OF METADATA)",
    )
]  # fmt: skip
