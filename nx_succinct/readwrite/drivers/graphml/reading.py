"""GraphML, for `read` and as NetworkX's own two functions."""

import re
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from itertools import chain
from typing import Any

import networkx as nx
from networkx.utils import open_file

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.registry import native
from nx_succinct.classes.graph import is_enabled
from nx_succinct.compression.options import Options
from nx_succinct.convert.creating import succinct
from nx_succinct.readwrite.drivers.graphml.stream import Unusual, parse_graphml_chunks
from nx_succinct.readwrite.drivers.through_networkx import refusing
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.text.cells import INTEGER

__all__ = [
    "INTEGER_NODES",
    "MULTIGRAPH",
    "parse_graphml",
    "read_graphml",
    "read_graphml_file",
]

CHUNK = 1 << 16  # a document of one is not worth the fixed costs of compressing it
# What `export` says in comments, since GraphML has no place for it.
INTEGER_NODES = "<!-- Nodes that look like integers are integers -->"
MULTIGRAPH = "<!-- Multigraph -->"


def read_graphml_file(source: Source, settings: Settings) -> Parsed | nx.Graph:
    node_type = settings.nodetype or (
        _integer_or_text if INTEGER_NODES in source.opening else str
    )
    arguments = node_type, int, MULTIGRAPH in source.opening
    with refusing(source, "graphml"):
        try:
            return parse_graphml_chunks(source.xml_chunks(), *arguments)
        except Unusual as unusual:
            if unusual.omission:
                source.assume(
                    None,
                    f"{unusual.omission} are left out, as NetworkX leaves them out",
                )
        for _ in source.xml_chunks():  # checks the limit
            pass
        with source.binary() as file:
            return in_place("read_graphml")(file, *arguments)


def _integer_or_text(name: Any) -> Hashable:
    return int(name) if re.fullmatch(INTEGER, str(name)) else str(name)


def _streamed(chunks: Iterator[Any], *arguments: Any) -> nx.Graph | None:
    first, second = next(chunks, b""), next(chunks, b"")
    if second or not is_enabled():
        with suppress(Unusual):
            parsed = parse_graphml_chunks(chain([first, second], chunks), *arguments)
            return parsed.graph(Options(copy=False))
    return None


@native()
@open_file(0, mode="rb")
def read_graphml(
    path: Any,
    node_type: Callable[[str], Hashable] = str,
    edge_key_type: Callable[[str], Hashable] = int,
    force_multigraph: bool = False,
) -> nx.Graph:
    """Read the graph that NetworkX reads, without a tree of the whole document."""
    arguments = node_type, edge_key_type, force_multigraph
    if getattr(path, "seekable", bool)():  # an unusual document is read again
        start = path.tell()
        if (
            S := _streamed(iter(lambda: path.read(CHUNK) or None, None), *arguments)
        ) is not None:
            return S
        path.seek(start)
    return succinct(in_place("read_graphml")(path, *arguments))


@native()
def parse_graphml(
    graphml_string: Any,
    node_type: Callable[[str], Hashable] = str,
    edge_key_type: Callable[[str], Hashable] = int,
    force_multigraph: bool = False,
) -> nx.Graph:
    """The same from a string."""
    arguments = node_type, edge_key_type, force_multigraph
    chunks = (
        graphml_string[at : at + CHUNK] for at in range(0, len(graphml_string), CHUNK)
    )
    S = _streamed(chunks, *arguments)
    return (
        succinct(in_place("parse_graphml")(graphml_string, *arguments))
        if S is None
        else S
    )
