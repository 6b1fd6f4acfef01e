"""What NetworkX does not dispatch."""

import copy
import json

import matplotlib
import networkx as nx
import pytest

import nx_succinct as nxs
from tests.graphs import KINDS, mesh_edges
from tests.oracle import assert_agree


def karate():
    G = nx.karate_club_graph()
    return nxs.from_networkx(G), G


@pytest.mark.parametrize(
    "use",
    [
        lambda G: list(nx.generate_graphml(G)),
        lambda G: list(nx.generate_gml(G)),
        lambda G: list(nx.generate_edgelist(G)),
        lambda G: list(nx.generate_adjlist(G))[3:],
        lambda G: json.dumps(nx.node_link_data(G, edges="edges")),
        lambda G: json.dumps(nx.adjacency_data(G)),
        lambda G: json.dumps(dict(G.adjacency())),
        lambda G: json.dumps(nx.to_dict_of_dicts(G)),
        lambda G: nx.utils.graphs_equal(G, nx.Graph(G)),
        lambda G: nx.freeze(G).add_edge(1, 2),
        lambda G: (nx.is_frozen(nx.freeze(G)), G.copy().add_node(1)),
        lambda G: nx.spring_layout(G, seed=1),
        copy.deepcopy,
        copy.copy,
        nx.MultiDiGraph,
    ],
)
@pytest.mark.parametrize("kind", KINDS)
def test_functions_that_are_not_dispatched(kind, use):
    G = kind(nx.karate_club_graph())
    assert_agree(use, nxs.from_networkx(G), G)


def test_draw():
    matplotlib.use("Agg")
    from matplotlib import pyplot

    pictures = []
    for G in karate():
        figure = pyplot.figure(figsize=(2, 2))
        nx.draw(G, nx.circular_layout(G), with_labels=True)
        figure.canvas.draw()
        pictures.append(bytes(figure.canvas.buffer_rgba()))
        pyplot.close(figure)
    assert pictures[0] == pictures[1]


def test_subclasses_and_views_handed_to_the_backend():
    class Hiding(nx.Graph):
        def neighbors(self, n):
            return (v for v in self._adj[n] if v != 2)

    G = nx.path_graph(5)
    view = G.subgraph([0, 1, 2])
    assert list(nx.bfs_edges(Hiding(G), 0, backend="succinct")) == [(0, 1)]
    assert nx.is_connected(view, backend="succinct")
    G.remove_edge(0, 1)
    assert not nx.is_connected(view, backend="succinct")


def test_subclass_of_a_succinct_class():
    class Roads(nxs.SuccinctGraph):
        def length(self):
            return self.size("km")

    S = Roads([(0, 1, {"km": 2}), (1, 2, {"km": 3})])
    assert (
        S.copy().length(),
        nx.ego_graph(S, 0).length(),
        S.subgraph([1, 2]).length(),
    ) == (5, 2, 3)


def test_multigraph_costs_next_to_nothing():
    edges = mesh_edges(20_000)
    simple, multi = (nxs.from_edges(edges, multigraph=flag) for flag in (False, True))
    assert multi.nbytes <= simple.nbytes + 64
