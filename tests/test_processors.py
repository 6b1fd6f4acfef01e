"""Two processors give the same results to the bit, and open each other's files.

OTHER_PYTHON names a Python for the other one, of the same version and with the same packages.
`tox -e arm` sets it.
"""

import filecmp
import math
import os
import pickle
import subprocess
import sys
import textwrap
import warnings
from functools import partial
from pathlib import Path

import cloudpickle
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_succinct as nxs
from nx_succinct._info import FUNCTIONS
from nx_succinct._networkx import _registered_algorithms
from tests.arguments import ARGUMENTS, WEIGHTS, graph_keys, pair
from tests.graphs import KINDS, awkward, mesh_edges, triangulation
from tests.oracle import function_of, outcome, run_python, snapshot, takes
from tests.samples import SAMPLES
from tests.test_native import ENDLESS, WEIGHTED, run

pytestmark = pytest.mark.skipif(
    "OTHER_PYTHON" not in os.environ, reason="needs a Python for another processor"
)


def extremes():
    """Processors differ in what they cast these to, and in the sign of a `char`."""
    ends = [2.0**31, 2.0**32, 2.0**63, 2.0**64, 1e300, math.inf, 5e-324, 0.0]
    G = nx.path_graph([f"\xe9\xff{v}" for v in range(1100)])
    for v, data in enumerate(G.nodes.values()):
        data.update({end: end if v % 9 else 1.0 for end in ends})
        data.update({str(-end): -end if v % 9 else 1.0 for end in ends})
        data.update(byte=np.int8(v % 256 - 128), bytes=bytes([v % 256]))
        data.update(wide=(-1) ** v * (2**63 - 1 - v), tenths=v / 10)
    return nxs.from_networkx(G)


def drawn():
    points, edges = triangulation(2000)[0], mesh_edges(2000).tolist()
    return nxs.from_positions(nx.Graph(edges), dict(enumerate(points.tolist())))


GRAPHS = SAMPLES | {
    "extremes": extremes,
    "drawn": drawn,
    "mesh": lambda: nxs.from_edges(mesh_edges(20_000)),
    "small mesh": lambda: nxs.from_edges(mesh_edges(5000), optimize="space"),
    **{
        kind.__name__: partial(lambda kind: nxs.from_networkx(awkward(kind)), kind)
        for kind in KINDS
    },
}


# Drawn arguments seldom reach the kernels of these.
FLOW = {"_s": 7, "_t": 200, "capacity": "weight"}
NEAR = {"source": 7, "weight": "weight", "cutoff": 9}
CALLS = [
    *WEIGHTED,
    ("maximum_flow_value", FLOW),
    ("minimum_cut_value", FLOW),
    ("shortest_path", NEAR),
    ("shortest_path_length", NEAR),
]


def drawn_calls():
    """Each function with any arguments, and those that add up weights with each kind."""
    calls = [
        (name, (kind, "connected", "int", weights, "whole"), kwargs)
        for kind in (nx.Graph, nx.MultiDiGraph)
        for weights in WEIGHTS
        for name, kwargs in CALLS
    ]

    @settings(max_examples=12)
    @given(key=graph_keys, data=st.data())
    def draw(key, data):
        for name, strategies in ARGUMENTS[key[2]].items():
            drawn = data.draw(st.fixed_dictionaries(strategies))
            taken = {k: v for k, v in drawn.items() if takes(function_of(name), k)}
            calls.append((name, key, taken))

    draw()
    return [call for call in calls if call[1][3] not in ENDLESS.get(call[0], ())]


class HandedOver(BaseException):
    """What NetworkX's own code gives, through SciPy for one, is not ours to keep equal."""


def result(name, key, kwargs):
    S, G = pair(*key)
    if S is G:
        return None
    try:
        return repr(outcome(run, name, S, kwargs))
    except HandedOver:
        return None


def write(folder):
    """This processor's files and pickles, and its results for the calls beside the folder."""
    folder.mkdir()
    for name, make in GRAPHS.items():
        S = make()
        nxs.save(S, folder / f"{name}.nxs")
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(S))
    calls = pickle.loads((folder.parent / "calls").read_bytes())
    for call in calls:
        pair(*call[1])

    def hand_over(*args, **kwargs):
        raise HandedOver

    with (
        pytest.MonkeyPatch.context() as patch,
        warnings.catch_warnings(action="ignore"),
    ):
        for name in FUNCTIONS:
            patch.setattr(_registered_algorithms[name], "orig_func", hand_over)
        results = [result(*call) for call in calls]
    (folder / "results").write_bytes(pickle.dumps(results))


def read(folder):
    """Note beside each file and pickle what this processor finds in it."""
    for name in GRAPHS:
        S = nxs.load(folder / f"{name}.nxs")
        T = pickle.loads((folder / f"{name}.pickle").read_bytes())
        (folder / f"{name}.read").write_bytes(pickle.dumps([snapshot(S), snapshot(T)]))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Each side has written its own folder in it, and has read that of the other."""
    folder = tmp_path_factory.mktemp("processors")
    (folder / "calls").write_bytes(cloudpickle.dumps(drawn_calls()))
    here, there = sys.executable, os.environ["OTHER_PYTHON"]
    for python, *arguments in [
        (here, "write", folder / "here"),
        (there, "write", folder / "there"),
        (here, "read", folder / "there"),
        (there, "read", folder / "here"),
    ]:
        subprocess.run(
            [python, "-m", __name__, *arguments],
            env=os.environ | {"PYTHONHASHSEED": "1"},
            check=True,
        )
    return folder


@pytest.mark.parametrize("name", GRAPHS)
def test_files_are_the_same(folder, name):
    here, there = (folder / side / f"{name}.nxs" for side in ("here", "there"))
    assert filecmp.cmp(here, there, shallow=False)


@pytest.mark.parametrize("writer", ["here", "there"])
@pytest.mark.parametrize("name", GRAPHS)
def test_the_other_opens_files_and_pickles(folder, name, writer):
    found = pickle.loads((folder / writer / f"{name}.read").read_bytes())
    assert found == [snapshot(GRAPHS[name]())] * 2


def test_results_are_the_same(folder):
    files = "calls", "here/results", "there/results"
    loaded = (pickle.loads((folder / name).read_bytes()) for name in files)
    rows = list(zip(*loaded, strict=True))
    assert [call for call, here, there in rows if here != there] == []
    answered = {
        call[0] for call, here, _ in rows if here and not here.startswith("('raised'")
    }
    # `diameter` ends in NetworkX's code, and a few others may have had no luck in the draw.
    assert len(ARGUMENTS["int"].keys() - answered) <= 6


def test_long_doubles_keep_their_values(tmp_path):
    """Their bytes mean one number on x86-64 and another on ARM."""
    script = """
        import sys, networkx as nx, numpy as np, nx_succinct as nxs
        values = np.array([1.5, 2**63 + 1, -3], np.longdouble)
        if len(sys.argv) > 2:
            assert (nxs.load(sys.argv[2]).graph["values"] == values).all()
        nxs.save(nxs.from_networkx(nx.Graph(values=values)), sys.argv[1])
    """
    here, there = tmp_path / "here.nxs", tmp_path / "there.nxs"
    run_python(script, here)
    other = [os.environ["OTHER_PYTHON"], "-c", textwrap.dedent(script), there, here]
    subprocess.run(other, check=True)
    run_python(script, here, there)


if __name__ == "__main__":
    {"write": write, "read": read}[sys.argv[1]](Path(sys.argv[2]))
