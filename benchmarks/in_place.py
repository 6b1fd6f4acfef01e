"""NetworkX's own pure-Python code on our mappings, with the native kernels bypassed."""

from collections import deque
from functools import partial
from statistics import geometric_mean

import networkx as nx
import numpy as np
from measure import heading, in_turns, row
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


def weighted_mesh(others):
    edges = np.array(public("delaunay_n15").edges)
    rng = np.random.default_rng(1)
    names = ["weight", *(f"other {j}" for j in range(others))]
    columns = {name: rng.random(len(edges)) for name in names}
    return nxs.from_edges(edges, num_nodes=edges.max() + 1, edge_attrs=columns)


def ratios(S):
    G = nxs.to_networkx(S)
    for task in TASKS.values():
        ours, theirs = in_turns(partial(task, S), partial(task, G), repeats=7)
        yield ours / theirs


def main():
    columns = [list(ratios(weighted_mesh(others))) for others in (0, 10)]
    title = "Our time over NetworkX's, on delaunay_n15"
    heading(title, "", "with weights", "and ten more attributes")
    for cells in zip(TASKS, *columns, strict=True):
        row(*cells)
    row("geometric mean", *map(geometric_mean, columns))


if __name__ == "__main__":
    main()
