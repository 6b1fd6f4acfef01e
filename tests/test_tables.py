"""Tables of distances, places, and nearest nodes, against NetworkX and OSMnx."""

import math
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import nx_succinct as nxs
from nx_succinct import arrays
from nx_succinct.arrays import tables
from tests.graphs import KINDS, public
from tests.roads import counting, eagerly, routes, town

kinds, seeds = st.sampled_from(KINDS), st.integers(0, 10**6)
weightings = st.sampled_from(
    ["ones", "missing", "blocks", "zeros", "tenths", "tiny", "mixed", "wide", "lengths"]
)


def edited(G):
    S = nxs.from_networkx(G)
    for H in S, G:
        H.remove_node(1)
        H.add_edge(2, "new", w=2)
    return S, G


def indexed(G):
    S = nxs.from_networkx(G)
    nxs.index_routes(S, "w")
    return S, G


def with_a_later_node(G):
    S, G = indexed(G)
    for H in S, G:
        H.add_node("alone")
    return S, G


def viewed(G):
    return [nx.restricted_view(H, [1], []) for H in indexed(G)]


FORMS = {
    "compressed": lambda G: (nxs.from_networkx(G), G),
    "edited": edited,
    "indexed": indexed,
    "with a later node": with_a_later_node,
    "view": viewed,
    "plain": lambda G: (G, G),
}
forms = st.sampled_from(list(FORMS))


def all_lengths(G, weight="w"):
    found = dict(nx.all_pairs_dijkstra_path_length(G, weight=weight))
    return np.array([[found[u].get(v, math.inf) for v in G] for u in G], float)


def some(G, count, seed):
    at = random.Random(seed).choices(range(len(G)), k=count)
    return np.array(at, int), [list(G)[j] for j in at]


@given(kinds, weightings, seeds, forms, st.integers(0, 30), st.integers(0, 30))
def test_tables_and_pairs(kind, weights, seed, form, height, width):
    S, G = FORMS[form](town(kind, 6, weights, seed))
    (rows, sources), (columns, targets) = (
        some(G, height, seed),
        some(G, width, seed + 1),
    )
    expected = all_lengths(G)
    table = arrays.distance_matrix(S, sources, targets, "w")
    assert table.shape == (height, width)
    assert_allclose(table, expected[np.ix_(rows, columns)], 1e-13)
    n = min(height, width)
    found = arrays.pair_distances(S, sources[:n], targets[:n], "w")
    assert_allclose(found, expected[rows[:n], columns[:n]], 1e-13)


@given(
    kinds, weightings | st.sampled_from(["closed", "large"]), seeds, st.integers(1, 30)
)
def test_an_automatic_index_changes_no_digit(kind, weights, seed, width):
    G = town(kind, 7, weights, seed)
    S, sources, targets = nxs.from_networkx(G), some(G, 30, seed)[1], some(G, 30, 1)[1]

    def both():
        table = arrays.distance_matrix(S, sources, targets[:width], "w")
        return table.tolist(), arrays.pair_distances(S, sources, targets, "w").tolist()

    before = both()
    with eagerly():
        assert both() == before
    assert routes(S).automatic() == ["w"]


@pytest.mark.parametrize("weights", ["blocks", "lengths"])
def test_a_large_table_in_blocks(monkeypatch, weights):
    monkeypatch.setattr(tables, "MOST_LABELS", 5000)
    monkeypatch.setattr(tables, "TASK_WORK", 50_000)
    G = town(side=30, weights=weights)
    S, sources, targets = nxs.from_networkx(G), some(G, 150, 1)[1], some(G, 200, 2)[1]
    plain = arrays.distance_matrix(S.subgraph(S), sources, targets, "w")
    lengths = nx.single_source_dijkstra_path_length(G, sources[7], weight="w")
    assert plain[7].tolist() == [lengths.get(v, math.inf) for v in targets]
    assert_array_equal(arrays.distance_matrix(S, sources, targets, "w"), plain)
    nxs.index_routes(S, "w")
    monkeypatch.setattr(tables, "survey", None)
    assert_allclose(arrays.distance_matrix(S, sources, targets, "w"), plain, 1e-13)
    found = arrays.pair_distances(S, sources, targets[:150], "w")
    assert_allclose(found, plain.diagonal(), 1e-13)


