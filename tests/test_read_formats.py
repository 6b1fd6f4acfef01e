"""The formats other than edge lists, as other programs write them."""

import datetime
import struct
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import shapely

import nx_succinct as nxs
from tests.oracle import assert_same, exact


def edges(S):
    return exact(list(S.edges(data=True)))


def test_dimacs_problems(read):
    S = read("p max 3 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 4\n", "g.max")
    assert nx.maximum_flow_value(S, S.graph["source"], S.graph["sink"]) == 4
    S = read("c flow\rp min 3 2\rn 1 4\nn 3 -4\na 1 2 0 5 2\na 2 3 0 4 3\n", "g")
    assert (nx.min_cost_flow_cost(S), S.nodes[2]) == (20, {})
    S = read("p edge 3 1\nn 1 5\nn 3 7\ne 1 2\n", "g.clq")
    assert dict(S.nodes(data="weight")) == {1: 5, 2: None, 3: 7}
    assert list(read("p ocr 2 1 1\n1 3\n", "g.gr").degree) == [(1, 1), (2, 0), (3, 1)]
    S = read("p asn 2 1\nn 2\na 2 1 9\n", "g")
    assert dict(S.nodes(data="bipartite")) == {1: 1, 2: 0}
    S = read("c PACE\np tw 4 2\n1 2\nc more\n2 3\n", "g.gr")
    assert (S.is_directed(), list(S), list(S.edges)) == (
        False,
        [1, 2, 3, 4],
        [(1, 2), (2, 3)],
    )


@pytest.mark.parametrize(
    "rows",
    [
        "pattern symmetric\n%3 3 2\n2 1\n3 2\n",
        "real symmetric\n% 3 3 2\n2 1 5\n3 2 1\n",
    ],
)
def test_matrix_market_with_its_size_in_a_comment(read, rows):
    assert list(read("%%MatrixMarket matrix coordinate " + rows, "g.edges").edges) == [
        (0, 1),
        (1, 2),
    ]


METADATA = "<NUMBER OF NODES> 4\t\n<FIRST THRU NODE> 1\n<NUMBER OF LINKS> 2\n"
METADATA += "<END OF METADATA>\n\n"


@pytest.mark.parametrize("name", ["a_net.tntp", "a_net.txt"])
@pytest.mark.parametrize(
    "header",
    [
        "~\tinit_node\tterm_node\tcapacity\tfree_flow_time\t;\n",
        "~ note\n~ \tInit node \tTerm node\tCapacity (veh/h)\tFree Flow Time ;\n",
    ],
)
@pytest.mark.parametrize(
    "row", ["\t{}\t{}\t800\t0.5\t;\n", "{} {} 800 0.5;\r\n", " {}  {}  800  0.5\n"]
)
def test_tntp(read, name, header, row):
    S = read(METADATA + header + row.format(3, 1) + row.format(1, 2), name)
    data = {"capacity": 800, "free_flow_time": 0.5}
    assert edges(S) == exact([(1, 2, data), (3, 1, data)])
    assert (list(S), S.graph["first_thru_node"]) == ([1, 2, 3, 4], 1)


def test_odd_tntp(read):
    links = "70 80 1 2 3 4 5 6 7 8 ;\n"
    with pytest.warns(UserWarning, match="2 links, but the file has 1.*4 nodes"):
        assert read(METADATA + links, "g.tntp")[70][80]["link_type"] == 8
    for text, kind in [
        (METADATA + "Origin 1\n2 : 5;\n", "trips"),
        ("Node X Y ;\n1 5 5 ;\n", "nodes"),
    ]:
        with pytest.raises(nxs.FormatError, match=f"seems to be TNTP's .* {kind}"):
            read(text, "g.tntp")


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("format", ["pajek", "adjlist", "gml", "gexf", "graphml"])
def test_as_networkx_reads_its_own(tmp_path, format, kind):
    G = kind(nx.les_miserables_graph())
    nx.set_node_attributes(G, "dark red", "colour")
    getattr(nx, f"write_{format}")(G, path := tmp_path / f"g.{format}")
    assert_same(nxs.read(path), getattr(nx, f"read_{format}")(path))


