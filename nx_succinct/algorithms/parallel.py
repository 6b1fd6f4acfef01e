"""Share the searches from many sources out among threads, or any of joblib's workers."""

import contextlib
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_succinct._threads import n_jobs, thread_count
from nx_succinct.algorithms.registry import stored
from nx_succinct.algorithms.shortest_paths.many_sources import Sweep, to_dict
from nx_succinct.classes.adjacency import Adjacency
from nx_succinct.dynamic.graph import DynamicGraph
from nx_succinct.dynamic.handle import Handle
from nx_succinct.dynamic.listing import list_vertices
from nx_succinct.dynamic.rebuild import names_of
from nx_succinct.dynamic.watching import Watch
from nx_succinct.kernel.weights import Unsupported, Weights

__all__ = ["Searches", "all_lengths", "fan_out", "sources_of"]

# Entries of rows to be read: by one task, and in all before it pays to start workers.
TASK_WORK = 20_000_000
WORTH_SHARING = 2_000_000
MOST_RESULTS = 2_000_000  # distances that one task returns


class Searches(NamedTuple):
    """What all tasks of one call have in common."""

    side: int
    weight: Hashable | None
    weighted: bool
    ordered: bool = False


class Ticket:
    """Gives a task its graph. On a worker, a file is opened only when the task runs, so
    that an error reaches the caller as any other does."""

    def __init__(self, source: Any) -> None:
        self._source = source  # a core, or the content or the origin of one

    def __reduce__(self) -> tuple[Any, ...]:
        source = self._source
        if isinstance(source, Handle):
            origin = source.origin
            by_path = origin is not None and origin.has_the_numbers(source)
            source = origin if by_path else source.dynamic
        return Ticket, (source,)

    def handle(self) -> Handle:
        source = self._source
        if isinstance(source, Handle):
            return source
        return Handle(source) if isinstance(source, DynamicGraph) else source.reopen()


def _task(
    ticket: Ticket, searches: Searches, method: str, sources: list[int], *args: Any
) -> Any:
    handle = ticket.handle()
    weights = Weights(handle.dynamic, searches.weight) if searches.weighted else None
    sweep = Sweep(Adjacency(handle, searches.side), weights, searches.ordered)
    if method == "betweenness":
        return sweep.betweenness(sources, *args)
    return [getattr(sweep, method)(source) for source in sources]


def sources_of(
    adjacency: Adjacency, nodes: Iterable[Hashable] | None = None
) -> list[int]:
    dynamic = adjacency.handle.dynamic
    if nodes is None:
        return list_vertices(dynamic)[0].tolist()
    return list(map(dynamic.vertex_of_node, nodes))


def fan_out(
    adjacency: Adjacency,
    searches: Searches,
    method: str,
    sources: list[int],
    *args: Any,
) -> Generator[Any, None, None]:
    """Each task's result, in order. The tasks do not depend on the number of workers."""
    edits = adjacency.handle.dynamic.edits
    work = edits.size + 2 * edits.links + 1
    size = max(min(TASK_WORK // work, -(-len(sources) // 8)), min(8, len(sources)), 1)
    if work * len(sources) < WORTH_SHARING:
        size = max(len(sources), 1)
    if method == "lengths_from":
        size = max(min(size, MOST_RESULTS // (edits.size + 1)), 1)
    runs = [sources[j : j + size] for j in range(0, len(sources), size)]
    task = partial(_task, Ticket(adjacency.handle), searches, method)
    if len(runs) < 2 or n_jobs() == 1:
        yield from (task(run, *args) for run in runs)
        return
    from joblib import Parallel, delayed, effective_n_jobs

    # A few tasks at a time, or results would pile up ahead of a slow reader.
    wave = (
        2 * effective_n_jobs(n_jobs())
        if method == "lengths_from"
        else 64 * thread_count()
    )
    with Parallel(n_jobs(), prefer="threads", batch_size=1) as parallel:
        for first in range(0, len(runs), wave):
            yield from parallel(
                delayed(task)(run, *args) for run in runs[first : first + wave]
            )


def all_lengths(
    G: nx.Graph, searches: Searches | None, single: Callable[[Any], dict[Any, Any]]
) -> Iterator[tuple[Any, dict[Any, Any]]]:
    """Each node's distances. `single` does what `searches` cannot, or all without them."""
    adjacency, nodes = stored(G), iter(G)
    if adjacency is not None and searches is not None:
        handle = adjacency.handle
        dynamic, version = handle.dynamic, handle.version
        names = names_of(
            dynamic, np.arange(dynamic.edits.size, dtype=np.uint32)
        ).tolist()
        searches = searches._replace(side=adjacency.side, ordered=True)
        runs = fan_out(adjacency, searches, "lengths_from", sources_of(adjacency))
        reweighted = searches.weighted and _watch(dynamic, searches.weight)
        with suppress(Unsupported), contextlib.closing(runs):
            for found in () if dynamic.swapped else chain.from_iterable(runs):
                yield next(nodes), to_dict(names, *found)
                if handle.version != version or (reweighted and reweighted()):
                    break
    for node in nodes:
        yield node, single(node)


def _watch(dynamic: DynamicGraph, weight: Hashable) -> Callable[[], bool]:
    """A function that says whether the weights may have changed since this call."""
    watch = Watch(dynamic.edges, weight)
    before = watch.values()

    def changed() -> bool:
        now = watch.values()
        return not watch.is_current(dynamic.edges) or any(
            now.get(at) is not value for at, value in before.items()
        )

    return changed
