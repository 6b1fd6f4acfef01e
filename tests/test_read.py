"""Readers: clean files, files as people save them, and broken ones."""

import bz2
import gzip
import lzma
import struct

import networkx as nx
import numpy as np
import pytest
import scipy.io

import nx_succinct as nxs
from tests.oracle import assert_same, exact


def edges(S):
    return exact(list(S.edges(data=True)))


CLEAN = "source,target,weight\nKöln,Bad Ems,1.5\nBad Ems,Ulm,20.25\nUlm,Köln,3\n"
ROADS = nx.Graph()
ROADS.add_weighted_edges_from(
    [("Köln", "Bad Ems", 1.5), ("Bad Ems", "Ulm", 20.25), ("Ulm", "Köln", 3.0)]
)
SAVED = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf16": CLEAN.encode("utf-16"),
    "utf16 unmarked": CLEAN.encode("utf-16-be"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "hint": "sep=|\n" + CLEAN.replace(",", "|"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "  ").replace("Bad Ems", '"Bad Ems"'),
    "padded": CLEAN.replace(",", " , "),
    "quoted": '"' + CLEAN.replace(",", '","').replace("\n", '"\n"')[:-1],
    "blank rows": "\n" + CLEAN.replace("\n", "\n,,\n\n"),
    "trailing": CLEAN.replace("\n", ",\n"),
    "comments": "# about, this, file\n" + CLEAN + "% end\n",
    "title": "Roads of 2024,,\nExported by,me\n\n" + CLEAN,
    "no header": CLEAN.partition("\n")[2],
    "own header": CLEAN.replace("source,target", "Ort,Nachbar"),
    "joined": CLEAN.replace("\nUlm", "\nsource,target,weight\nUlm"),
    "gzip": gzip.compress(CLEAN.encode()),
    "bz2": bz2.compress(CLEAN.encode("utf-16")),
    "xz": lzma.compress(CLEAN.encode()),
}


@pytest.mark.parametrize("name", ["roads.csv", "roads"])
@pytest.mark.parametrize("form", SAVED)
def test_as_people_save_it(read, form, name):
    assert_same(read(SAVED[form], name), ROADS)


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3\n",
        "1\t2\n2 3",
        "Some network of mine\n1 2\n2 3\n",
        "FromNodeId ToNodeId\n 1  2 # first\n2 3\n",
        "a,b\n1,2\n2,3\n",
        '"1";"2"\n"2";"3"\n',
        b"# caf\xe9\n1 2\n2 3\n",
    ],
)
def test_numbered_nodes(read, text):
    assert_same(read(text), nx.Graph([(1, 2), (2, 3)]))


def test_legacy_code_pages(read):
    with pytest.warns(UserWarning, match="line 2.*cp1252.*`encoding`"):
        assert_same(read(CLEAN.encode("cp1252")), ROADS)
    russian = "Тверь Клин\n".encode("cp1251")
    with pytest.raises(nxs.FormatError, match=r"line 1.*`encoding`"):
        read(russian)
    assert list(read(russian, encoding="cp1251")) == ["Тверь", "Клин"]


def test_ids_are_not_changed(read):
    with pytest.warns(UserWarning, match="line 2.*'007'.*`nodetype`"):
        assert list(read("7 8\n007 8\n")) == ["7", "8", "007"]
    with pytest.warns(UserWarning, match="line 1.*whole numbers.*`nodetype`"):
        assert exact(list(read("1.0 2.50e+01\n"))) == exact([1, 25])
    assert list(read("007 8\n", nodetype=int)) == [7, 8]
    assert list(read(f"{2**64 + 1} {2**63}\n-1 0\n")) == [2**64 + 1, 2**63, -1, 0]
    assert list(read("NA,nan\nnan,1e5\n")) == ["NA", "nan", "1e5"]
    assert list(read("u v\nx y\n", header=False)) == ["u", "v", "x", "y"]


def test_attribute_columns(read):
    S = read(
        "id,to,from,zip,n,big,ok\n0,b,a,007,,1.234.5,True\n1,c,b,12,NA,x,False\n2,d,c,,4\n"
    )
    assert edges(S) == exact(
        [
            ("a", "b", {"id": 0, "zip": "007", "big": "1.234.5", "ok": True}),
            ("b", "c", {"id": 1, "zip": "12", "big": "x", "ok": False}),
            ("c", "d", {"id": 2, "n": 4}),
        ]
    )
    assert read('1,2,"1,234.5"\n')[1][2] == {"weight": 1234.5}
    assert read('1,2,"1,234"\n', decimal=",")[1][2] == {"weight": 1.234}
    assert read("1 2 {'a': [1, 2], 'b': 'x y'}\n2 3 {}\n")[1][2] == {
        "a": [1, 2],
        "b": "x y",
    }
    assert read("1 2 3\n", header=["u", "v", "km"])[1][2] == {"km": 3}


def test_repeated_rows(read):
    text = "u,v,a,b\n1,2,5,\n2,1,,6\n"
    with pytest.warns(UserWarning, match="1 of 2 edges repeat.*`multigraph`"):
        assert read(text)[1][2] == {"a": 5, "b": 6}
    assert read(text, multigraph=True)[1][2] == {0: {"a": 5}, 1: {"b": 6}}
    assert read(text, directed=True).size() == 2


