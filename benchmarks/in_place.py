"""NetworkX's own pure-Python code on our mappings, with the native kernels bypassed."""

import itertools
from collections import deque
from functools import partial
from statistics import geometric_mean

import networkx as nx
import numpy as np
from measure import best, heading, in_turns, row
from workloads import public

import nx_succinct as nxs

TASKS = {
    "Dijkstra": lambda G: nx.algorithms.shortest_paths.weighted._dijkstra(
        G, 0, lambda u, v, data: data.get("weight", 1)
    ),
    "`dfs_edges`": lambda G: deque(nx.dfs_edges.orig_func(G), 0),
    "`triangles`": nx.triangles.orig_func,
    "`core_number`": nx.core_number.orig_func,
    "`greedy_color`": nx.greedy_color.orig_func,
    "`articulation_points`": lambda G: deque(nx.articulation_points.orig_func(G), 0),
    "`minimum_spanning_edges`": lambda G: deque(
        nx.minimum_spanning_edges.orig_func(G), 0
    ),
    "`edges(data=True)`": lambda G: deque(G.edges(data=True), 0),
}


def weighted_mesh():
    edges = np.array(public("delaunay_n15").edges)
    weights = np.random.default_rng(1).random(len(edges))
    return nxs.from_edges(
        edges, num_nodes=edges.max() + 1, edge_attrs={"weight": weights}
    )


def small_script(kind):
    for _ in range(200):
        G = kind()
        for u, v in itertools.combinations(range(12), 2):
            G.add_edge(u, v, weight=u)
        sum(G[u][v]["weight"] for u in G for v in G[u])
        nx.shortest_path(G, 0, 11)


def main():
    S = weighted_mesh()
    G = nxs.to_networkx(S)
    heading("Our time over NetworkX's, on delaunay_n15 with weights", "", "ratio")
    ratios = {}
    for name, task in TASKS.items():
        ours, theirs = in_turns(partial(task, S), partial(task, G), repeats=7)
        ratios[name] = ours / theirs
        row(name, ratios[name])
    row("geometric mean", geometric_mean(ratios.values()))
    plain = best(small_script, nx.Graph)
    nxs.enable()
    row(
        "building and reading graphs of 12 nodes, after `enable`",
        best(small_script, nx.Graph) / plain,
    )


if __name__ == "__main__":
    main()
