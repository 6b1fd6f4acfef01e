"""Kernels read views and edited graphs themselves, and give NetworkX's results on them."""

import pickle
import random
import tracemalloc
from collections import deque
from itertools import islice
from pathlib import Path

import cloudpickle
import joblib
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_succinct as nxs
from nx_succinct.classes.graph import SuccinctGraph
from tests.graphs import KINDS, awkward, graphs, mesh_edges
from tests.oracle import assert_agree, outcome, watch_fallbacks


def rounded(values):
    return {node: round(value, 9) for node, value in values.items()}


def matrix(G):
    A = nx.to_scipy_sparse_array(G, format="coo")
    return A.data, *A.coords


KERNELS = {
    "lengths": lambda G, u, v: nx.single_source_shortest_path_length(G, u),
    "paths to": lambda G, u, v: nx.single_target_shortest_path(G, v, 3),
    "path": nx.shortest_path,
    "bfs": lambda G, u, v: nx.bfs_edges(G, u),
    "bfs back": lambda G, u, v: nx.bfs_edges(G, u, reverse=True, depth_limit=2),
    "layers": lambda G, u, v: nx.bfs_layers(G, [u, v]),
    "dfs": lambda G, u, v: nx.dfs_edges(G),
    "dfs from": lambda G, u, v: nx.dfs_postorder_nodes(G, u),
    "dijkstra": lambda G, u, v: nx.single_source_dijkstra(G, u),
    "both ways": nx.bidirectional_dijkstra,
    "a*": nx.astar_path,
    "components": lambda G, u, v: nx.connected_components(G),
    "component": lambda G, u, v: nx.node_connected_component(G, u),
    "connected": lambda G, u, v: nx.is_connected(G),
    "weak": lambda G, u, v: nx.weakly_connected_components(G),
    "strong": lambda G, u, v: nx.strongly_connected_components(G),
    "cuts": lambda G, u, v: nx.articulation_points(G),
    "bridges": lambda G, u, v: nx.bridges(G),
    "generations": lambda G, u, v: nx.topological_generations(G),
    "triangles": lambda G, u, v: nx.triangles(G),
    "clustering": lambda G, u, v: nx.clustering(G),
    "cores": lambda G, u, v: nx.core_number(G),
    "tree": lambda G, u, v: nx.minimum_spanning_tree(G),
    "pagerank": lambda G, u, v: rounded(nx.pagerank(G)),
    "closeness": lambda G, u, v: nx.closeness_centrality(G, u, "weight"),
    "betweenness": lambda G, u, v: rounded(
        nx.betweenness_centrality(G, 2, weight="weight", seed=1)
    ),
    "eccentricity": lambda G, u, v: nx.eccentricity(G, u),
    "all pairs": lambda G, u, v: islice(nx.all_pairs_dijkstra_path_length(G), 2),
    "matrix": lambda G, u, v: matrix(G),
}


def sample(items, rng, *shares):
    items, share = list(items), rng.choice(shares)
    return [item for item in items if rng.random() < share]


def subgraph(G, rng):
    return G.subgraph([*sample(G, rng, 0.02, 0.1, 0.4, 0.8), *list(G)[:2]])


def induced(G, rng):
    nodes = [*sample(G, rng, 0.1, 0.7), "missing"]
    return nx.subgraph_view(G, filter_node=nx.filters.show_nodes(nodes))


def edge_subgraph(G, rng):
    return G.edge_subgraph(sample(G.edges, rng, 0.01, 0.3, 0.9))


def restricted(G, rng):
    nodes, edges = sample(G, rng, 0, 0.1, 0.95), sample(G.edges, rng, 0, 0.01, 0.5)
    return nx.restricted_view(G, nodes, edges)


def one_way(G, rng):
    """Given an iterator, NetworkX hides an undirected edge from one of its ends only."""
    return nx.restricted_view(G, [], iter(sample(G.edges, rng, 0.3)))


def turned(G, rng):
    return G.reverse(copy=False) if G.is_directed() else G.to_directed(as_view=True)


