"""
Stop with Ctrl-C, and go on later
=================================

Interrupt a long simulation, and save what it has done.
"""

import random
import signal
import tempfile
import threading
from pathlib import Path

import networkx as nx

import nx_succinct as nxs


def erode(G):
    """Remove random streets, until somebody says stop."""
    junctions = list(G)
    while True:
        u = random.choice(junctions)
        G.nodes[u]["visits"] = G.nodes[u].get("visits", 0) + 1
        if G.degree(u) > 2:
            G.remove_edge(u, next(iter(G[u])))


streets = nxs.grid_2d_graph(60, 60)
signal.signal(signal.SIGINT, signal.default_int_handler)  # also in the background
try:
    threading.Timer(
        0.05, signal.raise_signal, [signal.SIGINT]
    ).start()  # as Ctrl-C does
    erode(streets)
except KeyboardInterrupt:
    print(f"Stopped with {streets.number_of_edges():,} streets left")

with tempfile.TemporaryDirectory() as folder:
    nxs.save(streets, Path(folder, "checkpoint.nxs"))
    resumed = nxs.load(Path(folder, "checkpoint.nxs"), mmap=False)
print("The checkpoint has it all:", nx.utils.graphs_equal(resumed, streets))
