"""An edge list is read rightly, or with one warning that names the option, or is refused."""

import contextlib
import gzip
import tracemalloc
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_succinct as nxs
from nx_succinct.readwrite import source
from nx_succinct.readwrite.text import rows
from tests.oracle import exact

PATH = [(10, 20, {"weight": 1.5}), (20, 30, {"weight": 2.0})]
TOWNS = [("Ulm", "Bonn", {}), ("Bonn", "Kiel", {})]
LONG = "".join(f"{v} {v + 1}\n" for v in range(1, 21))


def edges(S):
    return exact(list(S.edges(data=True)))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('"from" "to" "weight"\n"1" 10 20 1.5\n"2" 20 30 2\n', PATH),
        ('"V1" "V2"\n"1" "Ulm" "Bonn"\n"7" "Bonn" "Kiel"\n', TOWNS),
        ('"","from","to","weight"\n"1",10,20,1.5\n"2",20,30,2\n', PATH),
        ('"";"V1";"V2";"weight"\n"1";10;20;1,5\n"2";20;30;2\n', PATH),
        (
            '"","from","to","x"\n"1",1,2,NA\n"2",2,3,"NA"\n"3",3,4,"a"\n',
            [(1, 2, {}), (2, 3, {"x": "NA"}), (3, 4, {"x": "a"})],
        ),
        (",source,target,weight\n0,10,20,1.5\n5,20,30,2\n", PATH),
        (",Ort,Nachbar\n0,Ulm,Bonn\n1,Bonn,Kiel\n", TOWNS),
        ("\ta\tb\n0\tUlm\tBonn\n1\tBonn\tKiel\n", TOWNS),
        (",0,1,2\n0,10,20,1.5\n1,20,30,2\n", PATH),
        ("0,1\nUlm,Bonn\nBonn,Kiel\n", TOWNS),
        ("# weight source target\n1.5 10 20\n2 20 30\n", PATH),
        ("# weight u v\n1.5,10,20\n2,20,30\n", PATH),
        ("#from,to,weight\n10,20,1.5\n20,30,2\n", PATH),
        ("% Columns: u v weight\n% made today\n10 20 1.5\n20 30 2\n", PATH),
        ("# A weighted graph\n10 20 1.5\n#1 2 3\n20 30 2\n", PATH),
        ("weight,note,from_node,to_node\n1.5,,10,20\n2,,20,30\n", PATH),
        ("F_NODE,T_NODE,weight\n10,20,1.5\n20,30,2\n", PATH),
        ("# Nodes: 3 Edges: 2\n10 20 1.5\n20 30 2\n", PATH),
        ("% sym weighted\n% 2 30 30\n10 20 1.5\n20 30 2\n", PATH),
    ],
)
def test_read_without_doubt(read, text, expected):
    assert edges(read(text)) == exact(expected)


@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize("sep", [",", "\t", ";"])
@pytest.mark.parametrize(
    "names", [("source", "target"), ("a", "b"), ("gene1", "gene2")]
)
@pytest.mark.parametrize("node", [int, "n{}".format])
def test_as_pandas_writes(read, index, sep, names, node):
    table = [(node(u), node(v), data["weight"]) for u, v, data in PATH]
    text = pd.DataFrame(table, columns=[*names, "weight"]).to_csv(sep=sep, index=index)
    assert edges(read(text)) == exact([(u, v, {"weight": w}) for u, v, w in table])


def test_as_numpy_writes(tmp_path):
    np.savetxt(tmp_path / "e", [[10, 20, 7, 1.5]], header="u v lanes weight")
    with pytest.warns(UserWarning, match="whole numbers"):
        S = nxs.read(tmp_path / "e")
    assert edges(S) == exact([(10, 20, {"lanes": 7.0, "weight": 1.5})])


IDS = "1,10,20\n2,20,30\n"
CHAIN = [(10, 20), (20, 30)]