def edit(G, rng):
    G.remove_edges_from(sample(G.edges, rng, 0, 0.05))
    G.remove_nodes_from(sample(G, rng, 0, 0.05))
    nodes = [*G, "new", "newer"]
    for _ in range(len(nodes) // 8 + 1):
        G.add_edge(rng.choice(nodes), rng.choice(nodes), weight=rng.randrange(1, 4))
    for *_, data in sample(G.edges(data=True), rng, 0, 0.1):
        data["weight"] = 1.5
    return G


VIEWS = [subgraph, induced, edge_subgraph, restricted, turned]
chains = st.lists(st.sampled_from([*VIEWS, *VIEWS, one_way]), max_size=3)


def assert_kernels_agree(S, G, seed, names=KERNELS):
    rng = random.Random(seed)
    u, v = (rng.choice([*G] or ["missing"]) for _ in range(2))
    for name in names:
        assert outcome(KERNELS[name], S, u, v) == outcome(KERNELS[name], G, u, v), name


def check_chain(G, chain, edited, seed, names=KERNELS):
    """The views are read once, and again after their graph has changed."""
    bases = nxs.from_networkx(G), G
    views = []
    for view in bases:
        rng = random.Random(seed)
        for step in [edit] * edited + chain:
            view = step(view, rng)
        views.append(view)
    assert_kernels_agree(*views, seed, names)
    for base in bases:
        edit(base, random.Random(seed))
    if seed % 2:
        bases[0].compact()
    assert_kernels_agree(*views, seed, names)


@given(graphs(attributes=False, most=20), chains, st.booleans(), st.integers(0, 99))
def test_chains_of_views(G, chain, edited, seed):
    check_chain(G, chain, edited, seed)


@given(
    st.sampled_from(KINDS),
    chains,
    st.booleans(),
    st.integers(0, 99),
    st.lists(st.sampled_from(list(KERNELS)), min_size=5, max_size=5),
)
@settings(max_examples=settings().max_examples // 2)
def test_chains_of_views_with_pieces_and_hubs(kind, chain, edited, seed, names):
    G = awkward(kind, seed, 700)
    if seed % 3 == 0:  # so that there are cores, and a topological order
        G.remove_edges_from(
            [e for e in G.edges if e[0] == e[1] or (G.is_directed() and e[0] > e[1])]
        )
    check_chain(G, chain, edited, seed, names)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("count", [30, 300])
def test_a_small_view_lists_the_callers_objects(kind, count):
    G = awkward(kind, count=700)
    G.remove_edges_from([e for e in G.edges if e[0] >= e[1] or e[0] in (3, 4)])
    nodes = np.arange(5, 5 + count)
    names = set(KERNELS) - {"tree"}  # whose rows have the first of equal objects
    assert_kernels_agree(
        nxs.from_networkx(G).subgraph(nodes), G.subgraph(nodes), 1, names
    )


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("step", [*VIEWS, edit])
def test_networkx_reads_no_row(kind, step, monkeypatch):
    G = kind(nx.to_edgelist(nx.DiGraph(np.sort(mesh_edges(400)).tolist())))
    V = step(nxs.from_networkx(G), random.Random(5))
    u, v = next((u, v) for u, v, *_ in V.edges if u != v)
    expected = {name: outcome(run, V, u, v) for name, run in KERNELS.items()}
    asked = watch_fallbacks(monkeypatch)
    for name, run in KERNELS.items():
        asked.clear()
        assert outcome(run, V, u, v) == expected[name]
        left = (name == "tree" and kind is not nx.Graph) or "raised" in expected[name]
        assert left or not asked, name
    nx.bellman_ford_path(V, u, u)
    assert asked


def test_a_filter_function_is_called_as_networkx_calls_it():
    def run(G):
        asked = []
        V = nx.subgraph_view(G, filter_node=lambda v: asked.append(v) or v != 5)
        return list(nx.connected_components(V)), asked

    assert_agree(run, nxs.from_networkx(nx.path_graph(9)), nx.path_graph(9))


def test_a_view_follows_its_set():
    def run(G):
        shown = nx.filters.show_nodes(range(6))
        V = nx.subgraph_view(G, filter_node=shown)
        before = list(nx.connected_components(V))
        shown.nodes ^= {2, 7}
        return before, list(nx.connected_components(V))

    assert_agree(run, nxs.from_networkx(nx.path_graph(9)), nx.path_graph(9))


def test_one_filter_on_two_graphs():
    def run(convert):
        hidden = nx.filters.hide_edges([(3, 4)])
        paths = nx.path_graph(9), nx.path_graph(range(2, 9))
        views = [nx.subgraph_view(convert(G), filter_edge=hidden) for G in paths]
        return [list(nx.connected_components(V)) for V in views]

    assert run(nxs.from_networkx) == run(nx.Graph)


@pytest.mark.parametrize("name", KERNELS)
def test_a_small_view_costs_what_it_holds(name, no_pool):
    def peak(side):
        S = nxs.from_edges(GRIDS[side], edge_attrs={"weight": GRIDS[side].sum(axis=1)})
        V = S.subgraph(side * i + j for i in range(6) for j in range(6))
        outcome(KERNELS[name], V, 0, 5)
        tracemalloc.start()
        outcome(KERNELS[name], V, 0, 5)
        found = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return found, nxs.space(S).cache

    small, large = peak(40), peak(200)
    assert large[0] < small[0] + 8000
    assert large[1] < 50_000


GRIDS = {
    side: np.array(
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)).edges
    )
    for side in (40, 200)
}


class Counted(int):
    hashed = 0

    def __hash__(self):
        Counted.hashed += 1
        return int.__hash__(self)


