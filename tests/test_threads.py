"""Threads share a graph, and Ctrl-C stops a kernel."""

import copy
import pickle
import signal
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from itertools import combinations_with_replacement

import networkx as nx
import pytest

import nx_succinct as nxs
from nx_succinct._threads import thread_map
from nx_succinct.algorithms.shortest_paths.many_sources import KeptRows, Searcher
from nx_succinct.classes.opening import whole_graph
from tests.graphs import awkward, mesh_edges
from tests.oracle import BUDGETS


def test_threads_read_one_graph(switching, any_pool):
    G = awkward(nx.DiGraph, count=12000)
    S = nxs.from_networkx(G)

    def read(G, start):
        rows = [dict(G[v]) for v in range(start, 12000, 7)]
        return rows, list(nx.single_source_shortest_path_length(G, start).items())

    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(read, [S] * 8, range(8)))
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


# Reads of one graph, beside each other.


def labelled(kind):
    G = kind(nx.wheel_graph(300))
    nx.add_path(G, range(299, 1300))
    for v, data in G.nodes(data=True):
        data["tags"] = [v % 3]
    for u, v, data in G.edges(data=True):
        data.update(kind="ab"[(u + v) % 2], weight=u % 5 + 1)
    return nxs.from_networkx(G)


def edited():
    S = labelled(nx.MultiDiGraph)
    S.add_edges_from((v, v + 7, {"kind": "c"}) for v in range(400, 700))
    S.add_edges_from((0, v, {"kind": "c"}) for v in range(700, 720))
    S.remove_nodes_from(range(20, 30))
    for v in range(100, 400):
        S.nodes[v]["seen"] = True
        S.nodes[v + 500]["tags"].append(7)
    return S


def contracted():
    S = labelled(nx.Graph)
    nxs.contract_edge(S, 5, 0)
    S.add_node(0)
    S[5][9]["kind"] = "c"
    S.nodes[9]["seen"] = True
    return S


def contents(S):
    return list(S.nodes(data=True)), list(S.edges(data=True))


def saved(S):
    with tempfile.TemporaryDirectory() as folder:
        nxs.save(S, f"{folder}/g.nxs")
        return contents(nxs.load(f"{folder}/g.nxs", mmap=False))


def by_label(S):
    L, K = nxs.node_label_index(S, "tags"), nxs.edge_label_index(S, "kind")
    return [(L.degree(1, hub), list(K.edges("c", hub))) for hub in (0, 5)]


def by_path_index(S):
    nxs.index_paths(S, 3)
    return nx.shortest_path_length(S, 40, 200, cutoff=3)


READS = {
    "copy": lambda S: contents(S.copy()),
    "deepcopy": lambda S: contents(copy.deepcopy(S)),
    "pickle": lambda S: contents(pickle.loads(pickle.dumps(S))),
    "save": saved,
    "space": lambda S: nxs.space(S).edges,
    "labels": by_label,
    "paths": by_path_index,
    "search": lambda S: nx.single_source_dijkstra_path_length(S, 5),
    "iterate": contents,
    "convert": lambda S: contents(nxs.from_networkx(S)),
}


@cache
def alone(make, read):
    return READS[read](make())


@pytest.mark.parametrize("make", [edited, contracted])
@pytest.mark.parametrize("read", READS)
def test_a_read_leaves_the_graph_as_it_is(make, read):
    def state():
        dynamic = handle.dynamic
        return handle.version, dynamic, contents(S)

    S = make()
    handle = S._adj.handle
    before = state()
    READS[read](S)
    assert state() == before


@pytest.mark.parametrize("make", [edited, contracted])
@pytest.mark.parametrize(
    "reads", list(combinations_with_replacement(READS, 2)), ids="-".join
)
def test_two_reads_at_once(switching, pool, make, reads):
    turn = sum(map(list(READS).index, reads)) + (make is edited)
    pool(list(BUDGETS.values())[turn % len(BUDGETS)])
    S, barrier, finished = make(), threading.Barrier(2), []

    def repeat(read):
        """Go on until the other has been through once, so that they do overlap."""
        barrier.wait()
        try:
            results = [READS[read](S)]
        finally:
            finished.append(read)
        while len(finished) < 2:
            results.append(READS[read](S))
        return results

    with ThreadPoolExecutor(2) as threads:
        for read, results in zip(reads, threads.map(repeat, reads), strict=True):
            assert all(result == alone(make, read) for result in results), read


def test_a_query_beside_writers_does_not_settle_on_what_they_change(switching):
    S = nxs.SuccinctMultiGraph()

    def build(name):
        for v in range(9000):
            S.add_edge((name, v), (name, v + 1), weight=v)
            if v % 500 == 499:
                with suppress(RuntimeError):  # the search itself may notice a change
                    assert nx.has_path(S, (name, v), (name, v + 1))

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(build, range(3)))
    assert S.size("weight") == 3 * sum(range(9000))


def test_an_interrupt_ends_the_searches_in_other_threads():
    def task(source):
        if source is None:
            raise KeyboardInterrupt
        try:
            while True:
                Searcher(whole_graph(S), False, False, rows).summary(source)
        except InterruptedError:
            ended.append(source)

    S, ended = nxs.grid_2d_graph(30, 30), []
    rows = KeptRows(whole_graph(S), False, False)
    with nx.config.backends.succinct(n_jobs=2), pytest.raises(KeyboardInterrupt):
        thread_map(task, [None, 0], rows.abandon)
    assert ended in ([], [0])  # the second may not have begun
    with pytest.raises(InterruptedError):
        Searcher(whole_graph(S), False, False, rows).summary(0)
