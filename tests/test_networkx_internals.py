"""What nx_succinct/_networkx.py assumes. If one fails on a new NetworkX, that has changed it.

That module is imported only within a test, so that the names are still checked when it no
longer loads.
"""

import inspect
import pkgutil
from importlib import import_module

import networkx as nx
import pytest


def changed(what):
    return f"NetworkX {nx.__version__} has changed {what}: see nx_succinct/_networkx.py"


@pytest.fixture
def internals():
    return import_module("nx_succinct._networkx")


@pytest.mark.parametrize(
    "name",
    [
        "networkx:_clear_cache",
        "networkx:PlanarEmbedding._forbidden",
        "networkx.algorithms.centrality.betweenness:_rescale",
        "networkx.classes.coreviews:FilterAtlas",
        "networkx.classes.coreviews:FilterMultiAdjacency",
        "networkx.classes.coreviews:UnionAdjacency",
        "networkx.utils.backends:_dispatchable._is_testing",
        "networkx.utils.backends:_registered_algorithms",
        "networkx.utils.backends:backend_info",
        *(
            f"networkx:clustering.{attribute}"
            for attribute in ("backends", "edge_attrs", "graphs", "list_graphs")
        ),
        "networkx:clustering.orig_func",
        "networkx:clustering.preserve_edge_attrs",
        "networkx:clustering._returns_graph",
    ],
)
def test_name_exists(name):
    try:
        pkgutil.resolve_name(name)
    except (AttributeError, ImportError):
        pytest.fail(changed(f"or removed {name}"))


def test_what_the_dispatcher_knows(internals):
    what = changed("how a dispatched function describes itself")
    clustering, union = map(internals.dispatched, ("clustering", "union_all"))
    assert clustering[1:] == ({"G": 0}, set(), False, "weight", False), what
    assert union[1:4] == ({"graphs": 0}, {"graphs"}, True), what
    assert union.reads_all_attributes, what
    assert clustering.function(nx.complete_graph(3), 0) == 1, what
    assert internals.is_testing() is False, changed("_dispatchable._is_testing")


def test_rescaling(internals):
    what = changed("the arguments or the result of _rescale")
    names = ["normalized", "directed", "endpoints", "sampled_nodes"]
    assert (
        list(inspect.signature(internals.rescale_betweenness).parameters)[2:] == names
    )
    scaled = internals.rescale_betweenness(
        {0: 2.0}, 3, normalized=False, directed=False
    )
    assert scaled == {0: 1.0}, what


def test_which_arithmetic_louvain_has(internals):
    source = inspect.getsource(nx.community.louvain)
    scaled = "wt / m" if internals.LOUVAIN_DIVIDES else "wt * m"
    assert scaled in source, changed("how Louvain's gains are computed")


def test_priorities_are_looked_up_on_their_class(internals):
    what = changed("how it finds a function's backend priority")
    internals.allow_mixed_calls()
    priority = nx.config.backend_priority
    assert priority.get("compose", []) == ["succinct"], what
    assert "compose" not in set(priority), what


def test_where_conversions_are_cached(internals, monkeypatch):
    G, converted = nx.path_graph(3), nx.path_graph(5)
    monkeypatch.setattr(
        "nx_succinct.interface.Backend.convert_from_nx", lambda *_, **__: converted
    )
    with nx.config(cache_converted_graphs=True):
        nx.wiener_index(G, backend="succinct")
    cached = internals.cached_conversions(G.__networkx_cache__).get("succinct", {})
    assert [*cached.values()] == [converted], changed(
        "the layout of __networkx_cache__"
    )


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_what_a_view_is_made_of(internals, kind):
    what = changed("the mappings or the filters of its views")
    G = nx.path_graph(4, kind)
    edge, directed = next(iter(G.edges)), G.is_directed()
    edges = {edge} if directed else {edge, (edge[1], edge[0], *edge[2:])}
    for view, expected in [
        (G.subgraph([1, 2]), ({1, 2}, True, None, False)),
        (G.edge_subgraph([edge]), ({0, 1}, True, edges, True)),
        (nx.restricted_view(G, [3], [edge]), ({3}, False, edges, False)),
    ]:
        assert internals.viewed(view) is G, what
        assert list(internals.wrapped_mappings(view._adj)) == ["_atlas"], what
        into = view._pred if directed else view._adj
        found = internals.unfiltered(view._node, view._adj, into)
        assert found and found[1] is G._adj and found[3][:4] == expected, what
        assert found[3][5] == (False, directed), what


def test_a_view_takes_a_set_of_ours(internals):
    class Evens(internals.NodeSet):
        nodes = 0, 2
        __contains__, __iter__ = nodes.__contains__, nodes.__iter__
        __len__ = nodes.__len__
        _from_iterable = set

    view = internals.induced(nx.complete_graph(9), evens := Evens())
    found = internals.unfiltered(view._node, view._adj, view._adj)
    what = changed("where a subgraph keeps its nodes")
    assert list(view.edges) == [(0, 2)] and found and found[3][0] is evens, what


def test_the_order_of_a_view():
    what = changed("when a view lists nodes in its set's order")
    G = nx.star_graph(range(7, -1, -1), nx.MultiGraph)
    assert list(G.subgraph([1, 2, 7])) == [1, 2, 7], what
    assert list(G.subgraph([1, 2, 3, 7])) == [7, 3, 2, 1], what
    assert list(G.subgraph([1, 2, 7])[7]) == [1, 2], what
    assert list(nx.Graph(G).subgraph([1, 2, 7])[7]) == [2, 1], what
