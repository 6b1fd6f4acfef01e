"""Construction from chunks, and through scratch files."""

import errno
import os
import pickle
import shutil
import signal
import subprocess
import sys
from collections import deque
from itertools import pairwise

import numpy as np
import pandas
import pytest
import tqdm
from hypothesis import given
from hypothesis import strategies as st

import nx_succinct as nxs
from nx_succinct.cli import main
from nx_succinct.scratch import passes, shelf, windows, workspace
from tests.graphs import KINDS, mesh_edges
from tests.oracle import assert_same, run_python
from tests.test_osm import town, xml

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it looks into /proc")

IDS = {
    "dense": lambda edges: edges,
    "sparse": lambda edges: edges.astype(np.int64) * 1_000_003 - 2**40,
    "unsigned": lambda edges: edges.astype(np.uint64) * np.uint64(2**51 + 1),
}


def options_of(kind):
    return {"directed": kind().is_directed(), "multigraph": kind().is_multigraph()}


def rough_mesh():
    """With a hub, long rows, loops and repeats."""
    rng, mesh = np.random.default_rng(1), mesh_edges(5000)
    busy = np.repeat([0, 1, 2], [3000, 200, 30])
    more = np.column_stack([busy, rng.integers(0, 5000, len(busy))])
    edges = np.vstack([mesh, mesh[:500], mesh[:500, ::-1], mesh[:50, [0, 0]], more])
    return rng.permutation(edges)


def open_files(folder, process="self"):
    """The files of a folder that a process has open or mapped, named or not."""
    with open(f"/proc/{process}/maps") as file:
        held = file.readlines()
    for entry in os.scandir(f"/proc/{process}/fd"):
        held.append(os.path.realpath(entry.path))
    return [line for line in held if f"{folder}/" in line]


