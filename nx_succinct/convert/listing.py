"""A graph as arrays, with its edges in the order of ``G.edges``."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_succinct.bits.compiled import inverse
from nx_succinct.classes.arrays import graph_arrays
from nx_succinct.columns.choose import Values
from nx_succinct.columns.compiled import object_array
from nx_succinct.columns.groups import Group, moved
from nx_succinct.compression.arrays import Ends

__all__ = ["Listing", "dense_columns", "list_graph"]


class Listing(NamedTuple):
    nodes: Values
    node_data: list[Group]
    ends: Ends  # as positions
    edge_data: list[Group]
    keys: NDArray[Any] | None  # of a multigraph


def list_graph(G: nx.Graph) -> Listing:
    arrays = graph_arrays(G, ends=True)
    assert arrays.ends is not None
    rows, (u, v) = arrays.sides[0], arrays.ends
    if len(arrays.sides) == 1:
        u, v = np.minimum(u, v), np.maximum(u, v)
    # An edge comes where its link is in the rows, and parallel ones stay in order.
    entries = rows.sources().astype(np.int64) << 32 | rows.targets
    by_entry = np.argsort(entries)
    places = by_entry[np.searchsorted(entries[by_entry], u.astype(np.int64) << 32 | v)]
    order = np.argsort(places, kind="stable")
    index, keys = inverse(order), None
    if arrays.multigraph:
        places = places[order]
        keys = (
            np.arange(len(order), dtype=np.int64) - np.searchsorted(places, places)
        ).astype(object)
        for _, items, values in moved(arrays.edge_keys, index):
            keys[items] = object_array(values[0].tolist())
    ends = u[order], v[order]
    return Listing(
        arrays.nodes, arrays.node_data, ends, moved(arrays.edge_data, index), keys
    )


def dense_columns(
    groups: Iterable[Group], count: int, default: Any = None
) -> dict[Any, NDArray[Any]]:
    """For each attribute, an array of every item's value as an object."""
    columns: dict[Any, NDArray[Any]] = {}
    for keys, items, values in sorted(groups, key=lambda g: g.items.min(initial=count)):
        for key, run in zip(keys, values, strict=True):
            if key not in columns:
                columns[key] = np.full(count, default, object)
            columns[key][items] = object_array(run.tolist())
    return columns
