"""The index for shortest paths of bounded length."""

import operator
from typing import Any

import networkx as nx
import numpy as np

from nx_succinct.algorithms.indexes.base import Index, attach
from nx_succinct.algorithms.indexes.landmarks import TooLarge, list_landmarks
from nx_succinct.bits.compiled import elias_fano
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.classes.ownership import own_handle
from nx_succinct.dynamic.compiled import list_sides

__all__ = ["PathIndex", "index_paths", "path_index"]

HUB_DEGREE = 24
LONGEST = 16
# Planar graphs with hubs need a fifth of either.
MOST_BITS_PER_EDGE = 32
MOST_STEPS_PER_EDGE = 300
FREE_EDGES = 10_000  # no index of a graph this small is too large


class TooLargeError(nx.NetworkXError, ValueError):
    """An index would outweigh its graph."""


class PathIndex(Index):
    """`data` is the hubs and their lists, or empty where the plain search will do."""

    def build(self, S: SuccinctGraph) -> Any:
        sides = list_sides(S._adj.handle.dynamic.edits)
        degrees = np.maximum.reduce([side.degrees() for side in sides])
        hubs = np.flatnonzero(degrees > HUB_DEGREE).astype(np.uint32)
        if not len(hubs):
            return ()
        order = hubs[np.argsort(~degrees[hubs], kind="stable")]
        edges = S._adj.handle.dynamic.edits.links + FREE_EDGES
        room = MOST_BITS_PER_EDGE * edges // len(degrees).bit_length()
        try:
            lists = list_landmarks(
                sides, hubs, order, self.argument, room, MOST_STEPS_PER_EDGE * edges
            )
        except TooLarge as err:
            if (
                S._adj.handle.indexes.get(self.key) is self
            ):  # after edits, queries go on
                return ()
            cost = {
                "room": f"{MOST_BITS_PER_EDGE} bits",
                "work": f"{MOST_STEPS_PER_EDGE} steps",
            }[err.args[0]]
            raise TooLargeError(
                f"an index for t={self.argument} would take over {cost} per edge: too "
                f"many of the {len(hubs):,} nodes of degree above {HUB_DEGREE} are near "
                "each other, as in a graph far from planar; try a smaller t"
            ) from None
        return elias_fano(hubs), lists


def path_index(G: nx.Graph, most: int) -> Any:
    """The hubs and lists that serve paths of this many edges, if the graph has them."""
    index = G._adj.handle.indexes.get("PathIndex") if own_handle(G) else None
    if index is None or most > index.argument:
        return ()
    return index.current(G)


def index_paths(S: SuccinctGraph, t: int) -> None:
    """Make unweighted shortest paths of at most t edges independent of the graph's size.

    After this, `networkx.shortest_path`, `shortest_path_length` and `has_path` between
    two nodes with ``cutoff <= t`` never scan a node of high degree. Where there are
    several shortest paths, they may return another one than NetworkX does.

    The index stays with the graph. After an edit it is built anew on its next use.

    Raises
    ------
    ValueError
        If t is above 16, or the index would take over 32 bits per edge.

    Examples
    --------
    >>> S = nxs.from_networkx(nx.wheel_graph(1000))
    >>> nxs.index_paths(S, 4)
    >>> nx.shortest_path(S, 5, 700, cutoff=4)
    [5, 0, 700]
    """
    if operator.index(t) < 0:
        raise ValueError(f"t must not be negative, but is {t}")
    if t > LONGEST:
        raise TooLargeError(
            f"t={t} is too large: beyond {LONGEST}, what lies within t of a node is no "
            "longer a small part of any graph that needs the index"
        )
    attach(S, PathIndex(int(t)))
