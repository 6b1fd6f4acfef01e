"""Cut each operation short at its first place, then at its second, and so on until it succeeds.

A place is an allocation, or a point at which Python looks for signals. ``python -m
tests.failures`` tries all of them, and ``tox -e failures`` does that under AddressSanitizer.
"""

import argparse
import contextlib
import faulthandler
import gc
import mmap
import multiprocessing
import os
import pickle
import random
import re
import signal
import struct
import subprocess
import sys
import sysconfig
import tempfile
import traceback
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from itertools import count, islice, product
from pathlib import Path

import networkx as nx

import nx_succinct as nxs
from tests.operations import (
    CLASSES,
    FILE,
    OPERATIONS,
    edge,
    fresh,
    join,
)
from tests.oracle import BUDGETS, exact, outcome

FAULTS = {"no memory once": 1, "no memory for long": 2, "interrupt": 3}
CASES = {
    f"{name}; {label}; {state.__name__}": (kind, state, operation)
    for name, operation in OPERATIONS.items()
    for (label, kind), state in product(CLASSES.items(), operation.states)
    if operation.applies(kind())
}
SHARE = 0.08  # of the cases, with a seed
FEW = 100  # places, or nodes
NOT_OURS = 127  # how a child ends by faults.c, or by the loader if that lacks memory


def contents(G):
    """All that a graph holds, in order. Its values are such that `repr` tells them apart."""
    rows = [G._adj, G._pred] if isinstance(G, nx.DiGraph) else [G._adj]
    return text([G.graph, [[(v, d[v]) for v in shown(d)] for d in (G._node, *rows)]])


def shown(G):
    """Of a large graph, whose other nodes are only padding, the first and the last."""
    nodes = list(G)
    return nodes if len(nodes) < FEW else nodes[:10] + nodes[-3:]


def text(value):
    """Here "cw" always comes first."""
    return re.sub(r"('ccw': [^,]*), ('cw': [^,}]*)", r"\2, \1", repr(value))


def passed_through(G, call):
    """By its contents, the pickle of each graph that NetworkX's code has between two lines."""
    found = {}

    def note(*_):
        if (key := contents(G)) not in found:
            found[key] = pickle.dumps(G)
        return note

    note()
    sys.settrace(note if len(G) < FEW else None)
    try:
        call(G)
    finally:
        sys.settrace(None)
    note()
    return found


def plain(G):
    return G


class Trial:
    """A graph, what a user holds of it, and what may become of it."""

    def __init__(self, kind, state, operation):
        self.kind, self.state, self.operation = kind, state, operation
        G = state(kind, plain)
        self.before = contents(G)
        if operation.plain:
            self.allowed = passed_through(G, operation.plain)
        else:
            self.allowed = {self.before: pickle.dumps(G)}
            G = state(kind, nxs.from_networkx)
            nxs.save(G, FILE, allow_pickle=True)
            self.result = operation.call(G)
            self.allowed.setdefault(contents(G), pickle.dumps(nxs.to_networkx(G)))
            self.files = {path: path.read_bytes() for path in Path().iterdir()}
        self.after = contents(G)
        self.readings = cache(lambda key: readings(self.twin(key)))

    def twin(self, key):
        return pickle.loads(self.allowed[key])

    def start(self):
        S = self.S = self.state(self.kind, nxs.from_networkx)
        self.nodes, self.edges, self.rows, self.search = {}, {}, {}, None
        if self.state is not fresh:
            self.nodes = {v: S.nodes[v] for v in (0, 1, 2)}
            self.edges = {(u, v): S._adj[u][v] for u, v in [(0, 1), (0, 2), (1, 2)]}
            self.rows = {v: S._adj[v] for v in (0, 1)}
            self.search = nx.dfs_edges(S, 0)
            next(self.search)

    def call(self):
        self.returned = None
        result = self.operation.call(self.S)
        for _ in range(2):  # where an interrupt that was put off arrives
            self.returned = result

    def check(self, fault, reached, error):
        """Return the graph's contents."""
        if fault == "interrupt":
            if reached and not isinstance(error, KeyboardInterrupt):
                raise AssertionError("the interrupt was lost") from error
        elif error and not (reached and is_out_of_memory(error)):
            raise AssertionError("this is not the error") from error
        S, found = self.S, contents(self.S)
        assert found in self.allowed, f"NetworkX never has {found}"
        assert error or found == self.after, "it returned before it was done"
        agree(readings(S), self.readings(found))
        if found == self.before:
            assert all(S.nodes[v] is data for v, data in self.nodes.items())
        # A dict of keys is given up if the hash of a key goes on failing.
        if found == self.before and not ("long" in fault and S.is_multigraph()):
            assert all(S._adj[u][v] is data for (u, v), data in self.edges.items())
        assert all(v not in S or row == S._adj[v] for v, row in self.rows.items())
        if self.operation.keeps:
            assert error or same_result(self.returned, self.result)
            for path, data in self.files.items():
                if path.read_bytes() != data:
                    agree(contents(nxs.load(path, allow_pickle=True)), found)
        return found

    def go_on(self, found):
        """The graph, and what was held of it, work as if nothing had happened."""
        S, G = self.S, self.twin(found)
        if self.search and found == self.before:
            assert list(self.search) == list(islice(nx.dfs_edges(G, 0), 1, None))
        if self.operation.plain and found == self.before:
            self.operation.call(S)
            G = self.twin(self.after)
        for v, data in self.nodes.items():
            data["x"] = -v
            if v in G:
                G.nodes[v]["x"] = -v
        for H in S, G:
            join(H, "next", "last", weight=1)
            edge(H, "next", "last")["weight"] += 1
            H.remove_nodes_from([4, "last"])
        agree(contents(S), contents(G))
        if not S._expanded:
            S.compact()
        agree(contents(S) + readings(S), contents(G) + readings(G))