VERTICES = '% made by hand\n*Network my net\n*Vertices 3\n1 "a b" 0.1 0.2\n2 b\n3 "c"\n'
A = "a b"


@pytest.mark.parametrize(
    ("text", "directed", "expected"),
    [
        (VERTICES + "*Arcslist\n1 2 3\n", True, [(A, "b"), (A, "c")]),
        (VERTICES + "*Arcs\n*Edges\n1 2\n", False, [(A, "b")]),
        (
            VERTICES + '*Edgeslist :1 "likes"\n2 1 3\n*Arcs\n',
            False,
            [(A, "b"), ("b", "c")],
        ),
        (VERTICES + "*Matrix\n0 1 0\n0 0 0\n0.5 0 0\n", True, [(A, "b"), ("c", A)]),
        ("*Vertices 3 1\n*Matrix\n1 1\n", True, [("1", "2"), ("1", "3")]),
        ("*vertices 3\n*edges\n1 2\n", False, [("1", "2")]),
        ('*Vertices 3\n2 "b"\n*Arcs\n3 2 c Red\n', True, [("3", "b")]),
    ],
)
def test_pajek(read, text, directed, expected):
    S = read(text, "g.txt")
    assert (S.is_directed(), len(S), list(S.edges())) == (directed, 3, expected)


@pytest.mark.parametrize(
    ("text", "message", "expected"),
    [
        (
            VERTICES + "*Arcs\n1 2\n*Edges\n2 3\n",
            "`directed`",
            [(A, "b"), ("b", "c"), ("c", "b")],
        ),
        (
            VERTICES + "*Arcs\n1 2\n*Partition x\n*Vertices 3\n1\n",
            "first network",
            [(A, "b")],
        ),
        ("*Vertices 2\n1 x\n2 x\n*Arcs\n1 2\n", "labels repeat", [("1", "2")]),
        ("1 2\n2 3\n", "edge list.*`format`", [(1, 2), (2, 3)]),
    ],
)
def test_doubtful_pajek(read, text, message, expected):
    with pytest.warns(UserWarning, match=message):
        assert list(read(text, "g.net").edges()) == expected


def test_values_of_pajek_arcs(read):
    assert read("*Arcs\n4: 1 2\n", "g.net")["1"]["2"][0] == {"relation": "4"}
    S = read("*Arcs\n1 2 5 c Blue [1-5]\n2 1 c Red\n", "g.net")
    assert edges(S) == exact(
        [("1", "2", {"weight": 5.0, "c": "Blue"}), ("2", "1", {"c": "Red"})]
    )


def test_adjacency_lists(read):
    assert list(read("a b\nb c # note\n", "g.adjlist", directed=True).edges) == [
        ("a", "b"),
        ("b", "c"),
    ]
    assert read("a b b\n", "g.adjlist", multigraph=True).size() == 2
    assert list(read("1 2 3\n2 1\n3 1\n4\n", "g.adjlist", nodetype=int).degree) == [
        (1, 2),
        (2, 1),
        (3, 1),
        (4, 0),
    ]
    for text in ("0,1,2\n1,2\n", "0: 1 2\n1: 0 2\n"):
        with pytest.warns(UserWarning, match="punctuation.*`delimiter`"):
            read(text, "g.adjlist")
    with pytest.warns(UserWarning, match="line 2.*`comments`"):
        read("a b\nb #c\n", "g.adjlist")


NODES = 'node [ id 0 label "x" ] node [ id 1 label "{}" ]'.format
EDGE = " edge [ source 0 target 1 ]"


