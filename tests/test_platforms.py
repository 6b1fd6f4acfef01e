"""What differs between processors and builds of Python, as far as one of them can show it."""

import sysconfig

import networkx as nx
import numpy as np
import pytest

import nx_succinct as nxs
from tests.oracle import run_python


@pytest.mark.parametrize("dtype", ["g", "G", ">g"])
def test_long_doubles_are_not_saved_as_the_processors_bytes(tmp_path, dtype):
    info, third = np.finfo(np.longdouble), np.longdouble(1) / 3
    reals = third, -0.0, np.inf, np.nan, info.max, info.min, info.smallest_subnormal, 6
    array = np.array(reals, "g").view(dtype[-1]).astype(dtype).reshape(2, -1).T
    layout = np.dtype([("id", "u1"), ("inner", [("pair", dtype, 2)])])
    records = np.array([(7, (row,)) for row in array], layout)
    G = nx.Graph(array=array, scalar=array[0, 0], empty=array[:0])
    G.graph.update(records=records, record=records[0])
    nxs.save(nxs.from_networkx(G), tmp_path / "g.nxs")
    if info.nmant > 52:
        size = 10 if info.nmant == 63 else 16  # x87's are padded
        assert third.tobytes()[:size] not in (tmp_path / "g.nxs").read_bytes()
    for key, found in nxs.load(tmp_path / "g.nxs").graph.items():
        given = G.graph[key]
        assert (type(found), found.dtype) == (type(given), given.dtype)
        assert found.shape == given.shape
        assert [*map(repr, found.flat)] == [*map(repr, given.flat)]


@pytest.mark.skipif(
    not sysconfig.get_config_var("Py_GIL_DISABLED"),
    reason="needs a free-threaded build",
)
def test_a_free_threaded_python_turns_the_gil_on():
    script = """
        import sys, networkx, numpy
        assert not sys._is_gil_enabled()
        from nx_succinct import from_edges
        assert sys._is_gil_enabled()
    """
    assert "to load module 'nx_succinct." in run_python(script).stderr