def test_a_table_follows_changes():
    S, _ = indexed(nx.path_graph(4))
    S[0][1]["w"], S[2][3]["w"] = 5, math.inf
    with counting() as counts, eagerly():
        assert arrays.distance_matrix(S, 0, [2, 3], "w").tolist() == [[6, math.inf]]
    assert not counts


@given(
    kinds,
    weightings,
    seeds,
    forms,
    st.integers(1, 4),
    st.sampled_from([None, 0, 3, 200]),
)
def test_nearest_places(kind, weights, seed, form, k, cutoff):
    S, G = FORMS[form](town(kind, 6, weights, seed))
    at, places = some(G, seed % 7, seed)
    lengths = np.hstack([all_lengths(G)[:, at], np.full((len(G), k), math.inf)])
    if weights in ("tenths", "tiny"):  # the cutoff is not to decide on the last digit
        cutoff = cutoff and cutoff + 0.05
    lengths[lengths > (math.inf if cutoff is None else cutoff)] = math.inf
    distances, indices = arrays.nearest_places(S, places, k, "w", cutoff=cutoff)
    order = np.argsort(lengths, kind="stable")[:, :k]
    assert_allclose(distances, np.take_along_axis(lengths, order, 1), 1e-13)
    assert_allclose(distances, np.take_along_axis(lengths, indices, 1), 1e-13)
    if weights not in ("tenths", "tiny"):
        assert_array_equal(indices, np.where(distances < math.inf, order, -1))


@given(kinds, weightings, seeds, forms, st.sampled_from([None, 0, 0.6, 3, 200]))
def test_sums_within(kind, weights, seed, form, cutoff):
    G = town(kind, 6, weights, seed)
    nx.set_node_attributes(
        G, {v: [v, None, math.nan, 0.5][v % 4] for v in range(30)}, "n"
    )
    S, G = FORMS[form](G)
    values = np.nan_to_num(np.array([n for _, n in G.nodes(data="n")], float))
    near = all_lengths(G) <= (1e300 if cutoff is None else cutoff)
    assert_array_equal(arrays.sums_within(S, "n", cutoff, "w"), near @ values)


def test_sums_on_all_cores():
    S = nxs.from_networkx(nx.grid_2d_graph(70, 70))
    arrays.set_node_values(S, "n", np.ones(len(S)))
    assert_array_equal(arrays.sums_within(S, "n", 1), arrays.degrees(S) + 1)


@pytest.mark.parametrize("weight", [None, lambda u, v, data: 1 + (u < v)])
def test_hops_and_functions(weight):
    S, G = indexed(town(nx.DiGraph, 4))
    expected = all_lengths(G, weight)
    assert_array_equal(arrays.distance_matrix(S, G, G, weight), expected)
    nearest = arrays.nearest_places(S, list(G)[3], 1, weight)[0]
    assert_array_equal(nearest[:, 0], expected[:, 3])


@pytest.mark.parametrize("convert", [nxs.from_networkx, nx.DiGraph])
def test_bad_input(convert):
    S = convert(nx.DiGraph([(0, 1, {"w": -1, "none": None}), (1, 2)]))
    nx.set_node_attributes(S, 1, "n")
    S.nodes[0]["text"] = "many"
    assert arrays.distance_matrix(S, [0, 1], 2, "none").tolist() == [[math.inf], [1]]
    for call in (
        lambda: arrays.distance_matrix(S, 0, 2, "w"),
        lambda: arrays.distance_matrix(S, [0, 0, 0], 2, "w"),
        lambda: arrays.pair_distances(S, 0, 2, "w"),
        lambda: arrays.nearest_places(S, 2, 1, "w"),
        lambda: arrays.sums_within(S, "n", 5, "w"),
    ):
        with pytest.raises(ValueError, match=r"edge \(0, 1\) weighs -1"):
            call()
    with pytest.raises(nx.NodeNotFound, match="9"):
        arrays.distance_matrix(S, 0, [1, 9])
    with pytest.raises(ValueError, match="1 entries for 2 sources"):
        arrays.pair_distances(S, [0, 1], [1])
    with pytest.raises(ValueError, match="k must be"):
        arrays.nearest_places(S, 0, 0)
    with pytest.raises(TypeError, match="k must be"):
        arrays.nearest_places(S, 0, "length")
    with pytest.raises(KeyError):
        arrays.sums_within(S, "jobs", 1)
    with pytest.raises(TypeError, match="'many', which is no number"):
        arrays.sums_within(S, "text", 1)


