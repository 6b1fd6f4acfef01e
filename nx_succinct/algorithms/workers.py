"""Run tasks in threads, or on the workers that joblib was told to use."""

import copy
import os
import pickle
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct._interrupts import is_interrupt
from nx_succinct._threads import n_jobs, thread_count, thread_map

__all__ = ["share_out"]

Task = Callable[[Any], Any]

ATTEMPTS = 3  # for a wave of tasks that loses its workers
# Seconds between looks at Dask's tasks, and at its workers.
POLL, ROLL_CALL = 0.005, 1.0


def _chosen() -> Any:
    """The backend of `joblib.parallel_config`, unless that is plain threads."""
    # It is slow to import, and until then nobody can have configured it.
    joblib = sys.modules.get("joblib.parallel")
    backend = joblib and joblib.get_active_backend(prefer="threads")[0]
    return None if not joblib or type(backend) is joblib.ThreadingBackend else backend


# A fork copies the choice of a backend, but not the threads that talk to its workers.
_inherited: list[Any] = []
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: _inherited.append(_chosen()))


def share_out(
    task: Task, items: Sequence[Any], ahead: int, stop: Callable[[], None]
) -> Iterator[Any]:
    """The results in order, from waves of `ahead` tasks for each worker.

    Nothing runs or is held between two waves, so the reader may use joblib, leave its
    context, fork or give up. `stop` ends the tasks that run in threads after an error.
    """
    sent, done, losses = cache(partial(_pickled, task)), 0, 0
    while done < len(items):
        try:
            backend, count = _workers()
            wave = items[done : done + ahead * count]
            if backend is None:
                results = thread_map(task, wave, stop)
            elif getattr(backend, "supports_sharedmem", False):
                results = _on_joblib(backend, task, wave, stop)
            elif type(backend).__name__ == "DaskDistributedBackend":
                results = _on_dask(backend, sent(), wave)
            else:
                results = _on_joblib(backend, sent(), wave)
        except _losses():
            if (losses := losses + 1) == ATTEMPTS:
                raise
            continue
        done, losses = done + len(wave), 0
        results.reverse()
        while results:
            yield results.pop()


def _workers() -> tuple[Any, int]:
    """The backend to use now, or None for threads; and how many workers it has."""
    backend, jobs = _chosen(), n_jobs()
    if backend is None or backend in _inherited or jobs == 1:
        return None, thread_count()
    from multiprocessing import parent_process

    from joblib.parallel import LokyBackend, MultiprocessingBackend

    if isinstance(backend, LokyBackend | MultiprocessingBackend):
        if parent_process():  # a pool's worker often cannot have a pool of its own
            return None, thread_count()
        if type(backend) is MultiprocessingBackend:
            # It would start a pool for each wave, and wait for ever for a lost worker.
            backend = LokyBackend(nesting_level=backend.nesting_level)
        # A call keeps its pool in the backend, which the caller's own may be using.
        backend = copy.copy(backend)
    count = backend.effective_n_jobs(jobs)
    return (backend, count) if count > 1 else (None, thread_count())


def _losses() -> tuple[type[BaseException], ...]:
    """The errors that tell of lost or restarted workers."""
    dask = sys.modules.get("distributed")
    return BrokenExecutor, CancelledError, *([dask.KilledWorker] if dask else [])


def _pickled(task: Task) -> Task:
    """Left to a pool, a failure to pickle or to unpickle can make it wait for ever."""
    from joblib import wrap_non_picklable_objects

    try:
        data = pickle.dumps(wrap_non_picklable_objects(task, keep_wrapper=False), 5)
    except Exception as err:
        if isinstance(err, MemoryError) or is_interrupt(err):
            raise
        raise pickle.PicklingError(
            f"the graph cannot be pickled for joblib's workers: {err}; remove that value, "
            "or call outside `joblib.parallel_config`, where threads do the work"
        ) from err
    return partial(_unpickle_and_run, np.frombuffer(data, np.uint8))


def _unpickle_and_run(task: NDArray[np.uint8], item: Any) -> Any:
    """As an array, a large task reaches all of joblib's processes in one mapped file."""
    return pickle.loads(task.data)(item)


def _on_joblib(
    backend: Any,
    task: Task,
    items: Sequence[Any],
    stop: Callable[[], None] = lambda: None,
) -> list[Any]:
    from joblib import Parallel, delayed

    try:
        return Parallel(n_jobs(), backend, batch_size=1)(map(delayed(task), items))
    except BaseException:
        stop()
        raise


def _on_dask(backend: Any, task: Task, items: Sequence[Any]) -> list[Any]:
    """Not through joblib, which scatters arguments, so that they are lost with a worker,
    and which never hears of a task that Dask has given up."""
    options = {"key": "nx_succinct", "pure": False} | backend.submit_kwargs
    futures = backend.client.map(task, items, **options)
    try:
        with backend.retrieval_context():
            return [_dask_result(backend, future) for future in futures]
    finally:
        for future in futures:
            future.release()


def _dask_result(backend: Any, future: Any) -> Any:
    asked = time.monotonic()
    while not future.done():
        time.sleep(POLL)
        if time.monotonic() > asked + ROLL_CALL:
            backend.effective_n_jobs(-1)  # raises if all are gone, and none comes back
            asked = time.monotonic()
    return future.result()
