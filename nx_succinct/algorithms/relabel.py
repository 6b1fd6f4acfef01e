"""Graphs with other names for the nodes."""

from collections.abc import Hashable
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

from nx_succinct._memory import release
from nx_succinct._networkx import in_place
from nx_succinct.algorithms.attributes import set_node_attributes
from nx_succinct.algorithms.registry import native, never
from nx_succinct.bits.compiled import inverse
from nx_succinct.classes.compiled import rename_nodes
from nx_succinct.classes.deriving import FEW, derive, first_appearances
from nx_succinct.classes.inventory import Inventory, is_standard
from nx_succinct.classes.opening import whole_graph
from nx_succinct.classes.ownership import own_handle
from nx_succinct.classes.wrapping import wrap
from nx_succinct.columns.choose import Values, from_list
from nx_succinct.compression.naming import name_nodes
from nx_succinct.compression.options import Options
from nx_succinct.dynamic.compiled import copy_dynamic

__all__ = ["convert_node_labels_to_integers", "relabel_nodes"]


@native(never)
def relabel_nodes(G: nx.Graph, mapping: Any, copy: bool = True) -> nx.Graph:
    """Return the graph with its nodes renamed, as NetworkX does."""
    if callable(mapping):
        mapping = {node: mapping(node) for node in G}
    H = None
    if copy and is_standard(type(G)):
        release(len(G))
        H = _renamed(G, from_list([mapping.get(node, node) for node in G]))
    elif not copy and (nodes := _order_in_place(G, mapping)) is not None:
        rename_nodes(H := G, nodes, mapping)
    return in_place("relabel_nodes")(G, mapping, copy) if H is None else H


def _order_in_place(G: nx.Graph, mapping: Any) -> list[Any] | None:
    """The nodes as NetworkX renames them, so that each name is free by its turn; or None."""
    if not (is_standard(type(G)) and own_handle(G) and type(mapping) is dict):
        return None
    if nx.is_frozen(G) or not all(isinstance(x, Hashable) for x in mapping.values()):
        return None
    names = set(mapping.values())
    if G.is_multigraph() and (
        len(names) < len(mapping) or any(x in G for x in names if x not in mapping)
    ):
        return None  # keys may clash
    if names.isdisjoint(mapping):
        return [node for node in G if node in mapping]
    renamings = nx.DiGraph(list(mapping.items()))
    renamings.remove_edges_from(list(nx.selfloop_edges(renamings)))
    try:
        return list(nx.topological_sort(renamings))[::-1]
    except nx.NetworkXUnfeasible:
        return None


@native(never)
def convert_node_labels_to_integers(
    G: nx.Graph,
    first_label: int = 0,
    ordering: str = "default",
    label_attribute: Hashable | None = None,
) -> nx.Graph:
    """Return a copy whose nodes are consecutive integers, as NetworkX does."""
    H = None
    if ordering == "default" and type(first_label) is int and abs(first_label) < 2**62:
        H = _renamed(G, Values(int, np.arange(len(G), dtype=np.int64) + first_label))
    if H is None:
        usual = in_place("convert_node_labels_to_integers")
        return usual(G, first_label, ordering, label_attribute)
    if label_attribute is not None:
        set_node_attributes(H, dict(enumerate(G, first_label)), label_attribute)
    return H


def _renamed(G: nx.Graph, names: Values) -> nx.Graph | None:
    """None if a name is no node, or if parallel edges may need new keys."""
    try:
        repeats = first_appearances(names)
    except TypeError:
        return None
    if names.kind is object and any(name is None for name in names.array):
        return None
    if repeats and G.is_multigraph():
        return None
    if not repeats and (H := _sharing_the_store(G, names)) is not None:
        return H
    return derive(G, type(G), change=partial(_with_names, names, repeats))


def _sharing_the_store(G: nx.Graph, names: Values) -> nx.Graph | None:
    if len(G) <= FEW or not (is_standard(type(G)) and own_handle(G)):
        return None
    graph: Any = whole_graph(G)
    dynamic = graph.handle.dynamic
    if dynamic.edits.changed or dynamic.static.out_order is None:
        return None
    release(graph.links)
    options = Options(optimize=dynamic.static.optimize)
    named = name_nodes(names, inverse(graph.vertices()), options)
    return wrap(copy_dynamic(dynamic, named), G.graph)


def _with_names(names: Values, repeats: Any, part: Inventory) -> Inventory:
    if repeats is None:
        return part._replace(nodes=names)
    # Nodes that get one name have the attributes of the last.
    places, firsts = repeats
    lasts = np.zeros(len(firsts), np.int64)
    np.maximum.at(lasts, places, np.arange(len(places), dtype=np.int64))
    return part._replace(
        nodes=names.take(firsts).tolist(),
        slots=part.slots[lasts],
        ends=(places[part.ends[0]], places[part.ends[1]]),
    )
