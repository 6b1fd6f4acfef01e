"""
An unchanged script
===================

This script uses only NetworkX, and psutil to tell its memory. Run it both ways::

    python unchanged_script.py
    nx-succinct run unchanged_script.py

An argument sets the side of its mesh.
"""

import random
import sys

import networkx as nx
import psutil

side = int(sys.argv[1]) if sys.argv[1:] else 100
rng = random.Random(1)

G = nx.Graph()
for u in range(side * (side - 1) - 1):
    for v in u + 1, u + side, u + side + 1:
        G.add_edge(u, v, minutes=rng.randint(1, 9))
print(G)

minutes = nx.single_source_dijkstra_path_length(G, 0, weight="minutes")
print("The farthest node is", max(minutes.values()), "minutes away")
print(f"Memory in use: {psutil.Process().memory_info().rss / 1e6:.0f} MB")
