"""Layers of lines, in files that GeoPandas and GDAL write."""

import datetime
import gzip
import http.server
import json
import shutil
import subprocess
import sys
import threading
import warnings
from collections import Counter

import geopandas as gpd
import momepy
import networkx as nx
import numpy as np
import osmnx as ox
import pyarrow as pa
import pyogrio
import pyproj
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from shapely import LineString

import nx_succinct as nxs
from nx_succinct.readwrite.tables import noding
from tests.oracle import assert_same, exact
from tests.test_osm import town, xml

UTM = "EPSG:25832"


@pytest.fixture(autouse=True)
def _here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def layer(*texts, crs=UTM, **columns):
    """A bare list of points is a line."""
    texts = [f"LINESTRING ({t})" if t and t[0] in "-0123456789" else t for t in texts]
    return gpd.GeoDataFrame(columns, geometry=shapely.from_wkt(texts), crs=crs)


def streets(count=1500, side=25):
    """With loops, parallel lines, blanks, and enough of them to be compressed."""
    rng = np.random.default_rng(0)
    starts = rng.integers(side, size=(count, 2))
    stops = starts + rng.integers(-1, 2, size=(count, 2))
    lines = [
        LineString(np.array([a, *a + rng.random((j % 3 + 1, 2)), b]) * 100 + 5e5)
        for j, (a, b) in enumerate(zip(starts, stops, strict=True))
    ]
    columns = {
        "name": rng.choice(np.array(["Straße", "大路", "a,b", None]), count),
        "lanes": rng.integers(1, 4, count),
        "width": rng.uniform(3, 9, count).round(1),
    }
    return gpd.GeoDataFrame(columns, geometry=lines, crs=UTM)


def write(frame, name, **options):
    if name.endswith("parquet"):
        frame.to_parquet(name, **options)
    elif name.endswith("csv"):
        frame.to_csv(name, index=False, **options)
    else:
        frame.to_file(name, **options)
    return name


def by_place(S):
    return nx.relabel_nodes(
        nxs.to_networkx(S), {v: (at["x"], at["y"]) for v, at in S.nodes(data=True)}
    )


def assert_as_momepy(S, frame, **options):
    """Its blanks are NaN and its lengths `mm_len`, and it numbers the lines."""
    G, H = by_place(S), momepy.gdf_to_nx(frame, length="length", **options)
    assert (type(G), pyproj.CRS(S.graph["crs"])) == (type(H), H.graph["crs"])
    assert list(S) == list(range(len(H)))
    assert list(G.nodes(data=True)) == list(H.nodes(data=True))
    assert list(G.edges()) == list(H.edges())
    for (*_, ours), (*_, theirs) in zip(
        G.edges(data=True), H.edges(data=True), strict=True
    ):
        assert ours.pop("length") == pytest.approx(theirs.pop("length"), 1e-12)
        theirs.pop("index_position", None)
        assert ours == {k: v for k, v in theirs.items() if v == v and v is not None}


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "fgb", "geojson", "parquet"])
def test_same_as_momepy(suffix):
    name = write(streets(), f"streets.{suffix}")
    frame = gpd.read_parquet(name) if suffix == "parquet" else gpd.read_file(name)
    S = nxs.read(name)
    assert_as_momepy(S, frame)
    assert_same(S, nxs.to_networkx(nxs.from_geodataframe(frame, crs=UTM)))
    nxs.save(S, "g.nxs")
    assert_same(nxs.load("g.nxs"), S)


def test_frames_and_tables_of_text():
    frame = streets()
    assert_as_momepy(nxs.from_geodataframe(frame), frame)
    assert_as_momepy(nxs.from_geodataframe(frame, directed=True), frame, directed=True)
    for name, table in {
        "wkt.csv": frame.to_wkt(rounding_precision=-1),
        "hex.csv": frame.to_wkb(hex=True),
    }.items():
        assert_as_momepy(nxs.read(write(table, name), crs=UTM), frame)
    name = write(frame, "arrow.parquet", geometry_encoding="geoarrow")
    assert_as_momepy(nxs.read(name), frame)
    with pytest.raises(TypeError, match="GeoDataFrame with a geometry, not DataFrame"):
        nxs.from_geodataframe(frame.to_wkt())


