"""Attributes are written and read a column at a time, with NetworkX's results."""

import gc
import json
import math
import pickle
import random
from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.stateful import initialize, invariant, rule

import nx_succinct as nxs
from tests.graphs import KINDS, awkward, graphs, values
from tests.oracle import OnAnyPool, assert_agree, assert_same, exact, outcome

keys = st.sampled_from(["a", "b", "c", "d", 1, 1.0, True, None, (1, 2)])
odd = st.sampled_from([math.nan, -0.0, math.inf, 2**47, -(2**47) - 1, "x" * 3000])
anything = values | odd
picks = st.integers(0, 5)


class Writes(OnAnyPool):
    """On the dicts of a few nodes, which may be held while the columns are folded."""

    @initialize(
        records=st.lists(st.dictionaries(keys, anything), min_size=6, max_size=6)
    )
    def start(self, records):
        self.G = nx.Graph()
        self.G.add_nodes_from(enumerate(records))
        self.S, self.held = nxs.from_networkx(self.G), {}

    def both(self, call):
        assert outcome(call, self.S) == outcome(call, self.G)

    @rule(v=picks, key=keys, value=anything)
    def write(self, v, key, value):
        self.both(lambda G: G.nodes[v].__setitem__(key, value))

    @rule(
        v=picks, key=keys, method=st.sampled_from(["pop", "__delitem__", "setdefault"])
    )
    def by_key(self, v, key, method):
        self.both(lambda G: getattr(G.nodes[v], method)(key))

    @rule(v=picks, method=st.sampled_from(["popitem", "clear"]))
    def take(self, v, method):
        self.both(lambda G: getattr(G.nodes[v], method)())

    @rule(v=picks, items=st.lists(st.tuples(keys, anything) | st.just(0), max_size=3))
    def update(self, v, items):
        self.both(lambda G: G.nodes[v].update(items))

    @rule(given=st.dictionaries(picks, anything), key=keys.filter(bool))
    def set_column(self, given, key):
        self.both(lambda G: nx.set_node_attributes(G, given, key))

    @rule(v=picks, record=st.dictionaries(keys, anything))
    def add_again(self, v, record):
        self.held.pop(v, None)
        self.both(lambda G: (G.remove_node(v), G.add_nodes_from([(v, record)])))

    @rule(v=picks)
    def hold_or_let_go(self, v):
        if self.held.pop(v, None) is None:
            self.held[v] = self.S.nodes[v]

    @rule()
    def fold(self):
        self.S.compact()

    @rule(
        way=st.sampled_from(
            [
                nxs.from_networkx,
                lambda S: S.copy(),
                lambda S: pickle.loads(pickle.dumps(S)),
            ]
        )
    )
    def replace(self, way):
        self.S, self.held = way(self.S), {}

    @invariant()
    def same(self):
        assert exact(self.S._node) == exact(self.G._node)
        assert all(self.S.nodes[v] is record for v, record in self.held.items())
        for key in "a", 1:
            self.both(lambda G, key=key: list(G.nodes(key, "none")))


TestWrites = Writes.TestCase
TestWrites.settings = settings(stateful_step_count=25)


def arguments(items):
    """Values and a name for ``set_*_attributes``."""
    by_item = {item: j / 2 for j, item in enumerate(items[::2])}
    records = {item: {"a": j, 5: "five"} for j, item in enumerate(items[1::2])}
    return [
        (by_item, "a"),
        (by_item | {("no", "where"): 1, ("no", "where", 0): 2}, "new"),
        (Counter(by_item), "new"),
        (defaultdict(int, by_item), 7),
        (
            pd.Series(list(by_item.values()), pd.Index(by_item, tupleize_cols=False)),
            "b",
        ),
        (by_item, None),
        (by_item, []),
        (records, None),
        (records | {items[0]: [("b", 1)]} if items else {}, None),
        ([1], "all"),
        (3, None),
    ]


@given(graphs(), st.integers(0, 10), st.booleans(), st.booleans())
def test_set_attributes(G, choice, of_edges, view):
    S = nxs.from_networkx(G)
    function = nx.set_edge_attributes if of_edges else nx.set_node_attributes
    given = arguments(list(G.edges if of_edges else G))[choice]
    targets = [X.subgraph(list(G)[1:]) if view else X for X in (S, G)]
    assert_agree(function, *targets, *given)
    assert_same(S, G)


@cache
def weighted(kind):
    G, rng = awkward(kind, count=700), random.Random(1)
    for *_, data in G.edges(data=True):
        data["real"] = rng.random() * 10 ** rng.randrange(9)
        if rng.random() < 0.7:
            data["any"] = rng.choice([1, 0.1, True, np.float32(0.1), Fraction(1, 3)])
    return G


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("key", ["weight", "real", "any", "absent", []])
@pytest.mark.parametrize("edited", [False, True])
def test_reading_one_key(kind, key, edited):
    G = weighted(kind).copy()
    S = nxs.from_networkx(G)
    for X in (S, G) if edited else ():
        X.add_edges_from([(3, 3), (3, 900), (900, 900)], real=0.3)
        X.remove_node(5)
    views = ["degree", *["in_degree", "out_degree"] * G.is_directed()]
    for read in [
        lambda X: X.size(key),
        lambda X: list(X.edges(data=key, default=0)),
        lambda X: [list(getattr(X, view)(weight=key)) for view in views],
        lambda X: [repr(getattr(X, view)(3, key)) for view in views],
    ]:
        assert_agree(read, S, G)


def test_dicts_are_real_to_code_that_reads_them_directly():
    G = nx.path_graph(300)
    for u, _, data in G.edges(data=True):
        data.update({key: u % 3 * key for key in "abcdefgh"}, ids=[u])
    S = nxs.from_networkx(G)
    for read in dict.copy, json.dumps, lambda data: list(dict.items(data)):
        assert [read(e[2]) for e in S.edges.data()] == [
            read(e[2]) for e in G.edges.data()
        ]


def test_more_keys_than_a_shape_has():
    G = nx.path_graph(3)
    S = nxs.from_networkx(G)
    for X in S, G:
        for key in range(1500):
            X.nodes[0][key] = X[0][1][key] = key
        X.add_node(3, **{str(key): key for key in range(1500)})
        for key in range(0, 1500, 2):
            del X.nodes[0][key]
    for _ in range(2):
        assert_same(S, G)
        S.compact()


def test_a_value_that_refers_to_its_graph_is_collected():
    class Note:
        alive = 0

        def __init__(self, graph):
            self.graph, Note.alive = graph, Note.alive + 1

        def __del__(self):
            Note.alive -= 1

    S = nxs.SuccinctGraph()
    S.add_edge(Note(S), 1, note=Note(S))
    S.nodes[1]["note"] = Note(S)
    S.nodes[1]["note"] = Note(S)
    assert Note.alive == 3
    del S
    gc.collect()
    assert Note.alive == 0
