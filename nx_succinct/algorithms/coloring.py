"""Greedy colouring."""

from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.adapters.opening import COUNTED
from nx_succinct.algorithms.largest_first import Coloring
from nx_succinct.algorithms.registry import native
from nx_succinct.classes.opening import whole_graph

__all__ = ["greedy_color"]


@native()
def greedy_color(
    G: nx.Graph, strategy: Any = "largest_first", interchange: bool = False
) -> dict[Any, int]:
    """Return a colour for each node, as NetworkX does."""
    usual = strategy in ("largest_first", nx.coloring.strategy_largest_first)
    graph = whole_graph(G, COUNTED) if usual and not interchange else None
    if graph is None:
        return in_place("greedy_color")(G, strategy, interchange)
    return Coloring(graph).as_dict()
