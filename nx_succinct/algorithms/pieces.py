"""Show how the store has cut a graph."""

from typing import Any

import numpy as np

from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.classes.ownership import required_handle
from nx_succinct.dynamic.compiled import list_vertices

__all__ = ["pieces"]


def pieces(S: SuccinctGraph) -> dict[Any, int | None]:
    """Return the number of the store's piece that each node is in.

    A hub, a node of a list store or a book, and a node added since the last compaction are in
    none. The cut is the same for the same input, but may differ between releases.

    Examples
    --------
    >>> len(set(nxs.pieces(nxs.grid_2d_graph(40, 40)).values())) > 10
    True
    """
    handle = required_handle(S, "pieces")
    starts = handle.dynamic.static.topology.pieces.starts.unpack()
    numbers = np.searchsorted(starts, list_vertices(handle.dynamic)[0], "right") - 1
    return {
        node: number if 0 <= number < len(starts) - 1 else None
        for node, number in zip(S, numbers.tolist(), strict=True)
    }
