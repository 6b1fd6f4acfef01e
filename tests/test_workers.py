"""Many cores and many processes give the same results."""

import os
import pickle
import signal
import threading
from contextlib import contextmanager
from itertools import islice

import joblib
import networkx as nx
import pytest

import nx_succinct as nxs
from tests.graphs import mesh_edges
from tests.oracle import assert_same, exact


def results(S):
    lengths = islice(nx.all_pairs_dijkstra_path_length(S), 0, None, 50)
    return exact([nx.betweenness_centrality(S), nx.closeness_centrality(S), lengths])


@pytest.fixture(scope="module")
def mesh():
    edges = mesh_edges(700)
    return nxs.from_edges(edges, edge_attrs={"weight": edges.sum(axis=1) % 7 + 1})


def test_any_number_of_threads(mesh):
    found, edges = [], mesh_edges(300_000)
    for n_jobs in (1, 3):
        with nx.config.backends.succinct(n_jobs=n_jobs):
            found.append((results(mesh), pickle.dumps(nxs.from_edges(edges))))
    assert found[0] == found[1]
    G = nxs.to_networkx(mesh)
    assert nx.closeness_centrality(mesh) == nx.closeness_centrality(G)


def test_regions_leave_no_seam():
    edges = mesh_edges(300_000)
    A = nx.to_scipy_sparse_array(nxs.from_edges(edges, num_nodes=300_000))
    assert A.nnz == 2 * len(edges) == 2 * A[edges[:, 0], edges[:, 1]].sum()


@pytest.mark.parametrize(
    ("ours", "joblibs", "threaded"),
    [
        (-1, 1, False),
        (3, 1, False),
        (1, 3, False),
        (1, -1, False),
        (-1, 3, True),
        (3, None, True),
    ],
)
def test_joblib_can_set_the_number(mesh, monkeypatch, ours, joblibs, threaded):
    started, start = [], threading.Thread.start
    monkeypatch.setattr(
        threading.Thread, "start", lambda t: (started.append(t), start(t))
    )
    edges = mesh_edges(300_000)
    for work in lambda: nx.closeness_centrality(mesh), lambda: nxs.from_edges(edges):
        started.clear()
        with (
            nx.config.backends.succinct(n_jobs=ours),
            joblib.parallel_config(n_jobs=joblibs, prefer="threads"),
        ):
            work()
        assert bool(started) == threaded


def test_bad_setting(mesh):
    with (
        nx.config.backends.succinct(n_jobs=0),
        pytest.raises(ValueError, match="n_jobs"),
    ):
        nx.closeness_centrality(mesh)


def test_travelling_by_path(mesh, tmp_path):
    nxs.save(mesh, tmp_path / "g.nxs")
    S = nxs.load(tmp_path / "g.nxs", by_path=True)
    sent = pickle.dumps(S)
    assert len(sent) < 600 < len(pickle.dumps(nxs.load(tmp_path / "g.nxs")))
    assert_same(pickle.loads(sent), mesh)
    S.nodes[0]["seen"] = True
    assert pickle.loads(pickle.dumps(S)).nodes[0] == {"seen": True}
    nxs.save(S, tmp_path / "g.nxs")
    with pytest.raises(nxs.FormatError, match=r"g\.nxs has changed"):
        pickle.loads(sent)


@contextmanager
def dask_workers(count):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 100}
    with (
        distributed.LocalCluster(
            n_workers=count, threads_per_worker=1, **options
        ) as cluster,
        distributed.Client(cluster) as client,
        joblib.parallel_config(backend="dask"),
    ):
        client.wait_for_workers(count)
        yield cluster.scheduler.workers


@pytest.fixture
def mapped(mesh, tmp_path):
    nxs.save(mesh, tmp_path / "g.nxs")
    return nxs.load(tmp_path / "g.nxs", by_path=True)


@pytest.mark.filterwarnings("ignore")
def test_a_worker_is_killed(mesh, mapped):
    killed, done = [], threading.Event()

    def kill_a_busy_worker():
        while not killed and not done.wait(0.001):
            for worker in list(workers.values()):
                if worker.processing and not killed:
                    killed.append(worker.pid)
                    os.kill(worker.pid, signal.SIGKILL)

    with dask_workers(2) as workers:
        killer = threading.Thread(target=kill_a_busy_worker)
        killer.start()
        try:
            found = results(mapped)
        finally:
            done.set()
            killer.join()
    assert killed
    assert found == results(mesh)


@pytest.mark.filterwarnings("ignore")
def test_the_file_changes_under_the_workers(mapped, tmp_path):
    with dask_workers(2):
        nxs.save(nxs.from_edges([[0, 1]]), tmp_path / "g.nxs")
        with pytest.raises(nxs.FormatError, match=r"g\.nxs has changed"):
            nx.closeness_centrality(mapped)


@pytest.mark.filterwarnings("ignore")
def test_a_lone_worker_leaves_the_work_to_the_caller(mesh, mapped, tmp_path):
    with dask_workers(1):
        nxs.save(nxs.from_edges([[0, 1]]), tmp_path / "g.nxs")
        found = nx.closeness_centrality(mapped)
    assert found == nx.closeness_centrality(mesh)
