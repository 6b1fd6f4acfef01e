"""Compare with NetworkX: values, types, order and exceptions."""

import inspect
import subprocess
import sys
import textwrap
from collections.abc import Iterator, Mapping

import networkx as nx
import numpy as np
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule

from nx_succinct._info import FUNCTIONS
from nx_succinct._networkx import _registered_algorithms, in_place
from nx_succinct._settings import DEFAULTS

# Results never depend on the pool's budget.
BUDGETS = {
    "no pool": 0,
    "a few entries": 16_000,
    "default pool": DEFAULTS["pool_bytes"],
}


def exact(value):
    """A form of a value that is equal only if types and order are too."""
    kind = type(value)
    if kind is int or kind is str:  # most values, so they skip the slow checks below
        return kind, value
    if kind is tuple or kind is list:
        return kind, [*map(exact, value)]
    if isinstance(value, nx.Graph):
        return snapshot(value)
    if isinstance(value, Mapping):
        return "dict", [(exact(key), exact(item)) for key, item in value.items()]
    if isinstance(value, Iterator):
        return "iterator", [exact(item) for item in value]
    if isinstance(value, list | tuple | set | frozenset):
        return type(value), [exact(item) for item in value]
    if isinstance(value, np.ndarray):
        return value.dtype, value.shape, value.tobytes()
    if isinstance(value, float | complex | np.inexact):
        return type(value), repr(value)
    return type(value), value


def snapshot(G):
    """All that can be seen of a graph."""
    seen = {
        "kind": (G.is_directed(), G.is_multigraph()),
        "graph": exact(G.graph),
        "counts": (len(G), G.number_of_edges(), len(G.edges)),
        "nodes": exact(G._node),
        "adj": exact(G._adj),
        "edges": exact(list(G.edges)),
        "data": exact(list(G.edges(data=True))),
        "degree": exact(list(G.degree)),
    }
    if G.is_directed():
        seen["pred"] = exact(G._pred)
        seen["in"] = exact([list(G.in_edges), list(G.in_degree), list(G.out_degree)])
    return seen


def assert_same(S, G):
    ours, theirs = snapshot(S), snapshot(G)
    for part in theirs:
        assert ours[part] == theirs[part], part


def assert_same_unordered(S, G):
    assert (S.is_directed(), S.is_multigraph()) == (G.is_directed(), G.is_multigraph())
    assert nx.utils.graphs_equal(S, G)
    assert dict(S.degree) == dict(G.degree)


def outcome(call, *args, **kwargs):
    """What a call returns, or the exception that it raises."""
    try:
        return exact(call(*args, **kwargs))
    except Exception as error:
        return "raised", type(error), str(error)


def assert_agree(call, S, G, *args, **kwargs):
    assert outcome(call, S, *args, **kwargs) == outcome(call, G, *args, **kwargs)


class OnAnyPool(RuleBasedStateMachine):
    """The pool's budget is drawn at first, and may change between steps."""

    budgets = st.sampled_from(list(BUDGETS.values()))

    def __init__(self):
        super().__init__()
        self.budget_before = nx.config.backends.succinct.pool_bytes

    @initialize(budget=budgets)
    def first_budget(self, budget):
        nx.config.backends.succinct.pool_bytes = budget

    @rule(budget=budgets)
    def change_budget(self, budget):
        nx.config.backends.succinct.pool_bytes = budget

    def teardown(self):
        nx.config.backends.succinct.pool_bytes = self.budget_before


def watch_fallbacks(monkeypatch):
    """A list that gets the name of each native function that hands over to NetworkX's code."""
    asked = []

    def spy(name, function):
        return lambda *args, **kwargs: asked.append(name) or function(*args, **kwargs)

    for name in FUNCTIONS:
        function = spy(name, in_place(name))
        monkeypatch.setattr(_registered_algorithms[name], "orig_func", function)
    return asked


def function_of(name):
    return getattr(nx, name, None) or getattr(nx.community, name)


def takes(function, argument):
    """Whether this version of NetworkX has an argument."""
    return argument in inspect.signature(function).parameters


def run_python(code, *args, env=None, check=True):
    """Run a script in a process of its own."""
    done = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(code), *map(str, args)],
        capture_output=True,
        text=True,
        env=env,
        timeout=300,
    )
    assert not check or done.returncode == 0, done.stderr
    return done
