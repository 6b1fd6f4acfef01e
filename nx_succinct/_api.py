"""The public interface, loaded when the first of its names is asked for."""

from nx_succinct.algorithms.centrality import (
    betweenness_centrality,
    closeness_centrality,
)
from nx_succinct.algorithms.cluster import clustering, triangles
from nx_succinct.algorithms.components.connected import (
    connected_components,
    is_connected,
    node_connected_component,
    number_connected_components,
    weakly_connected_components,
)
from nx_succinct.algorithms.components.cuts import (
    articulation_points,
    bridges,
    strongly_connected_components,
)
from nx_succinct.algorithms.core import core_number
from nx_succinct.algorithms.dag import topological_generations, topological_sort
from nx_succinct.algorithms.distance_measures import diameter, eccentricity
from nx_succinct.algorithms.ego import ego_graph
from nx_succinct.algorithms.indexes.labels import (
    EdgeLabelIndex,
    NodeLabelIndex,
    edge_label_index,
    node_label_index,
)
from nx_succinct.algorithms.indexes.paths import index_paths
from nx_succinct.algorithms.indexes.schnyder import (
    SchnyderWood,
    schnyder_layout,
    schnyder_wood,
)
from nx_succinct.algorithms.link_analysis.pagerank import pagerank
from nx_succinct.algorithms.minors.contraction import (
    contract_edge,
    contracted_edge,
    contracted_nodes,
)
from nx_succinct.algorithms.pieces import pieces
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
from nx_succinct.algorithms.shortest_paths.weighted import (
    all_pairs_dijkstra_path_length,
    astar_path,
    bidirectional_dijkstra,
    dijkstra_path_length,
    multi_source_dijkstra,
    multi_source_dijkstra_path_length,
    single_source_dijkstra,
    single_source_dijkstra_path_length,
)
from nx_succinct.algorithms.traversal.breadth_first_search import (
    bfs_edges,
    bfs_layers,
    descendants_at_distance,
)
from nx_succinct.algorithms.traversal.depth_first_search import (
    dfs_edges,
    dfs_postorder_nodes,
    dfs_preorder_nodes,
)
from nx_succinct.algorithms.tree.mst import minimum_spanning_tree
from nx_succinct.classes.embedding import SuccinctPlanarEmbedding
from nx_succinct.classes.expansion import ExpansionWarning
from nx_succinct.classes.graph import (
    SuccinctDiGraph,
    SuccinctGraph,
    SuccinctMultiDiGraph,
    SuccinctMultiGraph,
)
from nx_succinct.classes.space import SpaceReport, space
from nx_succinct.convert.arrays import from_edges
from nx_succinct.convert.books import from_book_embedding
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
    "EdgeLabelIndex",
    "ExpansionWarning",
    "FormatError",
    "MeshError",
    "NodeLabelIndex",
    "SchnyderWood",
    "SpaceReport",
    "SuccinctDiGraph",
    "SuccinctGraph",
    "SuccinctMultiDiGraph",
    "SuccinctMultiGraph",
    "SuccinctPlanarEmbedding",
    "all_pairs_dijkstra_path_length",
    "all_pairs_shortest_path",
    "all_pairs_shortest_path_length",
    "articulation_points",
    "astar_path",
    "betweenness_centrality",
    "bfs_edges",
    "bfs_layers",
    "bidirectional_dijkstra",
    "bidirectional_shortest_path",
    "bridges",
    "check_planarity",
    "closeness_centrality",
    "clustering",
    "connected_components",
    "contract_edge",
    "contracted_edge",
    "contracted_nodes",
    "core_number",
    "descendants_at_distance",
    "dfs_edges",
    "dfs_postorder_nodes",
    "dfs_preorder_nodes",
    "diameter",
    "dijkstra_path_length",
    "disable",
    "dual",
    "eccentricity",
    "edge_label_index",
    "ego_graph",
    "enable",
    "from_book_embedding",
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
    "index_paths",
    "is_connected",
    "is_outerplanar",
    "is_planar",
    "load",
    "minimum_spanning_tree",
    "multi_source_dijkstra",
    "multi_source_dijkstra_path_length",
    "node_connected_component",
    "node_label_index",
    "number_connected_components",
    "pagerank",
    "pieces",
    "read",
    "read_edgelist",
    "save",
    "schnyder_layout",
    "schnyder_wood",
    "shortest_path",
    "shortest_path_length",
    "single_source_dijkstra",
    "single_source_dijkstra_path_length",
    "single_source_shortest_path",
    "single_source_shortest_path_length",
    "single_target_shortest_path",
    "single_target_shortest_path_length",
    "space",
    "strongly_connected_components",
    "to_igraph",
    "to_networkx",
    "to_scipy_sparse_array",
    "topological_generations",
    "topological_sort",
    "triangles",
    "triangular_lattice_graph",
    "weakly_connected_components",
]
