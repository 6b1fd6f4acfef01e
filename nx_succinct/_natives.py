"""The native functions, as part of the public interface.

Written by ``python -m tools.generate``, from the functions declared ``@native``.
"""

from nx_succinct.algorithms.attributes import (
    get_edge_attributes,
    get_node_attributes,
    set_edge_attributes,
    set_node_attributes,
)
from nx_succinct.algorithms.boundary import (
    edge_boundary,
)
from nx_succinct.algorithms.centrality.betweenness import (
    betweenness_centrality,
    edge_betweenness_centrality,
)
from nx_succinct.algorithms.centrality.closeness import (
    closeness_centrality,
    harmonic_centrality,
)
from nx_succinct.algorithms.centrality.eigenvector import (
    eigenvector_centrality,
)
from nx_succinct.algorithms.cluster import (
    clustering,
    transitivity,
    triangles,
)
from nx_succinct.algorithms.coloring import (
    greedy_color,
)
from nx_succinct.algorithms.community.label_propagation import (
    label_propagation_communities,
)
from nx_succinct.algorithms.community.louvain import (
    louvain_communities,
    louvain_partitions,
)
from nx_succinct.algorithms.community.quality import (
    modularity,
)
from nx_succinct.algorithms.components.connected import (
    connected_components,
    is_connected,
    node_connected_component,
    number_connected_components,
    weakly_connected_components,
)
from nx_succinct.algorithms.components.cuts import (
    articulation_points,
    biconnected_components,
    bridges,
    condensation,
    strongly_connected_components,
)
from nx_succinct.algorithms.core import (
    core_number,
)
from nx_succinct.algorithms.cycles import (
    chain_decomposition,
    cycle_basis,
)
from nx_succinct.algorithms.dag import (
    ancestors,
    dag_longest_path,
    descendants,
    topological_generations,
    topological_sort,
)
from nx_succinct.algorithms.distance_measures import (
    diameter,
    eccentricity,
)
from nx_succinct.algorithms.ego import (
    ego_graph,
)
from nx_succinct.algorithms.flow.connectivity import (
    edge_connectivity,
    minimum_edge_cut,
    minimum_node_cut,
    node_connectivity,
    stoer_wagner,
)
from nx_succinct.algorithms.flow.maxflow import (
    maximum_flow,
    maximum_flow_value,
    minimum_cut,
    minimum_cut_value,
)
from nx_succinct.algorithms.line import (
    line_graph,
)
from nx_succinct.algorithms.link_analysis.pagerank import (
    pagerank,
)
from nx_succinct.algorithms.link_prediction import (
    adamic_adar_index,
    jaccard_coefficient,
    resource_allocation_index,
)
from nx_succinct.algorithms.minors.contraction import (
    contracted_edge,
    contracted_nodes,
)
from nx_succinct.algorithms.mixing import (
    attribute_mixing_dict,
    degree_mixing_dict,
)
from nx_succinct.algorithms.operators import (
    compose_all,
    union_all,
)
from nx_succinct.algorithms.planarity.planarity import (
    check_planarity,
    is_planar,
)
from nx_succinct.algorithms.properties import (
    is_bipartite,
    is_empty,
    number_of_selfloops,
)
from nx_succinct.algorithms.relabel import (
    convert_node_labels_to_integers,
    relabel_nodes,
)
from nx_succinct.algorithms.shortest_paths.bellman_ford import (
    bellman_ford_path,
    bellman_ford_path_length,
    bellman_ford_predecessor_and_distance,
    single_source_bellman_ford,
    single_source_bellman_ford_path,
    single_source_bellman_ford_path_length,
)
from nx_succinct.algorithms.shortest_paths.generic import (
    all_shortest_paths,
    average_shortest_path_length,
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
    astar_path_length,
    bidirectional_dijkstra,
    dijkstra_path_length,
    dijkstra_predecessor_and_distance,
    multi_source_dijkstra,
    multi_source_dijkstra_path_length,
    single_source_dijkstra,
    single_source_dijkstra_path_length,
    voronoi_cells,
)
from nx_succinct.algorithms.simple_paths import (
    shortest_simple_paths,
)
from nx_succinct.algorithms.traversal.breadth_first_search import (
    bfs_edges,
    bfs_layers,
    bfs_tree,
    descendants_at_distance,
)
from nx_succinct.algorithms.traversal.depth_first_search import (
    dfs_edges,
    dfs_postorder_nodes,
    dfs_preorder_nodes,
    dfs_tree,
)
from nx_succinct.algorithms.tree.mst import (
    minimum_spanning_tree,
)
from nx_succinct.convert.edgelists import (
    from_edgelist,
    from_pandas_edgelist,
    read_edgelist,
)
from nx_succinct.convert.frames import (
    to_pandas_edgelist,
)
from nx_succinct.convert.lattices import (
    grid_2d_graph,
    grid_graph,
    hexagonal_lattice_graph,
    hypercube_graph,
    triangular_lattice_graph,
)
from nx_succinct.convert.matrix import (
    from_scipy_sparse_array,
    to_scipy_sparse_array,
)
from nx_succinct.convert.nested import (
    cytoscape_graph,
    from_nested_tuple,
)
from nx_succinct.readwrite.drivers.graphml.reading import (
    parse_graphml,
    read_graphml,
)