def test_a_local_query_on_a_large_view_does_not_read_its_set():
    S = nxs.from_networkx(nx.path_graph(map(Counted, range(3000))))
    for V in S.subgraph(list(S)[:2000]), S.edge_subgraph(list(S.edges)[:2000]):
        Counted.hashed = 0
        assert nx.dijkstra_path(V, 5, 8) == nx.shortest_path(V, 5, 8) == [5, 6, 7, 8]
        assert not nx.is_connected(nx.restricted_view(V, [9], []))
        assert 0 < Counted.hashed < 300


def test_triangles_beside_an_added_hub():
    G = nx.path_graph(3000)
    S = nxs.from_networkx(G)
    for graph in S, G:
        graph.add_edges_from((1500, v) for v in range(0, 3000))
    assert_agree(nx.triangles, S, G)


@pytest.mark.parametrize("step", [subgraph, edge_subgraph])
def test_views_go_to_other_processes(step):
    G = awkward(nx.MultiDiGraph, count=3000)
    S, G = (step(graph, random.Random(5)) for graph in (nxs.from_networkx(G), G))
    here = nx.closeness_centrality(S)
    with joblib.parallel_config(backend="loky", n_jobs=2):
        assert nx.closeness_centrality(S) == here
    u = next(iter(G))
    assert here[u] == nx.closeness_centrality(G, u)


def test_a_view_that_was_read_still_pickles():
    S = nxs.from_networkx(nx.path_graph(9))
    for V in S.subgraph(range(4)), S.edge_subgraph([(1, 2), (2, 3)]):
        assert nx.number_connected_components(V) == 1
        assert nx.number_connected_components(pickle.loads(cloudpickle.dumps(V))) == 1


LAZY = (
    "bfs",
    "layers",
    "dfs",
    "dfs from",
    "components",
    "weak",
    "strong",
    "cuts",
    "generations",
)
CHANGES = [
    lambda G: G.add_edge(20, 31),
    lambda G: G.add_node(50),
    lambda G: G.remove_edge(7, 8),
    lambda G: G.remove_node(25),
    lambda G: G.add_edge(24, 25),
    lambda G: G.clear_edges(),
    lambda G: isinstance(G, SuccinctGraph) and G.compact(),
]


@pytest.mark.parametrize("name", LAZY)
@pytest.mark.parametrize("kind", KINDS)
def test_a_change_between_two_results(kind, name):
    def run(G, view, change):
        G.add_edge(2, 9)
        results = KERNELS[name](view(G), 0, 1)
        first = next(results)
        change(G)
        return [first, *results]

    def make():
        G = nx.path_graph(12, kind)
        nx.add_path(G, range(20, 27))
        nx.add_path(G, range(30, 34))
        return G

    for view in (lambda G: G), lambda G: nx.restricted_view(G, [33], []):
        for change in CHANGES:
            assert_agree(run, nxs.from_networkx(make()), make(), view, change)


def test_removing_bridges_as_they_come():
    def run(G):
        deque((G.remove_edge(*edge) for edge in nx.bridges(G)), 0)
        return G

    G = nx.lollipop_graph(5, 9)
    assert_agree(run, nxs.from_networkx(G), G)


def add_and_fold(G):
    G.add_edge(0, 1, weight=0.5)
    for *_, data in G.edges(
        data=True
    ):  # enough writes to fold the new edge into the table
        data["seen"] = True


@pytest.mark.parametrize("change", [lambda G: G.remove_edge(0, 1, 0), add_and_fold])
@pytest.mark.parametrize("kind", KINDS[2:])
def test_a_parallel_edge_as_the_only_edit(kind, change, tmp_path):
    G = nx.path_graph(1500, kind)
    nx.set_edge_attributes(G, 1, "weight")
    G.add_edge(0, 1, weight=5)
    S = nxs.from_networkx(G)
    change(S)
    change(G)
    nxs.save(S, tmp_path / "graph.nxs")
    for form in S, S.copy(), nxs.load(tmp_path / "graph.nxs"):
        assert_agree(nx.dijkstra_path_length, form, G, 0, 9)
    S.compact()
    assert nxs.space(S).edits == 0
    assert_agree(nx.dijkstra_path_length, S, G, 0, 9)


def test_a_released_file_with_a_parallel_edge_removed():
    S = nxs.load(
        Path(__file__).parent / "fixtures" / "format1" / "parallel_removed.nxs"
    )
    assert nx.dijkstra_path_length(S, 0, 1) == 5


@given(st.lists(st.sampled_from(VIEWS), max_size=2), st.booleans(), st.integers(0, 99))
def test_views_of_an_embedding(chain, weighted, seed):
    G, rng = (
        nx.check_planarity(nx.triangular_lattice_graph(4, 5))[1],
        random.Random(seed),
    )
    for *_, data in G.edges(data=True) if weighted else ():
        data["weight"] = rng.randrange(1, 5)
    views = []
    for view in nxs.from_networkx(G), G:
        rng = random.Random(seed)
        for step in chain:
            view = step(view, rng)
        views.append(view)
    assert_kernels_agree(*views, seed, set(KERNELS) - {"tree"})
