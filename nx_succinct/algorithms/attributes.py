"""One attribute of all nodes or edges."""

from collections.abc import Hashable
from typing import Any

import networkx as nx

from nx_succinct._networkx import clear_cache, in_place
from nx_succinct.algorithms.registry import native, never
from nx_succinct.classes.compiled import set_attributes, set_constant, values_by_edge
from nx_succinct.classes.deriving import listing_of
from nx_succinct.classes.opening import whole_graph
from nx_succinct.classes.ownership import own_handle

__all__ = [
    "get_edge_attributes",
    "get_node_attributes",
    "set_edge_attributes",
    "set_node_attributes",
]

MISSING = object()


def _set(G: nx.Graph, of_edges: bool, values: Any, name: Hashable | None) -> bool:
    """Say whether it was done."""
    handle = own_handle(G)
    if handle is None or (of_edges and G._embedded):
        return False
    if isinstance(values, dict):
        done = set_attributes(handle, of_edges, values, name)
    elif name is None or hasattr(values, "items"):
        return False
    elif of_edges:
        if done := bool(listing := listing_of(G)):
            set_constant(listing.dynamic.edges, listing.edges, name, values)
    elif done := bool(graph := whole_graph(G)):
        set_constant(handle.dynamic.nodes, graph.slots(graph.vertices()), name, values)
    clear_cache(G)
    return done


@native(never)
def set_node_attributes(G: nx.Graph, values: Any, name: Hashable | None = None) -> None:
    """Set attributes of nodes, as NetworkX does."""
    if not _set(G, False, values, name):
        in_place("set_node_attributes")(G, values, name)


@native(never)
def set_edge_attributes(G: nx.Graph, values: Any, name: Hashable | None = None) -> None:
    """Set attributes of edges, as NetworkX does."""
    if not _set(G, True, values, name):
        in_place("set_edge_attributes")(G, values, name)


@native(never)
def get_node_attributes(
    G: nx.Graph, name: Hashable, default: Any = None
) -> dict[Any, Any]:
    """Return the nodes' values of an attribute, as NetworkX does."""
    if own_handle(G) is None or type(name) is bool:
        return in_place("get_node_attributes")(G, name, default)
    if default is not None:
        return dict(G.nodes(name, default))
    return {node: x for node, x in G.nodes(name, MISSING) if x is not MISSING}


@native(never)
def get_edge_attributes(
    G: nx.Graph, name: Hashable, default: Any = None
) -> dict[Any, Any]:
    """Return the edges' values of an attribute, as NetworkX does."""
    listing = listing_of(G)
    if listing is None:
        return in_place("get_edge_attributes")(G, name, default)
    dynamic, _, _, sources, targets, edges, keys = listing
    values = dynamic.edges.values(edges, name, MISSING if default is None else default)
    return values_by_edge(listing.names, sources, targets, keys, values, MISSING)
