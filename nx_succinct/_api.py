"""The public interface, loaded when the first of its names is asked for."""

from nx_succinct.algorithms.components.connected import (
    connected_components,
    is_connected,
    node_connected_component,
    number_connected_components,
)
from nx_succinct.algorithms.ego import ego_graph
from nx_succinct.algorithms.shortest_paths.generic import (
    has_path,
    shortest_path,
    shortest_path_length,
)
from nx_succinct.algorithms.shortest_paths.unweighted import (
    all_pairs_shortest_path,
    all_pairs_shortest_path_length,
    bidirectional_shortest_path,
    single_source_shortest_path,
    single_source_shortest_path_length,
    single_target_shortest_path,
    single_target_shortest_path_length,
)
from nx_succinct.algorithms.traversal.breadth_first_search import (
    bfs_edges,
    bfs_layers,
    descendants_at_distance,
)
from nx_succinct.classes.graph import (
    SuccinctDiGraph,
    SuccinctGraph,
    SuccinctMultiDiGraph,
    SuccinctMultiGraph,
)
from nx_succinct.classes.space import SpaceReport, space
from nx_succinct.convert.arrays import from_edges
from nx_succinct.convert.graphs import from_networkx, to_networkx

__all__ = [
    "SpaceReport",
    "SuccinctDiGraph",
    "SuccinctGraph",
    "SuccinctMultiDiGraph",
    "SuccinctMultiGraph",
    "all_pairs_shortest_path",
    "all_pairs_shortest_path_length",
    "bfs_edges",
    "bfs_layers",
    "bidirectional_shortest_path",
    "connected_components",
    "descendants_at_distance",
    "ego_graph",
    "from_edges",
    "from_networkx",
    "has_path",
    "is_connected",
    "node_connected_component",
    "number_connected_components",
    "shortest_path",
    "shortest_path_length",
    "single_source_shortest_path",
    "single_source_shortest_path_length",
    "single_target_shortest_path",
    "single_target_shortest_path_length",
    "space",
    "to_networkx",
]