@pytest.fixture
def spaces(monkeypatch, tmp_path):
    """Makes a small graph count as large. Gives the workspaces that used files."""
    used, expect = set(), workspace.Workspace.expect

    def noting(self, count, nbytes=0):
        expect(self, count, nbytes)
        used.update([self] if self.files else [])

    monkeypatch.setattr(workspace.Workspace, "expect", noting)
    monkeypatch.setattr(workspace, "LARGE", 1000)
    monkeypatch.setattr(passes, "STEP", 700)
    monkeypatch.setattr(windows, "AT_ONCE", 900)
    monkeypatch.setattr(shelf, "KEPT", 5000)
    (folder := tmp_path / "scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    yield used
    assert not open_files(folder) and not os.listdir(folder)


@pytest.mark.parametrize("kind", KINDS)
@given(
    st.lists(
        st.lists(st.tuples(*[st.integers(-3, 9) | st.just(2**40)] * 2), max_size=9)
    ),
    st.sampled_from([iter, deque, lambda chunks: dict(enumerate(chunks)).values()]),
)
def test_chunks_are_added_in_turn(kind, chunks, iterable):
    G, given = kind(), []
    for j, chunk in enumerate(chunks):
        values = [[u / 2, v, str(u)][j % 3] for u, v in chunk]
        G.add_edges_from((*e, {"a": a}) for e, a in zip(chunk, values, strict=True))
        given.append((np.array(chunk), {"a": np.array(values) if j % 2 else values}))
    assert_same(nxs.from_edges(iterable(given), **options_of(kind)), G)


def test_a_producer_may_fill_one_buffer_again():
    def chunks(ends, weights):
        for v in range(3):
            ends[:], weights[:] = (v, v + 1), v
            yield ends, {"w": weights}

    S = nxs.from_edges(
        chunks(np.empty((1, 2), np.uint32), np.empty(1)),
        edge_attrs={"all": ["a", "b", "c"]},
    )
    assert list(S.edges(data=True)) == [
        (v, v + 1, {"w": v, "all": "abc"[v]}) for v in range(3)
    ]


def test_a_list_of_chunks_is_told_from_a_list_of_edges():
    pairs = [[0, 1], [1, 2]]
    for edges in (
        pairs,
        [pairs],
        [np.array(pairs)],
        [*np.array(pairs)],
        (pairs[:1], pairs[1:]),
        [[], pairs],
        pandas.DataFrame(pairs).convert_dtypes(),
    ):
        assert list(nxs.from_edges(edges).edges) == [(0, 1), (1, 2)]


@pytest.mark.parametrize(
    ("chunks", "options", "error", "message"),
    [
        (
            [(0, 1)],
            {},
            ValueError,
            r"chunk 0: edges must have shape \(m, 2\), not \(2,\); single edges go",
        ),
        ([[[0, 1]], [[0.5, 1]]], {}, TypeError, "chunk 1: edges must hold integers"),
        ([[[0, 1]], [[1, 5]]], {"num_nodes": 5}, ValueError, "edge 1 has the node 5"),
        (
            [([[0, 1]], {"w": [1, 2]})],
            {},
            ValueError,
            "chunk 0: .* 2 values for 1 edges",
        ),
        ([([[0, 1]], {"w": [1]}), [[1, 2]]], {}, ValueError, r"first has \['w'\]"),
        (
            [([[0, 1]], {"w": [1]})],
            {"edge_attrs": {"w": [1]}},
            ValueError,
            "is both in",
        ),
        (
            [[[-1, 0]], np.array([[2**63, 0]], "u8")],
            {},
            TypeError,
            "no integer of 64 bits",
        ),
        ([], {"scratch": True}, TypeError, "scratch must be a folder"),
        ([], {"scratch": "no/such"}, NotADirectoryError, "no/such"),
    ],
)
def test_bad_chunks(chunks, options, error, message):
    with pytest.raises(error, match=message):
        nxs.from_edges(iter(chunks), **options)


@pytest.mark.parametrize("ids", IDS)
@pytest.mark.parametrize("kind", KINDS)
def test_the_graph_is_the_same_out_of_core(spaces, kind, ids):
    edges = IDS[ids](rough_mesh())
    rng = np.random.default_rng(2)
    attrs = {
        "w": rng.random(len(edges)).round(2),
        "pair": rng.integers(0, 9, (len(edges), 2)),
        "mixed": [[1, "a", None][j % 3] for j in range(len(edges))],
    }
    options = options_of(kind) | {"edge_attrs": attrs}
    S = nxs.from_edges(iter(np.array_split(edges, 7)), **options)
    [space] = spaces
    assert space.files.most_bytes > 16 * max(len(S), S.size())
    assert pickle.dumps(S) == pickle.dumps(
        nxs.from_edges(edges, scratch=False, **options)
    )
    assert len(spaces) == 1
    G = kind()
    rows = zip(
        attrs["w"].tolist(),
        map(tuple, attrs["pair"].tolist()),
        attrs["mixed"],
        strict=True,
    )
    for (u, v), row in zip(edges.tolist(), rows, strict=True):
        G.add_edge(u, v, **dict(zip(attrs, row, strict=True)))
    assert_same(S, G)


@pytest.mark.parametrize(
    "options", [{}, {"optimize": "space"}, {"relabel": True, "label_attribute": "old"}]
)
@pytest.mark.parametrize("shape", ["regions", "random", "isolated"])
def test_other_shapes_are_the_same_out_of_core(spaces, shape, options):
    count = 70_000 if shape == "regions" else 4000
    edges = np.random.default_rng(1).integers(
        0, count, (40_000 if shape == "random" else 9, 2)
    )
    edges = mesh_edges(count) if shape == "regions" else edges
    options = options | {"num_nodes": count, "node_attrs": {"x": np.arange(count) / 3}}
    S = nxs.from_edges(edges, **options)
    [space] = spaces
    assert space.files.most_bytes > 16 * max(len(S), S.size())
    assert pickle.dumps(S) == pickle.dumps(
        nxs.from_edges(edges, scratch=False, **options)
    )


def write_file(path):
    edges, rng = mesh_edges(3000), np.random.default_rng(1)
    faces = [*map(" ".join, (np.arange(3000)[:, None] + [0, 1, 2]).astype(str))]
    points = "".join(f"{v} 0 1\n" for v in range(3002))
    ply = "ply\nformat {} 1.0\nelement vertex 3002\n{}element face 3000\n{}end_header\n"
    properties = (
        "property int x\nproperty int y\nproperty int z\n",
        "property list int int vertex_indices\n",
    )
    mesh = points + "".join(f"3 {face}\n" for face in faces)
    texts = {
        "counted.txt": f"3000 {len(edges)}\n" + "".join(f"{u} {v}\n" for u, v in edges),
        "gaps.csv": "from,to,km,kind,open\n"
        + "".join(
            f"{u},{v},{u / 8 if u % 5 else 'NA'},k{v % 4},{u < 9}\n" for u, v in edges
        ),
        "g.gr": f"p sp 3000 {len(edges)}\n"
        + "".join(f"a {u + 1} {v + 1} {u}\n" for u, v in edges),
        "g.off": "OFF\n3002 3000 0\n" + mesh,
        "text.ply": ply.format("ascii", *properties) + mesh,
        "binary.ply": ply.format("binary_little_endian", *properties).encode()
        + np.array(mesh.split(), "<i4").tobytes(),
        "g.osm": xml(*town(0)),
    }
    if path.name in texts:
        text = texts[path.name]
        path.write_bytes(text.encode() if isinstance(text, str) else text)
    else:
        S = nxs.from_edges(
            edges, edge_attrs={"weight": rng.integers(1, 99, len(edges))}
        )
        nxs.save(S, path.with_suffix(".nxs"))
        assert main(["export", str(path.with_suffix(".nxs")), "-o", str(path)]) == 0


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "name",
    [
        *(
            "counted.txt",
            "gaps.csv",
            "g.gr",
            "g.off",
            "text.ply",
            "binary.ply",
            "g.osm",
        ),
        *("g.csv", "g.parquet", "g.graph", "g.mtx", "g.graphml"),
    ],
)
def test_readers_give_the_same_out_of_core(spaces, tmp_path, monkeypatch, name):
    write_file(path := tmp_path / name)
    spaces.clear()
    monkeypatch.setattr(workspace, "LARGE", 50)
    monkeypatch.setattr(shelf, "KEPT", 0)
    S, expected = nxs.read(path), nxs.read(path, scratch=False)
    assert len(spaces) == 1 and S.size() > 50
    S.graph.pop("created_date", None), expected.graph.pop("created_date", None)
    assert_same(S, expected)


