"""Kernels on views and on an edited graph, over NetworkX's time on its own.

The graph is a triangulation with its edges' lengths as weights. Each view is made anew
before each call, and not timed, so no call gains from an earlier one.
"""

from functools import partial
from statistics import median

import networkx as nx
import numpy as np
from measure import drain, heading, row, timed
from workloads import lengths, mesh_edges, points

import nx_succinct as nxs

COUNT, SMALL, REPEATS = 100_000, 1000, 3


def twice(u, v, data):
    return 2 * data["weight"]


TASKS = {
    "BFS lengths": lambda G, u, v: nx.single_source_shortest_path_length(G, u),
    "`bfs_edges`": lambda G, u, v: drain(nx.bfs_edges(G, u)),
    "`shortest_path`": nx.shortest_path,
    "components": lambda G, u, v: list(nx.connected_components(G)),
    "Dijkstra lengths": lambda G, u, v: nx.single_source_dijkstra_path_length(G, u),
    "weighted `shortest_path`": lambda G, u, v: nx.shortest_path(G, u, v, "weight"),
    "the same with a weight function": lambda G, u, v: nx.shortest_path(G, u, v, twice),
    "A*": nx.astar_path,
    "DFS preorder": lambda G, u, v: drain(nx.dfs_preorder_nodes(G)),
    "articulation points": lambda G, u, v: drain(nx.articulation_points(G)),
    "bridges": lambda G, u, v: drain(nx.bridges(G)),
    "`triangles`": lambda G, u, v: nx.triangles(G),
    "`clustering`": lambda G, u, v: nx.clustering(G),
    "`core_number`": lambda G, u, v: nx.core_number(G),
    "`minimum_spanning_tree`": lambda G, u, v: nx.minimum_spanning_tree(G),
    "`pagerank`": lambda G, u, v: nx.pagerank(G),
    "betweenness, 3 sources": lambda G, u, v: nx.betweenness_centrality(G, 3, seed=1),
    "`to_scipy_sparse_array`": lambda G, u, v: nx.to_scipy_sparse_array(G),
}
DIRECTED_TASKS = {
    "weak components": lambda G, u, v: list(nx.weakly_connected_components(G)),
    "strong components": lambda G, u, v: list(nx.strongly_connected_components(G)),
    "topological sort": lambda G, u, v: drain(nx.topological_sort(G)),
}


def edited(G, edges):
    if G.has_edge(*edges[0]):
        G.remove_edge(*edges[0])
        G.add_edge(min(edges[1]), COUNT - 1, weight=1.0)
    return G


def forms(edges):
    by_x = np.argsort(points(COUNT)[:, 0]).tolist()
    corner = np.argsort(points(COUNT).max(axis=1))[:SMALL].tolist()
    return {
        "half of the nodes": lambda G: G.subgraph(by_x[: COUNT // 2]),
        f"{SMALL:,} nodes": lambda G: G.subgraph(corner),
        "half of the edges": lambda G: G.edge_subgraph(edges[::2]),
        "1% hidden": lambda G: nx.restricted_view(G, by_x[::100], edges[::100]),
        "a filter function": lambda G: nx.subgraph_view(
            G, filter_node=lambda v: v % 100
        ),
        "two edits": partial(edited, edges=edges),
    }


def ratio(task, form, graphs, ends):
    def once(G):
        return timed(task, form(G), *ends)[0]

    return median(once(graphs[0]) / once(graphs[1]) for _ in range(REPEATS))


def main():
    edges, ratios = mesh_edges(COUNT), {}
    data = {"weight": lengths(edges, COUNT)}
    chosen = forms(list(map(tuple, edges.tolist())))
    for directed, tasks in (False, TASKS), (True, DIRECTED_TASKS):
        S = nxs.from_edges(edges, num_nodes=COUNT, edge_attrs=data, directed=directed)
        graphs = S, nxs.to_networkx(S)
        for form in chosen.values():
            ends = None, None
            if not directed:
                u = min(max(nx.connected_components(form(S)), key=len))
                ends = u, list(nx.single_source_shortest_path_length(form(S), u))[-1]
            for label, task in tasks.items():
                ratios.setdefault(label, []).append(ratio(task, form, graphs, ends))
    heading("Our time over NetworkX's", "", *chosen)
    for label, found in ratios.items():
        row(label, *found)


if __name__ == "__main__":
    main()
