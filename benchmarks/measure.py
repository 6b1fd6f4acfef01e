"""Clocks, memory, and tables."""

import ctypes
import gc
import multiprocessing
import os
import re
import time
from collections import deque
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median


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


def status(field, process="self"):
    """A size of a process in bytes. It needs Linux."""
    text = Path(f"/proc/{process}/status").read_text()
    return 1024 * int(re.search(rf"{field}:\s*(\d+)", text)[1])


def resident():
    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)
    return status("VmRSS")


def working_memory(call, *args):
    """The bytes that a call takes at its peak, beside those that its result keeps."""
    before = resident()
    Path("/proc/self/clear_refs").write_text("5")  # the peak starts afresh
    result = call(*args)
    peak, after = status("VmHWM"), resident()
    del result
    return peak - before - max(after - resident(), 0)


def medians(*calls, runs=3):
    """The median time of each call, as they take turns. One run is enough if it is slow."""
    seconds = [[timed(call)[0]] for call in calls]
    for _ in range(runs - 1):
        for own, call in zip(seconds, calls, strict=True):
            if own[0] < 5:
                own.append(timed(call)[0])
    return [median(own) for own in seconds]


def _run(call, args):
    seconds, result = timed(call, *args)
    return seconds, status("VmHWM"), result


def alone(call, *args):
    """Call in a fresh process: the seconds, the process's peak bytes, and the result."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_run, call, args).result()


def private_bytes(process):
    try:
        children = Path(f"/proc/{process}/task/{process}/children").read_text().split()
        own = status("RssAnon", process) + status("RssShmem", process)
    except (OSError, TypeError):  # it has just ended
        return 0
    return own + sum(map(private_bytes, children))


def watched(call, *args):
    """The same, and last the peak of its private memory, which is looked at every 2 ms.

    That is all that no file backs: Linux's RssAnon and RssShmem, with the imports and with any
    process that it starts.
    """
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        process, private = pool.submit(os.getpid).result(), 0
        future = pool.submit(_run, call, args)
        while not future.done():
            private = max(private, private_bytes(process))
            time.sleep(0.002)
        return *future.result(), private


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
