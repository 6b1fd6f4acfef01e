"""What NetworkX is told about the backend.

Every ``import networkx`` on the machine loads this, so it imports nothing.
Written by ``python -m tools.generate``, from the functions declared ``@native``.
"""

FUNCTIONS: dict[str, dict[str, dict[str, str]]] = {
    "all_pairs_dijkstra_path_length": {},
    "all_pairs_shortest_path": {},
    "all_pairs_shortest_path_length": {},
    "all_shortest_paths": {},
    "ancestors": {},
    "articulation_points": {},
    "astar_path": {},
    "average_shortest_path_length": {},
    "bellman_ford_path": {},
    "bellman_ford_path_length": {},
    "bellman_ford_predecessor_and_distance": {},
    "betweenness_centrality": {},
    "bfs_edges": {},
    "bfs_layers": {},
    "biconnected_components": {},
    "bidirectional_dijkstra": {},
    "bidirectional_shortest_path": {
        "additional_parameters": {
            "cutoff : number, optional": (
                "The greatest length of a path. Nodes that are further apart have none."
            ),
        },
    },
    "bridges": {},
    "check_planarity": {},
    "closeness_centrality": {},
    "clustering": {},
    "compose_all": {},
    "connected_components": {},
    "contracted_edge": {},
    "contracted_nodes": {},
    "convert_node_labels_to_integers": {},
    "core_number": {},
    "cytoscape_graph": {},
    "descendants": {},
    "descendants_at_distance": {},
    "dfs_edges": {},
    "dfs_postorder_nodes": {},
    "dfs_preorder_nodes": {},
    "diameter": {},
    "dijkstra_path_length": {},
    "dijkstra_predecessor_and_distance": {},
    "eccentricity": {},
    "edge_betweenness_centrality": {},
    "ego_graph": {},
    "eigenvector_centrality": {},
    "from_edgelist": {},
    "from_nested_tuple": {},
    "from_pandas_edgelist": {},
    "from_scipy_sparse_array": {},
    "get_edge_attributes": {},
    "get_node_attributes": {},
    "greedy_color": {},
    "grid_2d_graph": {},
    "grid_graph": {},
    "harmonic_centrality": {},
    "has_path": {
        "additional_parameters": {
            "cutoff : number, optional": (
                "The greatest length of a path. Nodes that are further apart have none."
            ),
        },
    },
    "hexagonal_lattice_graph": {},
    "hypercube_graph": {},
    "is_connected": {},
    "is_planar": {},
    "label_propagation_communities": {},
    "line_graph": {},
    "louvain_communities": {},
    "louvain_partitions": {},
    "maximum_flow_value": {},
    "minimum_cut": {},
    "minimum_cut_value": {},
    "minimum_spanning_tree": {},
    "modularity": {},
    "multi_source_dijkstra": {},
    "multi_source_dijkstra_path_length": {},
    "node_connected_component": {},
    "number_connected_components": {},
    "pagerank": {},
    "parse_graphml": {},
    "read_edgelist": {},
    "read_graphml": {},
    "relabel_nodes": {},
    "set_edge_attributes": {},
    "set_node_attributes": {},
    "shortest_path": {
        "additional_parameters": {
            "cutoff : number, optional": (
                "The greatest length of a path. Nodes that are further apart have none."
            ),
        },
    },
    "shortest_path_length": {
        "additional_parameters": {
            "cutoff : number, optional": (
                "The greatest length of a path. Nodes that are further apart have none."
            ),
        },
    },
    "shortest_simple_paths": {},
    "single_source_bellman_ford": {},
    "single_source_bellman_ford_path": {},
    "single_source_bellman_ford_path_length": {},
    "single_source_dijkstra": {},
    "single_source_dijkstra_path_length": {},
    "single_source_shortest_path": {},
    "single_source_shortest_path_length": {},
    "single_target_shortest_path": {},
    "single_target_shortest_path_length": {},
    "strongly_connected_components": {},
    "to_pandas_edgelist": {},
    "to_scipy_sparse_array": {},
    "topological_generations": {},
    "topological_sort": {},
    "transitivity": {},
    "triangles": {},
    "triangular_lattice_graph": {},
    "union_all": {},
    "weakly_connected_components": {},
}


def get_info() -> dict[str, object]:
    return {
        "backend_name": "succinct",
        "project": "nx-succinct",
        "package": "nx_succinct",
        "short_summary": "Graphs in a few bits per edge, queried while compressed.",
        "default_config": {"n_jobs": -1, "pool_bytes": 48_000_000},
        "functions": FUNCTIONS,
    }
