"""Any graph as plain arrays."""

import networkx as nx

from nx_succinct.classes.ownership import own_handle
from nx_succinct.compression.arrays import GraphArrays
from nx_succinct.dynamic.rebuild import arrays_of
from nx_succinct.plain.arrays import extract_arrays

__all__ = ["graph_arrays"]


def graph_arrays(G: nx.Graph, ends: bool = False) -> GraphArrays:
    """`ends` lists the edges even if they carry nothing."""
    handle = own_handle(G)
    if handle is None:
        return extract_arrays(G, ends)
    return arrays_of(handle.dynamic, ends)
