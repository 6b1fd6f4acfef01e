"""A graph that comes with a table of nodes, in a folder or a zip, or as a stream."""

import gzip
import io
import json
import os
import subprocess
import sys
import threading
import zipfile

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given

import nx_succinct as nxs
from nx_succinct.readwrite import source
from nx_succinct.readwrite.text import json_stream
from tests.oracle import assert_same
from tests.test_export import KINDS, attributes, graphs

LINKS = (
    "link_id,from_node_id,to_node_id,directed,lanes\n1,10,20,true,2\n2,20,30,true,1\n"
)
NODES = "name,node_id,x_coord\nC,30,3.5\nalone,40,4.5\nA,10,1.5\n,20,2.5\n"
GMNS = nx.DiGraph()
GMNS.add_nodes_from(
    [
        (30, {"name": "C", "x_coord": 3.5}),
        (40, {"name": "alone", "x_coord": 4.5}),
        (10, {"name": "A", "x_coord": 1.5}),
        (20, {"x_coord": 2.5}),
    ]
)
GMNS.add_edge(10, 20, link_id=1, directed=True, lanes=2)
GMNS.add_edge(20, 30, link_id=2, directed=True, lanes=1)


def zipped(files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def test_gmns(read, tmp_path):
    files = {"link.csv": LINKS, "node.csv": NODES, "link_tod.csv": "a,b\n1,2\n"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert_same(nxs.read(tmp_path), GMNS)
    assert_same(nxs.read(tmp_path / "link.csv", nodes=tmp_path / "node.csv"), GMNS)
    assert_same(nxs.read(io.StringIO(LINKS), nodes=io.StringIO(NODES)), GMNS)
    pd.read_csv(tmp_path / "node.csv", index_col=1).to_parquet(tmp_path / "n.parquet")
    assert_same(nxs.read(tmp_path / "link.csv", nodes=tmp_path / "n.parquet"), GMNS)
    others = {"README.txt": "1 2\n", "__MACOSX/net/._link.csv": b"\0\5"}
    archive = zipped({f"net/{name}": text for name, text in files.items()} | others)
    assert_same(read(archive, "net.zip"), GMNS)


def test_gephi(read):
    edges = "Source;Target;Type;Id;Weight\n1;b;Undirected;0;2,5\n"
    nodes = io.StringIO("Id;Label\n1;One\nb;Two\nc;Three\n")
    S = read(edges, "edges.csv", nodes=nodes)
    assert list(S.nodes(data="Label")) == [("1", "One"), ("b", "Two"), ("c", "Three")]
    assert list(S.edges(data="Weight")) == [("1", "b", 2.5)]


@pytest.mark.parametrize(
    ("nodes", "message", "expected"),
    [
        ("id,a\n1,x\n", "1 of the edges' nodes, such as 2", {1: "x", 2: None}),
        ("id,a\n1,x\n2,y\n1,z\n", "1 rows repeat a node", {1: "z", 2: "y"}),
        ("id,a\n2,y\n1,x\nq,z\n", "two types", {"2": "y", "1": "x", "q": "z"}),
        ("a,place\nx,1\ny,2\n", "column 'place'.*`node_id`", {1: "x", 2: "y"}),
    ],
)
def test_doubtful_tables_of_nodes(read, nodes, message, expected):
    with pytest.warns(UserWarning, match=message):
        S = read("source,target\n1,2\n", "e.csv", nodes=io.StringIO(nodes))
    assert list(S.nodes(data="a")) == list(expected.items())


def test_wrong_tables_of_nodes(read):
    for nodes, message in [
        ("id,a\n7,x\n8,y\n", "not in the column 'id'; pass `node_id`"),
        ("*Vertices 2\n", "`nodes` needs a table"),
    ]:
        with pytest.raises(nxs.FormatError, match=message):
            read("1 2\n", nodes=io.StringIO(nodes))
    with pytest.raises(ValueError, match="`node_id` is for a table of `nodes`"):
        read("1 2\n", node_id="id")


@given(attributes().flatmap(lambda records: graphs(KINDS, records)))
def test_node_link(G):
    G.add_node((1, "a"), pos=[1, 2])
    G.graph["name"] = "g"
    for edges in ("edges", "links"):
        text = json.dumps(
            nx.node_link_data(G, edges=edges), indent=len(edges) % 2 or None
        )
        expected = nx.node_link_graph(json.loads(text), edges=edges)
        assert_same(nxs.read(io.StringIO(text)), expected)


def test_node_link_in_pieces(read, monkeypatch):
    monkeypatch.setattr(json_stream, "BLOCK", 7)
    G = nx.MultiDiGraph(nx.grid_2d_graph(20, 20))
    G.add_edge((0, 0), (0, 1), "ferry", weight=12345.678e-9, name='"a" \\u00e9')
    text = json.dumps(nx.node_link_data(G, edges="edges"), sort_keys=True)
    assert_same(
        read(text, "g.json"), nx.node_link_graph(json.loads(text), edges="edges")
    )
    with pytest.raises(nxs.FormatError, match="line 1: its JSON is malformed"):
        read(text[:-40], "g.json")


def test_links_by_position_as_in_d3(read):
    data = {"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]}
    with pytest.warns(UserWarning, match="by position"):
        assert list(read(json.dumps(data), "g.json").edges()) == [("a", "b")]


def test_a_zip_of_several_files(read):
    archive = zipped({"a.txt": "1,2\n", "b.txt.gz": gzip.compress(b"3 4\n")})
    with pytest.raises(nxs.FormatError, match=r"`layer`: a\.txt, b\.txt\.gz"):
        read(archive, "g.zip")
    assert list(read(archive, "g.zip", layer="b").edges) == [(3, 4)]
    with pytest.warns(
        UserWarning, match=r"a\.csv: it is read, and not b\.txt.*`layer`"
    ):
        read(zipped({"a.csv": "1,2\n", "b.txt": "3 4\n"}), "g.zip")
    with pytest.raises(nxs.FormatError, match=r"no file of a format .*: a\.png"):
        read(zipped({"a.png": "x"}), "g.zip")


def test_a_zip_is_not_unpacked(read, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "none"))
    assert list(
        read(zipped({"../up.txt": "1 2\n", "a.txt": "3 4\n"}), "g.zip").edges
    ) == [(3, 4)]
    assert os.listdir(tmp_path) == ["g.zip"]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g.txt", "1 2\n" + "9" * 2**20, "g.zip/g.txt, line 2: a line .* at most"),
        ("g.json", '{"nodes": [{"id": "' + "9" * 2**20, "at most"),
        ("g.geojson", '{"geometry": {"coordinates": [' + "[1,1]," * 2**18, "at most"),
        ("g.gr", "p sp 999999999 1\na 1 2 3\n", "999,999,999 nodes"),
        ("g.net", "*Vertices 9999999\n" + "\n" * 2**24, "9,999,999"),
    ],
    ids=lambda value: value[:9],
)
def test_limits_hold_in_a_zip(read, monkeypatch, name, content, message):
    for module in (source, json_stream):
        monkeypatch.setattr(module, "LONGEST_LINE", 2**19)
    with pytest.raises(nxs.FormatError, match=message):
        read(zipped({name: content}), "g.zip")


