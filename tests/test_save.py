"""The .nxs format."""

import datetime as dt
import errno
import ipaddress
import os
import pickle
import signal
import sys
import uuid
import zoneinfo
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pyproj
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_succinct as nxs
from nx_succinct.bits.compiled import pack
from nx_succinct.classes.wrapping import wrap
from nx_succinct.compression.compress import CompressionResult
from nx_succinct.dynamic.rebuild import dynamic_graph
from nx_succinct.readwrite.nxs.container import read_container, write_container
from tests.fuzz import fuzz
from tests.graphs import awkward, graphs
from tests.oracle import assert_same, exact, run_python
from tests.samples import SAMPLES, nested


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("saved") / "graph.nxs"


@given(graphs(), st.booleans(), st.booleans())
def test_round_trip(path, G, mmap, keep_order):
    S = nxs.from_networkx(G, keep_order=keep_order)
    nxs.save(S, path)
    assert path.stat().st_size <= S.nbytes + 4096
    loaded = nxs.load(path, mmap=mmap)
    assert type(loaded) is type(S)
    assert_same(loaded, S)


@pytest.mark.parametrize("name", SAMPLES)
def test_size_of_the_file(path, name):
    S = SAMPLES[name]()
    nxs.save(S, path)
    assert path.stat().st_size <= S.nbytes + 4096


def test_plain_data_needs_no_pickle(path):
    shared, cycle = [1], []
    cycle.append(cycle)
    plain = [
        *(2**200, -0.0, 1 + 2j, Fraction(1, 3), Decimal("1.10"), "\ud800", b"\0", None),
        *(((1, 2), ()), {1: {2}}, frozenset([1, 2]), bytearray(b"x"), np.str_("")),
        *(np.float16(1.5), np.longlong(3), np.datetime64("2020-01"), np.complex64(1j)),
        *(np.eye(2).T, np.zeros(2, "i2,>f4"), np.array(["ab"]), np.array(7)),
    ]
    S = nxs.from_networkx(nx.path_graph(len(plain)))
    nx.set_node_attributes(S, dict(enumerate(plain)), "x")
    S.graph.update(
        a=shared, b=shared, cycle=cycle, objects=np.array([[], None], object)
    )
    nxs.save(S, path)
    loaded = nxs.load(path)
    assert exact(loaded._node) == exact(S._node)
    assert loaded.graph["a"] is loaded.graph["b"]
    assert loaded.graph["cycle"][0] is loaded.graph["cycle"]
    assert loaded.graph["objects"].tolist() == [[], None]
    assert loaded.nodes[len(plain) - 1]["x"].flags.writeable


def test_what_is_read_needs_no_pickle(path):
    berlin = zoneinfo.ZoneInfo("Europe/Berlin")
    zone = dt.timezone(dt.timedelta(hours=-3), "west")
    values = [
        *(
            dt.date.min,
            dt.time(1, 2, 3, 4, zone),
            dt.timedelta(-1, 2, 3),
            uuid.UUID(int=7),
        ),
        *(dt.datetime.max, dt.datetime(2020, 10, 25, 2, 30, fold=1, tzinfo=berlin)),
        *(
            pd.Timestamp(1, tz=berlin),
            pd.Timestamp("2020").as_unit("s"),
            pd.Timedelta(1),
        ),
        *(pd.NaT, pyproj.CRS(25832), pyproj.CRS("+proj=laea +lat_0=50 +lon_0=8")),
    ]
    S = nxs.from_networkx(nx.path_graph(40 * len(values)))
    nx.set_node_attributes(S, dict(enumerate(40 * values)), "x")
    for _ in range(2):  # as edits, and in columns
        nxs.save(S, path)
        assert [repr(x) for _, x in nxs.load(path).nodes("x")] == 40 * [
            *map(repr, values)
        ]
        S.compact()


def test_other_objects_need_pickle_on_both_sides(path):
    host = ipaddress.ip_address("10.0.0.1")
    S = nxs.from_networkx(nx.Graph([(host, 1, {"via": [host]})]))
    with pytest.raises(ValueError, match=r"ipaddress.IPv4Address.*allow_pickle=True"):
        nxs.save(S, path)
    nxs.save(S, path, allow_pickle=True)
    with pytest.raises(nxs.FormatError, match="allow_pickle=True"):
        nxs.load(path)
    assert_same(nxs.load(path, allow_pickle=True), S)


def in_array(value):
    array = np.empty(1, object)
    array[0] = value
    return array


def depth_of(value):
    depth = 0
    while not isinstance(value, int):
        (value,), depth = value.values() if type(value) is dict else value, depth + 1
    return depth


WRAPS = {
    "tuple": lambda value: (value,),
    "frozenset": lambda value: frozenset([value]),
    "list": lambda value: [value],
    "dict": lambda value: {"k": value},
    "array": in_array,
}


@pytest.mark.parametrize("wrap", WRAPS)
@pytest.mark.parametrize("where", ["node", "edge", "graph", "edit", "name"])
def test_one_limit_on_depth(tmp_path, wrap, where):
    def holding(value):
        G = nx.path_graph(3)
        places = {"node": G.nodes[0], "edge": G[0][1], "graph": G.graph}
        places.get(where, {})["x"] = value
        if where == "name":
            G.add_node(value)
        S = nxs.from_networkx(G)
        if where == "edit":
            S.add_node(3, x=value)
        return S

    def load(frames):
        return load(frames - 1) if frames else nxs.load(path)

    if where == "name" and wrap not in ("tuple", "frozenset"):
        where = "node"
    path = tmp_path / "g.nxs"
    nxs.save(holding(nested(500, WRAPS[wrap])), path)
    with pytest.raises(ValueError, match="nested more than 500 deep"):
        nxs.save(holding(nested(501, WRAPS[wrap])), path)
    S = load(sys.getrecursionlimit() - 150)
    records = [S.graph, S[0][1], *S._node.values(), {"x": list(S)[-1]}]
    assert max(depth_of(record.get("x", 0)) for record in records) == 500


