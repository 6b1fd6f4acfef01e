"""How many cores to use, and running tasks on them."""

import os
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from numbers import Integral
from typing import Any, TypeVar

__all__ = ["n_jobs", "thread_count", "thread_map"]

Result = TypeVar("Result")


def n_jobs() -> int:
    """The number of workers, as joblib counts it.

    It is set by ``nx.config.backends.succinct.n_jobs`` or by `joblib.parallel_config`. If
    both set one, the smaller counts.
    """
    networkx = sys.modules.get("networkx")
    config = networkx.config.backends.get("succinct") if networkx else None
    settings = [None if config is None else config.n_jobs]
    # It is slow to import, and until then nobody can have configured it.
    if "joblib" in sys.modules:
        from joblib.parallel import get_active_backend

        # Without its hints, which make it answer 1 for a choice of threads.
        settings.append(get_active_backend(prefer=None, require=None)[1])
    given = [jobs for jobs in settings if jobs is not None]
    for jobs in given:
        if not isinstance(jobs, Integral) or isinstance(jobs, bool) or jobs == 0:
            raise ValueError(
                f"n_jobs must be a number of threads, or -1 for all, not {jobs!r}"
            )
    return min((int(jobs) for jobs in given if jobs != -1), key=_threads, default=-1)


def thread_count() -> int:
    return _threads(n_jobs())


def _threads(jobs: int) -> int:
    cores = (
        len(os.sched_getaffinity(0))
        if hasattr(os, "sched_getaffinity")
        else os.cpu_count()
    )
    return jobs if jobs > 0 else max((cores or 1) + 1 + jobs, 1)


def thread_map(
    task: Callable[[Any], Result],
    items: Sequence[Any],
    stop: Callable[[], None] = lambda: None,
    most: int = sys.maxsize,
) -> list[Result]:
    """After an error or Ctrl-C, `stop` is called to end the tasks that are running.

    No more than `most` run at once.
    """
    threads = min(thread_count(), len(items), most) if len(items) > 1 else 1
    if threads == 1:
        return list(map(task, items))
    pool = ThreadPoolExecutor(threads)
    try:
        return list(pool.map(task, items))
    except BaseException:
        stop()
        raise
    finally:
        pool.shutdown(cancel_futures=True)  # so that Ctrl-C waits for one task at most
