"""Our time over NetworkX's, for each function that `dict_graphs.py` can call.

    python in_place.py [NAME ...]

Each gets the largest of three meshes on which NetworkX is quick, and so stays in the
processor's cache. That is the hardest case for us. Of an iterator, the first items count.
"""

import gc
import inspect
import multiprocessing
import signal
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import islice, product
from statistics import median, quantiles

from dict_graphs import Late, arguments_of, callable_names, give_up, meshes
from measure import drain, heading, row
from networkx.utils.backends import _registered_algorithms

import nx_succinct as nxs
from nx_succinct._info import FUNCTIONS

SIZES = 2000, 200, 20
QUICK = 0.25  # seconds
ROUND = 0.02
ROUNDS = 5
ITEMS = 5000


@cache
def pairs(count):
    return [(S, nxs.to_networkx(S)) for S in meshes(count)]


def seconds(name, G, repeats=1):
    """Of one call, by the public name, which has NetworkX's checks of the arguments."""
    registered = _registered_algorithms[name]
    module = sys.modules[registered.__module__]
    function, arguments = getattr(module, registered.__name__), arguments_of(registered)
    seed = {"seed": 1} if "seed" in inspect.signature(function).parameters else {}
    graphs = [
        G.copy() if registered.mutates_input is True else G for _ in range(repeats)
    ]
    start = time.perf_counter()
    for graph in graphs:
        result = function(graph, *arguments, **seed)
        if isinstance(result, Iterator):
            drain(islice(result, ITEMS))
    return (time.perf_counter() - start) / repeats


def first_call(name, G):
    """Its seconds, or None if it fails or is not quick."""
    waiting = True  # a signal that another thread has taken may be handled late
    signal.signal(signal.SIGVTALRM, lambda *_: waiting and give_up())
    with suppress(Exception, Late):
        signal.setitimer(signal.ITIMER_VIRTUAL, QUICK)
        try:
            first = seconds(name, G)
        finally:
            waiting = False
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        return first if first < QUICK else None
    return None


def compare(name):
    """The ratio, NetworkX's milliseconds and the nodes; or None if it takes no mesh."""
    warnings.simplefilter("ignore")
    for way, count in product(range(3), SIZES):
        S, G = pairs(count)[way]
        if (first := first_call(name, G)) is not None:
            break
    else:
        return None
    slower = max(min(first, seconds(name, G)), min(seconds(name, S) for _ in range(2)))
    most = 20 if _registered_algorithms[name].mutates_input is True else 2000
    repeats = min(int(ROUND / slower) + 1, most)
    rounds = [[seconds(name, H, repeats) for H in (S, G)] for _ in range(ROUNDS)]
    theirs = median(times[1] for times in rounds)
    return median(ours / theirs for ours, theirs in rounds), 1000 * theirs, count


def main():
    names = sys.argv[1:] or callable_names()
    for count in SIZES:
        pairs(count)
    gc.freeze()  # so that no function pays for collecting the other side's graphs
    with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        found = zip(names, pool.imap(compare, names), strict=True)
        found = {name: result for name, result in found if result}
    heading("Our time over NetworkX's", "", "ratio", "NetworkX, ms", "nodes", "native")
    for name in sorted(found, key=found.get):
        row(f"`{name}`", *found[name], "yes" if name in FUNCTIONS else "")
    heading("Quartiles", "functions", "count", "25%", "50%", "75%", "above 1.3")
    for title, listed in ("all", found), ("not native", found.keys() - FUNCTIONS):
        if len(ratios := [found[name][0] for name in listed]) > 1:
            row(title, len(ratios), *quantiles(ratios), sum(r > 1.3 for r in ratios))


if __name__ == "__main__":
    main()