def test_objects_too_deep_for_pickle(path):
    S = nxs.SuccinctGraph()
    S.graph["x"] = nested(200_000, lambda value: SimpleNamespace(inner=value))
    with pytest.raises(ValueError, match="nested too deeply"):
        nxs.save(S, path, allow_pickle=True)


def test_a_file_cannot_nest_without_end(tmp_path):
    with open(tmp_path / "g.nxs", "wb") as file:
        tree = b"\x09\x01" + b"\x07\x01" * 1_000_000 + b"\0"
        write_container(file, {"GRAPH": [tree], "BUFFERS": []})
    with pytest.raises(nxs.FormatError, match="nested too deeply"):
        nxs.load(tmp_path / "g.nxs")


def test_view_is_saved_as_it_looks(path):
    view = (
        nxs.from_networkx(nx.gn_graph(20, seed=1))
        .reverse(copy=False)
        .subgraph(range(12))
    )
    nxs.save(view, path)
    assert_same(nxs.load(path), view)


def test_saving_over_a_mapped_file(path):
    G = awkward(nx.Graph)
    nxs.save(nxs.from_networkx(G), path)
    path.chmod(0o640)
    mapped = nxs.load(path)
    nxs.save(mapped, path)
    nxs.save(nxs.SuccinctGraph(), path)
    assert_same(mapped, G)
    assert path.stat().st_mode & 0o777 == 0o640


def test_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    nxs.save(nxs.from_edges([[0, 1]]), tmp_path / "g.nxs")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"No space.*g\.nxs"):
        nxs.save(nxs.from_edges([[5, 6]]), tmp_path / "g.nxs")
    assert os.listdir(tmp_path) == ["g.nxs"]
    assert list(nxs.load(tmp_path / "g.nxs")) == [0, 1]


def test_kill_leaves_the_old_file(path):
    nxs.save(nxs.from_edges([[0, 1]]), path)
    script = """
        import os, signal, sys, nx_succinct as nxs
        os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)
        nxs.save(nxs.from_edges([[5, 6]]), sys.argv[1])
    """
    assert run_python(script, path, check=False).returncode == -signal.SIGKILL
    assert list(nxs.load(path)) == [0, 1]


@pytest.mark.parametrize("mmap", [True, False])
def test_any_flip_or_cut_is_refused(tmp_path, mmap):
    path = tmp_path / "g.nxs"
    nxs.save(nxs.from_networkx(nx.petersen_graph()), path)
    whole = path.read_bytes()
    for at in range(len(whole)):
        flipped = whole[:at] + bytes([whole[at] ^ 1 << at % 8]) + whole[at + 1 :]
        for damaged in (flipped, whole[:at]):
            path.write_bytes(damaged)
            with pytest.raises(nxs.FormatError, match=r"g\.nxs: "):
                nxs.load(path, mmap=mmap)


def test_newer_files(tmp_path):
    path = tmp_path / "g.nxs"
    nxs.save(nxs.from_edges([[0, 1]]), path)
    whole = path.read_bytes()
    with open(path, "rb") as file:
        sections = {k: [v] for k, v in read_container(file, False).sections.items()}
    with open(path, "wb") as file:
        write_container(file, sections | {"extra": [b"may be skipped"]})
    assert list(nxs.load(path).edges) == [(0, 1)]
    with open(path, "wb") as file:
        write_container(file, sections | {"EXTRA": [b"may not"]})
    with pytest.raises(nxs.FormatError, match="EXTRA needs a newer release"):
        nxs.load(path)
    path.write_bytes(whole[:8] + b"\4" + whole[9:])
    with pytest.raises(nxs.FormatError, match=r"version 4.*upgrade"):
        nxs.load(path)


@pytest.mark.parametrize("name", SAMPLES)
def test_damage_behind_good_checksums(tmp_path, name):
    outcomes = fuzz(name, range(60), tmp_path)
    assert outcomes["refused"] and outcomes["opened"]


def test_contradictions_never_reach_the_compressor():
    static = nxs.from_edges([[5, 3], [3, 4], [4, 0]])._adj.handle.dynamic.static
    parts, names = list(static.parts()), list(static.names.parts())
    names[2] = pack([1, 1, 1, 1])  # the order of the nodes
    parts[2] = type(static.names)(*names)
    S = wrap(
        dynamic_graph(CompressionResult(type(static)(*parts), None, None, None, None))
    )
    with pytest.raises(ValueError, match="not a permutation"):
        nxs.from_networkx(S)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("may_map", [False, True])
def test_nothing_is_mapped_where_that_would_lock_the_file(
    may_map, tmp_path, monkeypatch
):
    monkeypatch.setattr("nx_succinct.readwrite.nxs.container.MAY_MAP", may_map)
    G, path = nx.grid_2d_graph(30, 30), tmp_path / "grid.nxs"
    nxs.save(nxs.from_networkx(G), path)
    S = nxs.load(path, by_path=True)
    copy = pickle.loads(pickle.dumps(S))
    assert (str(path) in Path("/proc/self/maps").read_text()) == may_map
    nxs.save(S, path)
    assert_same(copy, G)
