"""How many cores to use, and running tasks on them."""

import os
import sys
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from numbers import Integral
from threading import Thread
from typing import Any, TypeVar

__all__ = ["n_jobs", "thread_count", "thread_map"]

Result = TypeVar("Result")

PATIENCE = 0.1  # seconds; on Windows, Ctrl-C does not end a wait for a lock


def n_jobs() -> int:
    """The number of workers, as joblib counts it.

    It is set by ``nx.config.backends.succinct.n_jobs`` or by `joblib.parallel_config`. If
    both set one, the smaller counts.
    """
    networkx = sys.modules.get("networkx")
    config = networkx.config.backends.get("succinct") if networkx else None
    settings = [None if config is None else config.n_jobs]
    # It is slow to import, and until then nobody can have configured it.
    if sys.modules.get("joblib"):
        from joblib.parallel import SequentialBackend, get_active_backend

        # Without its hints, which make it answer 1 for a choice of threads.
        backend, jobs = get_active_backend(prefer=None, require=None)
        if isinstance(backend, SequentialBackend):
            jobs = 1
        settings.append(None if jobs is None else int(jobs))
    given = [jobs for jobs in settings if jobs is not None]
    for jobs in given:
        if not isinstance(jobs, Integral) or isinstance(jobs, bool) or jobs == 0:
            raise ValueError(
                f"n_jobs must be a number of threads, or -1 for all, not {jobs!r}"
            )
    chosen = [int(jobs) for jobs in given if jobs != -1]
    return min(chosen, key=_threads, default=-1)


def thread_count() -> int:
    return _threads(n_jobs())


def _threads(jobs: int) -> int:
    return jobs if jobs > 0 else max(_cores() + 1 + jobs, 1)


def _cores() -> int:
    if joblib := sys.modules.get("joblib"):  # it also knows a container's quota
        return joblib.cpu_count()
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def thread_map(
    task: Callable[[Any], Result],
    items: Sequence[Any],
    stop: Callable[[], None] = lambda: None,
    most: int = sys.maxsize,
) -> list[Result]:
    """After an error or Ctrl-C, `stop` is called to end the tasks that are running.

    No more than `most` run at once. `ThreadPoolExecutor` would refuse all work once the
    main thread has ended, or if the system has no more threads to give.
    """
    count = min(thread_count(), len(items), most) if len(items) > 1 else 1
    if count == 1:
        return list(map(task, items))
    futures: list[Future[Result]] = [Future() for _ in items]
    waiting, threads = deque(zip(futures, items, strict=True)), []

    def work() -> None:
        with suppress(IndexError):  # none is left
            while True:
                future, item = waiting.popleft()
                try:
                    future.set_result(task(item))
                except BaseException as err:
                    future.set_exception(err)

    try:
        with suppress(RuntimeError):
            for _ in range(count):
                (thread := Thread(target=work)).start()
                threads.append(thread)
        return list(map(_result, futures) if threads else map(task, items))
    except BaseException:
        waiting.clear()  # so that Ctrl-C waits for one task at most
        stop()
        raise
    finally:
        for thread in threads:
            thread.join()


def _result(future: Future[Result]) -> Result:
    while not future.done():
        wait([future], PATIENCE)
    return future.result()
