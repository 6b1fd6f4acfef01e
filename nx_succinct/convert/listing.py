"""A graph as arrays, with its edges in the order of ``G.edges``."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_succinct.bits.permutation import inverse
from nx_succinct.classes.drafting import graph_draft
from nx_succinct.columns.choose import Values
from nx_succinct.columns.groups import Group, moved
from nx_succinct.columns.values import object_array
from nx_succinct.convert.drafts import Ends

__all__ = ["Listing", "dense_columns", "list_graph"]


class Listing(NamedTuple):
    nodes: Values
    node_data: list[Group]
    ends: Ends  # as positions
    edge_data: list[Group]
    keys: NDArray[Any] | None  # of a multigraph


def list_graph(G: nx.Graph) -> Listing:
    draft = graph_draft(G, ends=True)
    assert draft.ends is not None
    rows, (u, v) = draft.sides[0], draft.ends
    if len(draft.sides) == 1:
        u, v = np.minimum(u, v), np.maximum(u, v)
    # An edge comes where its link is in the rows, and parallel ones stay in order.
    entries = rows.sources().astype(np.int64) << 32 | rows.targets
    by_entry = np.argsort(entries)
    places = by_entry[np.searchsorted(entries[by_entry], u.astype(np.int64) << 32 | v)]
    order = np.argsort(places, kind="stable")
    index, keys = inverse(order), None
    if draft.multigraph:
        places = places[order]
        keys = (np.arange(len(order)) - np.searchsorted(places, places)).astype(object)
        for _, items, values in moved(draft.edge_keys, index):
            keys[items] = object_array(values[0].tolist())
    ends = u[order], v[order]
    return Listing(
        draft.nodes, draft.node_data, ends, moved(draft.edge_data, index), keys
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