POINTS = st.tuples(st.sampled_from([-0.0, 0.0, 1.0, 2.5]), st.sampled_from([0.0, 1.0]))


@given(st.lists(st.lists(POINTS, min_size=2, max_size=4), min_size=1, max_size=9))
def test_any_lines(paths):
    frame = gpd.GeoDataFrame(geometry=[*map(LineString, paths)], crs=UTM)
    assert_as_momepy(nxs.from_geodataframe(frame), frame)
    pieces = nxs.from_geodataframe(frame, split=True, directed=True)
    assert pieces.size("length") == pytest.approx(frame.length.sum())
    lines = [line.coords for *_, line in pieces.edges(data="geometry")]
    places = {(at["x"], at["y"]) for at in pieces.nodes.values()}
    inner = Counter(p for line in lines for p in {*line} - {line[0], line[-1]})
    assert not places & inner.keys() and set(inner.values()) <= {1}


def test_points_whose_hashes_collide(monkeypatch):
    hashes = noding._hashes
    monkeypatch.setattr(
        noding, "_hashes", lambda points, seed: hashes(points, seed) * (seed > 1)
    )
    assert len(nxs.from_geodataframe(layer("0 0, 1 0", "1 0, 2 0"))) == 3


def lengths(S):
    return [length for *_, length in S.edges(data="length")]


def test_lengths():
    degrees = nxs.from_geodataframe(layer("8 50, 8 51, 9 51", crs=4326))
    steps = (
        ox.distance.great_circle(50, 8, 51, 8),
        ox.distance.great_circle(51, 8, 51, 9),
    )
    assert lengths(degrees) == pytest.approx([sum(steps)])
    assert exact(
        lengths(nxs.from_geodataframe(layer("0 0, 3 4", length=[7])))
    ) == exact([7])
    with pytest.warns(UserWarning, match="1 lines have no 'length'"):
        S = nxs.from_geodataframe(layer("0 0, 3 4", "3 4, 3 6", length=[7, None]))
    assert lengths(S) == [7, 2]
    with pytest.warns(UserWarning, match="longitudes.*cannot be.*`crs`"):
        S = nxs.from_geodataframe(layer("5000 0, 5003 4", crs=4326))
    assert (lengths(S), S.graph) == ([5], {"crs": None})
    with pytest.raises(nxs.FormatError, match="the `crs` 'here' is not known"):
        nxs.from_geodataframe(layer("0 0, 3 4"), crs="here")


def test_osmnx_takes_the_graph():
    frame = streets(300, 6).to_crs(4326)
    S = nxs.read(write(frame, "streets.gpkg"), directed=True)
    x, y = frame.geometry[0].coords[-1]
    assert ox.nearest_nodes(ox.project_graph(S, to_crs=UTM), 5e5, 5e5) in S
    assert S.nodes[1] == {"x": x, "y": y}
    assert len(ox.graph_to_gdfs(S)[1]) == len(frame)


def test_tolerance():
    frame = layer("0 0, 10 0", "10.2 0, 20 0", "21 0, 30 0")
    S = nxs.from_geodataframe(frame, tolerance=0.5)
    assert list(S.edges()) == [(0, 1), (1, 2), (3, 4)]
    assert S[1][2][0] == {"geometry": LineString([(10, 0), (20, 0)]), "length": 10}
    degrees = layer("8 50, 8.1 50", "8.10001 50, 8.2 50", crs=4326)  # 0.71 m apart
    assert [len(nxs.from_geodataframe(degrees, tolerance=t)) for t in (0.7, 0.8)] == [
        4,
        3,
    ]
    for wrong in (-1, float("nan"), "1"):
        with pytest.raises((ValueError, TypeError), match="tolerance"):
            nxs.from_geodataframe(frame, tolerance=wrong)