@pytest.mark.parametrize(
    ("text", "message", "expected", "options"),
    [
        (
            "id,A,B\n" + IDS,
            "'A' and 'B'.*`source`",
            CHAIN,
            {"source": "A", "target": "B"},
        ),
        (
            "Nummer,X1,Z\n" + IDS,
            "'X1' and 'Z'.*`source`",
            CHAIN,
            {"source": 1, "target": 2},
        ),
        (
            IDS,
            "columns 0 and 1.*`source`",
            [(1, 10), (2, 20)],
            {"source": 0, "target": 1},
        ),
        (
            "1,Ulm,Bonn\n2,Bonn,Kiel\n",
            "columns 1 and 2",
            [e[:2] for e in TOWNS],
            {"source": 1, "target": 2},
        ),
        (
            "year,a,b\n1990,x,y\n1990,y,z\n",
            "may be in others",
            None,
            {"source": "a", "target": "b"},
        ),
        (
            "from to\n1 10 20\n2 20 30\n",
            "row names.*`source`",
            CHAIN,
            {"source": "from", "target": "to"},
        ),
        (
            "City1,City2x\nUlm,Bonn\nKiel,Jena\n",
            "line 1.*header",
            None,
            {"header": True},
        ),
        ("left right\nA B\nB C\n", "line 1.*header", None, {"header": True}),
        (
            "source,target\nsource,a\na,target\n",
            "taken for a header",
            [("source", "a"), ("a", "target")],
            {"header": True},
        ),
        ("x 9\n10 20\n20 30\n", "taken for a header", CHAIN, {"header": True}),
        ("3 2\n10 20 1\n20 30 1\n", "taken for counts", CHAIN, {"header": True}),
        ("3 3 2\n10 20\n20 30\n", "taken for counts", CHAIN, {"header": True}),
        ("3\n2\n10 20\n20 30\n", "taken for counts", CHAIN, {"header": True}),
        ("21 40\n" + LONG, "taken for counts", None, {"header": True}),
        (
            "20 21\n" + LONG.replace("20 21", "9 21"),
            "taken for counts",
            None,
            {"header": True},
        ),
        (
            "Land,Partner,2020\n"
            + "".join(f"{u},{v},1\n" for u, v in ["ab", "ac", "ad", "bc", "bd", "cd"]),
            "may be a header",
            None,
            {"header": True},
        ),
        ("30\n10 20\n20 30\n", "taken for counts", CHAIN, {"header": True}),
        (
            "21 20\n" + LONG,
            "taken for counts",
            [(v, v + 1) for v in range(1, 21)],
            {"header": True},
        ),
        ("21 99\n" + LONG, "may be a header", None, {"header": True}),
        ("3 2\n10 20\n20 30\n", "may be counts", None, {"header": False}),
        (
            "1 2 3\n2 3\n3 4\n",
            "differ in length.*`format`",
            None,
            {"format": "adjlist"},
        ),
        (
            "# p q len km\n10 20 1 2\n",
            "line 1: this comment.*`header`",
            None,
            {"header": True},
        ),
        ("#a b\nb c\nc d\n", "line 1.*`comments`", None, {"comments": ""}),
        ("b c\n# b\nc d\n", "line 2.*`comments`", None, {"comments": ""}),
        ("1 2\n#x 2\n2 3\n", "line 2.*`comments`", None, {"comments": "#"}),
        (
            "# Nodes: 3 Edges: 4\n10 20\n20 30\n",
            "line 1.*4 edges, but the file has 2",
            CHAIN,
            {"header": False},
        ),
        (
            "# Nodes: 9 Edges: 2\n10 20\n20 30\n",
            "9 nodes, but the edges have 3",
            CHAIN,
            {"header": False},
        ),
        (
            "% sym unweighted\n% 5 30 30\n10 20\n20 30\n",
            "line 2.*5 edges",
            CHAIN,
            {"header": False},
        ),
        (
            "0 0 1 .2\n1 0 6 .5\n2 1 2 .1\n3 2 3 .1\n",
            "columns 0 and 1",
            None,
            {"source": 1, "target": 2},
        ),
        (
            "".join(f"{j},{100 + j},{101 + j}\n" for j in range(25)),
            "columns 0 and 1",
            None,
            {"source": 1, "target": 2},
        ),
        ("Id,Label\n1,Ann\n2,Bo\n", "may be in others", None, {"source": "Id"}),
        (
            " source target\n0 10 20\n1 20 30\n",
            "row names",
            CHAIN,
            {"source": "source"},
        ),
        (
            "V1 V2\n1 10 20\n2 20 30\n",
            "row names",
            CHAIN,
            {"source": "V1", "target": "V2"},
        ),
        (
            "".join(f"{7 * j + 900} {j} {j + 1}\n" for j in range(25)),
            "columns 0 and 1",
            None,
            {"source": 1, "target": 2},
        ),
        (
            "tf,target,source\na,b,x\nb,c,y\n",
            "may be in others",
            None,
            {"source": "tf", "target": "target"},
        ),
        ("p,q,r,s\n.5,.25,.1,.2\n", "may be in others", None, {"source": "p"}),
        (
            "#Gene\tPartner\tkm\tweight\n10\t20\t1\t2\n20\t30\t1\t2\n",
            "comment is taken for a header",
            CHAIN,
            {"header": True},
        ),
        ("10 20;\n10 30;\n", "punctuation of '20;'", None, {"nodetype": str}),
        (
            "".join(" ".join(map(str, range(k, k + 12))) + "\n" for k in (5, 50)),
            "its columns may be",
            None,
            {"source": 0},
        ),
        ("0 1 1\n1 0 2\n2 2 0\n", "adjacency matrix", None, None),
        ("1e+05 3\n3 4\n", "whole numbers", [(100000, 3), (3, 4)], {"nodetype": int}),
    ],
)
def test_one_warning_names_the_option(read, text, message, expected, options):
    with pytest.warns(UserWarning, match=message) as caught:
        S = read(text)
    assert len(caught) == 1
    assert expected is None or list(S.edges) == expected
    if options:
        read(text, **options)  # a warning would be an error


