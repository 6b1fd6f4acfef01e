"""Cores."""

from contextlib import suppress
from typing import Any

import networkx as nx
from networkx.utils import not_implemented_for

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.peeling import core_numbers
from nx_succinct.algorithms.registry import native
from nx_succinct.classes.opening import whole_graph
from nx_succinct.kernel.compiled import Unsupported

__all__ = ["core_number"]


@native()
@not_implemented_for("multigraph")
def core_number(G: nx.Graph) -> dict[Any, int]:
    """Return the greatest k for which each node is in a k-core, as NetworkX does."""
    graph = whole_graph(G)
    if graph is not None and not G._embedded:  # whose degrees count half-edges
        with suppress(Unsupported):
            return graph.node_dict(core_numbers(graph))
    return in_place("core_number")(G)
