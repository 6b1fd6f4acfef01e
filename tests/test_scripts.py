"""Unchanged scripts: `enable`, `run`, and native generators."""

import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given

import nx_succinct as nxs
from nx_succinct.classes.wrapping import wrap
from nx_succinct.convert.small import convert_small
from nx_succinct.plain.conversion import convert_sharing
from tests.graphs import KINDS, graphs
from tests.oracle import assert_same, outcome


def test_constructors_generators_and_readers(enabled, tmp_path):
    class Own(nx.Graph):
        pass

    (tmp_path / "edges").write_text("a b\n")
    made = [kind([(0, 1)]) for kind in KINDS]
    made += [nx.karate_club_graph(), nx.read_edgelist(tmp_path / "edges")]
    assert all(isinstance(G, nxs.SuccinctGraph) for G in made)
    assert str(made[1]) == "DiGraph with 2 nodes and 1 edges"
    for small in (*made, nx.grid_graph([3, 4]), nx.from_edgelist([(0, 1)])):
        assert nxs.space(small).edits > 0  # which is all of it
    assert nxs.space(nx.path_graph(90_000)).bits_per_edge < 50
    assert type(Own()) is type(nx.path_graph(3, Own)) is Own
    assert nx.shortest_path(nx.path_graph(3, Own), 0, 2) == [0, 1, 2]


@given(graphs())
def test_small_graphs_are_taken_over_exactly(G):
    for _ in range(2):  # the second time, the shape is remembered
        assert_same(wrap(convert_small(G), G.graph), G)
    assert_same(wrap(convert_sharing(G), G.graph), G)


def command(*args, env=None):
    done = subprocess.run(
        [sys.executable, *map(str, args)], capture_output=True, text=True, env=env
    )
    return done.returncode, done.stdout, done.stderr


def test_run_freezes_only_what_the_leading_imports_made(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        '"""Its docstring."""\n'
        "from __future__ import annotations\n"
        "import gc, sys, weakref\n"
        "class Cycle: pass\n"
        "cycle = Cycle(); cycle.own = cycle; ref = weakref.ref(cycle)\n"
        "import json\n"
        "del cycle; gc.collect()\n"
        "left_open = open(sys.argv[1], 'w')\n"
        "print(__doc__, gc.get_freeze_count() > 1000, ref(), file=left_open)\n"
    )
    assert command("-m", "nx_succinct", "run", script, tmp_path / "out")[0] == 0
    assert (tmp_path / "out").read_text() == "Its docstring. True None\n"


def test_run(tmp_path):
    script = tmp_path / "script.py"
    (tmp_path / "beside.py").write_text("SIDE = 40")
    script.write_text(
        "import sys, beside, networkx as nx\n"
        "def main(): print(nx.grid_2d_graph(30, 30))\n"
        "G = nx.grid_2d_graph(beside.SIDE, 40)\n"
        "main(); print(__name__, sys.argv[1:], type(G).__module__.split('.')[0])\n"
        "if 'fail' in sys.argv: raise KeyError('own')\n"
        "if 'exit' in sys.argv: sys.exit(3)\n"
    )
    run = ["-m", "nx_succinct", "run"]
    status, out, err = command(*run, "--report", script, "--report", "-x")
    assert (status, out) == (
        0,
        "Graph with 900 nodes and 1740 edges\n__main__ ['--report', '-x'] nx_succinct\n",
    )
    assert "G (SuccinctGraph): 1,600 nodes" in err
    assert "900 nodes" in err
    assert command(*run, script, "exit")[::2] == (3, "")
    assert command(*run, script, "fail")[::2] == command(script, "fail")[::2]
    variables = {
        f"NETWORKX_BACKEND_PRIORITY_{kind}": "succinct"
        for kind in ("CLASSES", "GENERATORS")
    }
    assert command(script, env=os.environ | variables)[1].endswith("nx_succinct\n")


def assert_generated(name, *args, **kwargs):
    generator = getattr(nx, name)
    ours = outcome(generator, *args, backend="succinct", **kwargs)
    assert ours == outcome(generator, *args, **kwargs)
    return ours


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("periodic", [False, True, (False, True)])
@pytest.mark.parametrize(
    ("m", "n"), [(15, 16), (2, 101), (3, 4), ("abc", range(9, 160, 2)), (-1, 2)]
)
def test_grid_2d(kind, periodic, m, n):
    if kind is not nx.MultiDiGraph or m == 3:
        assert_generated("grid_2d_graph", m, n, periodic, kind)


@pytest.mark.parametrize("periodic", [False, True, [True, False, True]])
@pytest.mark.parametrize(
    "dim",
    [[], [5], [3, 4], [4, 1, 2], [3, 0], ["ab", range(3, 6), [(1, 2), 7]], [[1, 1], 2]],
)
def test_grid(dim, periodic):
    assert_generated("grid_graph", dim, periodic)


def test_hypercube():
    for n in (0, 1, 4, 9):
        assert_generated("hypercube_graph", n)


@pytest.mark.parametrize(
    "name", ["triangular_lattice_graph", "hexagonal_lattice_graph"]
)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("periodic", [False, True])
@pytest.mark.parametrize(("m", "n"), [(14, 15), (15, 14), (3, 6), (0, 4)])
def test_lattices(name, kind, periodic, m, n):
    assert_generated(name, m, n, periodic, m != 3, kind)


def test_script_knows_where_it_is(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("script.py").write_text("import sys; print(__file__, sys.argv, sys.path[0])")
    assert command("-m", "nx_succinct", "run", "script.py") == command("script.py")


def test_report_names_the_large_graphs_that_stayed_plain(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import networkx as nx\n"
        "class Roads(nx.MultiGraph): edge_key_dict_factory = dict\n"
        "roads, small = nx.path_graph(900, Roads), nx.path_graph(9, Roads)\n"
        "view = roads.subgraph(range(800))\n"
        "len(nx.path_graph(700, Roads))\n"
        "named = nx.path_graph(800, nx.Graph(backend='networkx'))\n"
        "opened = nx.path_graph(600); del opened._adj[0][1], opened._adj[1][0]\n"
    )
    err = command("-m", "nx_succinct", "run", "--report", script)[2]
    lines = [line for line in err.splitlines() if "stayed plain" in line]
    assert [line.partition(";")[0] for line in lines] == [
        "roads (Roads): 900 nodes, 899 edges",
        "named (Graph): 800 nodes, 799 edges",
        "released (Roads): 700 nodes, 699 edges",
        "opened (SuccinctGraph): 600 nodes, 598 edges",
    ]
    assert "__main__.Roads sets edge_key_dict_factory" in lines[0]
    assert 'backend="networkx"' in lines[1]
    assert "private mapping" in lines[3]
    assert "script.py, line 7" in lines[3]
