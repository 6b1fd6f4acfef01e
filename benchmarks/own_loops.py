"""What a user's own loops cost: single steps within the pool and beyond it, and whole scripts.

Arguments choose among "steps" and the scripts, such as "own_dijkstra".
"""

import os
import random
import sys
from functools import partial
from pathlib import Path
from statistics import median

import networkx as nx
from measure import heading, medians, row
from whole_scripts import RUNS, measured

import nx_succinct as nxs

# Each grid's side: the small one is all in the pool, and the large one's loops always miss.
SIDES = {"within the pool": 50, "beyond it": 700}
SCRIPTS = Path(__file__).with_name("scripts")


def read_nodes(G, nodes):
    for v in nodes:
        G.nodes[v]["x"]


def write_nodes(G, nodes):
    for v in nodes:
        G.nodes[v]["x"] = 1.5


def scan_nodes(G, nodes):
    for _, data in G.nodes(data=True):
        data["x"]


def neighbors(G, nodes):
    for u in nodes:
        for _ in G.neighbors(u):
            pass


def read_edges(G, nodes):
    for u in nodes:
        for v in G[u]:
            G[u][v]["weight"]


def row_items(G, nodes):
    for u in nodes:
        for _, data in G[u].items():
            data["weight"]


def scan_edges(G, nodes):
    for _, _, data in G.edges(data=True):
        data["weight"]


STEPS = {
    '`G.nodes[v]["x"]`': read_nodes,
    '`G.nodes[v]["x"] = 1.5`': write_nodes,
    "`G.nodes(data=True)`": scan_nodes,
    "`G.neighbors(u)`": neighbors,
    '`G[u][v]["weight"]` for `v in G[u]`': read_edges,
    "`G[u].items()`": row_items,
    "`G.edges(data=True)`": scan_edges,
}


def grid(side):
    rng, count = random.Random(1), side * side
    G = nx.Graph()
    G.add_nodes_from(
        (v, {"x": rng.random(), "y": rng.random(), "kind": "ab"[v % 2]})
        for v in range(count)
    )
    G.add_edges_from(
        (v, w, {"weight": rng.random(), "lanes": 2})
        for v in range(count)
        for w in (v + 1, v + side)
        if w < count
    )
    return G


def ratios(side):
    G = grid(side)
    S, nodes = nxs.from_networkx(G), list(G)
    for loop in STEPS.values():
        runs = 3 if len(G) > 10_000 else 25
        theirs, ours = medians(*(partial(loop, X, nodes) for X in (G, S)), runs=runs)
        yield ours / theirs


def steps():
    heading("Our time over NetworkX's", "", *SIDES)
    for cells in zip(STEPS, *map(ratios, SIDES.values()), strict=True):
        row(*cells)


def script(name):
    path, peers = SCRIPTS / f"{name}.py", ("NetworkX", "nx-succinct")
    runs = [[measured(peer, path, []) for peer in peers] for _ in range(RUNS)]
    cells = []
    for j in 0, 1:
        cells.append(median(theirs[j] for theirs, _ in runs))
        cells.append(median(ours[j] / theirs[j] for theirs, ours in runs))
    same = all(theirs[2] == ours[2] for theirs, ours in runs)
    row(name, *cells, "yes" if same else "no")


def main():
    os.environ["PYTHONHASHSEED"] = "0"
    names = sys.argv[1:] or ["steps", *sorted(p.stem for p in SCRIPTS.glob("own_*.py"))]
    if "steps" in names:
        steps()
    heading("Scripts", "", "NetworkX, s", "ours", "its peak, MB", "ours", "same output")
    for name in names:
        if name != "steps":
            script(name)


if __name__ == "__main__":
    main()
