"""What NetworkX is told about the backend.

Every ``import networkx`` on the machine loads this, so it imports nothing.
"""

CUTOFF = {
    "additional_parameters": {
        "cutoff : number, optional": (
            "The greatest length of a path. The search goes no further, and a "
            "pair of nodes that is further apart has no path."
        )
    }
}

FUNCTIONS: dict[str, dict[str, dict[str, str]]] = {
    "all_pairs_shortest_path": {},
    "all_pairs_shortest_path_length": {},
    "bfs_edges": {},
    "bfs_layers": {},
    "bidirectional_shortest_path": CUTOFF,
    "check_planarity": {},
    "connected_components": {},
    "contracted_edge": {},
    "contracted_nodes": {},
    "descendants_at_distance": {},
    "ego_graph": {},
    "from_edgelist": {},
    "from_pandas_edgelist": {},
    "from_scipy_sparse_array": {},
    "grid_2d_graph": {},
    "grid_graph": {},
    "has_path": CUTOFF,
    "hexagonal_lattice_graph": {},
    "hypercube_graph": {},
    "is_connected": {},
    "is_planar": {},
    "node_connected_component": {},
    "number_connected_components": {},
    "read_edgelist": {},
    "shortest_path": CUTOFF,
    "shortest_path_length": CUTOFF,
    "single_source_shortest_path": {},
    "single_source_shortest_path_length": {},
    "single_target_shortest_path": {},
    "single_target_shortest_path_length": {},
    "to_scipy_sparse_array": {},
    "triangular_lattice_graph": {},
}


def get_info() -> dict[str, object]:
    return {
        "backend_name": "succinct",
        "project": "nx-succinct",
        "package": "nx_succinct",
        "short_summary": "Graphs in a few bits per edge, queried while compressed.",
        "functions": FUNCTIONS,
    }