def test_a_damaged_zip(read):
    archive = bytearray(zipped({"g.txt": "".join(f"{j} 1\n" for j in range(999))}))
    archive[500] ^= 1
    with pytest.raises(nxs.FormatError, match=r"g\.zip/g\.txt: the archive is damaged"):
        read(archive, "g.zip")


def test_open_files(tmp_path):
    text = "from,to\nKöln,Ulm\n"
    (path := tmp_path / "g.csv").write_text("skipped\n" + text, "cp1252")
    streams = [io.StringIO(text), io.BytesIO(text.encode("utf-16"))]
    with path.open(encoding="cp1252") as file:
        file.readline()
        for stream in (file, *streams, io.BytesIO(zipped({"g.csv": text}))):
            assert list(nxs.read(stream).edges) == [("Köln", "Ulm")]
            assert not stream.closed
    with pytest.raises(TypeError, match="a path or an open file, not int"):
        nxs.read(0)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe(tmp_path):
    os.mkfifo(path := tmp_path / "pipe")
    (writer := threading.Thread(target=path.write_text, args=["1 2\n"])).start()
    assert list(nxs.read(path).edges) == [(1, 2)]
    writer.join()


def test_standard_input(tmp_path):
    command = [sys.executable, "-m", "nx_succinct", "compress", "-", "-o", "g.nxs"]
    subprocess.run(command, input=gzip.compress(b"1 2\n"), cwd=tmp_path, check=True)
    assert list(nxs.load(tmp_path / "g.nxs").edges) == [(1, 2)]