def test_all_doubts_are_one_warning(read):
    with pytest.warns(
        UserWarning, match="cp1252.*`header`.*`format`.*`multigraph`"
    ) as caught:
        read("Ort Nachbar\nKöln Ulm\nUlm Köln\n".encode("cp1252"), "g.xyz")
    assert len(caught) == 1


@pytest.mark.parametrize("name", ["#rain", "%rain"])
def test_a_row_that_begins_as_a_comment(read, name):
    text = f"ann bob {{'weight': 0.5}}\n{name} bob {{'weight': 2}}\n"
    with pytest.raises(nxs.FormatError, match=r"line 2.*`comments`"):
        read(text)
    assert read(text, comments="")[name] == {"bob": {"weight": 2}}


def test_dicts_with_numpy_scalars(tmp_path):
    data = {"w": np.float64(1.5), "n": np.int32(-2), "ok": np.True_, "far": -np.inf}
    nx.write_edgelist(nx.Graph([(1, 2, data)]), tmp_path / "g.txt")
    assert nxs.read(tmp_path / "g.txt")[1][2] == data


def test_direction(read):
    gephi = "Source,Target,Type\na,b,{}\nb,c,{}\n".format
    assert list(read(gephi("Directed", "directed")).in_edges) == [
        ("a", "b"),
        ("b", "c"),
    ]
    assert not read(gephi("Undirected", "Undirected")).is_directed()
    assert not read(gephi("Directed", "road")).is_directed()
    with pytest.warns(UserWarning, match="only some edges are directed.*`directed`"):
        S = read(gephi("Directed", "Undirected"))
    assert list(S.in_edges) == [("a", "b"), ("c", "b"), ("b", "c")]
    assert read("from_node_id,to_node_id,directed\n1,2,TRUE\n").is_directed()
    assert not read('u,v,note\n1,2,"see\n# directed graph"\n').is_directed()
    assert not read("# directed: false\n1 2\n").is_directed()
    assert read("# Directed graph\n1 2\n").is_directed()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a\nb\nc\n", "list of single values"),
        ('" "\n', "list of single values"),
        ("5 4\n2 3 4 5\n1\n1\n1\n1\n", "'metis' or 'adjlist'"),
        ("0 1 1 0\n1 0 0 0\n1 0 0 1\n0 0 1 0\n", "adjacency matrix"),
        (",a,b,c\na,0,1,5\nb,1,0,0\nc,2,0,0\n", "adjacency matrix"),
        (",0,1,2\n0,0,1,5\n1,1,0,0\n2,2,0,0\n", "adjacency matrix"),
        ("nodedef>name VARCHAR\ns1\n", "GDF"),
        ("DL n=4\nformat = nodelist1\n", "UCINET"),
        ("# a\nb 1\nc 2\n# b\nc 3\n", "LGL"),
        ("# 1\n2\n3\n# 2\n3\n", "LGL"),
        ("// made by hand\ndigraph G {\na -> b\n}\n", "DOT"),
        ("1 one\n2 two\n#\n1 2\n", "Trivial Graph"),
        ("LEDA.GRAPH\nstring\n", "LEDA"),
        ('{"nodes": []}', "JSON"),
        ("<!DOCTYPE html>\n<html lang='en'>", "HTML"),
        ("p cnf 3 1\n1 -2 0\n", "no graph"),
    ],
)
def test_a_refusal_says_what_it_seems_to_be(read, text, message):
    with pytest.raises(nxs.FormatError, match=f"seems to.*{message}"):
        read(text)


