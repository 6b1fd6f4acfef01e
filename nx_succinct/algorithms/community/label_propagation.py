"""Communities by label propagation."""

from collections.abc import Collection
from typing import Any

import networkx as nx
from networkx.utils import not_implemented_for

from nx_succinct._networkx import in_place
from nx_succinct.adapters.opening import COUNTED
from nx_succinct.algorithms.community.labels import communities, propagate
from nx_succinct.algorithms.largest_first import Coloring
from nx_succinct.algorithms.registry import native
from nx_succinct.classes.opening import whole_graph

__all__ = ["label_propagation_communities"]


@native()
@not_implemented_for("directed")
def label_propagation_communities(G: nx.Graph) -> Collection[set[Any]]:
    """Return the communities of Cordasco and Gargano's method, as NetworkX does."""
    graph = whole_graph(G, COUNTED)
    if graph is None:
        return in_place("label_propagation_communities")(G)
    labels = propagate(graph, Coloring(graph).colors)
    return communities(graph.nodes(), labels).values()
