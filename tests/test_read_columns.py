"""Which columns are the ends, the key and the direction: the same in CSV and in Parquet."""

import io

import geopandas as gpd
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely

import nx_succinct as nxs
from tests.oracle import exact


@pytest.fixture(params=["csv", "parquet"])
def table(request, tmp_path):
    """`nxs.read` of some columns, as pandas writes them."""

    def table(columns, index=False, **options):
        path = tmp_path / f"e.{request.param}"
        getattr(pd.DataFrame(columns), f"to_{request.param}")(path, index=index)
        return nxs.read(path, **options)

    return table


@pytest.mark.parametrize(
    "names",
    [
        *("from_bus to_bus", "FromNodeId ToNodeId", "START_NODE END_NODE", "bus0 bus1"),
        *("F_NODE T_NODE", "node_a node_b", "src_id dst_id", "FNODE_ TNODE_"),
        *("us_node_id ds_node_id", "vonKnoten nachKnoten", "source_id target_id"),
        *("start_station_id end_station_id", "origin_airport dest_airport"),
    ],
)
def test_ends_by_the_pattern_of_their_names(table, names):
    u, v = names.split()
    columns = {"name": ["a", "b", "c"], "from_km": [0, 1.5, 2], "to_km": [1.5, 2, 3]}
    columns |= {"blank": None, v: [11, 12, 13], u: [10, 10, 11]}
    assert list(table(columns, directed=True).edges) == [(10, 11), (10, 12), (11, 13)]


def test_a_guess_is_said(table):
    columns = {
        "road": ["a", "a", "b"],
        "kind": ["x", "y", "x"],
        "lanes": [1, 2, 2],
    }
    with pytest.warns(UserWarning, match="'road' and 'kind', but may be in others"):
        table(columns)


def test_ends_of_two_types(table):
    for targets in (["2", "3"], [2.0, 3.0]):
        S = table({"source": [1, 2], "target": targets}, nodetype=int)
        assert exact(list(S)) == exact([1, 2, 3])


def test_ends_of_two_types_in_parquet(tmp_path):
    def nodes(targets):
        pq.write_table(pa.table({"source": [1, 2], "target": targets}), tmp_path / "e")
        return exact(list(nxs.read(tmp_path / "e")))

    assert nodes(["2", "3"]) == nodes([2.0, 3.0]) == exact([1, 2, 3])
    with pytest.warns(UserWarning, match="two types, so all are read as text"):
        assert nodes(["2", "x"]) == exact(["1", "2", "x"])


@pytest.mark.parametrize(
    "words",
    [[1.0, 0.0], [True, False], ["Y", "N"], ["WAHR", "FALSCH"], ["t", "f"], [None, 0]],
)
def test_truth_however_it_is_spelt(table, words):
    columns = {"from": [1, 2, 3], "to": [2, 3, 4], "directed": [*words, words[0] or 1]}
    with pytest.warns(UserWarning, match="only some edges are directed"):
        assert list(table(columns).edges) == [(1, 2), (2, 3), (3, 2), (3, 4)]


def test_a_direction_that_is_not_heeded_is_warned_of(table):
    ends = {"from": [1, 2], "to": [2, 3]}
    with pytest.warns(UserWarning, match="'maybe' in the column 'directed'"):
        assert not table(ends | {"directed": ["yes", "maybe"]}).is_directed()
    with pytest.warns(UserWarning, match="'oneway' may tell the direction.*`oneway`"):
        assert not table(ends | {"oneway": [True, False]}).is_directed()
    S = table(ends | {"oneway": [True, False]}, oneway="oneway")
    assert list(S.edges) == [(1, 2), (2, 3), (3, 2)]


EDGES = [(1, 2, 0), (1, 2, 3), (2, 3, 0), (3, 1, 0)]
FRAME = pd.DataFrame({"osmid": [70, 70, 80, 90], "lanes": [4, 5, 4, 5]})


def test_ends_and_keys_in_the_index(table):
    frame = FRAME.set_axis(pd.MultiIndex.from_tuples(EDGES, names=["u", "v", "key"]))
    S = table(frame, index=True, directed=True, multigraph=True)
    assert list(S.edges(keys=True)) == EDGES


