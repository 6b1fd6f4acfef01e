"""Attributes as street graphs have them: geometries, and a value or a list of such."""

import copy
import pickle
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import nx_succinct as nxs
from nx_succinct.columns.wkb import from_wkb
from tests.oracle import assert_same

NUMBERS = (
    st.floats(width=32)
    | st.floats(-180, 180).map(lambda x: round(x, 7))
    | st.just(-0.0)
)
FINITE = st.floats(-1e9, 1e9)
LINES = st.lists(st.tuples(FINITE, FINITE), min_size=2, max_size=5).map(
    shapely.LineString
)
RING = shapely.LinearRing([(0, 0), (1, 0), (1, 1)])
OTHERS = [
    *shapely.from_wkt(
        [
            "POINT Z (1 2 3)",
            "POINT EMPTY",
            "LINESTRING EMPTY",
            "LINEARRING EMPTY",
            "LINESTRING Z (0 0 1, 1 1 2)",
            "LINEARRING Z (0 0 1, 1 1 2, 1 0 0, 0 0 1)",
            "MULTIPOINT (0 0, 1 1)",
            "GEOMETRYCOLLECTION (POINT (1 1))",
        ]
    ),
    RING,
    shapely.Polygon(RING),
    shapely.set_srid(RING, 4326),
    shapely.set_srid(shapely.Point(1, 2), 4326),
    shapely.LineString(np.arange(4000).reshape(-1, 2)),
    None,
    "text",
    [1],
]
VALUES = LINES | st.builds(shapely.Point, FINITE, NUMBERS) | st.sampled_from(OTHERS)


def shapes(G):
    return [
        (
            u,
            v,
            type(x),
            shapely.to_wkb(x, include_srid=True)
            if isinstance(x, shapely.Geometry)
            else x,
        )
        for u, v, x in G.edges(data="geometry")
    ]


@given(st.lists(VALUES, min_size=1, max_size=8), st.sampled_from([1, 12]))
def test_they_come_back_exactly(tmp_path_factory, values, copies):
    G = nx.DiGraph()
    for j, value in enumerate(values * copies):
        G.add_edge(j, j + 1, geometry=value)
        G.add_edge(
            j + 1,
            j,
            geometry=value.reverse() if type(value) is shapely.LineString else value,
        )
    S = nxs.from_networkx(G)
    for H in (S, G):
        H.add_edge(0, -1, geometry=values[0])
    nxs.save(S, path := tmp_path_factory.getbasetemp() / "shapes.nxs")
    for H in (S, nxs.load(path), S.copy(), S.to_directed(), nxs.from_networkx(S)):
        assert [s[:3] for s in shapes(H)] == [s[:3] for s in shapes(G)]
        assert shapes(H) == shapes(G)
    some = range(0, len(G) * 2 // 3)
    assert sorted(shapes(S.subgraph(some).copy())) == sorted(shapes(G.subgraph(some)))


def streets(count=1500):
    rng, G = np.random.default_rng(1), nx.MultiDiGraph()
    points = (rng.normal(0, 1e-4, (7 * count + 1, 2)).cumsum(axis=0) + 50).round(7)
    for v in range(count):
        line = shapely.LineString(points[7 * v : 7 * v + 8])
        data = {"osmid": v, "highway": "path", "speed": 5.5}
        if v % 40 == 0:
            data = {
                "osmid": [v, v + 1],
                "highway": ["path", "steps"],
                "speed": [0.0, 2.5],
            }
        G.add_edge(v, v + 1, **copy.deepcopy(data), geometry=line)
        G.add_edge(v + 1, v, **copy.deepcopy(data), geometry=line.reverse())
    return G


def test_size():
    G = streets()
    S = nxs.from_networkx(G)
    for H in (
        S,
        S.reverse(),
        pickle.loads(pickle.dumps(S)),
        copy.deepcopy(S),
    ):
        report = nxs.space(H)
        assert (report.attributes < 30 * G.size(), report.unsized) == (True, 0)
    assert_same(S, G)


def test_packed_lists_are_real_ones():
    S = nxs.from_networkx(streets())
    S[0][1][0]["highway"].append("track")
    S[40][41][0]["speed"][0] = -0.0
    S.compact()
    assert nxs.space(S).unsized == 0
    assert S[0][1][0]["highway"] == ["path", "steps", "track"]
    assert repr(S[40][41][0]["speed"]) == "[-0.0, 2.5]"


def test_space_says_what_it_cannot_know():
    S = nxs.from_networkx(streets())
    assert "unknown" not in repr(nxs.space(S))
    S[0][1][0]["geometry"] = S.graph["area"] = shapely.Point(0, 0).buffer(1)
    S.nodes[0]["centre"] = [shapely.Point(0, 0)]
    assert "an unknown amount within 2 objects" in repr(nxs.space(S))
    before = S.nbytes
    S.graph["view"] = np.zeros(10_000)[:5]
    assert S.nbytes - before > 80_000


def test_a_precision_grid_stays():
    G = streets(20)
    G[0][1][0]["geometry"] = shapely.set_precision(shapely.Point(1, 2), 0.5)
    assert shapely.get_precision(nxs.from_networkx(G)[0][1][0]["geometry"]) == 0.5


@pytest.mark.parametrize("count", [3, 100])
def test_shapely_is_needed_only_for_geometries(tmp_path, count):
    nxs.save(nxs.from_networkx(streets(count)), tmp_path / "g.nxs")
    script = """if True:
        import sys; sys.modules["shapely"] = None
        import nx_succinct as nxs
        S = nxs.from_edges([[0, 1]] * 99, multigraph=True, edge_attrs={"a": [None] * 99})
        nxs.save(S, "h.nxs")
        print(nxs.space(nxs.load("h.nxs")).edges)
        nxs.load("g.nxs")[0][1][0]
    """
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, cwd=tmp_path
    )
    assert done.stdout == "99\n"
    assert (
        "ImportError: a graph with geometries needs shapely"
        in done.stderr.splitlines()[-1]
    )


@pytest.mark.parametrize(
    "options", [{}, {"byte_order": 0, "flavor": "iso"}, {"include_srid": True}]
)
@pytest.mark.parametrize("axes", [2, 3])
def test_only_deep_wkb_is_refused(options, axes):
    points = np.arange(300.0 * axes).reshape(-1, axes)
    parts = [
        shapely.MultiPoint(points),
        shapely.Polygon(points, [points[:9]]),
        shapely.LineString(points),
    ]
    whole = shapely.set_srid(shapely.GeometryCollection(parts), 4326)
    wkb = shapely.to_wkb(whole, **options)
    assert from_wkb(shapely, wkb) == whole
    with pytest.raises(ValueError, match="nested too deeply"):
        from_wkb(shapely, b"\1\7\0\0\0\1\0\0\0" * 200_000 + wkb)
