"""Put together the graph that a kernel reads."""

from collections.abc import Collection, Hashable
from typing import Any, NamedTuple

from nx_succinct.adapters.compiled import (
    EdgeMask,
    NodeMask,
    StoredGraph,
    Subgraph,
    Weights,
)
from nx_succinct.dynamic.compiled import Handle
from nx_succinct.kernel.compiled import Graph

__all__ = [
    "COUNTED",
    "Filter",
    "Selection",
    "Weighting",
    "least",
    "open_graph",
    "summed",
]


class Filter(NamedTuple):
    """What one view hides of its graph. Where a set is None, that is nothing."""

    nodes: Collection[Any] | None
    shows_nodes: bool  # or else hides them
    edges: Collection[Any] | None
    shows_edges: bool
    memo: dict[str, Any]  # lives as long as `edges`
    backwards: tuple[bool, bool]  # by side: do its rows list the edges' sources?

    def __reduce__(self) -> tuple[Any, ...]:
        # A set would come back in another order.
        nodes = dict.fromkeys(self.nodes) if type(self.nodes) is set else self.nodes
        return Filter, tuple(self._replace(nodes=nodes, memo={}))


# Whether the graph is directed, the store's sides that give its successors and its
# predecessors, and its filters from the inside out. A plain tuple is quicker to make.
Selection = tuple[bool, int, int, tuple[Filter, ...]]
# An edge attribute, and whether parallel edges count with their sum or with their least;
# and what an edge without it weighs, unless that is 1.
Weighting = tuple[Hashable, bool] | tuple[Hashable, bool, float]
COUNTED = (object(), True)  # each link weighs the number of its edges


def least(weight: Hashable | None) -> Weighting | None:
    """For a function to which a weight of None means none."""
    return None if weight is None else (weight, False)


def summed(weight: Hashable | None) -> Weighting:
    """For a function that adds parallel edges up, and with a weight of None counts them."""
    return COUNTED if weight is None else (weight, True)


def open_graph(
    handle: Handle, selection: Selection, weighting: Weighting | None
) -> Graph:
    directed, out, into, filters = selection
    weights = weighting and Weights(handle.dynamic, *weighting)
    graph: Graph = StoredGraph(handle, directed, out, into, weights)
    stored = graph
    for nodes, shows_nodes, edges, shows_edges, memo, backwards in filters:
        graph = Subgraph(
            graph,
            None if nodes is None else NodeMask(stored, nodes, shows_nodes),
            None
            if edges is None
            else EdgeMask(stored, edges, shows_edges, memo, backwards),
        )
    return graph