@pytest.mark.parametrize("projected", [False, True])
def test_nearest_nodes_are_osmnxs(projected):
    ox = pytest.importorskip("osmnx")
    pytest.importorskip("sklearn")
    G = ox.graph_from_xml(public("West-Oakland.osm.bz2"))
    G = ox.project_graph(G) if projected else G
    known = np.array([(data["x"], data["y"]) for data in G.nodes.values()])
    x, y = np.random.default_rng(1).uniform(known.min(0), known.max(0), (200, 2)).T
    nodes, distances = ox.nearest_nodes(G, x, y, return_dist=True)
    for S in nxs.from_networkx(G), G:
        found = arrays.nearest_nodes(S, x, y, return_dist=True)
        assert_array_equal(found[0], nodes)
        assert_allclose(found[1], distances, atol=1e-6)
        one = arrays.nearest_nodes(S, x[0], y[0])
        assert type(one) is int and one == nodes[0]


@pytest.mark.parametrize("crs", ["epsg:4326", "EPSG:4258", 4326])
def test_nearest_across_the_date_line(crs):
    S = nxs.SuccinctGraph(crs=crs)
    S.add_nodes_from([("east", {"x": 179.9, "y": 0}), ("west", {"x": -170, "y": 0})])
    node, metres = arrays.nearest_nodes(S, -179.9, 0, return_dist=True)
    assert node == "east" and metres == pytest.approx(22_239, abs=1)
    S.graph["crs"] = "EPSG:32632"
    assert arrays.nearest_nodes(S, -179.9, 0) == "west"


def test_the_tree_is_kept_until_the_nodes_change(tmp_path):
    S = nxs.from_edges([[0, 1], [1, 2]], node_attrs={"x": [0, 5, 9], "y": [0, 0, 0]})

    def nearest():
        return arrays.nearest_nodes(S, 4, 0), S._adj.handle.indexes["NodeTree"].data

    node, tree = nearest()
    S.remove_edge(0, 1)
    S.nodes[0]["name"] = "first"
    assert node == 1 and nearest()[1] is tree and nxs.space(S).indexes > 0
    for change, node in (
        (lambda: S.nodes[2].update(x=4), 2),
        (lambda: S.remove_node(2), 1),
        (lambda: S.add_node(7, x=4, y=0.5), 7),
        (S.compact, 7),
        (lambda: arrays.set_node_values(S, "y", [0, 9, 9]), 0),
    ):
        change()
        assert nearest()[0] == node
    nxs.save(S, tmp_path / "graph.nxs")
    assert nxs.space(nxs.load(tmp_path / "graph.nxs")).indexes == 0


def test_bad_coordinates():
    S = nxs.SuccinctGraph()
    with pytest.raises(ValueError, match="no nodes"):
        arrays.nearest_nodes(S, 0, 0)
    S.add_node(0)
    with pytest.raises(ValueError, match="need the attributes x and y"):
        arrays.nearest_nodes(S, 0, 0)
    S.add_node(1, x=0, y=0)
    with pytest.raises(ValueError, match="each node's x must be a finite number"):
        arrays.nearest_nodes(S, 0, 0)
    S.remove_node(0)
    with pytest.raises(ValueError, match="Y must be a finite"):
        arrays.nearest_nodes(S, [0], [math.nan])
    with pytest.raises(ValueError, match="X must be a finite"):
        arrays.nearest_nodes(S, [1e200], [0])
    S.graph["crs"] = "epsg:4326"
    with pytest.raises(ValueError, match="Y must be latitudes"):
        arrays.nearest_nodes(S, 700_000, 5_500_000)
    with pytest.raises(ValueError, match="of one length"):
        arrays.nearest_nodes(S, [0, 1], [0])
    assert arrays.nearest_nodes(S, [], []).tolist() == []
