"""Questions about a whole graph that have a short answer."""

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.algorithms import neighborhoods
from nx_succinct.algorithms.registry import native, never
from nx_succinct.classes.compiled import count_links, count_loops
from nx_succinct.classes.opening import whole_graph

__all__ = ["is_bipartite", "is_empty", "number_of_selfloops"]


@native(never)
def is_empty(G: nx.Graph) -> bool:
    """Return True if there is no edge."""
    links = count_links(G._adj)
    return in_place("is_empty")(G) if links is None else not links


@native(never)
def number_of_selfloops(G: nx.Graph) -> int:
    """Return the number of edges from a node to itself."""
    loops = count_loops(G._adj)
    return in_place("number_of_selfloops")(G) if loops is None else loops


@native(never)
def is_bipartite(G: nx.Graph) -> bool:
    """Return True if two colours can tell the ends of each edge apart."""
    graph = whole_graph(G)
    if graph is None:
        return in_place("is_bipartite")(G)
    return neighborhoods.is_bipartite(graph)
