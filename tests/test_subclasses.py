"""Under `enable`, a subclass of NetworkX's is stored compressed, and stays itself."""

import copy
import pickle
from collections import OrderedDict

import networkx as nx
import pytest

import nx_succinct as nxs
from nx_succinct.classes.compiled import is_compressed
from tests.graphs import KINDS
from tests.oracle import assert_same, outcome, run_python, watch_fallbacks

pytestmark = pytest.mark.usefixtures("enabled")


def is_stored(G):
    return is_compressed(G._adj)


def plain(make, *args):
    nxs.disable()
    try:
        return make(*args)
    finally:
        nxs.enable()


class Pipes(nx.MultiDiGraph):
    def __init__(self, data=None, units="m", **attr):
        self.log = []
        super().__init__(data, **attr)
        self.units, self.nbytes, self._start = units, 1, 2

    def add_edge(self, u, v, key=None, **attr):
        self.log.append((u, v))
        return super().add_edge(u, v, key, **attr)

    def length(self):
        return self.size("length"), self.units


def pipes(count=5):
    G = Pipes(units="km", name="mains")
    G.add_edges_from((v, v + 1, {"length": v + 1}) for v in range(count))
    return G


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("by_name", [False, True])
def test_it_is_compressed_and_keeps_its_class(kind, by_name, monkeypatch):
    class Own(kind):
        def __init__(self, data=None):
            kind.__init__(self, data) if by_name else super().__init__(data)
            self.note = "mine"

    edges = list(nx.grid_2d_graph(60, 60).edges)
    G, S = plain(Own, edges), Own(edges)
    asked = watch_fallbacks(monkeypatch)
    assert nx.shortest_path_length(S, (0, 0), (59, 59)) == 118
    assert asked == []
    assert (type(S), S.note, str(S)) == (Own, "mine", str(G))
    assert nxs.space(S).bits_per_edge < 40
    assert not is_stored(G)
    assert_same(S, G)


@pytest.mark.parametrize(
    "derive",
    [
        lambda G: G.copy(),
        copy.copy,
        copy.deepcopy,
        lambda G: pickle.loads(pickle.dumps(G)),
        lambda G: pickle.loads(pickle.dumps(G, 0)),
        lambda G: G.subgraph([0, 1, 2]).copy(),
        lambda G: G.reverse(),
        lambda G: Pipes(G),
        lambda G: nx.ego_graph(G, 0, 2),
        lambda G: nx.relabel_nodes(G, {0: "in"}),
        lambda G: nx.compose(G, G),
        lambda G: nx.path_graph(3, Pipes),
        lambda G: nx.from_edgelist([(0, 1)], Pipes),
        lambda G: G.clear() or G,
        lambda G: G.__init__([(7, 8)]) or G,
    ],
)
def test_what_is_made_of_it(derive):
    S, G = derive(pipes()), plain(lambda: derive(pipes()))
    assert (type(S), is_stored(S), is_stored(G)) == (Pipes, True, False)
    assert (S.log, S.length(), S.nbytes, S._start) == (G.log, G.length(), 1, 2)
    assert_same(S, G)


def test_pickles_from_without_and_for_without(tmp_path):
    sent = plain(lambda: pickle.dumps((G := pipes(2000), G.edges, G.nodes)[0]))
    assert b"succinct" not in sent
    S = pickle.loads(sent)
    assert (type(S), is_stored(S), S.units) == (Pipes, True, "km")
    assert_same(S, plain(pipes, 2000))
    (tmp_path / "sent").write_bytes(pickle.dumps(S))
    run_python(
        """
        import pickle, sys, warnings
        warnings.simplefilter("error")
        G = pickle.load(open(sys.argv[1], "rb"))
        G.add_edge("a", "b", length=1)
        assert type(G._adj) is not dict and G.length() == (2001001, "km")
        assert type(type(G)()._adj) is dict
        """,
        tmp_path / "sent",
    )


class Roads(nxs.SuccinctGraph):
    pass


def test_a_subclass_of_ours_pickles_in_the_oldest_protocol():
    S = pickle.loads(pickle.dumps(Roads([(0, 1)]), 0))
    assert (type(S), list(S.edges)) == (Roads, [(0, 1)])


def test_graphs_with_dicts_go_on():
    class Own(nx.DiGraph):
        pass

    before = plain(Own, [(0, 1)])
    assert is_stored(Own())
    for G in before, Own([(0, 1)], backend="networkx"):
        G.add_edge(1, 2)
        assert (type(G._adj), G.__networkx_backend__) == (dict, "networkx")
        assert (list(G.pred[2]), nx.shortest_path(G, 0, 2)) == ([1], [0, 1, 2])


@pytest.mark.parametrize("on_instance", [False, True])
def test_a_factory_keeps_its_dicts(on_instance):
    class Parent(nx.Graph):
        def __init__(self):
            if on_instance and type(self) is not Parent:
                self.node_attr_dict_factory = OrderedDict
            super().__init__()

    class Own(Parent):
        if not on_instance:
            node_attr_dict_factory = OrderedDict

    assert is_stored(Parent())
    G = Own()
    G.add_edge(0, 1)
    assert (type(G._adj), type(G.nodes[0])) == (dict, OrderedDict)


def test_a_class_that_answers_in_its_own_way_gets_no_kernel():
    class Hiding(nx.Graph):
        def neighbors(self, n):
            return (v for v in super().neighbors(n) if v != 2)

    S = Hiding(nx.path_graph(5))
    assert is_stored(S)
    assert list(nx.bfs_edges(S, 0)) == [(0, 1)]


def test_attributes_of_its_own_do_not_make_it_a_view():
    class Own(nx.Graph):
        def __getattr__(self, name):
            return self.graph[name]

    G = Own([(0, 1)], title="mine")
    G._graph = plain(nx.path_graph, 9)
    G.compact()
    assert (G.title, nxs.space(G).nodes, nx.has_path(G, 0, 1)) == ("mine", 2, True)


def test_one_that_reaches_into_its_graph_expands_quietly():
    class Old(nx.Graph):
        def add_edge(self, u, v):
            nx.Graph.add_edge(self, u, v, by="hand")

    G = Old()
    G.add_edge(0, 1)
    assert (G._adj, type(G)) == ({0: {1: {"by": "hand"}}, 1: {0: {"by": "hand"}}}, Old)


@pytest.mark.filterwarnings("ignore::nx_succinct.ExpansionWarning")
@pytest.mark.parametrize("defined_first", [False, True])
@pytest.mark.parametrize("other", [nx.DiGraph, nx.MultiDiGraph, nx.PlanarEmbedding])
@pytest.mark.parametrize("mixin_first", [False, True])
def test_classes_that_share_a_parent(defined_first, other, mixin_first):
    def run():
        class Mixin:
            def hello(self):
                return len(self)

        class Parent(nx.Graph, Mixin):
            def add_node(self, node):
                super().add_node(node, seen=True)

        def child():
            return type(
                "Child", (Parent, other) if mixin_first else (other, Parent), {}
            )

        early = defined_first and child()()
        first, second = Parent([(0, 1)]), child()()
        found = []
        for G in filter(lambda G: G is not False, [early, first, second]):
            G.add_node(5)
            found += [outcome(G.add_edge, 5, 6), outcome(lambda G=G: G), G.hello()]
        return found

    assert run() == plain(run)
