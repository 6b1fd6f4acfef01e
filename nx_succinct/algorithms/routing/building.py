"""From a graph to its hierarchy."""

from math import isqrt

import numpy as np

from nx_succinct._progress import stage
from nx_succinct.algorithms.routing.compiled import (
    Hierarchy,
    contract,
    dissection_order,
)
from nx_succinct.dynamic.compiled import Edits, list_rows
from nx_succinct.store.lists import OUT, Lists, from_pairs

__all__ = ["hierarchy_of"]

# A triangulation needs about half of either.
WIDEST_PER_ROOT = 5  # upper neighbours, for the square root of the number of nodes
ARCS_PER_ITEM = 24  # for a node or an edge
FREE_WIDTH, FREE_ARCS = 64, 100_000
FEW_CLOSURES = 64


def hierarchy_of(edits: Edits, most_arcs: float) -> Hierarchy:
    """Raises `Refused` as soon as it sees that there are no small separators."""
    stage(10, 4)
    lists = _undirected(edits)
    widest = WIDEST_PER_ROOT * isqrt(lists.count) + FREE_WIDTH
    usual = ARCS_PER_ITEM * (lists.count + len(lists.targets) // 2) + FREE_ARCS
    stage(65, 2)
    order = dissection_order(lists, widest)
    stage(70, 1)
    return contract(lists, order, widest, int(min(usual, most_arcs)))


def _undirected(edits: Edits) -> Lists:
    """Without loops. A few edges that were removed count too, since they tend to come back."""
    stored = Edits(edits.static)
    states = [edits, stored][: 1 + (0 < stored.links - edits.links <= FEW_CLOSURES)]
    ends = []
    for state in states:
        rows = list_rows(state, OUT)
        pairs = np.vstack([rows.sources(), rows.targets])
        compare = np.not_equal if edits.directed else np.less
        ends.append(pairs[:, compare(*pairs)])
        del rows, pairs
    sources, targets = map(np.ascontiguousarray, np.hstack(ends))
    return from_pairs(edits.size, sources, targets, True)