def test_split():
    frame = layer("0 0, 1 0, 4 0", "1 -1, 1 0, 1 1", "3 -1, 3 1", length=[8, 2, 2])
    S = nxs.from_geodataframe(frame, split=True)
    assert list(S.edges(data="length")) == [
        *[(0, 1, 2), (1, 2, 6), (1, 3, 1), (1, 4, 1), (5, 6, 2)]
    ]
    near = layer("0 0, 1 0, 4 0", "1 0.1, 1 5")
    assert nx.is_connected(nxs.from_geodataframe(near, split=True, tolerance=0.2))
    assert not nx.is_connected(nxs.from_geodataframe(near, split=True))


@pytest.mark.parametrize(
    "words", [["yes", "no", "-1"], ["F", "B", "T"], ["FT", None, "TF"], [1, 0, -1]]
)
def test_oneway(words):
    frame = layer("0 0, 1 0", "1 0, 1 1, 2 0", "2 0, 3 0", ONEWAY=words)
    S = nxs.from_geodataframe(frame, oneway="oneway")
    assert list(S.edges()) == [(0, 1), (1, 2), (2, 1), (3, 2)]
    for u, _, line in S.edges(data="geometry"):
        assert line.coords[0] == (S.nodes[u]["x"], S.nodes[u]["y"])


def test_a_warning_names_what_would_join_the_parts():
    frame = layer(*(f"{j} 0, {j + 0.99} 0" for j in range(30)))
    with pytest.warns(UserWarning, match="30 parts.*`tolerance`.*`split`"):
        nxs.from_geodataframe(frame)
    assert nx.is_connected(nxs.from_geodataframe(frame, tolerance=0.1))


@pytest.mark.parametrize("name", ["odd.gpkg", "odd.parquet", None])
def test_odd_geometries(name):
    frame = layer(
        *("MULTILINESTRING ((0 0, 1 0), (1 0, 4 0))", "LINESTRING EMPTY", None),
        *("POINT (1 1)", "GEOMETRYCOLLECTION (POINT (0 0), LINESTRING (4 0, 5 0))"),
        row=range(5),
    )
    with pytest.warns(UserWarning, match="left out: 2 empty.*, 2 points"):
        S = nxs.read(write(frame, name)) if name else nxs.from_geodataframe(frame)
    assert list(S.edges(data="row")) == [(0, 1, 0), (1, 2, 0), (2, 3, 4)]
    assert lengths(S) == [1, 3, 1]


def test_heights():
    frame = layer("0 0 5, 3 4 6", "3 4 6, 3 6 6", "3 4 9, 0 4 9")
    with pytest.warns(UserWarning, match="1 nodes differ.* only in Z.*`tolerance`"):
        S = nxs.read(write(frame, "z.shp"))
    assert (len(S), S.nodes[1]) == (5, {"x": 3, "y": 4, "z": 6})
    assert S[0][1][0]["geometry"].wkt == "LINESTRING Z (0 0 5, 3 4 6)"
    assert len(nxs.from_geodataframe(frame, tolerance=0)) == 4


def test_curves_become_lines():
    arc = bytes.fromhex("010800000003000000") + np.array([0.0, 0, 1, 1, 2, 0]).tobytes()
    table = pa.table({"geom": [arc]})
    pyogrio.write_arrow(
        table, "arc.gpkg", geometry_name="geom", geometry_type="Unknown", crs=UTM
    )
    assert lengths(nxs.read("arc.gpkg")) == pytest.approx([np.pi], 0.01)