def test_gml(read):
    S = read(f'Creator "a graph [ b"\ngraph\n[ {NODES("y")}{EDGE * 2} ]', "g")
    assert list(S.edges) == [("x", "y", 0), ("x", "y", 1)]
    S = read('graph [ node [ id 0 ] edge [ source 0 target 0 label "x" ] ]', "g.gml")
    assert S[0][0] == {"label": "x"}
    with pytest.warns(UserWarning, match="named by id"):
        assert list(read(f"graph [ {NODES('x')}{EDGE} ]", "g.gml").edges) == [(0, 1)]


GEPHI = """<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="{0}" xmlns:viz="{0}/viz" version="1.3">
<graph defaultedgetype="directed" mode="dynamic" timerepresentation="interval">
<attributes class="node" mode="static"><attribute id="n" title="n" type="short"/></attributes>
<nodes><node id="1" label="a"><attvalues><attvalue for="n" value="7"/></attvalues>
<viz:size value="2.0"/><spells><spell start="3.0"/></spells></node><node id="2"/></nodes>
<edges><edge id="0" source="1" target="2" type="{1}"/></edges></graph></gexf>""".format


@pytest.mark.parametrize(
    "space", ["http://www.gexf.net/1.3", "http://gexf.net/1.3", "http://gexf.net/1.2"]
)
@pytest.mark.parametrize("kind", ["directed", "undirected"])
def test_gexf_as_gephi_writes_it(read, space, kind):
    S = read(GEPHI(space, kind), "g.xml", nodetype=int)
    assert S.nodes[1] == {
        "n": 7,
        "spells": [(3.0, np.inf)],
        "viz": {"size": 2.0},
        "label": "a",
    }
    assert (list(S.edges), S.is_directed()) == ([(1, 2)], kind == "directed")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.s6", ":~~~~~~~~"),
        ("g.s6", ":~~??~~~~"),
        ("g.net", "*Vertices 99999999\n"),
        ("g.tntp", "<NUMBER OF NODES> 99999999\n1 2\n"),
    ],
)
def test_declared_sizes(read, name, text):
    with pytest.raises(nxs.FormatError, match=f"{name}.*promises [0-9,]+ nodes"):
        read(text, name)


@pytest.mark.parametrize("count", [5, 70])
@pytest.mark.parametrize("format", ["graph6", "sparse6"])
def test_six_bit_formats(tmp_path, format, count):
    getattr(nx, f"write_{format}")(nx.cycle_graph(count), tmp_path / "g")
    assert_same(nxs.read(tmp_path / "g"), getattr(nx, f"read_{format}")(tmp_path / "g"))


CORNERS = "0 0 0\n1 0 0\n0 1 0\n1 1 0\n"
PLY = "ply\nformat ascii 1.0\ncomment was format binary\nelement vertex 4\n" + "".join(
    f"property float {axis}\n" for axis in "xyz"
)
LIST = "property list int int vertex_indices\nend_header\n" + CORNERS


@pytest.mark.parametrize(
    "text",
    [
        "".join(f"v {p}\n" for p in CORNERS.splitlines())
        + "f 1 2\nf 4\nf 1 2 3\nf 3 2 2 4\nf 1 1 2\n",
        f"OFF\n4 4 0\n{CORNERS}3 0 1 2\n2 0 1\n0\n3 2 1 3\n",
        f"{PLY}element face 3\n{LIST}3 0 1 2\n2 0 1\n3 2 1 3\n",
        f"{PLY}element tristrips 1\n{LIST}4 0 1 2 3\n",
        f"{PLY}element tristrips 1\n{LIST}8 0 1 2 -1 2 1 3 3\n",
    ],
)
def test_degenerate_faces_and_strips(read, text):
    expected = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]
    assert sorted(read(text, "mesh").edges) == expected
    E = read(text, "mesh", embedding=True)
    assert (E.size(), nxs.genus(E)) == (10, 0)


