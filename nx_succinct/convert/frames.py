"""To a pandas table of the edges."""

from collections.abc import Hashable
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.registry import native, never
from nx_succinct.classes.inventory import inventory_of
from nx_succinct.columns.compiled import object_array

__all__ = ["to_pandas_edgelist"]


@native(never)
def to_pandas_edgelist(
    G: nx.Graph,
    source: Hashable = "source",
    target: Hashable = "target",
    nodelist: Any = None,
    dtype: Any = None,
    edge_key: Hashable | None = None,
) -> Any:
    """Return a row for each edge, as NetworkX does."""
    import pandas as pd

    listed = inventory_of(G) if nodelist is None else None
    if listed is not None:
        records, nan = listed.dynamic.edges, float("nan")
        # The columns have the order of a set that got the keys as they first come.
        layouts = records.excerpt(listed.edges).layouts
        keys = {column.key for layout in layouts for column in layout}
        names = object_array(listed.names())
        ends = (names[places].tolist() for places in listed.ends)
        table = dict(zip((source, target), ends, strict=True))
        if listed.keys is not None and edge_key is not None:
            table[edge_key] = listed.keys
        if keys.isdisjoint(table):
            table |= {key: records.values(listed.edges, key, nan) for key in keys}
            return pd.DataFrame(table, dtype=dtype)
    return in_place("to_pandas_edgelist")(G, source, target, nodelist, dtype, edge_key)
