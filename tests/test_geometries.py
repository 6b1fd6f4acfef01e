"""Attributes as street graphs have them: geometries, and a value or a list of such."""

import copy
import pickle
import subprocess
import sys
from math import inf, nan

import networkx as nx
import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import nx_succinct as nxs
from nx_succinct.columns import shapely_copies
from nx_succinct.columns.wkb import from_wkb
from nx_succinct.readwrite.export import export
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


ON_A_GRID = shapely.set_precision(shapely.Point(1, 2), 0.5)
ODD = [
    *shapely.from_wkt(
        [
            "POINT (nan 1)",
            "POINT Z (nan nan 1)",
            "POINT M (1 2 3)",
            "POINT ZM (nan nan 1 2)",
            "POINT Z EMPTY",
            "LINESTRING M (0 0 1, 1 1 2)",
            "LINESTRING (0 0, 0 0)",
            "LINESTRING Z (0 0 nan, 1 1 2)",
            "LINEARRING (0 0, 1 1, 0 0)",
            "LINEARRING (0 0, 1 1, 1 0, -0 0)",
            "LINEARRING M (0 0 1, 1 1 2, 1 0 1, 0 0 1)",
            "LINEARRING Z EMPTY",
            "POLYGON ((0 0, 1 1, 0 0))",
            "MULTIPOINT (EMPTY, (nan nan))",
            "GEOMETRYCOLLECTION (POINT Z (1 2 3), POINT (1 2))",
            "GEOMETRYCOLLECTION (GEOMETRYCOLLECTION (LINEARRING (0 0, 1 1, 0 0)))",
        ]
    ),
    shapely.Point(nan, nan),
    shapely.Point(-nan, -nan),
    shapely.Point(-0.0, inf),
    shapely.GeometryCollection([RING, shapely.Point()]),
    shapely.multilinestrings([RING]),
    shapely.polygons(RING, [shapely.force_3d(RING)]),
    shapely.set_srid(shapely.GeometryCollection([RING]), 4326),
    ON_A_GRID,
    shapely.GeometryCollection([ON_A_GRID]),
    shapely.set_precision(shapely.box(0, 0, 1.37, 2.21), 0.1),
    shapely.polygons(shapely.set_precision(RING, 0.5)),
    shapely.polygons(shapely.set_srid(RING, 4326)),
]
with np.errstate(invalid="ignore"):
    ODD.append(shapely.LineString([(nan, 0), (1, 1)]))


def told(shape):
    """All that Shapely tells of a geometry."""
    members = getattr(shape, "geoms", shapely.get_rings(shape))
    return (
        type(shape),
        shape.wkt,
        shape.is_empty,
        shapely.to_wkb(shape, include_srid=True),
        shapely.get_precision(shape),
        [told(member) for member in members],
    )


def all_told(G):
    return [told(shape) for _, shape in G.nodes(data="shape")]


def composed(members):
    return (
        st.lists(members, max_size=3).map(shapely.GeometryCollection)
        | st.builds(shapely.set_srid, members, st.sampled_from([0, 4326]))
        | members.map(shapely.force_3d)
        | members.map(shapely.force_2d)
    )


SHAPES = [shape for shape in OTHERS[:-4] if not shape.is_empty]
SHAPES += [shapely.MultiPolygon([shapely.box(0, 0, 1, 1)]), *ODD]


@pytest.mark.filterwarnings("ignore:invalid value")
@given(st.lists(st.recursive(LINES | st.sampled_from(SHAPES), composed), min_size=1))
def test_any_mixture_is_packed_exactly(shapes):
    G = nx.Graph()
    G.add_nodes_from((j, {"shape": shape}) for j, shape in enumerate(shapes * 17))
    S = nxs.from_networkx(G)
    for j, shape in enumerate(shapes):
        assert told(S.nodes[j]["shape"]) == told(shape)


def test_ordinary_ones_need_no_trial(tmp_path, monkeypatch):
    box = shapely.box(0, 0, 9, 9).difference(shapely.box(1, 1, 2, 2))
    shapes = [box, box.boundary, box.centroid, shapely.MultiPolygon([box])]
    shapes += [shapely.GeometryCollection(shapes), RING]
    shapes += [*shapely.force_3d(shapes), *shapely.set_srid(shapes, 4326)]
    G = nx.Graph(shapes=shapes)
    G.add_nodes_from((j, {"shape": shape}) for j, shape in enumerate(shapes))
    tried = []
    monkeypatch.setattr(
        shapely_copies, "_identical", lambda a, _: tried.extend(a) or a == a
    )
    nxs.save(nxs.from_networkx(G), tmp_path / "g.nxs")
    loaded = nxs.load(tmp_path / "g.nxs")
    assert tried == []
    assert all_told(loaded) == list(map(told, loaded.graph["shapes"])) == all_told(G)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("odd", ODD, ids=lambda shape: shape.wkt[:40])
