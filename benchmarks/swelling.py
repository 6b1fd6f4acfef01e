"""The functions for which NetworkX builds a graph of dicts: our time and peak over its own.

Each call has a process of its own. Our peak is given whole, and beside the result.
"""

from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from measure import alone, heading, resident, row, status, timed
from workloads import mesh_edges, rows_of

import nx_succinct as nxs

NODES = 30_000
# By function: the nodes of its mesh, whether that has arcs, and the call.
CALLS = {
    "edge_connectivity": (NODES, False, lambda G: nx.edge_connectivity(G, 0, 1)),
    "minimum_edge_cut": (NODES, False, lambda G: nx.minimum_edge_cut(G, 0, 1)),
    "node_connectivity": (NODES, False, lambda G: nx.node_connectivity(G, 0, 1)),
    "minimum_node_cut": (NODES, False, lambda G: nx.minimum_node_cut(G, 0, 1)),
    "maximum_flow": (NODES, False, lambda G: nx.maximum_flow(G, 0, 1, "weight")),
    "stoer_wagner": (2500, False, nx.stoer_wagner),
    "bfs_tree": (10 * NODES, False, lambda G: nx.bfs_tree(G, 0)),
    "dfs_tree": (10 * NODES, False, lambda G: nx.dfs_tree(G, 0)),
    "condensation": (NODES, True, nx.condensation),
    "chain_decomposition": (NODES, False, lambda G: list(nx.chain_decomposition(G))),
}


def graph(edges, count, directed, compressed):
    """A plain one is built directly, so that a call finds no freed dicts to use."""
    weights = np.random.default_rng(1).integers(1, 50, len(edges))
    if compressed:
        data = {"weight": weights}
        return nxs.from_edges(
            edges, num_nodes=count, directed=directed, edge_attrs=data
        )
    G = nx.empty_graph(count, nx.DiGraph if directed else nx.Graph)
    G.add_weighted_edges_from(rows_of(np.column_stack([edges, weights])))
    return G


def measure(name, compressed):
    """Seconds, and bytes an edge: at the peak, and of those in the result."""
    count, directed, call = CALLS[name]
    for size in 50, count:  # the first brings the code into memory
        edges = mesh_edges(size)
        G = graph(edges, size, directed, compressed)
        before = resident()
        Path("/proc/self/clear_refs").write_text("5")  # the peak starts afresh
        seconds, result = timed(partial(call, G))
    peak, after = status("VmHWM") - before, resident()
    del result
    return seconds, peak / len(edges), max(after - resident(), 0) / len(edges)


def main():
    columns = (
        "NetworkX's peak, bytes an edge",
        "our peak",
        "beside the result",
        "our time",
    )
    heading("Ours over NetworkX's", "", *columns)
    for name in CALLS:
        theirs, ours = (alone(measure, name, side)[2] for side in (False, True))
        shares = ours[1] / theirs[1], (ours[1] - ours[2]) / theirs[1]
        row(f"`{name}`", theirs[1], *shares, ours[0] / theirs[0])


if __name__ == "__main__":
    main()
