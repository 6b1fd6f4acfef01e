"""Cut a graph that is not planar down to a subdivision of K5 or K3,3."""

from bisect import bisect
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_succinct.algorithms.planarity.left_right import LeftRight
from nx_succinct.bits.compiled import inverse
from nx_succinct.store.lists import Lists, breadth_first, from_pairs

__all__ = ["kuratowski_edges"]

Pairs = NDArray[np.uint32]

FEW_EDGES = 1000


def kuratowski_edges(rows: Lists) -> Pairs:
    """A small graph gives the edges that NetworkX finds, a large one any such edges."""
    sources = rows.sources()
    edges = np.column_stack([sources, rows.targets])[sources < rows.targets]
    if len(edges) <= FEW_EDGES:
        return edges[_needed(edges[:0], edges, np.arange(len(edges), dtype=np.int64))]
    # A spanning forest needs only a few more edges, each found by a binary search.
    parents = _forest(rows)
    in_forest = (parents[edges] == edges[:, ::-1]).any(axis=1)
    others = edges[~in_forest]
    others = others[
        _needed(edges[in_forest], others, np.arange(len(others), dtype=np.int64))
    ]
    G = nx.Graph(others.tolist(), backend="networkx")
    for v in others.ravel().tolist():
        while (parent := int(parents[v])) != v and not G.has_edge(v, parent):
            G.add_edge(v, parent)
            v = parent
    # What is left is a few long paths, which stay or go as a whole.
    paths = nx.utils.UnionFind()
    for v in G:
        if len(G[v]) == 2:
            paths.union(*(frozenset((v, w)) for w in G[v]))
    numbers: dict[Any, int] = {}
    path = np.array(
        [numbers.setdefault(paths[frozenset(e)], len(numbers)) for e in G.edges]
    )
    edges = np.array(G.edges, np.uint32)
    return edges[_needed(edges[:0], edges, path)]


def _forest(rows: Lists) -> NDArray[np.int64]:
    """Each vertex's parent in a breadth-first forest; a root's is itself."""
    order = breadth_first(rows)
    places = inverse(order)
    earliest = places.copy()
    np.minimum.at(earliest, rows.sources(), places[rows.targets])
    return order[earliest].astype(np.int64)


def _needed(fixed: Pairs, edges: Pairs, units: NDArray[Any]) -> NDArray[np.bool_]:
    """Drop the units 0, 1, ... of `edges` in turn, unless that leaves a planar graph."""
    kept, count, start = np.zeros(len(edges), bool), int(units.max(initial=-1)) + 1, 0
    _, ends = np.unique(np.vstack([fixed, edges]).ravel(), return_inverse=True)
    pairs, size = ends.astype(np.uint32).reshape(-1, 2), int(ends.max()) + 1

    def planar_from(unit: int) -> bool:
        chosen = pairs[
            np.concatenate([np.ones(len(fixed), bool), kept | (units >= unit)])
        ]
        return LeftRight(
            from_pairs(size, chosen[:, 0].copy(), chosen[:, 1].copy(), True)
        ).planar

    while (start := bisect(range(count + 1), False, start, key=planar_from)) <= count:
        kept |= units == start - 1
    return kept
