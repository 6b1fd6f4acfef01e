"""What NetworkX keeps shared stays shared, and no change in place is lost."""

import copy
import gc
import io
import operator
import os
import pickle
import sys
import tempfile
from types import FunctionType, SimpleNamespace

import joblib
import networkx as nx
import numpy as np
import pytest

import nx_succinct as nxs
from tests.graphs import KINDS
from tests.oracle import assert_same, exact, run_python

COUNT = 1100  # enough for lists and sets to be packed


def data(G, u, v):
    return G[u][v][0] if G.is_multigraph() else G[u][v]


def listed(kind=nx.Graph, make=list):
    G = nx.path_graph(COUNT, kind)
    for v in G:
        G.nodes[v]["l"] = make([v])
    return G


def settle(G):
    """Compact, and let go of all that can be."""
    G.add_node("passing")
    G.remove_node("passing")
    if isinstance(G, nxs.SuccinctGraph):
        G.compact()
        nxs.space(G)
    return G


def saved(G):
    if not isinstance(G, nxs.SuccinctGraph):
        return copy.deepcopy(G)
    with tempfile.TemporaryDirectory() as folder:
        nxs.save(G, f"{folder}/g.nxs")
        return nxs.load(f"{folder}/g.nxs", mmap=False)


def by_joblib(value):
    file = io.BytesIO()
    joblib.dump(value, file)
    file.seek(0)
    return joblib.load(file)


def pickled(value):
    return pickle.loads(pickle.dumps(value))


def alias(G):
    """Values that are in several places, and dicts that are values themselves."""
    for u, v, record in G.edges(data=True):
        record["l"] = G.nodes[u]["l"] if u % 2 else [v]
    G.nodes[2]["again"] = G.nodes[2]["l"]
    G.nodes[4]["inside"] = {"deep": (G.nodes[6]["l"],)}
    G.graph["first"] = G.nodes[0]["l"]
    return G


def twins(G):
    data(G, 0, 1)["twin"] = data(G, 1, 2)
    data(G, 1, 2)["twin"] = data(G, 0, 1)
    G.graph["root"], G.nodes[9]["of"] = G.nodes[8], G.graph
    return G


def aliases(G):
    return [
        G.nodes[5]["l"] is data(G, 5, 6)["l"],
        G.nodes[2]["again"] is G.nodes[2]["l"],
        G.nodes[4]["inside"]["deep"][0] is G.nodes[6]["l"],
        G.graph["first"] is G.nodes[0]["l"],
    ]


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
@pytest.mark.parametrize("before", [True, False])
@pytest.mark.parametrize("step", [settle, copy.deepcopy, pickled, by_joblib, saved])
def test_within_a_graph(kind, before, step):
    S = nxs.from_networkx(alias(listed(kind)) if before else listed(kind))
    S = settle(twins(S if before else alias(S)))
    for _ in range(2):
        S = settle(step(S))
        assert all(aliases(S))
        assert data(S, 0, 1)["twin"] is data(S, 1, 2)
        assert data(S, 1, 2)["twin"] is data(S, 0, 1)
        assert S.graph["root"] is S.nodes[8]
        assert S.nodes[9]["of"] is S.graph


def contracted(G):
    if isinstance(G, nxs.SuccinctGraph):
        G.add_edges_from((100, v) for v in range(200, 300))
        nxs.contract_edge(G, 99, 100)
    return G.copy()


@pytest.mark.parametrize("make", [list, set])
@pytest.mark.parametrize(
    "derive",
    [
        lambda G: G.copy(),
        contracted,
        copy.copy,
        lambda G: G.subgraph(range(COUNT - 1)).copy(),
        lambda G: type(G)(G),
        lambda G: nx.relabel_nodes(G, {0: "zero"}),
        lambda G: nx.ego_graph(G, 0, COUNT),
        lambda G: nx.contracted_nodes(G, 0, 1),
        lambda G: nx.compose(G, nx.path_graph(2)),
        nx.minimum_spanning_tree,
        lambda G: G.to_directed(),
        copy.deepcopy,
    ],
)
def test_between_a_graph_and_what_is_made_of_it(derive, make):
    found = []
    for G in nxs.from_networkx(listed(make=make)), listed(make=make):
        H = settle(derive(G))
        G.nodes[5]["l"].clear()
        settle(G)
        H.nodes[6]["l"].clear()
        found.append([X.nodes[v]["l"] for X in (G, H) for v in (5, 6, 7)])
    assert found[0] == found[1]


