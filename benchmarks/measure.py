"""Clocks, memory, and tables."""

import ctypes
import gc
import multiprocessing
import re
import time
from collections import deque
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path


def timed(call, *args, **kwargs):
    """The seconds that a call takes, and its result."""
    start = time.perf_counter()
    result = call(*args, **kwargs)
    return time.perf_counter() - start, result


def in_turns(*calls, repeats=5):
    """The least time of each call; one is enough if it is slow.

    They take turns, so that a slow spell of the machine hits them all.
    """
    least = [timed(call)[0] for call in calls]
    for _ in range(repeats - 1):
        for j, call in enumerate(calls):
            if least[j] < 3:
                least[j] = min(least[j], timed(call)[0])
    return least


def best(call, *args, repeats=3):
    return in_turns(partial(call, *args), repeats=repeats)[0]


def drain(items):
    deque(items, 0)


def call_each(call, items):
    for item in items:
        call(*item)


def per_item(call, items):
    """Microseconds for each of the items, which are tuples of arguments."""
    return 1e6 * best(call_each, call, items) / len(items)


def status(field):
    """A size of this process in bytes. It needs Linux."""
    text = Path("/proc/self/status").read_text()
    return 1024 * int(re.search(rf"{field}:\s*(\d+)", text)[1])


def resident():
    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)
    return status("VmRSS")


def _run(call, args):
    seconds, result = timed(call, *args)
    return seconds, status("VmHWM"), result


def alone(call, *args):
    """Call in a fresh process: the seconds, the process's peak bytes, and the result."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_run, call, args).result()


def heading(title, *columns):
    print(f"\n{title}\n")
    row(*columns)
    print("|---" * len(columns) + "|")


def row(*cells):
    def text(cell):
        if isinstance(cell, float):
            return f"{cell:,.0f}" if cell >= 100 else f"{cell:.3g}"
        return (
            "" if cell is None else f"{cell:,}" if isinstance(cell, int) else str(cell)
        )

    print("| " + " | ".join(map(text, cells)) + " |", flush=True)