def test_values():
    day, moment = datetime.date(2020, 1, 2), datetime.datetime(2020, 1, 2, 3, 4)
    record = {"day": day, "at": moment, "lit": True, "big": 2**60 + 1, "w": 0.5}
    shapes = layer("0 0, 1 0", "1 0, 2 0").geometry.to_wkb()
    table = pa.table({k: [v, None] for k, v in record.items()} | {"geom": shapes})
    pyogrio.write_arrow(
        table, "v.gpkg", geometry_name="geom", geometry_type="LineString", crs=UTM
    )
    nxs.save(nxs.read("v.gpkg"), "g.nxs")
    full, blank = (dict(data) for *_, data in nxs.load("g.nxs").edges(data=True))
    assert exact({key: full[key] for key in record}) == exact(record)
    assert list(blank) == ["geometry", "length"]


def names(S):
    return [name for *_, name in S.edges(data="name")]


def test_a_shapefile_that_lacks_parts(tmp_path):
    write(layer("0 0, 3 4", name=["Straße"]), "a.shp", encoding="cp1252")
    assert names(nxs.read("a.shp")) == ["Straße"]
    for suffix in ("cpg", "prj"):
        (tmp_path / f"a.{suffix}").unlink()
    with pytest.warns(UserWarning, match=r"no CRS.*\.prj.*`crs`.*cp1252.*`encoding`"):
        S = nxs.read("a.shp")
    assert (names(S), lengths(S), S.graph) == (["Straße"], [5], {"crs": None})
    assert names(nxs.read("a.shp", encoding="cp1251", crs=UTM)) == ["StraЯe"]
    (tmp_path / "a.dbf").unlink()
    with pytest.warns(UserWarning, match=r"no \.dbf"):
        assert nxs.read("a.shp", crs=UTM).size() == 1
    (tmp_path / "a.shx").unlink()
    with pytest.raises(nxs.FormatError, match=r"\.shx"):
        nxs.read("a.shp")


def test_several_layers():
    layer("POINT (0 0)").to_file("map.gpkg", layer="signs")
    with pytest.raises(nxs.FormatError, match="no lines; its geometries are 1 points"):
        nxs.read("map.gpkg")
    layer("0 0, 1 0", name=["road"]).to_file("map.gpkg", layer="roads")
    assert names(nxs.read("map.gpkg")) == ["road"]
    layer("0 0, 1 0", name=["river"]).to_file("map.gpkg", layer="rivers")
    with pytest.raises(nxs.FormatError, match=r"`layer` as one of .*'roads'.*'rivers'"):
        nxs.read("map.gpkg")
    assert names(nxs.read("map.gpkg", layer="rivers")) == ["river"]


def test_columns_of_ends_in_a_layer():
    frame = layer("0 0, 1 0", "1 0, 2 0", u=[7, 9], v=[8, 10])  # a bridge, or a gap
    with pytest.warns(UserWarning, match="end at 3 nodes.*'u' and 'v' name 4"):
        assert len(nxs.from_geodataframe(frame)) == 3
    S = nxs.from_geodataframe(frame, source="u", target="v")
    assert list(S.edges(data="length")) == [(7, 8, 1), (9, 10, 1)]
    assert S.nodes[10] == {"x": 2, "y": 0}


def test_lines_that_are_drawn_against_their_columns():
    lines = layer("1 0, 0 0", "1 0, 2 0", "3 0, 2 0", u=[0, 1, 2], v=[1, 2, 3])
    with pytest.warns(UserWarning, match="2 lines are drawn from the target"):
        S = nxs.from_geodataframe(lines, source="u", target="v")
    assert dict(S.nodes(data="x")) == {0: 0, 1: 1, 2: 2, 3: 3}


def test_a_return_arc_between_named_nodes_is_reversed():
    lines = layer("0 0, 1 0", "1 0, 2 0", u=[0, 1], v=[1, 2], way=["no", "-1"])
    lines.to_parquet("a.parquet")
    S = nxs.read("a.parquet", oneway="way")
    found = {(u, v): line.xy[0].tolist() for u, v, line in S.edges(data="geometry")}
    assert found == {(0, 1): [0, 1], (1, 0): [1, 0], (2, 1): [2, 1]}