CELLS = [
    "1",
    "2",
    "3",
    "0",
    "1.5",
    "a",
    "b",
    "to",
    "from",
    "id",
    '"',
    '""',
    "#",
    "",
    "{}",
    "NA",
]


@given(
    st.lists(st.lists(st.sampled_from(CELLS), max_size=5), max_size=6),
    st.sampled_from(", \t;"),
    st.sampled_from([None, True, False]),
)
def test_any_table_is_read_or_refused(tmp_path_factory, table, delimiter, header):
    path = tmp_path_factory.getbasetemp() / "any.txt"
    path.write_text("".join(delimiter.join(row) + "\n" for row in table))
    with (
        warnings.catch_warnings(record=True) as caught,
        contextlib.suppress(nxs.FormatError),
    ):
        warnings.simplefilter("always")
        assert nxs.read(path, header=header).size() <= len(table)
    assert len(caught) <= 1


@pytest.mark.parametrize("filler", [" ", "{ ", "( ", "' ", '"" ', ",", "\n", '""\n'])
@pytest.mark.parametrize(
    "form", ['a "b"{}\n', 'a,{}"b\n', 'a,"{}",c\n', "a b {}\n", "# {}\n"]
)
def test_long_rows(read, filler, form):
    """In quadratic time, each of these would take hours."""
    with warnings.catch_warnings(action="ignore"), contextlib.suppress(nxs.FormatError):
        assert "x" in read(
            form.format(filler * 300_000) + "x y\nx,y\n"[4 * ("," in form) :][:4]
        )


@pytest.mark.parametrize(
    ("name", "start"),
    [
        *(
            (name, b"")
            for name in ("g.txt", "g.graph", "g.gml", "g.net", "g.s6", "g.adjlist")
        ),
        ("g.graphml", b'<graphml a="'),
        ("g.gexf", b"<gexf>"),
        ("g.osm", b'<osm version="0.6">'),
        ("g.ply", b"ply\nformat binary_big_endian 1.0\n"),
    ],
)
def test_an_endless_line(read, name, start):
    piece = gzip.compress(b"a" * 2**22)
    tracemalloc.start()
    try:
        with pytest.raises(
            nxs.FormatError, match=rf"{name}.gz, line \d: a line .* at most"
        ):
            read(gzip.compress(start) + piece * 250, name + ".gz")
        assert tracemalloc.get_traced_memory()[1] < 4 * source.LONGEST_LINE
    finally:
        tracemalloc.stop()


def test_too_many_fields(read):
    with pytest.raises(nxs.FormatError, match="line 1: a row has at most"):
        read("1 " * (rows.MOST_FIELDS + 1))


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("block", range(1, 7))
def test_lines_across_blocks(read, monkeypatch, ending, block):
    monkeypatch.setattr(source, "BLOCK", block)
    with pytest.raises(nxs.FormatError, match="line 4: an edge needs"):
        read(ending.join(["1 2", "2 3", "", "4", "5 6"]))
    assert nx.is_path(read(ending.join(["1 2", "", "2 3"])), [1, 2, 3])
