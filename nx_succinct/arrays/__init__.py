"""NumPy arrays in and out, for graphs whose answers do not fit dicts.

Arrays by node are in the order of ``S.nodes``, and arrays by edge in that of ``S.edges``.
The names in ``__all__`` are the public interface. The submodules are private.
"""

from nx_succinct.arrays.attributes import (
    edge_values,
    node_values,
    set_edge_values,
    set_node_values,
)
from nx_succinct.arrays.listing import edge_batches, edges, nodes
from nx_succinct.arrays.queries import degrees, has_edges, neighbors
from nx_succinct.arrays.searches import component_labels, distances, within
from nx_succinct.arrays.views import subgraph

__all__ = [
    "component_labels",
    "degrees",
    "distances",
    "edge_batches",
    "edge_values",
    "edges",
    "has_edges",
    "neighbors",
    "node_values",
    "nodes",
    "set_edge_values",
    "set_node_values",
    "subgraph",
    "within",
]
