"""NetworkX's constructors from lists of edges, without the dict form in between."""

from collections.abc import (
    Callable,
    Hashable,
    Iterable,
    Iterator,
    Mapping,
)
from itertools import islice
from typing import Any

import networkx as nx
import numpy as np
from networkx.utils import open_file

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.registry import native
from nx_succinct.classes.graph import CLASSES, SuccinctGraph, compacted
from nx_succinct.columns.choose import Values, from_array, from_list
from nx_succinct.columns.groups import from_columns
from nx_succinct.convert.assembly import number_names, number_nodes
from nx_succinct.convert.creating import filled, kind_of, succinct
from nx_succinct.records.compiled import Collector

__all__ = ["from_edgelist", "from_pandas_edgelist", "read_edgelist"]

Edge = tuple[Hashable, Hashable, Mapping[Any, Any]]

LINES_AT_ONCE = 2000


def _from_triples(kind: tuple[bool, bool], edges: Iterable[Edge]) -> SuccinctGraph:
    records = Collector()

    def pairs() -> Iterator[tuple[Hashable, Hashable]]:
        for u, v, record in edges:
            records.add(record)
            yield u, v

    return filled(kind, *number_names(pairs()), records.groups())


@native()
def from_edgelist(edgelist: Iterable[Any], create_using: Any = None) -> nx.Graph:
    """Compress a list of edges into the graph that NetworkX makes of it."""
    kind = kind_of(create_using)
    if kind is None:
        return in_place("from_edgelist")(edgelist, create_using)
    return succinct(in_place("from_edgelist")(edgelist, CLASSES[kind]))


@native()
def from_pandas_edgelist(
    df: Any,
    source: Hashable = "source",
    target: Hashable = "target",
    edge_attr: Any = None,
    create_using: Any = None,
    edge_key: Hashable | None = None,
) -> nx.Graph:
    """Compress a table of edges into the graph that NetworkX makes of it."""
    kind = kind_of(create_using)
    keys = list(edge_attr) if isinstance(edge_attr, list | tuple) else [edge_attr]
    if edge_attr is True:
        keys = [key for key in df.columns if key not in (source, target)]
    if (
        kind is None
        or (kind[1] and edge_key is not None)
        or (edge_attr is not None and not (keys and all(_has(df, key) for key in keys)))
    ):
        using = create_using if kind is None else CLASSES[kind]
        G = in_place("from_pandas_edgelist")(
            df, source, target, edge_attr, using, edge_key
        )
        return compacted(G, G)
    sources, targets = _column(df[source]), _column(df[target])
    if sources.kind is targets.kind is int:
        nodes, ends = number_nodes(np.column_stack([sources.array, targets.array]))
    else:
        nodes, ends = number_names(zip(df[source], df[target], strict=True))
    columns = {} if edge_attr is None else {key: _column(df[key]) for key in keys}
    return filled(kind, nodes, ends, from_columns(columns, len(ends[0])))


def _has(df: Any, key: Any) -> bool:
    return isinstance(key, Hashable) and key in df


def _column(series: Any) -> Values:
    """The values that iterating a column gives."""
    dtype = getattr(series, "dtype", None)
    if (
        hasattr(series, "to_numpy")
        and isinstance(dtype, np.dtype)
        and dtype.kind in "biuf"
    ):
        return from_array(series.to_numpy())
    return from_list(list(series))


class _Recorder(nx.Graph):
    """Takes down the edges that NetworkX's parser adds."""

    def clear(self) -> None:
        self.added: list[Edge] = []

    def add_edge(self, u: Hashable, v: Hashable, /, **attr: Any) -> None:
        self.added.append((u, v, attr))


@native()
@open_file(0, mode="rb")
def read_edgelist(
    path: Any,
    comments: str | None = "#",
    delimiter: str | None = None,
    create_using: Any = None,
    nodetype: Callable[[str], Hashable] | None = None,
    data: Any = True,
    edgetype: Any = None,
    encoding: str = "utf-8",
) -> nx.Graph:
    """Read an edge list by NetworkX's rules. `read` is faster and more tolerant."""
    kind, parse = kind_of(create_using), in_place("parse_edgelist")
    lines = (line if isinstance(line, str) else line.decode(encoding) for line in path)
    if kind is None or kind[1]:  # in a multigraph, the attribute "key" is the key
        using = create_using if kind is None else CLASSES[kind]
        G = parse(lines, comments, delimiter, using, nodetype, data)
        return compacted(G, G)

    def edges() -> Iterator[Edge]:
        recorder = _Recorder(backend="networkx")
        while block := list(islice(lines, LINES_AT_ONCE)):
            yield from parse(block, comments, delimiter, recorder, nodetype, data).added

    return _from_triples(kind, edges())