def test_odd_ones_come_back_exactly(odd, tmp_path):
    G = nx.Graph()
    G.add_nodes_from((j, {"shape": shapely.Point(j, j)}) for j in range(20))
    edited = nxs.from_networkx(G)
    for H in (G, edited):
        H.add_node(20, shape=odd)
    edited.compact()
    S = nxs.from_networkx(G)
    for H in (S, edited, S.copy(), S.subgraph(S).copy(), nxs.to_networkx(S)):
        assert all_told(H) == all_told(G)
    S.graph["shapes"] = [odd]
    nxs.save(S, tmp_path / "g.nxs")
    loaded = nxs.load(tmp_path / "g.nxs")
    assert all_told(loaded) == all_told(G)
    assert told(loaded.graph["shapes"][0]) == told(odd)
    with np.errstate(invalid="ignore"):  # these go through Shapely's pickle
        for through in (copy.deepcopy, lambda H: pickle.loads(pickle.dumps(H))):
            assert all_told(through(S)) == all_told(through(G))


@pytest.mark.parametrize("wrap", [lambda shape: shape, lambda shape: (shape, 1)])
def test_equal_ones_stay_apart_through_folds(wrap, tmp_path):
    point = shapely.Point(1, 2)
    shapes = [point, ON_A_GRID, shapely.set_srid(point, 4326), *ODD]
    G = nx.path_graph(3000)
    S = nxs.from_networkx(G)
    for turn in range(3):
        for H in (G, S):
            for j in range(turn, 3000, turn + 1):
                H.nodes[j]["shape"] = wrap(shapes[(j + turn) % len(shapes)])
        nxs.save(S, tmp_path / "g.nxs")  # which folds
    for H in (S, nxs.load(tmp_path / "g.nxs")):
        for j in range(6 * len(shapes)):
            found, expected = (np.ravel(K.nodes[j]["shape"])[0] for K in (H, G))
            assert told(found) == told(expected)


def test_only_the_odd_and_the_prepared_stay_objects():
    prepared, box = shapely.box(0, 0, 1, 1), shapely.box(0, 0, 2, 2)
    shapely.prepare(prepared)
    kept = [prepared, ON_A_GRID]
    if shapely.geos_version >= (3, 13):
        kept += [
            shapely.from_wkt("GEOMETRYCOLLECTION (CIRCULARSTRING (0 0, 1 1, 2 0))")
        ]
    G = nx.Graph()
    shapes = [*kept, *(shapely.set_srid(box, j) for j in range(20))]
    G.add_nodes_from((j, {"shape": shape}) for j, shape in enumerate(shapes))
    found = [shape for _, shape in nxs.from_networkx(G).nodes(data="shape")]
    assert [j for j in G if found[j] is shapes[j]] == list(range(len(kept)))


def test_save_tells_of_what_it_cannot_keep(tmp_path):
    S, path = nxs.from_edges([[0, 1]]), tmp_path / "g.nxs"
    line = shapely.set_precision(shapely.LineString([(0, 0), (1, 2)]), 1)
    S.graph["shape"] = off_its_grid = shapely.snap(line, shapely.Point(0.1, 0.1), 0.5)
    with pytest.warns(UserWarning, match="cannot be saved exactly"):
        nxs.save(S, path)
    for _ in range(501):
        S.graph["shape"] = shapely.geometrycollections([S.graph["shape"]])
    with pytest.raises(ValueError, match="nested too deeply"):
        nxs.save(S, path)
    assert nxs.load(path).graph["shape"] == off_its_grid


@pytest.mark.parametrize("odd", [RING, ON_A_GRID, shapely.Point(nan, nan)], ids=str)
def test_export_tells_of_what_it_cannot_keep(odd, tmp_path):
    parquet, path = pytest.importorskip("pyarrow.parquet"), tmp_path / "g.parquet"
    S = nxs.from_edges([[0, 1], [1, 2]])
    S[0][1]["shape"] = shapely.Point(1, 2, 3)
    export(S, path, None, False)
    wkb = parquet.read_table(path)["shape"][0].as_py()
    assert int.from_bytes(wkb[1:5], "little") == 1001  # as GeoParquet demands
    S[1][2]["shape"] = odd
    with pytest.warns(UserWarning, match="the format changes"):
        export(S, path, None, False)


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
