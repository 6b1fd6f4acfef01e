"""Graphs that are made of several. NetworkX's `compose` and the unions call these."""

from collections.abc import Iterable
from itertools import chain, repeat
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.registry import native, never
from nx_succinct.algorithms.relabel import relabel_nodes
from nx_succinct.classes.deriving import fill
from nx_succinct.classes.inventory import Inventory, inventory_of

__all__ = ["compose_all", "union_all"]

LEAST_MEAN_NODES = 50  # each graph has fixed costs


def _inventories(graphs: list[nx.Graph]) -> list[Inventory] | None:
    """None unless all are succinct graphs of one class."""
    if len(set(map(type, graphs))) != 1:
        return None
    if sum(map(len, graphs)) < LEAST_MEAN_NODES * (len(graphs) - 2):
        return None
    parts = [part for G in graphs if (part := inventory_of(G))]
    return parts if len(parts) == len(graphs) else None


def _composed(graphs: list[nx.Graph], parts: list[Inventory]) -> nx.Graph:
    H = type(graphs[0])()
    fill(H, parts)
    for G in graphs:
        H.graph.update(G.graph)
    return H


@native(never)
def compose_all(graphs: Iterable[nx.Graph]) -> nx.Graph:
    """Return the graph of all their nodes and edges, as NetworkX does."""
    graphs = list(graphs)
    parts = _inventories(graphs)
    return (
        in_place("compose_all")(graphs) if parts is None else _composed(graphs, parts)
    )


@native(never)
def union_all(graphs: Iterable[nx.Graph], rename: Iterable[Any] = ()) -> nx.Graph:
    """Return the union of graphs that have no node in common, as NetworkX does."""
    prefixes = chain(rename, repeat(None))
    graphs = [
        G if prefix is None else relabel_nodes(G, lambda node, p=prefix: f"{p}{node}")
        for G, prefix in zip(graphs, prefixes, strict=False)
    ]
    if parts := _inventories(graphs):
        count = sum(len(part.slots) for part in parts)
        H = _composed(graphs, parts)
        if len(H) == count:
            return H
    return in_place("union_all")(graphs)
