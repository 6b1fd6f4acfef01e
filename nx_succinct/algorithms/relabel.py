"""Graphs with other names for the nodes."""

from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.attributes import set_node_attributes
from nx_succinct.algorithms.registry import native, never
from nx_succinct.classes.deriving import Listing, fill, first_appearances, listing_of
from nx_succinct.columns.choose import Values, from_list

__all__ = ["convert_node_labels_to_integers", "relabel_nodes", "renamed"]


@native(never)
def relabel_nodes(G: nx.Graph, mapping: Any, copy: bool = True) -> nx.Graph:
    """Return the graph with its nodes renamed, as NetworkX does."""
    if callable(mapping):
        mapping = {node: mapping(node) for node in G}
    listing = listing_of(G) if copy else None
    if listing is not None:
        listing = renamed(listing, [mapping.get(node, node) for node in listing.names])
    if listing is None:
        return in_place("relabel_nodes")(G, mapping, copy)
    listings = [listing]
    del listing
    return _filled(G, listings)


def renamed(listing: Listing, names: list[Any]) -> Listing | None:
    """None if one is no node, or if parallel edges may need new keys."""
    try:
        distinct = set(names)
    except TypeError:
        return None
    if None in distinct or (len(distinct) < len(names) and listing.keys is not None):
        return None
    if len(distinct) == len(names):
        return listing._replace(nodes=names)
    # Nodes that get one name have the attributes of the last.
    places, firsts = first_appearances(from_list(names))  # type: ignore[misc]
    lasts = np.zeros(len(firsts), np.int64)
    np.maximum.at(lasts, places, np.arange(len(places), dtype=np.int64))
    return listing._replace(
        nodes=[names[first] for first in firsts.tolist()],
        slots=listing.slots[lasts],
        sources=places[listing.sources],
        targets=places[listing.targets],
    )


def _filled(G: nx.Graph, listings: list[Listing]) -> nx.Graph:
    H = type(G)()
    fill(H, listings)
    H.graph.update(G.graph)
    return H


@native(never)
def convert_node_labels_to_integers(
    G: nx.Graph,
    first_label: int = 0,
    ordering: str = "default",
    label_attribute: Hashable | None = None,
) -> nx.Graph:
    """Return a copy whose nodes are consecutive integers, as NetworkX does."""
    usual = (
        ordering == "default" and type(first_label) is int and abs(first_label) < 2**62
    )
    listing = listing_of(G) if usual else None
    if listing is None:
        convert = in_place("convert_node_labels_to_integers")
        return convert(G, first_label, ordering, label_attribute)
    labels = np.arange(len(listing.slots), dtype=np.int64) + first_label
    listings = [listing._replace(nodes=Values(int, labels))]
    del listing
    H = _filled(G, listings)
    if label_attribute is not None:
        set_node_attributes(H, dict(enumerate(G, first_label)), label_attribute)
    return H