def test_other_ply_elements(read):
    pair = "property int v0\nproperty int v1\nend_header\n"
    assert list(read(f"{PLY}element edge 1\n{pair}{CORNERS}3 1\n").edges) == [(1, 3)]
    with pytest.warns(UserWarning, match="element link may join"):
        read(f"{PLY}element link 1\n{pair}{CORNERS}3 1\n")
    binary = (
        PLY.replace("ascii", "binary_little_endian")
        + "element tristrips 1\n"
        + LIST.removesuffix(CORNERS)
    )
    assert (
        read(binary.encode() + bytes(48) + struct.pack("<5i", 4, 0, 1, 2, 3)).size()
        == 5
    )


def test_parquet_as_pandas_writes_it(tmp_path):
    day = datetime.date(2020, 1, 2)
    columns = {
        "link_id": [7, 8],
        "to": ["b", "c"],
        "from": pd.Categorical(["a", "b"]),
        "km": [1.5, None],
        "ids": [[1, 2], None],
        "day": [None, day],
        "none": None,
        "ok": True,
    }
    pd.DataFrame(columns, index=[5, 3]).to_parquet(tmp_path / "e")
    assert edges(nxs.read(tmp_path / "e", directed=True)) == exact(
        [
            ("a", "b", {"link_id": 7, "km": 1.5, "ids": [1, 2], "ok": True}),
            ("b", "c", {"link_id": 8, "day": day, "ok": True}),
        ]
    )
    assert list(
        nxs.read(tmp_path / "e", source="link_id", target="to", nodetype=str)
    ) == ["7", "b", "8", "c"]
    with pytest.raises(nxs.FormatError, match="row 1 lacks one"):
        nxs.read(tmp_path / "e", target="km")
    (tmp_path / "cut").write_bytes((tmp_path / "e").read_bytes()[:-9])
    with pytest.raises(nxs.FormatError, match="cut: it cannot be read as a Parquet"):
        nxs.read(tmp_path / "cut")


def test_direction_in_parquet(tmp_path):
    pd.DataFrame({"u": [1], "v": [2], "directed": [True]}).to_parquet(tmp_path / "e")
    assert nxs.read(tmp_path / "e").is_directed()


def test_geoparquet(tmp_path):
    import geopandas

    line = shapely.LineString([(0, 0), (1, 1)])
    table = geopandas.GeoDataFrame({"u": [1], "v": [2], "key": [0]}, geometry=[line])
    table.set_index(["u", "v", "key"]).to_parquet(tmp_path / "e.parquet")
    assert nxs.read(tmp_path / "e.parquet")[1][2] == {"geometry": line, "key": 0}


@pytest.mark.parametrize(
    ("name", "module", "extra"),
    [("g.parquet", "pyarrow.parquet", "parquet"), ("g.osm", "osmium", "osmium")],
)
def test_a_missing_extra(read, monkeypatch, name, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match=rf"nx-succinct\[{extra}\]"):
        read("x", name)


@pytest.mark.parametrize(
    ("name", "text", "nodetype", "nodes"),
    [
        ("g.graph", "2 1\n2\n1\n", str, ["0", "1"]),
        ("g.gr", "a 4 5 1\n", str, ["4", "5"]),
        ("g.g6", "A_", str, ["0", "1"]),
        ("g.net", "*Vertices 2\n", int, [1, 2]),
        ("g.gml", 'graph [ node [ id 0 label "7" ] ]', int, [7]),
    ],
)
def test_nodetype_holds_for_every_format(read, name, text, nodetype, nodes):
    assert exact(list(read(text, name, nodetype=nodetype))) == exact(nodes)


def test_nodetype_merges_no_nodes(read):
    with pytest.raises(nxs.FormatError, match="two nodes would be the same"):
        read(
            'graph [ node [ id 0 label "7" ] node [ id 1 label "07" ] ]',
            "g.gml",
            nodetype=int,
        )
