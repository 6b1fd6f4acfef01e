"""What a reader is told, and what it finds."""

import math
import operator
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.columns.choose import Values
from nx_succinct.columns.excerpts import Excerpt
from nx_succinct.columns.groups import Group, moved
from nx_succinct.compression.arrays import Ends, GraphArrays, edge_arrays
from nx_succinct.compression.limits import check_size
from nx_succinct.compression.options import Options
from nx_succinct.convert.assembly import assemble, merge_repeats

__all__ = ["Parsed", "Settings", "numbered"]


@dataclass(frozen=True)
class Settings:
    """The arguments of `read` that concern the file."""

    format: str | None = None
    directed: bool | None = None
    multigraph: bool | None = None
    embedding: bool = False
    attributes: bool | Collection[Hashable] = True
    first_node: int = 0
    encoding: str | None = None
    delimiter: str | None = None
    header: bool | Sequence[str] | None = None
    comments: str | None = None
    decimal: str | None = None
    nodetype: type | None = None
    source: str | int | None = None
    target: str | int | None = None
    network_type: str | None = None
    tags: str | Sequence[str] | Mapping[str, Any] | None = None
    nodes: Any = None
    node_id: str | int | None = None
    layer: str | int | None = None
    oneway: str | None = None
    tolerance: float | None = None
    split: bool | None = None
    crs: Any = None

    def __post_init__(self) -> None:
        operator.index(self.first_node)
        if isinstance(names := self.attributes, Iterable):
            names = dict.fromkeys([names] if isinstance(names, str) else names)
            object.__setattr__(self, "attributes", tuple(names))
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', not {self.decimal!r}")
        if self.nodetype not in (None, int, str):
            raise ValueError(f"nodetype must be int or str, not {self.nodetype!r}")
        tolerance = self.tolerance
        if tolerance is not None and not (
            isinstance(tolerance, Real) and 0 <= tolerance < math.inf
        ):
            raise ValueError(f"tolerance must be a distance, not {tolerance!r}")
        if self.oneway is not None and not isinstance(self.oneway, str):
            raise ValueError(
                f"oneway must name a column, not {self.oneway!r}; "
                "`directed` takes each edge the way it is written"
            )
        header = self.header
        if not isinstance(header, bool | None) and (
            isinstance(header, str | int) or len(header) < 2
        ):
            raise ValueError(
                f"header must be True, False or the columns' names, not {header!r}"
            )

    @property
    def named(self) -> tuple[Hashable, ...]:
        """The only attributes to keep, if some were named."""
        return self.attributes if isinstance(self.attributes, tuple) else ()


class Parsed(NamedTuple):
    """A file's graph. `directed` and `multigraph` are None if the file does not say.

    Only if it says the latter may there be `edge_keys` or `edge_records`, as in `GraphArrays`.
    """

    nodes: Values
    ends: Ends
    directed: bool | None
    node_data: list[Group]
    edge_data: list[Group]
    symmetric: ArrayLike = False  # whether each edge is said to go both ways
    faces: tuple[NDArray[np.int64], NDArray[np.int64]] | None = None  # corners, sizes
    multigraph: bool | None = None
    edge_keys: tuple[Group, ...] = ()
    edge_records: Excerpt | None = None
    graph_data: Mapping[str, Any] | None = None

    def returning(self) -> NDArray[np.bool_]:
        """The edges that become two arcs in a directed graph."""
        return (self.ends[0] != self.ends[1]) & np.asarray(self.symmetric)

    def graph(self, options: Options) -> SuccinctGraph:
        """Of the class that the file says."""
        arrays = self.arrays(bool(self.directed), bool(self.multigraph))
        return assemble(arrays, options, arrays.graph_data)

    def arrays(self, directed: bool, multigraph: bool) -> GraphArrays:
        (u, v), data = self.ends, self.edge_data
        if directed and (back := self.returning()).any():
            data = data + moved(data, np.where(back, len(u) + back.cumsum() - 1, -1))
            u, v = np.concatenate([u, v[back]]), np.concatenate([v, u[back]])
        if not multigraph:
            data = merge_repeats(data, (u, v), directed)
        values = sum(len(g.items) * len(g.keys) for g in (*self.node_data, *data))
        check_size(len(self.nodes.array), len(u), values + multigraph * len(u))
        arrays = edge_arrays(
            self.nodes, (u, v), directed, multigraph, self.node_data, data
        )
        if self.edge_records is not None:
            arrays = arrays._replace(ends=(u, v), edge_records=self.edge_records)
        return arrays._replace(
            edge_keys=self.edge_keys, graph_data=self.graph_data or ()
        )


def numbered(count: int, settings: Settings) -> Values:
    """The nodes of a format that knows them only by their position."""
    return Values(
        int, np.arange(count, dtype=np.int64) + operator.index(settings.first_node)
    )
