"""
A mesh in a few bits per edge
=============================

Compress a mesh of 250,000 nodes, print where its bytes go, and query it.
"""

import networkx as nx
import numpy as np

import nx_succinct as nxs

SIDE = 500


def mesh(side):
    """The edges of a square grid with a random diagonal in each cell."""
    ids = np.arange(side * side).reshape(side, side)
    a, b, c, d = ids[:-1, :-1], ids[:-1, 1:], ids[1:, :-1], ids[1:, 1:]
    falling = np.random.default_rng(1).random(a.shape) < 0.5
    ends = [
        (ids[:, :-1], ids[:, 1:]),
        (ids[:-1], ids[1:]),
        (np.where(falling, a, b), np.where(falling, d, c)),
    ]
    return np.vstack([np.column_stack([u.ravel(), v.ravel()]) for u, v in ends])


edges = mesh(SIDE)
S = nxs.from_edges(edges, num_nodes=SIDE**2)
print(nxs.space(S), end="\n\n")

shape = nxs.from_edges(edges, relabel=True, keep_order=False)
print(f"Without names and order: {nxs.space(shape).bits_per_edge:.2f} bits per edge")

u = SIDE**2 // 2 + SIDE // 2
v = u + 2 * SIDE + 3
print(f"Neighbours of {u}:", list(S.neighbors(u)))
print(f"Path to {v}:", nx.shortest_path(S, u, v, cutoff=6))
print("Steps to the farthest node:", nx.eccentricity(S, u))
print("Clustering:", nx.clustering(S, u))
