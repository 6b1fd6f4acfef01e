"""The command."""

import csv
import json
import re
import subprocess
import sys
from pathlib import Path

import networkx as nx
import osmnx as ox
import pandas as pd
import pytest

import nx_succinct as nxs
from nx_succinct.cli import main
from tests.oracle import assert_same, run_python

NAMES = [
    "007",
    "7",
    "a b",
    'say "x"',
    "#tag",
    "=1+1",
    "'=x",
    "<&>",
    "two\nlines",
    " é ",
    "a,b",
]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("in.txt").write_text("1 2 5\n2 3 5\n3 4 5\n1 3 20\n")

    def run(command):
        return main(command.split()), *capsys.readouterr()

    assert run("compress in.txt -o g.nxs")[0] == 0
    return run


def test_queries(run):
    assert run("neighbors g.nxs 3") == (0, "2\n4\n1\n", "")
    assert run("path g.nxs 1 4 --cutoff 2") == (0, "1\n3\n4\n", "")
    assert run("path g.nxs 1 3 --weight weight") == (0, "1\n2\n3\n", "")
    assert run("verify g.nxs") == (0, "g.nxs: ok, 4 nodes, 4 edges\n", "")
    assert "topology" in run("info g.nxs")[1]
    assert json.loads(run("info g.nxs --json")[1])["total"] == nxs.load("g.nxs").nbytes


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("compress in.txt -o g.nxs", "g.nxs exists; pass --force"),
        ("export g.nxs -o in.txt", "in.txt exists; pass --force"),
        ("compress absent.txt -o h.nxs", "absent.txt: No such file"),
        ("export g.nxs -o out.xyz", "pass --format"),
        ("info in.txt", "not an .nxs file"),
        ("path g.nxs 1 4 --weight typo", "no edge has the attribute typo"),
        ("neighbors g.nxs 9", "the node 9 is not in the graph"),
        ("path g.nxs 1 4 --cutoff 1", "No path between 1 and 4 within 1."),
    ],
)
def test_errors_are_one_line(run, command, message):
    status, out, err = run(command)
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert message in err


def test_compress_says_what_it_understood(run):
    Path("in.csv").write_text("id;A;B;km\n1;10;20;1,5\n2;20;30;2\n")
    status, out, err = run("compress in.csv -o h.nxs")
    assert (status, out.splitlines()[0]) == (
        0,
        "in.csv: format: edgelist; delimiter: ';'; header: line 1; "
        "nodes: columns 'A' and 'B'; direction: undirected, by default",
    )
    assert re.fullmatch("nx-succinct: warning: .*pass --source or --target.*\n", err)


def test_compress_of_times(run):
    pd.DataFrame({"u": [1], "v": [2], "at": pd.Timestamp(1)}).to_parquet("in.parquet")
    assert run("compress in.parquet -o h.nxs")[0] == 0
    assert nxs.load("h.nxs")[1][2] == {"at": pd.Timestamp(1)}


def test_routes_on_numbers_that_are_declared_as_text(run):
    G = nx.MultiDiGraph(crs="epsg:4326")
    G.add_weighted_edges_from([(1, 2, 9.5), (2, 3, 9.5), (1, 3, 100.5)], "length")
    ox.save_graphml(G, "osmnx.graphml")
    assert run("compress osmnx.graphml -o h.nxs")[0] == 0
    assert run("path h.nxs 1 3 --weight length")[1].split() == ["1", "2", "3"]
    assert run("index h.nxs --weight length")[0] == 0
    assert run("path h.nxs 1 3 --weight length")[1].split() == ["1", "2", "3"]


