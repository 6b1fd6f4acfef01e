"""Threads share a graph, and Ctrl-C stops a kernel."""

import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest

import nx_succinct as nxs
from tests.graphs import awkward, mesh_edges


def test_threads_read_one_graph():
    G = awkward(nx.DiGraph, count=12000)
    S = nxs.from_networkx(G)

    def read(G, start):
        rows = [dict(G[v]) for v in range(start, 12000, 7)]
        return rows, list(nx.single_source_shortest_path_length(G, start).items())

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            results = list(pool.map(read, [S] * 8, range(8)))
    finally:
        sys.setswitchinterval(interval)
    assert results == [read(G, start) for start in range(8)]


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")
def test_signals_are_handled_inside_a_kernel():
    S = nxs.from_edges(mesh_edges(200_000))
    interruptions = []

    def interrupt(number, frame):
        # Python itself would run this only once, after the kernel has returned.
        if frame.f_code.co_name == "number_connected_components":
            interruptions.append(frame)
            if len(interruptions) == 3:
                raise KeyboardInterrupt

    previous = signal.signal(signal.SIGALRM, interrupt)
    signal.setitimer(signal.ITIMER_REAL, 1e-4, 1e-4)
    try:
        with pytest.raises(KeyboardInterrupt):
            nxs.number_connected_components(S)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    assert nx.number_connected_components(S) == 1