def test_the_option_comes_before_the_variable(spaces, tmp_path):
    (folder := tmp_path / "other").mkdir()

    def chunks():
        yield from np.array_split(rough_mesh(), 5)
        assert open_files(folder) and not open_files(os.environ["TMPDIR"])
        assert not os.listdir(folder)
        before = open_files(folder)
        own = np.zeros(10**6)
        assert own.size and open_files(folder) == before  # the caller's stays in memory

    nxs.from_edges(chunks(), scratch=folder)
    write_file(path := tmp_path / "g.gr")
    assert (
        main(["compress", str(path), "-o", f"{path}.nxs", "--scratch", str(folder)])
        == 0
    )
    assert [space.folder for space in spaces] == [str(folder)] * 2


@pytest.mark.parametrize("name", ["g.parquet", "g.graphml", "g.csv.gz"])
def test_a_small_disk_is_refused_beforehand(spaces, monkeypatch, tmp_path, name):
    write_file(path := tmp_path / name)
    monkeypatch.setattr(shelf, "KEPT", 10**9)
    usage = shutil.disk_usage(tmp_path)._replace(free=10_000)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage)
    spaces.clear()
    for build in (lambda: nxs.from_edges(rough_mesh()), lambda: nxs.read(path)):
        with pytest.raises(
            OSError, match=r"1e-05 GB are free; .* `scratch=False`"
        ) as caught:
            build()
        assert caught.value.errno == errno.ENOSPC and not spaces
    assert len(nxs.from_edges(rough_mesh(), scratch=False)) == 5000


def test_only_a_large_graph_needs_the_folder(spaces, monkeypatch):
    monkeypatch.setenv("TMPDIR", "/no/such/folder")
    with pytest.raises(OSError, match="'/no/such/folder' cannot be written"):
        nxs.from_edges(rough_mesh())
    assert nxs.from_edges(np.array_split(mesh_edges(330), 9)).size() == len(
        mesh_edges(330)
    )