def test_a_format_is_added_in_one_file(tmp_path):
    (tmp_path / "ring.py").write_text(
        "import networkx as nx\n"
        "from nx_succinct.readwrite.driver import Driver\n"
        "read = lambda source, _: nx.cycle_graph(int(source.opening[4:]))\n"
        "DRIVERS = [Driver('ring', 'Rings', 'ring', read, 'A cycle', opening='RING')]"
    )
    (tmp_path / "g").write_text("RING 5")
    script = """
        import importlib, sys
        import nx_succinct.readwrite.drivers as drivers
        drivers.__path__.append(sys.argv[1])
        for name in ("registry", "dataset", "read"):
            importlib.reload(importlib.import_module(f"nx_succinct.readwrite.{name}"))
        from nx_succinct.cli import main
        main(["compress", sys.argv[1] + "/g", "-o", sys.argv[1] + "/g.nxs"])
        main(["compress", "--help"])
    """
    out = run_python(script, tmp_path).stdout
    assert "format: ring" in out and re.search(r"one of[^;]*\bring\b", out)
    assert nxs.load(tmp_path / "g.nxs").size() == 5


def test_options_and_force(run):
    assert (
        run(
            "compress in.txt -o g.nxs --force --directed --nodetype str --no-attributes"
        )[0]
        == 0
    )
    assert dict(nxs.load("g.nxs")["3"]) == {"4": {}}


@pytest.mark.parametrize(
    "out", ["o.txt", "o.csv", "o.tsv.gz", "o.graph", "o.mtx", "o.graphml"]
)
@pytest.mark.parametrize("nodes", [NAMES, ["1", "2", "3"]])
def test_names_stay_text(run, out, nodes):
    G = nx.cycle_graph(nodes)
    nx.set_edge_attributes(G, 3, "weight")
    nxs.save(nxs.from_networkx(G), "g.nxs")
    assert run(f"export g.nxs -o {out}") == (0, "", "")
    assert nxs.read(out).adj == G.adj


def test_a_spreadsheet_sees_no_formula(run):
    nxs.save(nxs.SuccinctGraph([("=1+1", "@x", {"note": "-x"})]), "g.nxs")
    run("export g.nxs -o o.csv")
    assert list(csv.reader(Path("o.csv").read_text().splitlines()))[1] == [
        "'=1+1",
        "'@x",
        "'-x",
    ]


@pytest.mark.parametrize("out", ["o.txt", "o.mtx", "o.graphml"])
def test_export_of_a_directed_multigraph(run, out):
    G = nx.MultiDiGraph()
    G.add_weighted_edges_from([(0, 1, 0.5), (0, 1, 2.0), (1, 1, 1.0), (2, 0, 1e-9)])
    nxs.save(nxs.from_networkx(G), "g.nxs")
    run(f"export g.nxs -o {out}")
    assert nx.relabel_nodes(nxs.read(out, multigraph=True), int).adj == G.adj


def test_export_says_what_it_leaves_out(run):
    nxs.save(nxs.from_edges([[0, 1]], num_nodes=3, edge_attrs={"km": [1.5]}), "g.nxs")
    assert "1 isolated nodes" in run("export g.nxs -o o.txt")[2]
    assert "no place for the edge attributes 'km'" in run("export g.nxs -o o.graph")[2]
    assert Path("o.graph").read_text() == "3 1\n2\n1\n\n"


def test_as_a_module(run):
    command = [sys.executable, "-m", "nx_succinct", "neighbors", "g.nxs", "4"]
    assert subprocess.run(command, capture_output=True, text=True).stdout == "3\n"


def test_attributes_named_as_the_columns_of_nodes(run):
    G = nx.Graph([("a", "b", {"source": "x", "target": "y"})])
    nxs.save(nxs.from_networkx(G), "g.nxs")
    run("export g.nxs -o o.csv")
    assert_same(nxs.read("o.csv"), G)


def test_export_says_what_it_changes(run):
    G = nx.MultiGraph([(0, 1, "key", {"weight": 2, "listed": [1]}), (1, 2, 0, {})])
    nxs.save(nxs.from_networkx(G), "g.nxs")
    assert re.search("keys.*\n.*\n.*the weight 1", run("export g.nxs -o o.mtx")[2])
    assert "'listed' are written as text" in run("export g.nxs -o o.graphml")[2]