def test_possible_header_is_pointed_out(read):
    text = "Person,Friend\nann,bo\nbo,cy\ncy,ann\n"
    with pytest.warns(UserWarning, match="line 1.*`header`"):
        assert read(text).size() == 4
    assert (read(text, header=True).size(), read(text, header=False).size()) == (3, 4)


def test_konect(read):
    S = read("% bip posweighted\n1 1 2 1000\n")
    assert edges(S) == exact([((0, 1), (1, 1), {"weight": 2, "time": 1000})])


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.txt", "1 2\n\n3\n4 5\n", "line 3: an edge needs two nodes"),
        ("g.txt", "3\n4 5\n", "line 1: an edge needs two nodes"),
        ("g.txt", "a b\nNew York b\n", "line 2: expected 2 fields"),
        ("g.txt", "1 2 1\n2 3 2\n3 4 x\n", "line 3: the weight 'x' is not a number"),
        ("g.csv", 'a,b\n"c,d\n', "line 2: the quotes do not pair up"),
        ("g.csv", "a,b\n#c,a\n", "line 2.*`comments`"),
        ("g.csv", "1,2\n#N/A,3\n", "line 2: #N/A is a spreadsheet's error"),
        ("g.csv", '1,2,"1,234"\n', "line 1.*`decimal`"),
        ("g.txt", b"PK\3\4\0\0\0\7abcdefgh", "archive is damaged"),
        ("g.txt", b"Rar!\3\4\0\0\0\7abcdefgh", "not text"),
        ("g.gz", gzip.compress(b"1 2\n", mtime=0)[:-9], "archive is damaged"),
        ("g.graph", "", "expected a METIS header"),
        ("g.graph", "99999999999 1\n2\n1\n", "promises 99,999,999,999 nodes"),
        ("g.graph", "2 5\n2\n1\n", "promises 5 edges, but the file has 1"),
        ("g.graph", "2 1\n2\n3\n", "line 3: there is no node 3"),
        ("g.graph", "2 1\n2\nx\n", "line 3: 'x' is not an integer"),
        ("g.graph", "3 1\n2\n3\n2\n", "line 2: the edge from 1 to 2"),
        ("g.graph", "2 1 1\n2 7\n1 8\n", "line 2: the edge from 1 to 2"),
        ("g.graph", "2 1 1\n2 7\n1\n", "line 3: a weight is missing"),
        ("g.gr", "p sp 2000000000 1\na 1 2 3\n", "2,000,000,000 nodes for only 1"),
        ("g.gr", "p sp 2 2\na 1 2 3\n", "line 1: the header promises 2 arcs"),
        ("g.gr", "a 1 2 3\na 1 2\n", "line 2: expected 3 numbers"),
        ("g.mtx", "2 2 1\n1 2\n", "expected a banner"),
        ("g.mtx", "%%MatrixMarket matrix coordinate real general\n2 3 0\n", "square"),
        (
            "g.mtx",
            "%%MatrixMarket matrix array real general\n99999 99999\n1\n",
            "promises",
        ),
        ("g.obj", "v 0 0 0\nf 1 2 3\n", "line 2: there is no node 2"),
        ("g.obj", "v 0 0\n", "line 1: expected 3 numbers"),
        ("g.off", "OFF\n99999999999 1 0\n0 0 0\n", "promises 99,999,999,999 vertices"),
        (
            "g.ply",
            "ply\nformat binary_big_endian 1.0\nelement vertex 99999999999\n"
            "property float x\nend_header\n12345678",
            "promises 99,999,999,999 rows",
        ),
        ("g.graphml", "<graphml", "NetworkX cannot read it"),
    ],
)
def test_bad_files(read, name, text, message):
    with pytest.raises(nxs.FormatError, match=f"{name}.*{message}"):
        read(text, name)


@pytest.mark.parametrize(
    ("text", "node", "edge"),
    [
        ("3 1\n2\n1\n\n", {}, {}),
        ("% note\n3 1 1\n2 7\n1 7\n\n\n", {}, {"weight": 7}),
        ("3 1 10\n4 2\n\n5 1\n6\n", {"weight": 4}, {}),
        ("3 1 011 2\n4 5 2 7\n0 0 1 7\n0 0\n", {"weight": (4, 5)}, {"weight": 7}),
        ("3 1 100\n9 2\n9 1\n9\n", {"size": 9}, {}),
        ("3 1 111\n9 4 2 7\n9 4 1 7\n9 4\n", {"size": 9, "weight": 4}, {"weight": 7}),
    ],
)
def test_metis_layouts(read, text, node, edge):
    S = read(text, "g.graph")
    assert (list(S), S.nodes[0], list(S.edges(data=True))) == (
        [0, 1, 2],
        node,
        [(0, 1, edge)],
    )
    assert list(read(text, "g.graph", first_node=1, directed=True).edges) == [
        (1, 2),
        (2, 1),
    ]