def test_with_the_callers_lists():
    edges = [(v, v + 1, {"l": [v]}) for v in range(COUNT)]
    S = settle(nx.from_edgelist(edges, backend="succinct"))
    assert S[5][6]["l"] is edges[5][2]["l"]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("step", [copy.deepcopy, pickled, by_joblib])
@pytest.mark.parametrize("graph_first", [True, False])
def test_with_the_rest_of_a_pickle(kind, step, graph_first):
    found = []
    for G in nxs.from_networkx(listed(kind)), listed(kind):
        G.nodes[1]["written"] = True
        held = [G.nodes[0], G.nodes[1], data(G, 2, 3), G.nodes[4]["l"], G[6]]
        H, held = step((G, held)) if graph_first else step((held, G))[::-1]
        settle(H)
        for record in held[:3]:
            record["new"] = 1
        held[3].append(9)
        data(H, 6, 7)["new"] = 2
        found.append(exact([H, held]))
    assert found[0] == found[1]


@pytest.mark.parametrize("step", [copy.deepcopy, pickled, by_joblib])
def test_dicts_that_did_not_come_along_cost_nothing(step):
    S = nxs.from_networkx(listed())
    fresh = nxs.space(S)
    held = list(S.nodes(data=True))
    report = nxs.space(step(S))
    assert len(held) == COUNT
    assert (report.edits, report.attributes) == (0, fresh.attributes)


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    "remove",
    [
        lambda G: [G.remove_edge(0, 1) for _ in range(3)],
        lambda G: G.remove_edges_from([(0, 1, 1), (0, 1, 0), (0, 1, 2)]),
        lambda G: G.remove_edges_from([(0, 1)] * 3) or G.add_edge(0, 1),
        lambda G: G.remove_node(1),
        lambda G: G.clear_edges(),
        lambda G: G.clear(),
    ],
)
def test_held_keys_of_parallel_edges(kind, remove):
    G = kind([(0, 1)] * 3)
    found = []
    for graph in nxs.from_networkx(G), type(nxs.from_networkx(G))(G), G:
        keys = graph[0][1]
        remove(graph)
        found.append(exact([keys, graph]))
    assert found[0] == found[1] == found[2]


# Wherever the interpreter keeps what a function holds. From Python 3.14 on, a reference on the
# operand stack or in an argument may be borrowed, and is then not counted. Each of these holds
# `get()` in one way alone while `meanwhile()` runs, and then gives it back.


def in_a_local(get, meanwhile):
    held = get()
    meanwhile()
    return held


def first(held, _):
    return held


def after(held, meanwhile):
    meanwhile()
    return held


def in_an_argument(get, meanwhile):
    return after(get(), meanwhile)


def in_a_borrowed_argument(get, meanwhile):
    held = get()
    return after(held, meanwhile)


def in_an_argument_from_c(get, meanwhile):
    return next(map(after, map(operator.call, [get]), [meanwhile]))


def on_the_stack(get, meanwhile):
    return first(get(), meanwhile())


def on_the_stack_after_its_local(get, meanwhile):
    held = get()
    return first(held, (held := None, meanwhile()))


def on_the_stack_after_a_debugger(get, meanwhile):
    def overwrite():
        sys._getframe(1).f_locals["held"] = None
        meanwhile()

    held = get()
    return first(held, overwrite())


def later(held):
    yield held


def in_an_unstarted_generator(get, meanwhile):
    held = get()
    generator = later(held)
    del held
    meanwhile()
    return next(generator)


def on_the_stack_of_a_generator(get, meanwhile):
    def steps():
        held = get()
        yield first(held, (yield))

    generator = steps()
    next(generator)
    meanwhile()
    return next(generator)


def in_a_frame_that_has_ended(get, meanwhile):
    held = get()
    frame = (lambda kept: sys._getframe())(held)
    del held
    meanwhile()
    return frame.f_locals["kept"]


def in_a_comprehension(get, meanwhile):
    return [first(held, meanwhile()) for held in map(operator.call, [get])].pop()


def hidden_by_a_comprehension(get, meanwhile):
    held = get()
    [meanwhile() for held in [None]]
    return held


