"""What `export` writes, `read` gives back."""

import csv
import warnings

import networkx as nx
import pandas as pd
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import nx_succinct as nxs
from nx_succinct.readwrite.export import export
from tests.oracle import exact

TRICKY = [
    *[
        "source",
        "target",
        "source_",
        "from",
        "weight",
        "type",
        "Directed",
        "key",
        "id",
        "NA",
        "nan",
        "inf",
    ],
    *[
        "",
        " ",
        "7",
        "007",
        "1.10",
        "1,5",
        "1e5",
        "True",
        "-",
        "=1",
        "'=1",
        "'",
        '"',
        "{}",
        "{a",
        "(",
        "#",
        "%a",
    ],
    *[
        "a\nb",
        "\r",
        "\n# Directed graph",
        "\n\ufeff",
        "\x85",
        "sep=;",
        "a\tb",
        "<&>",
        "*Vertices",
    ],
]
TEXTS = st.sampled_from(TRICKY) | st.text(
    st.characters(exclude_categories=["Cs", "Cc", "Cn"]), max_size=4
)
NODES = [st.integers(0, 5), st.integers(), TEXTS, st.integers(0, 9) | TEXTS]
VALUES = [st.integers(), st.floats(), st.booleans(), TEXTS]


@st.composite
def graphs(draw, kinds, records, loops=True):
    G, nodes = draw(st.sampled_from(kinds))(), draw(st.sampled_from(NODES))
    for u, v in draw(st.lists(st.tuples(nodes, nodes), max_size=8)):
        if loops or u != v:
            G.add_edges_from([(u, v, draw(records))])
    return G


@st.composite
def attributes(draw):
    columns = draw(
        st.dictionaries(
            TEXTS, st.sampled_from([*VALUES, st.one_of(VALUES)]), max_size=3
        )
    )
    return st.fixed_dictionaries({}, optional=columns)


KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
ANY = attributes().flatmap(lambda records: graphs(KINDS, records))


def content(G):
    def edge(u, v, data):
        ends = [repr(u), repr(v)]
        return ends if G.is_directed() else sorted(ends), sorted(
            map(repr, data.items())
        )

    return (
        G.is_directed(),
        sorted(map(repr, G)),
        sorted(edge(*e) for e in G.edges(data=True)),
    )


def again(G, path, **options):
    export(nxs.from_networkx(G), path, None, False)
    return nxs.read(path, **options)


@pytest.mark.parametrize("name", ["g.txt", "g.csv", "g.tsv.gz", "g.parquet"])
@given(ANY)
def test_tables(tmp_path_factory, name, G):
    told = {"multigraph": True} if "sv" in name and G.is_multigraph() else {}
    S = again(G, tmp_path_factory.getbasetemp() / name, **told)
    assert (content(S), S.is_multigraph()) == (content(G), G.is_multigraph())


@given(ANY)
def test_graphml(tmp_path_factory, G):
    path = tmp_path_factory.getbasetemp() / "g.graphml"
    # Text that looks like an integer cannot be told from one, and `export` warns of that.
    if int in map(type, G) and any(
        type(v) is str and v.lstrip("-").isdecimal() for v in G
    ):
        G = nx.relabel_nodes(G, repr)
    G.add_node("alone")
    S = again(G, path)
    assert (content(S), S.is_multigraph()) == (content(G), G.is_multigraph())


@pytest.mark.parametrize("name", ["g.graph", "g.mtx"])
@given(st.data())
def test_numbered_formats(tmp_path_factory, name, data):
    metis = name == "g.graph"
    weights = [st.integers(-(2**62), 2**62), *[st.floats()] * (not metis)]
    records = [st.just({}), *(st.fixed_dictionaries({"weight": w}) for w in weights)]
    G = data.draw(
        graphs(
            KINDS[: 1 if metis else 4], data.draw(st.sampled_from(records)), not metis
        )
    )
    S = again(G, tmp_path_factory.getbasetemp() / name, multigraph=G.is_multigraph())
    assert content(S) == content(G)


@pytest.mark.parametrize("name", ["g.txt", "g.csv", "g.parquet", "g.graphml"])
@pytest.mark.parametrize("late", [{"weight": 2}, {"ref": "1.10", "land": "NA"}])
def test_attributes_that_begin_late(tmp_path, name, late):
    G = nx.path_graph(70_000 if name == "g.parquet" else 1500)
    G.add_edge(len(G) - 1, len(G), **late)
    assert exact(list(again(G, tmp_path / name).edges(data=True))) == exact(
        list(G.edges(data=True))
    )


def test_other_programs_read_it(tmp_path):
    G = nx.DiGraph([(1, 2, {"weight": 0.5})])
    for name in ("g.txt", "g.csv", "g.parquet"):
        export(nxs.from_networkx(G), tmp_path / name, None, False)
    assert nx.read_weighted_edgelist(tmp_path / "g.txt", nodetype=int)[1] == G[1]
    assert next(csv.reader((tmp_path / "g.csv").read_text().splitlines())) == [
        "source",
        "target",
        "weight",
    ]
    assert pd.read_parquet(tmp_path / "g.parquet").equals(nx.to_pandas_edgelist(G))


def test_streets_as_parquet(tmp_path):
    line = shapely.LineString([(0, 0), (1, 0.1)])
    G = nx.MultiDiGraph(
        [(1, 2, {"osmid": [7, 8], "geometry": line}), (1, 2, {"osmid": 9})]
    )
    assert again(G, tmp_path / "g.parquet").adj == G.adj


@pytest.mark.parametrize(
    "name", ["g.txt", "g.csv", "g.parquet", "g.graphml", "g.graph", "g.mtx"]
)
def test_what_becomes_text_is_told(tmp_path, name):
    with pytest.warns(UserWarning, match="written as text"):
        assert "(0, 1)" in again(nx.grid_2d_graph(2, 2), tmp_path / name)
    with (
        warnings.catch_warnings(action="ignore"),
        pytest.raises(ValueError, match="the same as text"),
    ):
        again(nx.Graph([((), "()")]), tmp_path / name)


@pytest.mark.parametrize("name", ["g.graph", "g.mtx"])
def test_weights_that_would_not_come_back(tmp_path, name):
    with pytest.raises(ValueError, match="at most 63 bits"):
        again(nx.Graph([(0, 1, {"weight": 2**70})]), tmp_path / name)
    with pytest.warns(UserWarning, match="truth values"):
        again(nx.Graph([(0, 1, {"weight": False})]), tmp_path / name)
