"""One attribute of all nodes or edges."""

from collections.abc import Hashable
from typing import Any

import networkx as nx

from nx_succinct._networkx import clear_cache, in_place
from nx_succinct.algorithms.registry import native, never
from nx_succinct.classes.compiled import set_attributes, set_constant, values_by_edge
from nx_succinct.classes.inventory import inventory_of
from nx_succinct.classes.opening import whole_graph
from nx_succinct.classes.ownership import own_handle
from nx_succinct.kernel.compiled import edge_list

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
    clear_cache(G)
    if isinstance(values, dict):
        return set_attributes(handle, of_edges, values, name)
    graph = None if name is None or hasattr(values, "items") else whole_graph(G)
    if graph is None:
        return False
    dynamic, vertices = handle.dynamic, graph.vertices()
    if of_edges:
        edges = edge_list(graph, vertices, not graph.directed)[1]
        set_constant(dynamic.edges, edges, name, values)
    else:
        set_constant(dynamic.nodes, graph.slots(vertices), name, values)
    return True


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
    listed = inventory_of(G)
    if listed is None:
        return in_place("get_edge_attributes")(G, name, default)
    absent = MISSING if default is None else default
    values = listed.dynamic.edges.values(listed.edges, name, absent)
    return values_by_edge(listed.names(), *listed.ends, listed.keys, values, MISSING)