def in_a_closure(get, meanwhile):
    held = get()
    closure = (lambda kept: lambda: kept)(held)
    del held
    meanwhile()
    return closure()


def in_a_loop_variable(get, meanwhile):
    for held in map(operator.call, [get]):
        meanwhile()
        return held


HOLDERS = [
    in_a_local,
    in_an_argument,
    in_a_borrowed_argument,
    in_an_argument_from_c,
    on_the_stack,
    on_the_stack_after_its_local,
    on_the_stack_after_a_debugger,
    in_an_unstarted_generator,
    on_the_stack_of_a_generator,
    in_a_frame_that_has_ended,
    in_a_comprehension,
    hidden_by_a_comprehension,
    in_a_closure,
    in_a_loop_variable,
]
HOT = 300  # calls, after which the interpreter has specialised a function
HELD = {
    "node's dict": lambda S: S.nodes[5],
    "edge's dict": lambda S: S[5][6][0],
    "foreign dict": lambda S: S.nodes[7],
    "pinned dict": lambda S: S.nodes[8],
    "keys": lambda S: S._adj[5][6],
    "row": lambda S: S._adj[5],
    "list": lambda S: S.nodes[5]["l"],
    "set": lambda S: S.nodes[5]["s"],
}


def evict(S):
    for _ in range(2):
        for _, record in S.nodes(data=True):
            assert record["l"]


def fold(S):
    for v in S:
        S.nodes[v]["written"] = v


UPHEAVALS = [evict, lambda S: gc.collect(), fold, settle, lambda S: settle(S.copy())]


@pytest.fixture(scope="module")
def packed():
    G = nx.path_graph(2100, nx.MultiGraph)  # enough to be folded
    for v in G:
        G.nodes[v].update(l=[v], s={v})
    nx.set_edge_attributes(G, 1, "w")
    gc.freeze()  # which makes collections quick
    yield pickle.dumps(nxs.from_networkx(G))
    gc.unfreeze()


@pytest.mark.parametrize("what", HELD)
@pytest.mark.parametrize("holder", HOLDERS)
def test_what_a_function_holds_stays_the_graphs_own(packed, holder, what):
    holder = FunctionType(holder.__code__.replace(), globals())  # not yet specialised

    def get():
        if what == "foreign dict":
            S._node[7] = dict(S.nodes[7])
        elif what == "pinned dict":
            S.nodes[9][1] = S.nodes[8][1.0] = "no column takes both keys"
        return HELD[what](S)

    for calls in 0, HOT:
        S = pickle.loads(packed)
        for _ in range(calls):
            holder(lambda: HELD[what](S), lambda: None)  # noqa: B023
        held = holder(get, lambda: [step(S) for step in UPHEAVALS])  # noqa: B023
        assert held is HELD[what](S)


def test_hot_code_does_not_write_past_the_graph():
    """The interpreter has short cuts for dicts, which ours must not be taken for."""

    def write(G):
        for _ in range(HOT):
            for v in range(9):
                record = G.nodes[v]
                record["count"] = record.get("count", 0) + 1
                record["count"] += 1
                record["l"] += [v]
                record.update(gone=1, also=2)
                del record["gone"]
                record.pop("also")
                record.setdefault("new", v)
                record |= {"merged": record["count"]}
        return G

    assert_same(write(nxs.from_networkx(listed())), write(listed()))


@pytest.mark.parametrize("holder", HOLDERS)
def test_a_graph_that_is_held_keeps_its_values_beside_a_copy(holder):
    """Values are taken out of a table, or not copied, only if no other graph has them."""

    def make():
        G = listed()
        nx.set_node_attributes(G, {v: bytearray(1) for v in G}, "object")
        return G

    def get():
        S = nxs.from_networkx(make())
        copies.append(S.copy())
        return S

    def meanwhile():
        for H in copies[0].to_directed(), copies.pop():
            H.nodes[2]["l"].append(H.is_directed())
            H.nodes[3]["object"] = None
            H.remove_node(4)

    copies, G = [], make()
    G.nodes[2]["l"].append(False)
    assert_same(holder(get, meanwhile), G)


