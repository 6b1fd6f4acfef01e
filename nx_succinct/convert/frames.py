"""To a pandas table of the edges."""

from collections.abc import Hashable
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.registry import native, never
from nx_succinct.classes.deriving import listing_of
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

    listing = listing_of(G) if nodelist is None else None
    if listing is not None:
        records, nan = listing.dynamic.edges, float("nan")
        # The columns have the order of a set that got the keys as they first come.
        layouts = records.excerpt(listing.edges).layouts
        keys = {column.key for layout in layouts for column in layout}
        names = object_array(listing.names)
        columns = {source: names[listing.sources], target: names[listing.targets]}
        table = {name: column.tolist() for name, column in columns.items()}
        if listing.keys is not None and edge_key is not None:
            table[edge_key] = listing.keys
        if keys.isdisjoint(table):
            table |= {key: records.values(listing.edges, key, nan) for key in keys}
            return pd.DataFrame(table, dtype=dtype)
    return in_place("to_pandas_edgelist")(G, source, target, nodelist, dtype, edge_key)
