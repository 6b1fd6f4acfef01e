"""The keys of a multigraph's edges, from a value for each."""

import numpy as np

from nx_succinct.columns.choose import Values
from nx_succinct.columns.compiled import number_values
from nx_succinct.columns.groups import Group, from_columns, moved
from nx_succinct.compression.arrays import Ends, pair_codes

__all__ = ["edge_keys"]


def edge_keys(ends: Ends, directed: bool, keys: Values) -> tuple[Group, ...] | None:
    """Those that are not 0, 1, 2... in turn. None if two parallel edges have the same."""
    pairs = pair_codes(ends, directed)
    order = np.argsort(pairs, kind="stable")
    places = np.empty(len(pairs), np.int64)
    places[order] = np.arange(len(pairs), dtype=np.int64) - np.searchsorted(
        pairs[order], pairs[order]
    )
    if keys.kind is int:
        codes, usual = keys.array, keys.array == places
    else:
        listed = keys.tolist()
        try:
            codes = number_values(listed, False)
        except TypeError:  # it cannot be hashed
            return None
        both = zip(listed, places.tolist(), strict=True)
        usual = np.fromiter((type(k) is int and k == p for k, p in both), bool)
    rows = np.flatnonzero(~usual)
    if len(rows):
        order = np.lexsort((codes, pairs))
        if ((np.diff(pairs[order]) == 0) & (np.diff(codes[order]) == 0)).any():
            return None
    return tuple(moved(from_columns({None: keys.thinned(rows)}, len(rows)), rows))