@pytest.mark.parametrize("what", ["S.nodes[v]", "S._adj[v][v + 1]", "S._adj[v]"])
@pytest.mark.parametrize("meanwhile", ["pass", "S.compact()", "S.remove_node(v - 1)"])
def test_what_waits_to_be_freed_is_not_handed_out(what, meanwhile):
    """Python puts off freeing what is nested deeply: from 3.14 on, near the stack's end."""
    run_python(
        f"""
        import gc, threading
        import networkx as nx, nx_succinct as nxs

        COUNT = 20_000
        S = nxs.from_networkx(nx.path_graph(COUNT + 1, nx.MultiGraph))
        freed, kept = set(), {{}}

        def get(v):
            return {what}

        class Reader(int):
            def __del__(v):
                freed.add(v)
                if v and v - 1 not in freed and not kept:  # so that was put off
                    {meanwhile}
                    kept.update((u, get(u)) for u in range(COUNT) if S.has_edge(u, u + 1))

        def free():
            chain = None
            for v in range(COUNT):
                chain = [Reader(v), chain, get(v)]  # the last item is freed first

        threading.stack_size(2**19)
        thread = threading.Thread(target=free)
        thread.start()
        thread.join()
        gc.collect()
        assert kept and all(held is get(v) for v, held in kept.items())
        """,
        env=os.environ | {"PYTHONMALLOC": "debug"},  # which spoils what is freed
    )


# Graphs that are pickled as their file.

VALUES = {
    "list": (lambda v: [v, 0.5], list.clear),
    "packed": (lambda v: [v], list.clear),
    "set": (lambda v: {v}, set.clear),
    "dict": (lambda v: {"in": [v]}, lambda d: d["in"].append(1)),
    "tuple": (lambda v: (v, [v]), lambda t: t[1].append(1)),
    "array": (lambda v: np.zeros(2), lambda a: a.fill(4)),
    "bytes": (lambda v: bytearray(b"x"), bytearray.clear),
    "object": (lambda v: SimpleNamespace(x=v), lambda o: vars(o).update(x=-1)),
}


def by_path(folder, make, compact=True):
    S = nxs.SuccinctGraph()
    S.add_nodes_from((v, {"x": make(v)}) for v in range(COUNT))
    S.add_edges_from((v, v + 1, {"x": make(v)}) for v in range(COUNT - 1))
    nxs.save(settle(S) if compact else S, folder / "g.nxs", allow_pickle=True)
    return nxs.load(folder / "g.nxs", by_path=True, allow_pickle=True)


@pytest.mark.parametrize("value", VALUES)
@pytest.mark.parametrize("compact", [True, False])
@pytest.mark.parametrize("record", [lambda G: G.nodes[5], lambda G: G[5][6]])
def test_changes_in_place_travel(tmp_path, value, compact, record):
    make, change = VALUES[value]
    S = by_path(tmp_path, make, compact)
    assert len(exact(S._node)[1]) == COUNT
    assert len(pickle.dumps(S)) < 700
    S = pickled(S)
    change(record(S)["x"])
    sent = pickle.dumps(S)
    os.remove(tmp_path / "g.nxs")
    assert_same(pickle.loads(sent), S)


@pytest.mark.parametrize("value", ["list", "packed", "array"])
@pytest.mark.parametrize("compact", [True, False])
def test_what_is_held_travels_beside_the_path(tmp_path, value, compact):
    S = by_path(tmp_path, VALUES[value][0], compact)
    sent = pickle.dumps((S, S.nodes[1], S[2][3]["x"]))
    assert len(sent) < 1200
    T, record, held = pickle.loads(sent)
    assert T.nodes[1] is record
    assert T[2][3]["x"] is held


@pytest.mark.parametrize("value", ["list", "packed"])
@pytest.mark.parametrize("compact", [True, False])
def test_a_copy_in_the_same_pickle(tmp_path, value, compact):
    S = by_path(tmp_path, VALUES[value][0], compact)
    first, second = pickled((S, S.copy()))
    assert first.nodes[1]["x"] is second.nodes[1]["x"]
    assert len(pickle.dumps(S)) < 700


def test_a_change_to_a_dict_that_came_with_a_pickle_travels(tmp_path):
    S = by_path(tmp_path, float)
    T, record = pickled((S, S.nodes[1]))
    record["x"] = 2.5
    del record
    assert T.nodes[1]["x"] == 2.5
    assert pickled(T).nodes[1]["x"] == 2.5
