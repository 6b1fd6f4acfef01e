"""
A graph from chunks
===================

Build a grid without ever holding its edges. An argument sets its side::

    python large_grid.py 10000

That gives 200 million edges, for which it uses scratch files in ``TMPDIR``.
"""

import sys

import networkx as nx
import numpy as np

import nx_succinct as nxs

side = int(sys.argv[1]) if len(sys.argv) > 1 else 500


def rows():
    for first in range(0, side * side, side):
        row = np.arange(first, first + side)
        yield np.column_stack([row[:-1], row[1:]])
        if first:
            yield np.column_stack([row - side, row])


S = nxs.from_edges(rows(), num_nodes=side * side, progress=sys.stderr.isatty())
print(f"{S.size():,} edges in {nxs.space(S).bits_per_edge:.1f} bits each")
print("Two rows down:", nx.shortest_path(S, 0, 2 * side, cutoff=5))
