"""Many cores and many processes give the same results."""

import multiprocessing
import os
import pickle
import subprocess
import sys
import threading
import warnings
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from itertools import islice

import joblib
import networkx as nx
import pytest

import nx_succinct as nxs
from nx_succinct._threads import thread_count, thread_map
from nx_succinct.algorithms import workers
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


def test_threads_are_counted_as_joblib_would(monkeypatch):
    with joblib.parallel_config(n_jobs=3.0):
        assert thread_count() == 3
    with joblib.parallel_config("sequential", n_jobs=3):
        assert thread_count() == 1
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")
    assert thread_count() == 1


@pytest.mark.parametrize("allowed", [0, 1])
def test_the_system_has_no_more_threads(allowed, monkeypatch):
    start, left, done = threading.Thread.start, iter(range(allowed)), []

    def start_some(thread):
        if next(left, None) is None:
            raise RuntimeError("can't start new thread")
        start(thread)

    monkeypatch.setattr(threading.Thread, "start", start_some)
    with nx.config.backends.succinct(n_jobs=3):
        assert thread_map(done.append, range(5)) == [None] * 5
    assert done == list(range(5))


def test_a_thread_that_outlives_the_main_one():
    script = """if True:
        import threading, networkx as nx, nx_succinct as nxs
        nx.config.backends.succinct.n_jobs = 2
        def work():
            threading.main_thread().join()
            print(nx.diameter(nxs.grid_2d_graph(30, 30)))
        threading.Thread(target=work).start()
    """
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True
    )
    assert (done.stdout, done.stderr) == ("58\n", "")


def closeness_without_warning(S, backend):
    with warnings.catch_warnings(), joblib.parallel_config(n_jobs=2, **backend):
        warnings.simplefilter("error")
        return nx.closeness_centrality(S)


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_in_a_pools_worker(mesh, method):
    with multiprocessing.get_context(method).Pool(1) as pool:
        for backend in {}, {"backend": "loky"}, {"backend": "multiprocessing"}:
            found = pool.apply(closeness_without_warning, (mesh, backend))
            assert found == nx.closeness_centrality(mesh)


def some_work():
    return (joblib.delayed(abs)(-j) for j in range(4))


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize("backend", ["threading", "loky", "multiprocessing"])
def test_joblib_inside_and_around_a_loop(mesh, backend):
    expected = dict(nx.all_pairs_shortest_path_length(mesh))
    with joblib.parallel_config(backend, n_jobs=2):
        rows = nx.all_pairs_shortest_path_length(mesh)
        found = dict(islice(rows, 1))
        with joblib.Parallel() as parallel:
            assert parallel(some_work()) == [0, 1, 2, 3]
            found.update(islice(rows, 200))
            assert parallel(some_work()) == [0, 1, 2, 3]
            given_up = nx.all_pairs_shortest_path_length(mesh)
            next(given_up)
            del given_up
            assert parallel(some_work()) == [0, 1, 2, 3]
    assert found | dict(rows) == expected


@contextmanager
def dask_workers(count, **settings):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 100}
    with (
        distributed.LocalCluster(
            n_workers=count, threads_per_worker=1, **options
        ) as cluster,
        distributed.Client(cluster) as client,
        joblib.parallel_config(backend="dask", **settings),
    ):
        client.wait_for_workers(count)
        yield client


@pytest.fixture(params=["loky", "multiprocessing", "dask"])
def processes(request):
    name = request.param
    with dask_workers(2) if name == "dask" else joblib.parallel_config(name, n_jobs=2):
        yield


@pytest.fixture
def mapped(mesh, tmp_path):
    nxs.save(mesh, tmp_path / "g.nxs")
    return nxs.load(tmp_path / "g.nxs", by_path=True)


class Travels:
    """Calls a function where it is unpickled."""

    def __init__(self, *call):
        self.call = call

    def __reduce__(self):
        return self.call[0], self.call[1:]


def die_once(marker):
    try:
        os.mkdir(marker)
    except FileExistsError:
        return
    os._exit(1)


def holding(S, value):
    S = S.copy()
    S.nodes[0]["held"] = value
    return S


@pytest.mark.filterwarnings("ignore")
@pytest.mark.usefixtures("processes")
def test_trouble_on_the_way(tmp_path):
    # With enough sources in a task for joblib to scatter them, if it were asked.
    S = nxs.from_networkx(nx.path_graph(2500))
    with pytest.raises(pickle.PicklingError, match=r"graph cannot be pickled.*lock"):
        nx.diameter(holding(S, threading.Lock()))
    with pytest.raises(ValueError, match="no number"):
        nx.diameter(holding(S, Travels(int, "no number")))
    assert nx.diameter(holding(S, Travels(die_once, tmp_path / "died"))) == 2499
    assert (tmp_path / "died").exists()


def test_workers_that_always_die(mesh, monkeypatch):
    monkeypatch.setattr(workers, "ATTEMPTS", 2)
    with joblib.parallel_config("loky", n_jobs=2), pytest.raises(BrokenExecutor):
        nx.closeness_centrality(holding(mesh, Travels(os._exit, 1)))


@pytest.mark.filterwarnings("ignore")
def test_dasks_workers_come_and_go(mesh, monkeypatch):
    expected = (
        nx.betweenness_centrality(mesh),
        dict(nx.all_pairs_dijkstra_path_length(mesh)),
    )
    with dask_workers(2, wait_for_workers_timeout=60) as client:
        submit, left = client.map, [client.restart]

        def submit_and_restart(*args, **options):
            futures = submit(*args, **options)
            if left:
                left.pop()()
            return futures

        monkeypatch.setattr(client, "map", submit_and_restart)
        assert nx.betweenness_centrality(mesh) == expected[0]
        assert not left
        rows = nx.all_pairs_dijkstra_path_length(mesh)
        found = dict(islice(rows, 1))
    assert found | dict(rows) == expected[1]


@pytest.mark.filterwarnings("ignore")
def test_dask_has_no_worker_left(mesh, monkeypatch):
    with dask_workers(2, wait_for_workers_timeout=0.1) as client:
        submit = client.map

        def submit_too_late(*args, **options):
            client.cluster.scale(0)
            client.cluster.sync(client.cluster._correct_state)
            return submit(*args, **options)

        monkeypatch.setattr(client, "map", submit_too_late)
        with pytest.raises(TimeoutError, match="no worker"):
            nx.closeness_centrality(mesh)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.skipif(not hasattr(os, "fork"), reason="it forks")
def test_a_fork_does_not_use_its_parents_workers(mesh):
    expected = nx.closeness_centrality(mesh)
    with dask_workers(2), multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(nx.closeness_centrality, (mesh,)).get(120) == expected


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
