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
from nx_succinct.arrays.coordinates import nearest_nodes
from nx_succinct.arrays.listing import edge_batches, edges, nodes
from nx_succinct.arrays.places import nearest_places, sums_within
from nx_succinct.arrays.queries import degrees, has_edges, neighbors
from nx_succinct.arrays.searches import component_labels, distances, within
from nx_succinct.arrays.tables import distance_matrix, pair_distances
from nx_succinct.arrays.views import subgraph

__all__ = [
    "component_labels",
    "degrees",
    "distance_matrix",
    "distances",
    "edge_batches",
    "edge_values",
    "edges",
    "has_edges",
    "nearest_nodes",
    "nearest_places",
    "neighbors",
    "node_values",
    "nodes",
    "pair_distances",
    "set_edge_values",
    "set_node_values",
    "subgraph",
    "sums_within",
    "within",
]
