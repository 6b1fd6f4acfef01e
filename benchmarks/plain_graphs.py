"""Native functions on a plain graph, which they convert or check on each call."""

from functools import partial

import networkx as nx
from in_place import weighted_mesh
from measure import heading, in_turns, row

import nx_succinct as nxs

TASKS = {
    "BFS lengths": partial(nx.single_source_shortest_path_length, source=0),
    "Dijkstra lengths": partial(nx.single_source_dijkstra_path_length, source=0),
    "`pagerank`": nx.pagerank,
    "`clustering`": nx.clustering,
}


def first_call(task, G):
    G.__networkx_cache__.clear()
    task(G, backend="succinct")


def main():
    G = nxs.to_networkx(weighted_mesh(0))
    heading("Our time over NetworkX's", "", "first call", "later calls")
    for name, task in TASKS.items():
        first, later, theirs = in_turns(
            partial(first_call, task, G),
            partial(task, G, backend="succinct"),
            partial(task, G),
            repeats=7,
        )
        row(name, first / theirs, later / theirs)


if __name__ == "__main__":
    main()