def agree(ours, theirs):
    assert ours == theirs, f"\n{ours}\nis not\n{theirs}"


def is_out_of_memory(error):
    """Python and NumPy word some of their failures to allocate otherwise."""
    words = (
        "exception set|setting an exception|allocate .*lock|PathLike|import of module"
    )
    return isinstance(error, MemoryError) or re.search(words, str(error))


def same_result(first, second):
    if isinstance(first, nx.Graph):
        return contents(first) == contents(second)
    return exact(first) == exact(second)


def readings(G):
    """By other ways than the dicts: the counts, the columns and a kernel."""
    return repr(
        [
            (len(G), G.number_of_edges()),
            list(G.degree(shown(G), "weight")),
            list((G.in_degree if isinstance(G, nx.DiGraph) else G.degree)(shown(G))),
            [item for item in G.nodes(data="x") if item[1] is not None],
            list(G.edges(shown(G), data="weight")),
            [G.has_edge(u, v) for u in (0, 1) for v in (1, 2, 5)],
            0 in G and nx.single_source_dijkstra_path_length(G, 0),
            [outcome(nx.dijkstra_path_length, G, 0, v) for v in (2, 3)],
        ]
    )


def try_places(trial, fault, places, progress):
    """In a child. A long operation tries again on the same graph, as SQLite's tests do."""
    import faults

    faulthandler.enable()
    signal.signal(signal.SIGINT, faults.handle)
    trial.start()
    for place in places:
        progress[:] = struct.pack("q", place)
        signal.alarm(120)  # which ends a child that hangs
        reached, error = faults.run(trial.call, FAULTS[fault], place)
        found = trial.check(fault, reached, error)
        if not (error and place > FEW and found == trial.before):
            trial.go_on(found)
            if not reached:
                return
            trial.start()


def run(trial, fault, places):
    """Return how the last child ended, its last place, and how many crashes were not ours."""
    progress, last = mmap.mmap(-1, 8), 0
    for theirs in count():
        if not (child := os.fork()):
            try:
                try_places(trial, fault, places(last), progress)
                os._exit(0)
            except BaseException:
                traceback.print_exc()
            finally:
                os._exit(1)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        [last] = struct.unpack("q", progress)
        if status != NOT_OURS:
            return status, last, theirs


def unraisable(event):
    """Closing a generator takes memory, and nothing is lost if that fails."""
    if not issubclass(event.exc_type, MemoryError):
        sys.__unraisablehook__(event)


def try_case(job):
    """Return whether all went well. With a seed, it takes ever longer strides."""
    label, fault, budget, seed = job
    nx.config.backends.succinct.pool_bytes = BUDGETS[budget]
    kind, state, operation = CASES[label]
    rng = random.Random(f"{job}")

    def places(last):
        while True:
            yield (
                last := last + 1 + (seed is not None and rng.randrange(8 + last // 2))
            )

    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        trial = Trial(kind, state, operation)
        gc.collect()
        gc.freeze()
        bad, last, theirs = run(trial, fault, places)
    verdict = f"FAILED at place {last}" if bad else f"{last} places"
    aside = f", at {theirs} of which Python or NumPy crashed" if theirs else ""
    print(f"{label}; {fault}; {budget}: {verdict}{aside}", flush=True)
    return not bad


def main(words, seed):
    warnings.simplefilter("error")
    warnings.filterwarnings("ignore", "the format has no place|values of 'tags'")
    # An interrupt may come between `open` and `with`.
    warnings.filterwarnings("ignore", category=ResourceWarning)
    warnings.filterwarnings("ignore", ".*multi-threaded", DeprecationWarning)
    sys.unraisablehook = unraisable
    rng = random.Random(seed)
    jobs = [
        (label, fault, budget, seed)
        for label, fault, budget in product(CASES, FAULTS, BUDGETS)
        if all(word in f"{label}; {fault}; {budget}" for word in words)
        and (seed is None or rng.random() < SHARE)
    ]
    if seed is not None:
        return jobs and all([*map(try_case, jobs)])
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("fork")) as pool:
        return jobs and all([*pool.map(try_case, jobs)])


def preloaded(folder):
    """The environment in which Python runs with `faults` in front of its allocator."""
    module = Path(folder, "faults.so")
    source, include = (
        Path(__file__).with_name("faults.c"),
        sysconfig.get_path("include"),
    )
    subprocess.run(
        ["cc", "-shared", "-fPIC", "-O1", f"-I{include}", source, "-o", module],
        check=True,
        env=os.environ | {"LD_PRELOAD": ""},
    )
    return os.environ | {
        "LD_PRELOAD": f"{module} {os.environ.get('LD_PRELOAD', '')}",
        "PYTHONMALLOC": "malloc",
        "PYTHONHASHSEED": "0",
        "PYTHONPATH": os.pathsep.join([folder, *map(os.path.abspath, sys.path)]),
        "OPENBLAS_NUM_THREADS": "1",
    }


def with_faults(module):
    """Unless this process has that environment, run the module again in one, and exit."""
    if "faults.so" not in os.environ.get("LD_PRELOAD", ""):
        with tempfile.TemporaryDirectory() as built:
            command = [sys.executable, "-m", module, *sys.argv[1:]]
            sys.exit(subprocess.run(command, env=preloaded(built)).returncode)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="only the cases with all of these")
    parser.add_argument("--seed", type=int, help="try only a share")
    arguments = parser.parse_args()
    with_faults("tests.failures")
    sys.exit(not main(arguments.words, arguments.seed))
