"""The streaming reader of GraphML gives NetworkX's graph."""

import io
import warnings

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_succinct as nxs
from nx_succinct.readwrite.drivers.graphml import reading as graphml
from nx_succinct.readwrite.drivers.graphml.stream import NAMESPACE
from nx_succinct.records import spool
from tests.oracle import assert_same, outcome

KEYS = """<key id="w" for="edge" attr.name="weight" attr.type="double">
<default>1</default></key>
<key id="k" for="edge" attr.name="key" attr.type="long"/>
<key id="i" for="all" attr.name="id" attr.type="string"/>
<key id="b" for="all" attr.name="ok" attr.type="boolean"/>"""
DATA = [
    *(
        f'<data key="{key}">{text}</data>'
        for key, text in ["w2", "k1", "k0", "ix", "b1", ("b", "False"), ("w", "")]
    ),
    '<data key="i"><y:ShapeNode><y:NodeLabel>é</y:NodeLabel></y:ShapeNode></data>',
    "<desc>note</desc>",
]
RARE = [
    "<hyperedge/>",
    '<node id="7"><port name="p"/></node>',
    '<node id="8" yfiles.foldertype="group"><graph><node id="9"/></graph></node>',
    '<edge source="1" target="2" directed="true"/>',
    '<node id="6"><data key="unknown"/></node>',
    '</graph><graph><node id="5"/>',
    '</graph><key id="late" for="node" attr.name="n" attr.type="int">'
    "<default>3</default></key><graph>",
]
ENDS = st.sampled_from("01234")
RECORDS = st.lists(st.sampled_from(DATA), max_size=3).map("".join)
IDS = st.sampled_from(
    ["", "", "", ' id="0"', ' id="1"', ' id="2"', ' id="e"', ' id=""']
)


def document(body, directed=False, space=f' xmlns="{NAMESPACE}"'):
    body = body.replace(
        "<y:ShapeNode", '<y:ShapeNode xmlns:y="http://www.yworks.com/xml/graphml"'
    )
    kind = "directed" if directed else "undirected"
    return f'<graphml{space}>{KEYS}<graph edgedefault="{kind}">{body}</graph></graphml>'


@st.composite
def documents(draw):
    parts = [
        f'<node id="{v}">{draw(RECORDS)}</node>'
        for v in draw(st.lists(ENDS, max_size=4, unique=draw(st.integers(0, 9)) > 0))
    ]
    parts += [
        f'<edge source="{draw(ENDS)}" target="{draw(ENDS)}"{draw(IDS)}>{draw(RECORDS)}</edge>'
        for _ in range(draw(st.integers(0, 6)))
    ]
    parts += [draw(RECORDS), draw(st.sampled_from([""] * 30 + RARE))]
    space = draw(st.sampled_from([{}, {}, {"space": ""}]))
    return document("".join(draw(st.permutations(parts))), draw(st.booleans()), **space)


@given(
    documents(),
    st.sampled_from([str, int]),
    st.sampled_from([int, str]),
    st.booleans(),
    st.sampled_from([30, 200, 9999]),
)
def test_same_as_networkx(text, node_type, key_type, multigraph, chunk):
    arguments = node_type, key_type, multigraph
    with (
        pytest.MonkeyPatch.context() as patch,
        warnings.catch_warnings(action="ignore"),
    ):
        patch.setattr(graphml, "CHUNK", chunk)
        patch.setattr(spool, "AT_ONCE", 2)
        expected = outcome(nx.parse_graphml, text, *arguments)
        assert outcome(nxs.parse_graphml, text, *arguments) == expected
        assert (
            outcome(nxs.read_graphml, io.BytesIO(text.encode()), *arguments) == expected
        )


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_no_tree_is_built(tmp_path, monkeypatch, kind):
    G = kind(nx.barabasi_albert_graph(1500, 2, seed=1))
    G.add_edges_from((0, v, {"name": f"street {v}", "km": v / 4}) for v in range(900))
    nx.write_graphml(G, path := tmp_path / "g.graphml.gz")
    expected = nx.read_graphml(path, int)
    monkeypatch.setattr(graphml, "in_place", None)
    assert_same(nx.read_graphml(path, int, backend="succinct"), expected)
    assert_same(nxs.read(path, nodetype=int), expected)
    simple = nxs.read(path, nodetype=int, multigraph=False, directed=False)
    assert_same(simple, nx.Graph(expected))


def test_what_networkx_leaves_out_is_told(read):
    with pytest.warns(UserWarning, match="nested graphs are left out"):
        S = read(document('<node id="a"><graph><node id="b"/></graph></node>'), "g.xml")
    assert list(S) == ["a"]


def test_osmnx_loads_it(tmp_path, enabled):
    import osmnx

    G = nx.MultiDiGraph(nx.path_graph(900), crs="epsg:4326")
    nx.set_edge_attributes(G, [1, 2], "osmid")
    osmnx.save_graphml(G, tmp_path / "g.graphml")
    S = osmnx.load_graphml(tmp_path / "g.graphml")
    assert isinstance(S, nxs.SuccinctMultiDiGraph)
    assert list(S.edges(keys=True, data=True)) == list(G.edges(keys=True, data=True))
