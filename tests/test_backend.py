"""NetworkX finds the backend, and every function accepts its graphs."""

import os

import networkx as nx
import pytest

import nx_succinct as nxs
from nx_succinct._info import FUNCTIONS
from nx_succinct.algorithms.registry import NATIVE
from tests.oracle import assert_agree, assert_same, function_of, run_python


def test_importing_networkx_loads_nothing_heavy():
    done = run_python("""
        import sys, networkx
        assert "succinct" in networkx.shortest_path.backends
        print(sorted(m for m in sys.modules if m.startswith(("numpy", "nx_succinct"))))
    """)
    assert done.stdout.strip() == "['nx_succinct', 'nx_succinct._info']"


def test_native_functions_are_exported_and_known_to_networkx():
    for name in FUNCTIONS:
        assert getattr(nxs, name) is NATIVE[name].function
        assert "succinct" in function_of(name).backends


@pytest.mark.parametrize(
    "function",
    [
        nx.average_clustering,
        nx.greedy_color,
        nx.max_weight_matching,
        nx.line_graph,
        nx.complement,
        nx.find_cycle,
        nx.convert_node_labels_to_integers,
        nx.to_dict_of_dicts,
        lambda G: nx.gomory_hu_tree(G, capacity="weight"),
        lambda G: nx.community.louvain_communities(G, seed=1),
        lambda G: nx.compose(G, nx.path_graph(40)),
        lambda G: nx.compose(nx.path_graph(40), G),
        lambda G: nx.is_isomorphic(nx.karate_club_graph(), G),
        lambda G: nx.disjoint_union_all([G, nx.path_graph(3)]),
        lambda G: nx.set_edge_attributes(G, 2, "two") or G,
        lambda G: nx.relabel_nodes(G, {0: "zero"}, copy=False),
    ],
)
def test_other_functions_run_in_place(function):
    G = nx.karate_club_graph()
    assert_agree(function, nxs.from_networkx(G), G)


def test_backend_keyword_on_a_plain_graph():
    G = nx.cycle_graph(9)
    assert nx.shortest_path(G, 0, 7, cutoff=2, backend="succinct") == [0, 8, 7]
    G.add_edge(0, 7)
    assert nx.shortest_path(G, 0, 7, backend="succinct") == [0, 7]
    assert nx.wiener_index(G, backend="succinct") == nx.wiener_index(G)


def test_backend_keyword_on_a_generator():
    S = nx.wheel_graph(9, backend="succinct")
    assert type(S) is nxs.SuccinctGraph
    assert_same(S, nx.wheel_graph(9))


def test_priority_converts_only_where_it_pays():
    script = """
        import networkx as nx
        for size in (10, 5000):
            G = nx.path_graph(size)
            assert nx.single_source_shortest_path_length(G, 0)[9] == 9
            print("succinct" in G.__networkx_cache__.get("backends", {}))
    """
    done = run_python(
        script, env=os.environ | {"NETWORKX_BACKEND_PRIORITY": "succinct"}
    )
    assert done.stdout.split() == ["False", "True"]


def test_priorities_can_still_be_set():
    S = nxs.SuccinctGraph([(0, 1)])
    with nx.config(backend_priority=["networkx"]):
        assert set(nx.config.backend_priority) == {"algos", "generators", "classes"}
        assert nx.is_isomorphic(S, nx.path_graph(2))