def test_esris_codes_of_direction():
    lines = layer("0 0, 1 0", "1 0, 2 0", "2 0, 3 0", way=[*"FTN"])
    with pytest.warns(UserWarning, match="'n' in the column 'way' tells no direction"):
        S = nxs.from_geodataframe(lines, oneway="way")
    assert {*S.edges()} == {(0, 1), (2, 1), (2, 3), (3, 2)}


@pytest.mark.parametrize("key", ["node_id", "fid"])
def test_primary_keys_and_two_systems(key):
    lines = layer("0 0, 1 0", link_id=[7], u=[1], v=[2])
    points = layer("POINT (0 0)", "POINT (1 0)", crs=25833, rank=[2, 1])
    lines.to_file("a.gpkg", layer="links", FID="link_id")
    points.to_file("a.gpkg", layer="places", FID=key)
    options = {"node_id": "fid"} if key == "fid" else {}
    with pytest.warns(UserWarning, match="in EPSG:25833 and the edges in EPSG:25832"):
        S = nxs.read("a.gpkg", source="u", target="v", nodes="places", **options)
    assert S[1][2][0]["link_id"] == 7
    assert S.nodes[2] == {"rank": 1, "x": 1, "y": 0}


def test_a_python_without_sqlite_can_import_us():
    script = "import sys; sys.modules['_sqlite3'] = None; from nx_succinct import read"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_export_keeps_off_other_layers():
    layer("0 0, 1 0").to_file("a.gpkg", layer="mine")
    S = nxs.read("a.gpkg")
    with pytest.raises(FileExistsError, match="lose the layers mine"):
        nxs.export(S, "a.gpkg")
    assert gpd.list_layers("a.gpkg").name.tolist() == ["mine"]
    nxs.export(S, "b.gpkg")
    S.add_node(9, x=5.0, y=5.0)
    nxs.export(S, "b.gpkg")
    assert len(nxs.read("b.gpkg")) == 3


@pytest.mark.parametrize(
    ("name", "driver", "said"),
    [
        ("a.gdb", "OpenFileGDB", "File Geodatabase"),
        ("a.tab", "MapInfo File", "MapInfo"),
    ],
)
def test_other_layers_are_refused_by_name(name, driver, said):
    layer("0 0, 1 0", name=["a"]).to_file(name, driver=driver)
    with pytest.raises(nxs.FormatError, match=f"{said}, which is not read"):
        nxs.read(name)


def test_a_layer_of_nodes():
    layer("0 0, 1 0", u=[7], v=[8]).to_file("net.gpkg", layer="pipes")
    points = ("POINT (1 0)", "POINT (0 0)", "POINT (5 5)")
    layer(*points, id=[8, 7, 9], depth=[1, 2, 3]).to_file("net.gpkg", layer="manholes")
    S = nxs.read("net.gpkg", source="u", target="v", nodes="manholes")
    assert (list(S), S.nodes[9]) == ([8, 7, 9], {"depth": 3, "x": 5, "y": 5})


def test_features_that_gdal_passes_over(read):
    lines = shapely.from_wkt(["LINESTRING (0 0, 1 1)", "LINESTRING (1 1, 2 0)"])
    text = gpd.GeoDataFrame(geometry=lines, crs=4326).to_json()
    with pytest.warns(UserWarning, match="2 features, of which 1 .* type 'Feature'"):
        assert read(text.replace('"Feature"', '"feature"', 1), "a.geojson").size() == 1


