"""Nothing is lost when memory runs out, at Ctrl-C, or beside a thread that edits."""

import copy
import gc
import itertools
import random
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import networkx as nx
import pytest

import nx_succinct as nxs
from nx_succinct._interrupts import Finalizer
from nx_succinct.classes.compiled import compact
from nx_succinct.readwrite import export
from nx_succinct.readwrite.nxs import saving as format
from tests.graphs import KINDS, awkward
from tests.operations import CLASSES, OPERATIONS, before_a_compaction, before_a_fold
from tests.oracle import assert_same, outcome, run_python

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")


@linux
@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
@pytest.mark.parametrize("fault", ["once", "for long", "interrupt"])
def test_a_share_of_all_failures(fault):
    command = [sys.executable, "-m", "tests.failures", fault, "--seed", "1"]
    done = subprocess.run(
        command, cwd=Path(__file__).parents[1], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.count("places") > 50


@pytest.mark.parametrize("kind", CLASSES.values())
def test_the_operations_do_start_a_fold_and_a_compaction(kind):
    S = before_a_fold(kind, nxs.from_networkx)
    nodes = S._adj.handle.dynamic.nodes
    assert nodes.overlay is not None
    OPERATIONS["the write that folds"].call(S)
    assert nodes.overlay is None
    S = before_a_compaction(kind, nxs.from_networkx)
    assert nxs.space(S).edits > 0
    OPERATIONS["the edit that compacts"].call(S)
    assert nxs.space(S).edits == 0


@linux
@pytest.mark.parametrize("work", ["small + 0.5", "wide[small]"])
def test_numpy_has_its_buffers_when_memory_runs_out(work):
    code = f"""
        import os, resource, numpy as np, nx_succinct as nxs
        nxs.SuccinctGraph()
        small, wide = np.zeros(20_000, np.uint32), np.zeros(9)
        for spare in range(100_000, 300_000, 20_000):
            if child := os.fork():
                print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
                continue
            try:
                room, ballast = np.empty(spare, np.uint8), []
                size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
                resource.setrlimit(resource.RLIMIT_AS, (size, size))
                for block in 1_000_000, 30_000:
                    try:
                        while True:
                            ballast.append(np.empty(block, np.uint8))
                    except MemoryError:
                        pass
                del room
                {work}
            finally:
                os._exit(0)
    """
    assert run_python(code).stdout.split() == ["0"] * 10


def test_an_interrupt_in_a_finalizer_arrives_after_it():
    def interrupted(self):
        raise KeyboardInterrupt

    kind = type("Mortal", (), {"__del__": Finalizer(interrupted)})
    with pytest.raises(KeyboardInterrupt):
        kind()
        time.sleep(0.01)


def test_an_error_of_a_finalizer_stays_there(monkeypatch):
    ignored = []
    monkeypatch.setattr(sys, "unraisablehook", lambda e: ignored.append(e.exc_type))
    type("Mortal", (), {"__del__": Finalizer(lambda self: self.missing)})()
    time.sleep(0.01)
    assert ignored == [AttributeError]


@pytest.mark.parametrize(
    "place, call",
    [
        ("os.chmod", lambda S: nxs.save(S, "graph.nxs")),
        ("os.close", lambda S: nxs.save(S, "graph.nxs")),
        ("mmap.mmap", lambda S: nxs.load("graph.nxs")),
        ("nx_succinct.readwrite.nxs.saving.wrap", lambda S: nxs.load("graph.nxs")),
        ("pickle.dumps", lambda S: nxs.load("graph.nxs", by_path=True)),
        ("gzip.GzipFile.read1", lambda S: nxs.read("graph.txt.gz")),
    ],
)
@pytest.mark.skipif(sys.platform == "win32", reason="it makes other calls")
def test_what_a_handler_raises_is_not_taken_for_another_error(
    place, call, tmp_path, monkeypatch
):
    def handler(*_):
        raise TimeoutError("time is up")

    monkeypatch.chdir(tmp_path)
    S = nxs.from_networkx(nx.path_graph(5))
    nxs.save(S, "graph.nxs")
    nx.write_edgelist(S, "graph.txt.gz", data=False)
    previous = signal.signal(signal.SIGINT, handler)
    try:
        with monkeypatch.context() as patch, pytest.raises(TimeoutError, match="is up"):
            patch.setattr(place, lambda *_, **__: signal.raise_signal(signal.SIGINT))
            call(S)
    finally:
        signal.signal(signal.SIGINT, previous)


@pytest.mark.skipif(sys.platform == "win32", reason="needs interval timers")
def test_an_interrupt_during_a_collection_arrives():
    code = """
        import gc, signal, time, networkx as nx, nx_succinct as nxs
        G = nx.path_graph(3000)
        nx.set_node_attributes(G, {v: [v] for v in G}, "visits")
        S = nxs.from_networkx(G)
        for v in S:
            S.nodes[v]["visits"].append(1)
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        for _ in range(5):
            try:
                signal.setitimer(signal.ITIMER_REAL, 0.001)
                while signal.getitimer(signal.ITIMER_REAL)[0]:
                    gc.collect()
                time.sleep(0.05)
            except KeyboardInterrupt:
                print("arrived")
    """
    assert run_python(code).stdout.count("arrived") == 5


def delete(data, step):
    data[f"job {step}"] = step
    del data[f"job {step}"]


def overlap(data, step):
    data[f"job {step}"] = [step]
    for key in list(data)[1:-2]:
        data.pop(key)


def clear(data, step):
    data.clear()
    data.update({"x": 0, step: step})


def shuffle(data, step):
    keys = random.Random(step).sample(range(12), 6)
    data.update(dict.fromkeys(keys, 1))
    for key in keys:
        del data[key]


@pytest.mark.parametrize("count", [20, 5000])
@pytest.mark.parametrize("change", [delete, overlap, clear, shuffle])
def test_keys_that_come_and_go_take_bounded_memory(change, count):
    G = nx.path_graph(count)
    nx.set_node_attributes(G, 0, "x")
    S, sizes = nxs.from_networkx(G), []
    for step in range(20_000):
        for H in S, G:
            change(H.nodes[step % 20], step)
        if step % 1000 == 0:
            sizes.append(S.nbytes)
    assert max(sizes) < 1_000_000
    assert_same(S, G)


def test_sets_come_back_in_their_order():
    rng, G = random.Random(0), nx.path_graph(3000)
    for v in G:
        G.nodes[v]["seen"] = seen = {rng.randrange(10**6) for _ in range(v % 7)}
        if v % 5 == 0:  # which leaves a larger table
            seen.update(range(-40, 0))
            seen.difference_update(range(-40, 0))
    before = [list(seen) for _, seen in G.nodes(data="seen")]
    S = nxs.from_networkx(G)
    del G, seen
    assert nxs.space(S).attributes < 3000 * 400  # only a fifth have to stay objects
    for _ in range(2):
        gc.collect()
        assert [list(seen) for _, seen in S.nodes(data="seen")] == before
        S.remove_edge(*next(iter(S.edges)))
        S.compact()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("key", [[], (0, []), {}])
def test_the_interpreter_words_the_error_for_an_unhashable_key(kind, key):
    G = awkward(kind, count=100)
    S = nxs.from_networkx(G)
    for call in (
        lambda H: H.add_node(key),
        lambda H: H.add_edge(0, key),
        lambda H: H[key],
        lambda H: H.nodes[0].__setitem__(key, 1),
        lambda H: list(H.edges(data=key)),
    ):
        assert outcome(call, S) == outcome(call, G)


# Writing beside a thread that edits.

CHANGES = {
    "an edge": lambda S: S.add_edge(0, 7),
    "a removal": lambda S: S.remove_node(5),
    "a value": lambda S: S.nodes[1].update(x=5),
    "a packed list": lambda S: S.nodes[2]["tags"].append(3),
    "a nested list": lambda S: S.nodes[3]["nested"][0].append(3),
    "the graph's attributes": lambda S: S.graph.update(name="new"),
    "a compaction": lambda S: compact(S._adj.handle),
    "everything": lambda S: S.clear(),
}


def tagged():
    G = nx.path_graph(200)
    nx.set_node_attributes(G, {v: {"x": v, "tags": [v, 1]} for v in G})
    G.nodes[3]["nested"] = [[1]]
    return nxs.from_networkx(copy.deepcopy(G))


def meanwhile(monkeypatch, action):
    """Do something in the middle of the next `save` or `export`."""

    def after(function):
        return lambda *args: [function(*args), action()][0]

    monkeypatch.setattr(format, "_sections", after(format._sections))
    writer = export.WRITERS["edgelist"]
    late = writer._replace(write=after(writer.write))
    monkeypatch.setitem(export.WRITERS, "edgelist", late)


def write(S, path):
    if path.suffix == ".nxs":
        return nxs.save(S, path)
    return export.export(S, path, None, False)


@pytest.mark.filterwarnings("ignore:the format has no place")
@pytest.mark.parametrize("name", ["graph.nxs", "graph.txt"])
@pytest.mark.parametrize("as_view", [False, True])
@pytest.mark.parametrize("change", CHANGES)
def test_a_change_meanwhile_keeps_the_old_file(
    change, as_view, name, tmp_path, monkeypatch
):
    S, path = tagged(), tmp_path / name
    path.write_text("old")
    meanwhile(monkeypatch, lambda: CHANGES[change](S))
    with pytest.raises(RuntimeError, match="changed while it was being written"):
        write(S.subgraph(range(99)) if as_view else S, path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_reading_meanwhile_is_no_change(tmp_path, monkeypatch):
    S, held = tagged(), []
    S.nodes[4]["tags"].append(9)
    S.nodes[6]["nested"] = [[2]]

    def read():
        held.extend(S.nodes[v]["tags"] for v in S)
        S._adj.handle.dynamic.nodes.fold()
        assert nx.is_connected(S.copy())

    meanwhile(monkeypatch, read)
    nxs.save(S, tmp_path / "graph.nxs")
    assert_same(nxs.load(tmp_path / "graph.nxs"), S)


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_saving_beside_a_writer_gives_one_state_or_none(kind, tmp_path, switching):
    S, path = nxs.from_networkx(nx.path_graph(300, kind)), tmp_path / "graph.nxs"
    stop = threading.Event()
    nxs.save(S, path)

    def grow():
        for v in itertools.count(300):
            S.add_edge(v - 1, v, weight=v / 2)
            if stop.wait(0.002 * (v % 50 == 0)):
                return

    writer = threading.Thread(target=grow)
    writer.start()
    try:
        for _ in range(30):
            try:
                nxs.save(S, path)
            except RuntimeError as error:
                assert "changed while it was being written" in str(error)
            edges = list(nxs.load(path).edges(data="weight"))
            assert edges[299:] == [
                (v - 1, v, v / 2) for v in range(300, len(edges) + 1)
            ]
    finally:
        stop.set()
        writer.join()