__all__ = [
    "adamic_adar_index",
    "all_pairs_dijkstra_path_length",
    "all_pairs_shortest_path",
    "all_pairs_shortest_path_length",
    "all_shortest_paths",
    "ancestors",
    "articulation_points",
    "astar_path",
    "astar_path_length",
    "attribute_mixing_dict",
    "average_shortest_path_length",
    "bellman_ford_path",
    "bellman_ford_path_length",
    "bellman_ford_predecessor_and_distance",
    "betweenness_centrality",
    "bfs_edges",
    "bfs_layers",
    "bfs_tree",
    "biconnected_components",
    "bidirectional_dijkstra",
    "bidirectional_shortest_path",
    "bridges",
    "chain_decomposition",
    "check_planarity",
    "closeness_centrality",
    "clustering",
    "compose_all",
    "condensation",
    "connected_components",
    "contracted_edge",
    "contracted_nodes",
    "convert_node_labels_to_integers",
    "core_number",
    "cycle_basis",
    "cytoscape_graph",
    "dag_longest_path",
    "degree_mixing_dict",
    "descendants",
    "descendants_at_distance",
    "dfs_edges",
    "dfs_postorder_nodes",
    "dfs_preorder_nodes",
    "dfs_tree",
    "diameter",
    "dijkstra_path_length",
    "dijkstra_predecessor_and_distance",
    "eccentricity",
    "edge_betweenness_centrality",
    "edge_boundary",
    "edge_connectivity",
    "ego_graph",
    "eigenvector_centrality",
    "from_edgelist",
    "from_nested_tuple",
    "from_pandas_edgelist",
    "from_scipy_sparse_array",
    "get_edge_attributes",
    "get_node_attributes",
    "greedy_color",
    "grid_2d_graph",
    "grid_graph",
    "harmonic_centrality",
    "has_path",
    "hexagonal_lattice_graph",
    "hypercube_graph",
    "is_bipartite",
    "is_connected",
    "is_empty",
    "is_planar",
    "jaccard_coefficient",
    "label_propagation_communities",
    "line_graph",
    "louvain_communities",
    "louvain_partitions",
    "maximum_flow",
    "maximum_flow_value",
    "minimum_cut",
    "minimum_cut_value",
    "minimum_edge_cut",
    "minimum_node_cut",
    "minimum_spanning_tree",
    "modularity",
    "multi_source_dijkstra",
    "multi_source_dijkstra_path_length",
    "node_connected_component",
    "node_connectivity",
    "number_connected_components",
    "number_of_selfloops",
    "pagerank",
    "parse_graphml",
    "read_edgelist",
    "read_graphml",
    "relabel_nodes",
    "resource_allocation_index",
    "set_edge_attributes",
    "set_node_attributes",
    "shortest_path",
    "shortest_path_length",
    "shortest_simple_paths",
    "single_source_bellman_ford",
    "single_source_bellman_ford_path",
    "single_source_bellman_ford_path_length",
    "single_source_dijkstra",
    "single_source_dijkstra_path_length",
    "single_source_shortest_path",
    "single_source_shortest_path_length",
    "single_target_shortest_path",
    "single_target_shortest_path_length",
    "stoer_wagner",
    "strongly_connected_components",
    "to_pandas_edgelist",
    "to_scipy_sparse_array",
    "topological_generations",
    "topological_sort",
    "transitivity",
    "triangles",
    "triangular_lattice_graph",
    "union_all",
    "voronoi_cells",
    "weakly_connected_components",
]
