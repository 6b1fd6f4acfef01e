"""Any sequence of edits leaves a succinct graph equal to NetworkX's."""

import pickle
import random
import tempfile
from itertools import islice

import networkx as nx
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import initialize, invariant, rule

import nx_succinct as nxs
from tests.graphs import KINDS, awkward, graphs, keys, mesh_edges, records
from tests.oracle import OnAnyPool, assert_same, exact, outcome

picks = st.integers(0, 40)


class Edits(OnAnyPool):
    @initialize(G=graphs(most=8))
    def start(self, G):
        self.G, self.S = G, nxs.from_networkx(G)
        self.names = [*G, "p", "q", -77]
        self.held, self.originals = [], []

    def node(self, pick):
        return self.names[pick % len(self.names)]

    def edge(self, pick):
        edges = list(self.G.edges) or [("p", "q")]
        return edges[pick % len(edges)]

    def both(self, call):
        assert outcome(call, self.S) == outcome(call, self.G)

    @rule(v=picks, data=records)
    def add_node(self, v, data):
        self.both(lambda G: G.add_node(self.node(v), **data))

    @rule(vs=st.lists(picks, max_size=3), data=records)
    def add_nodes(self, vs, data):
        self.both(lambda G: G.add_nodes_from([(self.node(v), data) for v in vs], z=1))

    @rule(u=picks, v=picks, key=keys, data=records)
    def add_edge(self, u, v, key, data):
        ends = [self.node(u), self.node(v)] + [key] * self.G.is_multigraph()
        self.both(lambda G: G.add_edge(*ends, **data))

    @rule(u=picks, vs=st.lists(picks, max_size=12), data=records)
    def add_edges(self, u, vs, data):
        edges = [(self.node(u), self.node(v), data) for v in vs]
        self.both(lambda G: G.add_edges_from(edges))

    @rule(v=picks)
    def remove_node(self, v):
        self.both(lambda G: G.remove_node(self.node(v)))

    @rule(vs=st.lists(picks, max_size=2))
    def remove_nodes(self, vs):
        self.both(lambda G: G.remove_nodes_from(map(self.node, vs)))

    @rule(e=picks)
    def remove_edge(self, e):
        edge = self.edge(e)
        self.both(lambda G: G.remove_edge(*edge))

    @rule(u=picks, v=picks)
    def remove_any_edge(self, u, v):
        self.both(lambda G: G.remove_edge(self.node(u), self.node(v)))

    @rule(es=st.lists(picks, max_size=3))
    def remove_edges(self, es):
        edges = [self.edge(e) for e in es]
        self.both(lambda G: G.remove_edges_from(edges))

    @rule(e=picks, data=records)
    def write_edge(self, e, data):
        if self.G.edges:
            self.both(lambda G: G.edges[self.edge(e)].update(data))

    @rule(e=picks)
    def hold_edge(self, e):
        if self.G.edges:
            self.held.append((self.S.edges[self.edge(e)], self.G.edges[self.edge(e)]))

    @rule(v=picks)
    def hold_node(self, v):
        if (v := self.node(v)) in self.G:
            self.held.append((self.S.nodes[v], self.G.nodes[v]))

    @rule(i=picks, data=records)
    def write_held(self, i, data):
        for record in self.held[i % len(self.held)] if self.held else ():
            record.update(data)

    @rule(e=picks, flip=st.booleans())
    def contract(self, e, flip):
        u, v = self.edge(e)[:2][:: -1 if flip else 1]
        if not self.G.edges or u == v:
            return
        if self.G.is_multigraph() or self.G.is_directed() or flip:
            self.both(
                lambda G: nx.contracted_nodes(
                    G, u, v, False, False, store_contraction_as=None
                )
            )
        else:
            nxs.contract_edge(self.S, u, v)
            nx.contracted_nodes(self.G, u, v, False, False, store_contraction_as=None)
            self.held = []  # NetworkX gives the edges that move new dicts

    @rule()
    def compact(self):
        self.S.compact()

    @rule()
    def copy(self):
        self.originals.append((self.S, self.G))
        self.S, self.G = self.S.copy(), self.G.copy()

    @rule()
    def pickle(self):
        self.S, self.held = pickle.loads(pickle.dumps(self.S)), []

    @rule(mmap=st.booleans())
    def save_and_load(self, mmap):
        with tempfile.TemporaryDirectory() as folder:
            nxs.save(self.S, f"{folder}/graph.nxs")
            self.S, self.held = nxs.load(f"{folder}/graph.nxs", mmap=mmap), []

    @rule(chance=picks)
    def clear(self, chance):
        if chance in (7, 8):
            self.both(lambda G: G.clear() if chance == 7 else G.clear_edges())

    @invariant()
    def same(self):
        for S, G in [(self.S, self.G), *self.originals[-1:]]:
            assert_same(S, G)
        for ours, theirs in self.held:
            assert exact(ours) == exact(theirs)