def test_a_disk_that_fills_up_is_an_error(spaces):
    import resource

    limits, edges = resource.getrlimit(resource.RLIMIT_FSIZE), rough_mesh()
    resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, limits[1]))
    try:
        with pytest.raises(OSError, match=r"scratch files .* cannot be written"):
            nxs.from_edges(edges)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.mark.parametrize("after", [1, 20, 100, 250])
def test_a_kept_traceback_keeps_no_file(spaces, monkeypatch, after):
    shares = []

    def interrupt(share):
        shares.append(share)
        if len(shares) == after:
            raise KeyboardInterrupt

    monkeypatch.setattr(passes, "advance", interrupt)
    with pytest.raises(KeyboardInterrupt) as kept:
        nxs.from_edges(np.array_split(rough_mesh(), 5), multigraph=True)
    assert spaces and kept.tb and not open_files(os.environ["TMPDIR"])


def test_an_error_outlives_the_arrays_that_it_frees(spaces):
    def small_arrays():
        workspace.current.get().expect(10**6)
        yield from (np.empty(200 + j % 7) for j in range(5000))  # some begin at a page
        raise KeyError("ours")

    with pytest.raises(KeyError, match="ours"):
        workspace.with_scratch(None, list, small_arrays())


def test_a_kill_leaves_nothing(tmp_path):
    script = """if True:
        import time, numpy as np, nx_succinct as nxs
        from nx_succinct.scratch import passes, workspace
        workspace.LARGE, passes.STEP = 1000, 700
        passes.advance = lambda share: (print(flush=True), time.sleep(60))
        nxs.from_edges(np.arange(20_000).reshape(-1, 2))
    """
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    command = [sys.executable, "-c", script]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as child:
        child.stdout.readline()
        held = open_files(tmp_path, child.pid)
        child.send_signal(signal.SIGKILL)
    assert held and not os.listdir(tmp_path)


def test_the_bar_moves_throughout(spaces, monkeypatch, tmp_path):
    shown = {}

    class Recorder(tqdm.tqdm):
        def update(self, n):
            super().update(n)
            shown.setdefault(self.desc, []).append(self.n)

    monkeypatch.setattr(tqdm, "tqdm", Recorder)
    monkeypatch.setattr(shelf, "BLOCKS_A_STEP", 2)
    write_file(path := tmp_path / "gaps.csv")
    nxs.read(path, progress=True)
    assert list(shown) == ["reading", "parsing", "compressing"]
    assert all(a < b < 100 for a, b in pairwise(shown["parsing"]))
    percents = [0, *shown["compressing"], 100]
    assert (
        all(0 <= b - a <= 20 for a, b in pairwise(percents))
        and len(set(percents)) > 100
    )


def test_twenty_million_edges_take_ten_bytes_each(tmp_path):
    script = """
        import re, threading, time, numpy as np, nx_succinct as nxs
        from nx_succinct.scratch.workspace import Workspace
        def expect(space, count, nbytes, usual=Workspace.expect):
            usual(space, count, nbytes)
            promised[space] = nbytes
        Workspace.expect, promised = expect, {}
        def private():
            with open("/proc/self/status") as file:
                return 1024 * int(re.search(r"RssAnon:\\s*(\\d+)", file.read())[1])
        def chunks(side=2583):
            for row in range(side - 1):
                v = np.arange(row * side, (row + 1) * side - 1)
                ends = [np.column_stack([v, v + step]) for step in (1, side, side + 1)]
                yield np.vstack(ends) * 1_000_003 % side**2
        def watch():
            while time.sleep(0.002) is None:
                peaks[0] = max(peaks[0], private())
        peaks = [0]
        threading.Thread(target=watch, daemon=True).start()
        S = nxs.from_edges(chunks())
        [(space, nbytes)] = promised.items()
        assert nbytes / 2 < space.files.most_bytes < nbytes
        print(S.size(), max(private(), *peaks), S.degree(1_000_003 * 2584 % 2583**2))
    """
    done = run_python(script, env=os.environ | {"TMPDIR": str(tmp_path)})
    edges, peak, degree = map(int, done.stdout.split())
    assert edges == 3 * 2582**2 and degree == 6 and peak < 10 * edges