def test_other_indexes_in_parquet(tmp_path):
    path = tmp_path / "e.parquet"
    FRAME.set_axis(pd.MultiIndex.from_tuples(EDGES)).to_parquet(path)
    with pytest.warns(UserWarning, match="first two levels of the index"):
        S = nxs.read(path, directed=True, multigraph=True)
    assert (list(S.edges), S[1][2][3]) == (EDGES, {"osmid": 70, "lanes": 5})
    tree = FRAME.assign(parent=[0, 1, 1, 2]).set_axis(pd.RangeIndex(1, 5, name="child"))
    tree.to_parquet(path)
    assert list(nxs.read(path, directed=True).edges) == [(0, 1), (1, 2), (1, 3), (2, 4)]


def test_the_header_that_pandas_makes_up(read):
    edges = [(j, j + 1) for j in range(100, 130)]
    text = pd.DataFrame(edges).to_csv(index=False)
    with pytest.warns(UserWarning, match="`header`"):
        read(text, "e.csv")
    assert list(read(text, "e.csv", header=True).edges) == edges
    assert list(read("0,1\n1,2\n2,3\n", "e.csv").edges) == [(0, 1), (1, 2), (2, 3)]


def test_a_folder_of_parts(tmp_path):
    (folder := tmp_path / "edges.parquet").mkdir()
    for name in ("_SUCCESS", ".part-0.parquet.crc"):
        (folder / name).write_bytes(b"crc\0")
    for j in range(12):
        part = {"src": [j], "dst": [j + 1]} | ({"late": ["x"]} if j == 11 else {})
        pq.write_table(pa.table(part), folder / f"part.{j}.parquet")
    S = nxs.read(folder)
    assert list(S.edges(data="late")) == [
        (j, j + 1, "x" if j == 11 else None) for j in range(12)
    ]


def test_partitions(tmp_path):
    columns = {
        "src": [1, 2, 3],
        "dst": [2, 3, 4],
        "n": [1, 1, None],
        "r": ["a/b", "c", "c"],
    }
    pl.DataFrame(columns).write_parquet(tmp_path / "polars", partition_by=["n", "r"])
    pq.write_to_dataset(pa.table(columns), tmp_path / "arrow", ["n", "r"])
    for name in ("polars", "arrow"):
        assert sorted(nxs.read(tmp_path / name, directed=True).edges(data=True)) == [
            (1, 2, {"n": 1, "r": "a/b"}),
            (2, 3, {"n": 1, "r": "c"}),
            (3, 4, {"r": "c"}),
        ]
    (tmp_path / "arrow" / "_delta_log").mkdir()
    (tmp_path / "arrow" / "_delta_log" / "0.json").write_text("{}")
    with pytest.raises(nxs.FormatError, match="Delta Lake"):
        nxs.read(tmp_path / "arrow")


def test_views_and_categories():
    columns = {
        "from": ["a", "b"],
        "to": ["b", "c"],
        "name": ["Ash Road", None],
        "no": [None] * 2,
    }
    views = pa.table({k: pa.array(v, pa.string_view()) for k, v in columns.items()})
    pq.write_table(views, arrow := io.BytesIO())
    frame = pl.DataFrame(columns).cast({"from": pl.Categorical, "name": pl.Categorical})
    frame.write_parquet(polars := io.BytesIO())
    for file in (arrow, polars):
        file.seek(0)
        assert list(nxs.read(file).edges(data=True)) == [
            ("a", "b", {"name": "Ash Road"}),
            ("b", "c", {}),
        ]


@pytest.mark.parametrize("encoding", ["WKB", "geoarrow"])
@pytest.mark.parametrize("crs", ["EPSG:32633", "+proj=laea +lat_0=50 +lon_0=8"])
def test_geoparquet(tmp_path, encoding, crs):
    line = shapely.LineString([(500000, 10), (500020, 30)])
    frame = gpd.GeoDataFrame({"u": [1, 2], "v": [2, 3]}, geometry=[line, None], crs=crs)
    frame.to_parquet(tmp_path / "e.parquet", geometry_encoding=encoding)
    S = nxs.read(tmp_path / "e.parquet")
    assert list(S.edges(data=True)) == [(1, 2, {"geometry": line}), (2, 3, {})]
    assert frame.crs == S.graph["crs"]


def test_ids_count_before_names(read):
    header = "start_station_name,start_station_id,end_station_name,end_station_id"
    S = read(f"{header}\nMain,1,Elm,2\nElm,2,Main,3\n", "trips.csv")
    assert list(S.edges) == [(1, 2), (2, 3)]


def test_the_coordinates_of_a_point_are_no_pair(read):
    with pytest.warns(UserWarning, match="but may be in others"):
        read("start_x,start_y,end_x,end_y\n50,41,51,42\n51,42,53,44\n", "a.csv")