def test_packed_layers(tmp_path):
    frame = streets(50, 3)
    (tmp_path / "data").mkdir()
    write(frame, "data/roads.shp")
    write(layer("POINT (0 0)"), "data/signs.shp")
    assert_as_momepy(nxs.read(shutil.make_archive("a!b", "zip", ".", "data")), frame)
    with open(write(frame, "roads.geojson"), "rb") as plain:
        (tmp_path / "roads.json.gz").write_bytes(gzip.compress(plain.read()))
    with gzip.open("roads.json.gz") as stream:
        assert nxs.read(stream).size() == nxs.read("roads.json.gz").size() == 50
    assert not [*tmp_path.glob("*.properties")]
    assert nxs.read(write(frame, "roads.geojsonl")).size() == 50


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "fgb", "geojson"])
def test_a_cut_is_noticed(tmp_path, suffix):
    path = tmp_path / write(streets(300), f"cut.{suffix}")
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    with pytest.raises(nxs.FormatError, match=f"cut.{suffix}"):
        nxs.read(path)


@pytest.fixture
def server():
    """Its address, and the paths that it was asked for."""
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

        do_HEAD = do_GET

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as own:
        thread = threading.Thread(target=own.serve_forever, args=[0.01])
        thread.start()
        yield f"http://127.0.0.1:{own.server_port}", asked
        own.shutdown()
        thread.join()


def test_nothing_is_fetched(read, server, monkeypatch):
    address, asked = server
    monkeypatch.setenv("no_proxy", "*")
    for path in (f"{address}/a.gpkg", f"/vsicurl/{address}/a.gpkg"):
        with pytest.raises(OSError):
            nxs.read(path)
    virtual = (
        '<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>'
        f"/vsicurl/{address}/a.shp</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>"
    )
    for name in ("a.gpkg", "a.geojson", "a.vrt"):
        with pytest.raises(nxs.FormatError):
            read(virtual, name)
    linked = json.loads(layer("0 0, 1 0").to_json())
    linked["crs"] = {"type": "link", "properties": {"href": f"{address}/crs"}}
    with warnings.catch_warnings(action="ignore"):
        assert read(json.dumps(linked), "linked.geojson").size() == 1
        assert asked == []
        pyogrio.read_info("linked.geojson")
    assert asked  # GDAL by itself does


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_export_and_back(kind):
    G = kind(name="net", crs=UTM, years=[2019, 2020])
    G.add_node("alone", x=9.0, y=9.0, Name="a", name="b")
    G.add_nodes_from((v, {"x": float(len(v)), "y": 0.5}) for v in ("7", "bb", "ccc"))
    G.add_edge("7", "bb", u=1, mixed=1, geometry=LineString([(1, 0.5), (2, 0.5)]))
    G.add_edge("ccc", "bb", mixed="one", osmid=[1, 2], lit=True, fid=3)
    if G.is_multigraph():
        G.add_edge("7", "bb", "ferry", day=datetime.date(2020, 1, 2))
    nxs.export(nxs.from_networkx(G), "g.gpkg")
    S = nxs.read("g.gpkg")
    assert (S.is_directed(), S.is_multigraph()) == (G.is_directed(), G.is_multigraph())
    assert nx.utils.graphs_equal(S, G) and list(S.edges) == list(G.edges)
    edges = gpd.read_file("g.gpkg", layer="edges")
    assert (edges.crs, [*{*edges.length}]) == (UTM, [1])
    assert gpd.read_file("g.gpkg", layer="nodes").geometry.x.tolist() == [9, 1, 2, 3]


def test_export_of_streets(read):
    simplified = ox.simplify_graph(nxs.to_networkx(read(xml(*town(0)), "town.osm")))
    for S in (nxs.from_geodataframe(streets(), crs=UTM), nxs.from_networkx(simplified)):
        nxs.export(S, "g.gpkg")
        back = nxs.read("g.gpkg")
        assert nx.utils.graphs_equal(back, S) and list(back.edges) == list(S.edges)


def test_export_without_places():
    with pytest.warns(UserWarning, match="3 nodes have no x and y"):
        nxs.export(nxs.from_networkx(nx.path_graph(3)), "g.gpkg")
    assert_same(nxs.read("g.gpkg"), nx.path_graph(3))