def test_dimacs(read):
    S = read("c roads\np sp 3 1\na 2 1 7\n", "roads")
    assert (S.is_directed(), list(S), S[2][1]) == (True, [1, 2, 3], {"weight": 7})
    assert list(read("p edge 2 1\ne 1 2\n", "g.col")[2]) == [1]


@pytest.mark.parametrize("sparse", [True, False])
@pytest.mark.parametrize(
    "matrix",
    [
        [[1, 2], [0, 0]],
        [[1.5, 2], [2, 0]],
        [[0, 2], [-2, 0]],
        [[1, 2 + 1j], [2 - 1j, 0]],
    ],
)
def test_matrix_market(tmp_path, matrix, sparse):
    A = np.array(matrix)
    scipy.io.mmwrite(tmp_path / "a.mtx", scipy.sparse.coo_array(A) if sparse else A)
    S = nxs.read(tmp_path / "a.mtx")
    assert (nx.to_scipy_sparse_array(S).toarray() == A).all()


POINTS = [
    (0.0, 0.0, 0.0),
    (1.0, 0.0, 0.0),
    (1.0, 1.0, 0.0),
    (0.0, 1.0, 0.5),
    (2.0, 0.0, 0.0),
]


def ply(format, faces):
    header = (
        f"ply\nformat {format} 1.0\ncomment x\nelement vertex 5\n"
        + "".join(f"property float {axis}\n" for axis in "xyz")
        + f"element face {len(faces)}\nproperty list uchar int vertex_indices\n"
        "property uchar red\nend_header\n"
    ).encode()
    rows = [("3f", point) for point in POINTS]
    rows += [(f"B{len(face)}iB", (len(face), *face, 255)) for face in faces]
    if format == "ascii":
        return header + "".join(" ".join(map(str, r)) + "\n" for _, r in rows).encode()
    order = "<" if "little" in format else ">"
    return header + b"".join(struct.pack(order + code, *row) for code, row in rows)


@pytest.mark.parametrize("faces", [[(0, 1, 2), (1, 4, 2)], [(0, 1, 2, 3), (1, 4, 2)]])
def test_meshes(read, faces):
    G = nx.Graph()
    G.add_nodes_from((v, {"pos": point}) for v, point in enumerate(POINTS))
    for face in faces:
        nx.add_cycle(G, face)
    points = [" ".join(map(str, point)) for point in POINTS]
    obj = [f"v {p}" for p in points] + ["vn 0 0 1", "g all"]
    obj += [
        "f " + " ".join(f"{v + 1}//1" for v in faces[0]),
        "f -4 \\",
        " -1 -3 # last",
    ]
    off = ["OFF", "5 2 0", *points, *(" ".join(map(str, (len(f), *f))) for f in faces)]
    assert_same(read("\n".join(obj), "m.obj"), G)
    assert_same(read("\r\n".join(off), "m"), G)
    for format in ("ascii", "binary_little_endian", "binary_big_endian"):
        assert_same(read(ply(format, faces), "m"), G)


@pytest.mark.parametrize("format", ["graphml", "gml"])
def test_through_networkx(tmp_path, format):
    path = tmp_path / f"g.{format}.gz"
    getattr(nx, f"write_{format}")(nx.les_miserables_graph(), path)
    assert_same(nxs.read(path), getattr(nx, f"read_{format}")(path))


def test_progress(read, capsys):
    read("1 2\n")
    assert not capsys.readouterr().err
    read("1 2\n", progress=True)
    assert "compressing" in capsys.readouterr().err


def test_first_row_is_not_dropped_in_silence(read):
    roads = "Boston Albany\nAlbany Troy\nTroy Utica\n"
    with pytest.raises(nxs.FormatError, match="line 1: expected 2 fields"):
        read("New York Boston\n" + roads)
    with pytest.warns(UserWarning, match="line 1: this is taken for a title"):
        assert read("Some old roads\n" + roads).size() == 3


def test_which_columns_are_the_nodes(read):
    assert list(read("person1,person2,from,to\nA,B,2001,2005\nB,C,2002,2006\n")) == [
        "A",
        "B",
        "C",
    ]
    with pytest.warns(UserWarning, match="columns 'from' and 'to'.*`source`"):
        read("who,whom,from,to\nA,B,2001,2005\n")
    with pytest.warns(UserWarning, match="may be in others.*`target`"):
        read("A -> B\nB -> C\n")
    assert list(read("A -> B\nB -> C\n", target="2")) == ["A", "B", "C"]


def test_tuples_as_networkx_writes_them(tmp_path):
    G = nx.grid_2d_graph(3, 3)
    nx.write_edgelist(G, tmp_path / "grid.txt")
    assert nxs.read(tmp_path / "grid.txt").adj == nx.relabel_nodes(G, str).adj


def test_stray_cells_among_numbers(read):
    text = "from,to,km\nA,B,1\nB,C,-\nC,D,3\n"
    assert [km for *_, km in read(text).edges(data="km")] == [1, None, 3]
    with pytest.warns(UserWarning, match="line 3: 'far' is no number"):
        read(text.replace("-", "far"))