TestEdits = Edits.TestCase
TestEdits.settings = settings(stateful_step_count=25)


@pytest.mark.parametrize("kind", KINDS)
def test_many_edits_of_a_graph_with_hubs(kind):
    G, rng = awkward(kind, count=900), random.Random(1)
    S = nxs.from_networkx(G)
    for step in range(6000):
        u, v = rng.choice([3, rng.randrange(5, 1000)]), rng.randrange(5, 1000)
        near = next(iter(G[u]), v) if u in G else v
        change = rng.choices(
            [
                lambda G, u=u, v=v, step=step: G.add_edge(u, v, weight=step),
                lambda G, u=u, near=near: G.remove_edge(u, near),
                lambda G, v=v: G.remove_node(v),
                lambda G, u=u, v=v: (G.degree[u], G.has_edge(v, u), G.neighbors(v)),
            ],
            [6, 4, 1, 3],
        )[0]
        assert outcome(change, S) == outcome(change, G)
    assert_same(S, G)
    assert_same(S.copy(), G.copy())
    S.compact()
    assert_same(S, G)
    assert nxs.space(S).edits == 0


@pytest.mark.parametrize("kind", KINDS)
def test_compaction_keeps_what_is_held(kind):
    G = awkward(kind, count=600)
    S, results = nxs.from_networkx(G), []
    for graph in (S, G):
        graph.remove_nodes_from(range(20, 60))
        graph.add_edges_from((3, v) for v in "abc")
        view, row = graph.subgraph(range(100)), graph[3]
        running = [
            iter(graph),
            graph.neighbors(3),
            iter(graph.edges(data=True)),
            iter(graph.degree),
        ]
        running += [
            nx.bfs_edges(graph, 4),
            nx.bfs_layers(graph, 4),
            nx.dfs_edges(graph, 4),
        ]
        first = [list(islice(items, 2)) for items in running]
        if graph is S:
            S.compact()
        results.append(exact([first, running, view, row]))
    assert results[0] == results[1]


@pytest.mark.parametrize("failure", [KeyboardInterrupt, MemoryError])
def test_failed_compaction_changes_nothing(monkeypatch, failure):
    def fail(*args):
        raise failure

    G = awkward(nx.Graph, count=600)
    S = nxs.from_networkx(G)
    for graph in (S, G):
        graph.remove_node(7)
        graph.add_edge(3, "new", weight=1)
    monkeypatch.setattr("nx_succinct.dynamic.rebuild.dynamic_graph", fail)
    with pytest.raises(failure):
        S.compact()
    assert_same(S, G)


def test_graph_built_edge_by_edge_stays_compressed():
    S = nxs.SuccinctGraph()
    for u, v in mesh_edges(40_000).tolist():
        S.add_edge(u, v, weight=u % 9)
    assert nxs.space(S).bits_per_edge < 400
    S.compact()
    assert nxs.space(S).bits_per_edge < 30
    assert (
        S.copy()._adj.handle.dynamic.static.topology
        is S._adj.handle.dynamic.static.topology
    )
