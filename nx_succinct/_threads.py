"""How many cores to use, and running tasks on them."""

import os
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

__all__ = ["n_jobs", "thread_count", "thread_map"]

Result = TypeVar("Result")


def n_jobs() -> int:
    """The setting ``nx.config.backends.succinct.n_jobs``, as joblib understands it."""
    networkx = sys.modules.get("networkx")
    config = networkx.config.backends.get("succinct") if networkx else None
    jobs = -1 if config is None or config.n_jobs is None else config.n_jobs
    if type(jobs) is not int or jobs == 0:
        raise ValueError(
            f"n_jobs must be a number of threads, or -1 for all, not {jobs!r}"
        )
    return jobs


def thread_count() -> int:
    cores = (
        len(os.sched_getaffinity(0))
        if hasattr(os, "sched_getaffinity")
        else os.cpu_count()
    )
    jobs = n_jobs()
    return jobs if jobs > 0 else max((cores or 1) + 1 + jobs, 1)


def thread_map(task: Callable[[Any], Result], items: Sequence[Any]) -> list[Result]:
    threads = min(thread_count(), len(items)) if len(items) > 1 else 1
    if threads == 1:
        return list(map(task, items))
    pool = ThreadPoolExecutor(threads)
    try:
        return list(pool.map(task, items))
    finally:
        pool.shutdown(cancel_futures=True)  # so that Ctrl-C waits for one task at most
