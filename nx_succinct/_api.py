"""The public interface, loaded when the first of its names is asked for."""

from nx_succinct.algorithms.components.connected import (
    connected_components,
    is_connected,
    node_connected_component,
    number_connected_components,
)
from nx_succinct.algorithms.ego import ego_graph
from nx_succinct.algorithms.minors.contraction import (
    contract_edge,
    contracted_edge,
    contracted_nodes,
)
from nx_succinct.algorithms.planarity.outerplanarity import is_outerplanar
from nx_succinct.algorithms.planarity.planarity import check_planarity, is_planar
from nx_succinct.algorithms.planarity.surfaces import dual, genus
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
from nx_succinct.classes.embedding import SuccinctPlanarEmbedding
from nx_succinct.classes.graph import (
    SuccinctDiGraph,
    SuccinctGraph,
    SuccinctMultiDiGraph,
    SuccinctMultiGraph,
)
from nx_succinct.classes.space import SpaceReport, space
from nx_succinct.convert.arrays import from_edges
from nx_succinct.convert.edgelists import (
    from_edgelist,
    from_pandas_edgelist,
    read_edgelist,
)
from nx_succinct.convert.embeddings import MeshError, from_faces, from_positions
from nx_succinct.convert.graphs import from_networkx, to_networkx
from nx_succinct.convert.igraph import from_igraph, to_igraph
from nx_succinct.convert.lattices import (
    grid_2d_graph,
    grid_graph,
    hexagonal_lattice_graph,
    hypercube_graph,
    triangular_lattice_graph,
)
from nx_succinct.convert.matrix import from_scipy_sparse_array, to_scipy_sparse_array
from nx_succinct.enabling import disable, enable
from nx_succinct.readwrite.errors import FormatError
from nx_succinct.readwrite.nxs import load, save
from nx_succinct.readwrite.read import read

__all__ = [
    "FormatError",
    "MeshError",
    "SpaceReport",
    "SuccinctDiGraph",
    "SuccinctGraph",
    "SuccinctMultiDiGraph",
    "SuccinctMultiGraph",
    "SuccinctPlanarEmbedding",
    "all_pairs_shortest_path",
    "all_pairs_shortest_path_length",
    "bfs_edges",
    "bfs_layers",
    "bidirectional_shortest_path",
    "check_planarity",
    "connected_components",
    "contract_edge",
    "contracted_edge",
    "contracted_nodes",
    "descendants_at_distance",
    "disable",
    "dual",
    "ego_graph",
    "enable",
    "from_edgelist",
    "from_edges",
    "from_faces",
    "from_igraph",
    "from_networkx",
    "from_pandas_edgelist",
    "from_positions",
    "from_scipy_sparse_array",
    "genus",
    "grid_2d_graph",
    "grid_graph",
    "has_path",
    "hexagonal_lattice_graph",
    "hypercube_graph",
    "is_connected",
    "is_outerplanar",
    "is_planar",
    "load",
    "node_connected_component",
    "number_connected_components",
    "read",
    "read_edgelist",
    "save",
    "shortest_path",
    "shortest_path_length",
    "single_source_shortest_path",
    "single_source_shortest_path_length",
    "single_target_shortest_path",
    "single_target_shortest_path_length",
    "space",
    "to_igraph",
    "to_networkx",
    "to_scipy_sparse_array",
    "triangular_lattice_graph",
]
